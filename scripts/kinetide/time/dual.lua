-- The implicit method of kt.advance: each step is a short steady solve.

local api = require "kinetide.api"
local native = require "kinetide.native.marching"
local native_flow = require "kinetide.native.flow"
local native_turbulence = require "kinetide.native.turbulence"
local options = require "kinetide.options"
local ranks = require "kinetide.parallel.ranks"
local text = require "kinetide.text"
local time = require "kinetide.flow.time"
local turbulence = require "kinetide.cycle.turbulence"
local units = require "kinetide.units"
local workspace = require "kinetide.cycle.workspace"

--- Backward differences stay stable while steps grow by less than 1 + sqrt(2).
local GROWTH <const> = 2
--- A turbulence model's residual counts this much. The flow feels its error only through the eddy viscosity.
local MODEL_WEIGHT <const> = 0.1

---@class DualTime: TimeMethod
---@field flow userdata
---@field step number
---@field cycle function
---@field tolerance number
---@field most_cycles integer
---@field steps integer so far
---@field short { count: integer, drop: number, time: number } the steps that fell short, and the worst of them
local Dual = { march = "dual", columns = { "cycles", "drop" } }
Dual.__index = Dual

---@param flow userdata
---@param o table the options of kt.advance
---@return DualTime
function Dual.new(flow, o)
  if not o.step then
    options.fail 'kt.advance: method "dual" needs a step, such as a hundredth of the shortest period of interest'
  end
  return setmetatable({
    flow = flow, step = o.step / units.scale(flow, "time"), tolerance = o.tolerance, most_cycles = o.cycles,
    cycle = turbulence.complete(type(o.cycle) == "string" and api.kt.cycle.named(o.cycle) or o.cycle),
    steps = 0, short = { count = 0, drop = 0, time = 0 },
  }, Dual)
end

function Dual:longest_step()
  local last = native.last_step(self.flow)
  return last > 0 and math.min(self.step, GROWTH * last) or self.step
end

--- Puts the residuals into the state of a step's solve. Gives the flow's and the model's, or 0 for rounding noise.
---@param state table
---@return number
---@return number
local function measure(state)
  local r, model = native_flow.residuals(state.flow), native_turbulence.residual(state.flow)
  state.residuals = r
  return math.max(r.mass, r.momentum, r.energy) > r.rounding and r.mass + r.momentum + r.energy or 0,
    model > r.rounding and model or 0
end

--- Runs cycles until the residual is small against the time derivative, or against its first value if that is larger.
---@param state table
---@return string? complaint of a cycle that gave up
function Dual:solve(state)
  local flow = self.flow
  local first, first_model = measure(state)
  local scale = math.max(first, state.residuals.rounding)
  local model_scale = math.max(first_model, state.residuals.rounding / self.tolerance)
  state.drop = first + first_model > 0 and 1 or 0
  while state.drop > self.tolerance and state.cycle < self.most_cycles do
    state.cycle, state.total_cycles = state.cycle + 1, state.total_cycles + 1
    local going, complaint = self.cycle(flow, state)
    local residual, model = measure(state)
    state.drop = math.max(residual / math.max(scale, native.unsteadiness(flow)), MODEL_WEIGHT * model / model_scale)
    state.history[state.cycle] = options.merge(state.residuals, { cycle = state.cycle, drop = state.drop })
    complaint = ranks.first(going == false and tostring(complaint or "the cycle gave up"))
    if complaint then return complaint end
  end
end

function Dual:take(step, finish, row)
  native.pose_step(self.flow, step)
  finish()
  local state = {
    flow = self.flow, time = time.now(self.flow), cycle = 0, total_cycles = 0, history = {}, seconds = 0,
    evaluations = 0,
  }
  local _ <close> = setmetatable({}, { __close = function() workspace.release(state) end })
  local complaint = self:solve(state)
  row.cycles, row.drop, self.steps = state.cycle, state.drop, self.steps + 1
  local short = self.short
  if state.drop > self.tolerance then
    short.count = short.count + 1
    if state.drop > short.drop then short.drop, short.time = state.drop, time.now(self.flow) end
  end
  return complaint
end

function Dual:warnings()
  local short = self.short
  if short.count == 0 then return {} end
  return { ("in %d of %s the inner cycles fell short of the tolerance %g, at worst with %.2g at t = %g, so the flow "
    .. "may lag. Take a shorter step, or allow more than %s."):format(short.count, text.count(self.steps, "step"),
    self.tolerance, short.drop, short.time, text.count(self.most_cycles, "cycle")) }
end

function Dual.remedy() return "a shorter step, or a start from a steady solution" end

return Dual
