-- A flow's physical time, and the primitives that step in it.

local api = require "kinetide.api"
local boundaries = require "kinetide.flow.boundaries"
local native = require "kinetide.native.marching"
local object = require "kinetide.native.object"
local source = require "kinetide.flow.source"
local units = require "kinetide.units"

local time = {}

--- In the flow's units. A time that was set reads back to the last bit, which the conversion alone would not give.
---@param flow userdata
---@return number
function time.now(flow)
  local now, scale, given = native.time(flow), units.scale(flow, "time"), object.notes(flow).given_time
  return given and given / scale == now and given or now * scale
end

---@param flow userdata
---@return boolean
local function has_timed_source(flow)
  local notes = object.notes(flow)
  local at = notes.settings.source or notes.source
  local info = type(at) == "function" and debug.getinfo(at, "u")
  return info and (info.nparams >= 4 or info.isvararg)
end

--- Whether a boundary or the source depends on time.
---@param flow userdata
---@return boolean
function time.is_forced(flow) return has_timed_source(flow) or boundaries.depend_on_time(flow) end

--- Brings the boundaries and the source up to the flow's time, if they depend on it.
---@param flow userdata
function time.follow(flow)
  boundaries.follow_time(flow)
  local notes = object.notes(flow)
  notes.source_time = time.now(flow)
  if has_timed_source(flow) then source.set_time(flow, notes.source_time) end
end

---@param flow userdata
---@param now number in the engine's units
---@param given number? the same in the flow's, if that is what was asked for
function time.move(flow, now, given)
  local notes = object.notes(flow)
  native.set_time(flow, now)
  notes.given_time = given or notes.given_time
  time.follow(flow)
end

api.define("flow:time", {
  help = "The physical time. It is 0 at the start and after `flow:reset`, and a checkpoint keeps it.",
  returns = { "number", "the time; see `units`" },
}, time.now)

api.define("flow:set_time", {
  help = "Sets the physical time, and asks the boundaries and the source that depend on it again.",
  arguments = { { "time", "number", "See `units`.", quantity = "time" } },
}, function(flow, now) time.move(flow, now / units.scale(flow, "time"), now) end)

api.define("flow:march", {
  help = "Readies the flow for steps in time in a loop of your own, or for steady solves again.",
  notes = "While a flow marches, its flux is that of the present instant, not an average over the scheme's time step.",
  arguments = { { "method", "string", "The kind of step; see `rate` in `kt.advance` for the second.",
    choices = { "s2o4", "s2o4-exact", "dual", "none" } } },
  example = 'flow:march "s2o4"\nflow:predict(dt)\nflow:set_time(t + dt / 2)\nflow:complete_step()\n'
    .. 'flow:set_time(t + dt)\nflow:march "none"',
}, function(flow, method) native.set_march(flow, method) end)

local step_argument = { "step", "number", "The length of the whole step.", above = 0, quantity = "time" }

api.define("flow:predict", {
  help = "The first stage of S2O4, which takes the solution to the middle of a step. It leaves the time alone.",
  arguments = { step_argument },
}, function(flow, step) native.predict(flow, step / units.scale(flow, "time")) end)

api.define("flow:complete_step", {
  help = "The second stage of S2O4, which takes the solution to the end of the step.",
}, native.complete_step)

api.define("flow:pose_step", {
  help = "Starts a step in dual time: from now on the residual includes the time derivative, for any cycle to solve.",
  notes = "It leaves the time alone. A step should be at most twice as long as the one before.",
  arguments = { step_argument },
}, function(flow, step) native.pose_step(flow, step / units.scale(flow, "time")) end)

api.define("flow:adapt_scheme_to_jumps", {
  help = "Gives the automatic scheme the shock scheme for as long as the solution has a jump.",
  notes = "Call it before each step in a loop of your own.",
  returns = { "boolean", "whether the scheme has changed" },
}, native.adapt_scheme)

return time
