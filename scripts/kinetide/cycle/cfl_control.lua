-- The controller of pseudo-transient continuation: it sets the CFL number from the size of the updates, and damps
-- the iteration when the residual stops falling.

local api = require "kinetide.api"
local native = require "kinetide.native.flow"
local options = require "kinetide.options"

--- Acceleration is drawn to any dip of the residual, also one that holds no steady state, so a damped level first
--- goes on without it.
local DAMPING_LEVELS <const> = {
  { trial = 25, plain = 0 },
  { max_cfl = 1000, weight = 0.6, entropy_fix = 0.05 },
  { max_cfl = 100, weight = 0.5, entropy_fix = 0.2 },
  { max_cfl = 20, weight = 0.5, entropy_fix = 0.2 },
  { max_cfl = 5, weight = 0.5, entropy_fix = 0.3 },
}
--- The weights at a strong shock flicker until the iteration is well damped, and again when it is relaxed.
local STRONG_SHOCK <const> = { relax_after = 14, damping = {
  { trial = 20, plain = 0 },
  { max_cfl = 100, weight = 0.5, entropy_fix = 0.2, plain = 5, trial = 25 },
  { max_cfl = 20, weight = 0.5, entropy_fix = 0.2, plain = 10 },
  DAMPING_LEVELS[5],
} }
local STRONG_SHOCK_MACH <const> = 4
--- A separation bubble grows for many cycles with no fall of the residual, and a low CFL number only slows it.
--- Each new CFL number costs a matrix, and no bow shock has to form, so it grows fast.
local SUBSONIC <const> = { growth = 4, damping = {
  DAMPING_LEVELS[1],
  DAMPING_LEVELS[2],
  { max_cfl = 1000, weight = 0.5, entropy_fix = 0.05, plain = 40, trial = 80 },
  table.unpack(DAMPING_LEVELS, 3),
} }
--- After the last level. It is for a flow that has to creep over a hump of the residual, as a shock does from cell to
--- cell: acceleration would draw it back, and damping would slow it down.
local LAST_RESORT <const> = { max_cfl = 1000, weight = 0.8, entropy_fix = 0.05, plain = 200, trial = 220 }
--- A low CFL number does not restrain thin cells, since their step is that of their mean size. Once it has been cut
--- below this one in vain, the Jacobian is damped in its place, until the updates are calm.
local RESTRAINT <const> = { cfl = 3, weight = 0.5, entropy_fix = 0.3, calm = 0.03 }
--- Halvings of the residual that end a level's plain cycles early. No hump is that high.
local PLAIN_HALVINGS <const> = 7
--- Cycles of which the worst sets the residual that is to be halved, so that a lucky one does not.
local MARKING_CYCLES <const> = 3

---@class CflControl
---@field cfl number
---@field weight number
---@field entropy_fix number
---@field accelerates boolean
---@field is_damped boolean
---@field is_wary boolean?
---@field is_restrained boolean?
---@field settings table its options
---@field max_cfl number
---@field level integer of damping
---@field age integer cycles at this level
---@field halvings integer of the residual, at this level
---@field mark number the residual that is to be halved
---@field goal number the residual that the last halving had to reach
---@field waited integer cycles since the last halving
local Control = {}
Control.__index = Control

---@return table options of the present level
function Control:damping() return self.settings.damping[self.level] or LAST_RESORT end

---@param factor number
function Control:scale(factor)
  local ceiling = math.min(self.max_cfl, self:damping().max_cfl or math.huge)
  self.cfl = math.min(math.max(self.cfl * factor, self.settings.min_cfl), ceiling)
end

---@param level integer
function Control:set_damping(level)
  self.level, self.age, self.halvings, self.mark, self.goal, self.waited = level, 0, 0, 0, math.huge, 0
  local damping = self:damping()
  self.weight, self.entropy_fix = damping.weight, damping.entropy_fix
  self.accelerates, self.is_damped = damping.plain == 0, level > 1
  self:scale(1)
end

---@param _ userdata the flow
---@param cfl number
---@param max_cfl number
function Control:start(_, cfl, max_cfl)
  self.cfl, self.max_cfl = cfl, max_cfl
  self:set_damping(1)
end

--- Takes the next damping level if the residual stagnates, and the one before if it falls. The last resort follows the
--- last level, and the first follows that.
---@param residual number
function Control:follow(residual)
  local settings, damping = self.settings, self:damping()
  self.age, self.waited = self.age + 1, self.waited + 1
  self.accelerates = self.age >= damping.plain or self.halvings >= PLAIN_HALVINGS
  if residual < 0.5 * self.mark then
    self.goal, self.mark, self.waited, self.halvings = 0.5 * self.mark, residual, 0, self.halvings + 1
    local relaxes = self.is_damped and damping ~= LAST_RESORT and self.halvings >= settings.relax_after
    if relaxes then self:set_damping(self.level - 1) end
  elseif self.waited <= MARKING_CYCLES then
    self.mark = math.min(math.max(self.mark, residual), self.goal) -- or a swinging residual would halve for ever
  elseif self.waited >= damping.trial then
    self:set_damping(damping == LAST_RESORT and 1 or self.level + 1)
  end
end

---@param _ userdata the flow
---@param largest_update number
---@param residual number
function Control:accept(_, largest_update, residual)
  local settings = self.settings
  if largest_update > settings.cut_above then
    self:scale(settings.cut)
  elseif largest_update < settings.grow_below then
    self:scale(settings.growth)
  end
  if self.is_wary and largest_update > settings.cut_above and self.cfl < RESTRAINT.cfl then
    self.is_restrained, self.weight, self.entropy_fix = true, RESTRAINT.weight, RESTRAINT.entropy_fix
  elseif self.is_restrained and largest_update < RESTRAINT.calm then
    self.is_restrained, self.weight, self.entropy_fix = false, self:damping().weight, self:damping().entropy_fix
  end
  self:follow(residual)
end

---@return boolean can_go_on false if the step could not have been smaller
function Control:reject()
  local last = #self.settings.damping
  local can_go_on = self.cfl > self.settings.min_cfl or self.level ~= last
  self:set_damping(math.min(self.level + 1, last))
  self:scale(self.settings.cut_on_reject)
  return can_go_on
end

api.topic("control", {
  help = "What steers `kt.cycle.fast`: a table with these fields, your own or that of `kt.cfl_control`.",
  notes = "Each solve works on a table of its own that inherits from it, and is the methods' `self`.",
  fields = {
    { "start", "function", "(self, flow, cfl, max_cfl): sets the fields below, before the first cycle." },
    { "accept", "function", "(self, flow, largest_update, residual): may change them, after a cycle that is kept." },
    { "reject", "function", "(self, flow): the same after one that is rolled back; returns false to give up." },
    { "cfl", "number|array", "Of the next cycle. A new value or a new array renews the matrix." },
    { "weight", "number|array", "The part of the update that is applied; 1 if nil." },
    { "entropy_fix", "number", "As in `flow:linearise`; 0.01 if nil." },
    { "accelerates", "boolean", "False suspends Anderson acceleration." },
    { "is_wary", "boolean", "True keeps the last snapshot while large updates raise the residual." },
    { "is_damped", "boolean", "True lets a poor linear solve take more sweeps on all levels." },
  },
})

api.define("kt.cfl_control", {
  help = "The CFL control of `kt.cycle.fast`, to be tuned or to have its methods replaced.",
  notes = "An update is the largest relative change of density or pressure that a cell asks for.",
  options = {
    { "growth", "number", "The CFL number's factor after a small update.", min = 1, default = 2 },
    { "grow_below", "number", "What is a small update.", above = 0, default = 0.3 },
    { "cut", "number", "Its factor after a large update.", above = 0, max = 1, default = 0.5 },
    { "cut_above", "number", "What is a large update.", above = 0, default = 1 },
    { "cut_on_reject", "number", "Its factor after a cycle that is rolled back.", above = 0, below = 1, default = 0.1 },
    { "min_cfl", "number", "The lowest CFL number.", above = 0, default = 0.01 },
    { "relax_after", "integer", "Halvings of the residual that earn the damping level before.", min = 1, default = 7 },
    { "damping", "list", "The levels that stagnation and rejection lead through. Stagnation at the last leads to 200 "
      .. "plain cycles, and then to the first.", unset = "five, from none to strong",
      each = { "level", "table", "", options = {
        { "max_cfl", "number", "The highest CFL number.", above = 0, unset = "the cycle's" },
        { "weight", "number", "The part of the update that is applied.", above = 0, default = 1 },
        { "entropy_fix", "number", "As in `flow:linearise`.", min = 0, default = 0.01 },
        { "trial", "integer", "Cycles in which it must halve the residual.", min = 1, default = 40 },
        { "plain", "integer", "Its first cycles, which are not accelerated.", min = 0, default = 20 },
      } } },
  },
  returns = { "table", "the control; see `control`" },
  example = "kt.solve(flow, { cycle = kt.cycle.fast { control = kt.cfl_control { growth = 1.5 } } })",
}, function(o)
  if not o.damping then return api.kt.cfl_control(options.merge(o, { damping = DAMPING_LEVELS })) end
  if not o.damping[1] then options.fail "kt.cfl_control: damping needs at least one level" end
  return setmetatable({ settings = o }, Control)
end)

--- The control that suits a laminar flow. A subsonic one has no shock whose forming would raise the residual.
---@param flow userdata
---@return CflControl
return function(flow)
  local _, peak_mach = native.glance(flow)
  local settings = peak_mach >= STRONG_SHOCK_MACH and STRONG_SHOCK or peak_mach < 1 and SUBSONIC or {}
  local control = api.kt.cfl_control(settings)
  control.is_wary = peak_mach < 1
  return control
end
