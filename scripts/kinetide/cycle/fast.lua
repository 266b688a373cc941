-- The default cycle: defect correction in pseudo-time, with Anderson acceleration. See docs/cycles.md.

local acceleration = require "kinetide.flow.acceleration"
local api = require "kinetide.api"
local constants = require "kinetide.cycle.constants"
local default_control = require "kinetide.cycle.cfl_control"
local health = require "kinetide.cycle.health"
local implicit = require "kinetide.native.implicit"
local levels = require "kinetide.flow.levels"
local LinearSolver = require "kinetide.cycle.linear"
local multigrid = require "kinetide.cycle.multigrid"
local native = require "kinetide.native.flow"
local options = require "kinetide.options"
local stall = require "kinetide.stall"
local turbulence = require "kinetide.cycle.turbulence"
local workspace = require "kinetide.cycle.workspace"

local FIRST_CFL <const> = 10
local cfl_option = { "cfl", "number|array", "", above = 0 }

---@class FastRun
---@field control CflControl
---@field linear LinearSolver
---@field anderson userdata
---@field snapshot userdata
---@field safe number the snapshot's residual
---@field residual number after the last cycle
---@field matrix { cfl: number|userdata, weight: number|userdata?, entropy_fix: number?, age: integer, moved: number }?
---@field best number the residual when it last halved
---@field idle integer cycles since then
---@field wild integer the last cycles that asked for an update of over 100 %

--- Starts from a solution that this cycle has not made: the first, or one that a script has changed.
---@param run FastRun
---@param residual number
local function adopt(run, residual)
  run.snapshot:take()
  if residual > constants.blow_up * run.best then run.best = math.huge end
  run.safe, run.matrix = residual, nil
end

--- Solves for the update, with a new matrix if the old one no longer serves.
---@param run FastRun
---@param flow userdata
---@return boolean altered whether this is no longer the iteration that was being accelerated
local function find_update(run, flow)
  local matrix, control = run.matrix, run.control
  local altered = not matrix or not rawequal(matrix.cfl, control.cfl) or matrix.entropy_fix ~= control.entropy_fix
    or not rawequal(matrix.weight, control.weight)
  if altered or matrix.moved > constants.linear_update or matrix.age >= constants.matrix_life then
    options.check(cfl_option, control.cfl, "kt.cycle.fast", "control.cfl")
    run.matrix = { cfl = control.cfl, weight = control.weight, entropy_fix = control.entropy_fix, age = 0, moved = 0 }
    return run.linear:renew(flow, control) or altered
  end
  run.linear:solve(flow)
  return false
end

---@param run FastRun
---@param flow userdata
---@return number largest_update
local function step(run, flow)
  local control, altered = run.control, find_update(run, flow)
  run.anderson:begin()
  local largest_update = implicit.correct(flow, control.weight or 1, constants.update_limit, true)
  turbulence.step(flow, control.cfl, control.weight or 1)
  if altered or largest_update > constants.linear_update or control.accelerates == false then run.anderson:restart() end
  run.anderson:mix()
  run.matrix.age, run.matrix.moved = run.matrix.age + 1, run.matrix.moved + largest_update
  return largest_update
end

--- Keeps the step or rolls it back, and tells the control.
---@param run FastRun
---@param flow userdata
---@param largest_update number
---@return boolean can_go_on
local function judge(run, flow, largest_update)
  local residual, is_noise = health.residual(flow)
  run.idle = run.idle + 1
  run.wild = largest_update > 1 and run.wild + 1 or 0
  if residual > (run.wild >= constants.wild_cycles and constants.safe_growth or constants.blow_up) * run.safe then
    run.snapshot:restore()
    run.residual, run.matrix, run.wild = run.safe, nil, 0
    return run.control:reject(flow) ~= false
  end
  run.residual = residual
  if residual < 0.5 * run.best or is_noise then run.best, run.idle = residual, 0 end
  if not is_noise then run.control:accept(flow, largest_update, residual) end
  local is_doubted = run.control.is_wary and largest_update > constants.update_limit and residual > run.safe
  if run.matrix.age == 1 and not is_doubted and residual < constants.safe_growth * run.safe then
    run.snapshot:take()
    run.safe = residual
  end
  return true
end

---@param control table
local function check_control(control)
  for _, method in ipairs { "start", "accept", "reject" } do
    if type(control[method]) ~= "function" then
      options.fail("kt.cycle.fast: control lacks the method '%s'; see `kinetide help control`", method)
    end
  end
end

api.define("kt.cycle.fast", {
  help = "The default: one evaluation, a rough block-implicit solve, and Anderson acceleration.",
  notes = "It sets its own CFL number, rolls back a cycle that blows up, and ends the solve as stalled when nothing "
    .. "that it tries brings the residual down.",
  options = {
    { "cfl", "number", "The first CFL number.", above = 0, unset = FIRST_CFL .. ", or where the last solve ended" },
    { "max_cfl", "number", "The highest CFL number.", above = 0, default = 1e4 },
    { "control", "table", "What sets the CFL number; see `control`.",
      unset = "a `kt.cfl_control`, which damps sooner in turbulent flow and from Mach 4" },
    acceleration.depth,
    levels.flux,
    { "shape", "string", multigrid.options[1][3], choices = multigrid.options[1].choices,
      unset = ("vw, or w on under %d cells"):format(constants.few_cells) },
    multigrid.options[2],
    multigrid.options[3],
    { "patience", "integer", "Cycles in which the residual must halve.", min = 1, default = 500 },
  },
  returns = { "kt.Cycle", "the cycle" },
}, function(o)
  if o.control then check_control(o.control) end

  ---@param flow userdata
  ---@return FastRun
  local function start(flow)
    local inherited = { __index = o.control or turbulence.control(flow) or default_control(flow) }
    local control, last_cfl = setmetatable({}, inherited), native.progress(flow).cfl
    control:start(flow, o.cfl or last_cfl > 0 and last_cfl or FIRST_CFL, o.max_cfl)
    return {
      control = control, linear = LinearSolver.new(o, flow), anderson = flow:anderson { depth = o.depth },
      snapshot = flow:snapshot(), best = math.huge, idle = 0, wild = 0,
    }
  end

  return function(flow, state)
    local run = workspace.of(start, flow, state)
    local residual = health.residual(flow)
    if residual ~= run.residual then adopt(run, residual) end
    local can_go_on = judge(run, flow, step(run, flow))
    local cfl = run.control.cfl
    native.set_progress(flow, { cfl = type(cfl) == "userdata" and cfl:min() or cfl })
    if not can_go_on then
      return stall.give_up(state, "even the smallest step makes the residual explode")
    elseif run.idle >= o.patience then
      return stall.give_up(state, ("the residual has not halved in %d cycles"):format(run.idle))
    end
  end
end)
