-- The explicit method of kt.advance.

local native = require "kinetide.native.marching"
local native_flow = require "kinetide.native.flow"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local time = require "kinetide.flow.time"
local units = require "kinetide.units"

--- Squares are stable up to about this CFL number, and other cells less far.
local UNSTABLE_CFL <const> = 1
--- The part of the scheme's CFL number for a mesh with triangles in it. Tetrahedra fail at all of it.
local SIMPLEX_SHARE <const> = 0.75
--- Its multiple with the exact rate, on any cells.
local EXACT_SHARE <const> = 2

--- What kt.advance needs of a method. Steps and times are in the engine's units.
---@class TimeMethod
---@field march string as in flow:march
---@field columns string[] that it adds to the history
---@field longest_step fun(self: TimeMethod): number
---@field take fun(self: TimeMethod, step: number, finish: fun(), row: table): string? says why it gave up. It calls
--- `finish` to move the clock to the end of the step.
---@field warnings fun(self: TimeMethod): string[]
---@field remedy fun(self: TimeMethod): string for a divergence

---@class S2O4: TimeMethod
---@field flow userdata
---@field step number? a fixed one
---@field cfl number? a given one
---@field share number of the scheme's CFL number, with the kinetic rate
---@field scheme_cfl number
---@field highest_cfl number so far
local S2O4 = { columns = { "cfl" } }
S2O4.__index = S2O4

---@param flow userdata
---@param o table the options of kt.advance
---@return S2O4
function S2O4.new(flow, o)
  if o.step and o.cfl then options.fail "kt.advance: give step or cfl, not both" end
  if flow:info().turbulence then options.fail 'kt.advance: a turbulent flow needs method = "dual", with a step' end
  if o.rate == "exact" and time.is_forced(flow) then
    options.fail 'kt.advance: rate = "exact" needs boundaries and a source that do not depend on time'
  end
  local march = (o.rate == "kinetic" or time.is_forced(flow)) and "s2o4" or "s2o4-exact"
  local scheme_cfl = native_flow.describe(flow).conditions.scheme.cfl
  local mesh = object.notes(flow).mesh:info()
  local share = mesh.cells == (mesh.elements.quadrilateral or mesh.elements.hexahedron) and 1 or SIMPLEX_SHARE
  return setmetatable({
    flow = flow, step = o.step and o.step / units.scale(flow, "time"), cfl = o.cfl, share = share,
    march = march, scheme_cfl = scheme_cfl, highest_cfl = 0,
  }, S2O4)
end

--- The step whose CFL number is 1.
---@return number
function S2O4:unit_step() return native_flow.residuals(self.flow).time_step / self.scheme_cfl end

function S2O4:longest_step()
  local share = native.has_exact_rate(self.flow) and EXACT_SHARE or self.share
  return self.step or (self.cfl or share * self.scheme_cfl) * self:unit_step()
end

function S2O4:take(step, finish, row)
  local flow = self.flow
  row.cfl = step / self:unit_step()
  self.highest_cfl = math.max(self.highest_cfl, row.cfl)
  native.predict(flow, step)
  time.move(flow, native.time(flow) + step / 2)
  native.complete_step(flow)
  finish()
end

function S2O4:warnings()
  if self.highest_cfl <= UNSTABLE_CFL then return {} end
  return { ("the step has a CFL number of up to %.3g, at which S2O4 is seldom stable. Leave out step and cfl, "
    .. 'or use method = "dual".'):format(self.highest_cfl) }
end

function S2O4:remedy()
  return ("a shorter step: the CFL number was up to %.3g, so cfl = %.2g in its place"):format(self.highest_cfl,
    math.min(self.highest_cfl / 2, self.scheme_cfl))
end

return S2O4
