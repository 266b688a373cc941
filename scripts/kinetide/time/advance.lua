-- The loop over steps in physical time.

local api = require "kinetide.api"
local checks = require "kinetide.checks"
local disk = require "kinetide.parallel.disk"
local errors = require "kinetide.native.errors"
local global_meshes = require "kinetide.parallel.global_meshes"
local monitor = require "kinetide.monitor"
local native = require "kinetide.native.marching"
local native_flow = require "kinetide.native.flow"
local native_results = require "kinetide.native.results"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local progress = require "kinetide.time.progress"
local ranks = require "kinetide.parallel.ranks"
local results = require "kinetide.flow.results"
local scheme = require "kinetide.flow.scheme"
local session = require "kinetide.session"
local stop = require "kinetide.stop"
local time = require "kinetide.flow.time"
local units = require "kinetide.units"

local methods = { s2o4 = (require "kinetide.time.s2o4"), dual = (require "kinetide.time.dual") }

--- Steps that miss a time by less than this part of one have reached it.
local SLACK <const> = 1e-8
--- A weak shock can change the scheme to and fro for long.
local ANNOUNCED_CHANGES <const> = 4

---@class March
---@field flow userdata
---@field state table
---@field method TimeMethod
---@field to number in the flow's units
---@field criteria function[]
---@field monitors function[]
---@field quiet boolean
---@field has_walls boolean
---@field cycles integer inner ones, so far
---@field changes integer of the scheme, so far
---@field start { seconds: number, evaluations: integer, steps: integer }

--- The next time on which a step must land, in the flow's units.
---@param march March
---@return number
local function next_landing(march)
  local now, landing = time.now(march.flow), march.to
  for _, watch in ipairs(march.monitors) do
    local schedule = (monitor.about[watch] or {}).schedule
    local wanted = schedule and schedule:after(now)
    if wanted and wanted < landing and not schedule:is_at(wanted, landing) then landing = wanted end
  end
  return landing
end

--- Equal steps to the landing. One that fits stays as it is, so its bits do not depend on where the march began.
---@param remaining number
---@param longest number
---@return number step
---@return boolean lands
local function fit_step(remaining, longest)
  local count = math.max(1, math.ceil(remaining / longest - SLACK))
  return math.abs(remaining / longest - count) <= SLACK and longest or remaining / count, count == 1
end

---@param march March
local function adapt_scheme(march)
  if not native.adapt_scheme(march.flow) then return end
  march.changes = march.changes + 1
  if march.quiet or march.changes > ANNOUNCED_CHANGES then return end
  session.say(("t = %g: the scheme follows the flow's jumps"):format(time.now(march.flow)))
  scheme.announce(march.flow)
end

--- Takes a step, and measures the flow after it.
---@param march March
---@param row table of the history
---@return string? complaint of a method that gave up
local function take_step(march, row)
  local flow = march.flow
  adapt_scheme(march)
  local now, landing, scale = native.time(flow), next_landing(march), units.scale(flow, "time")
  local step, lands = fit_step(landing / scale - now, march.method:longest_step())
  if now + step == now then return ("a step of %g no longer moves the time"):format(step * scale) end
  row.time_step = step * scale
  local complaint = march.method:take(step, function()
    time.move(flow, lands and landing / scale or now + step, lands and landing or nil)
  end, row)
  march.state.residuals = native_flow.residuals(flow)
  if march.has_walls then row.cd, row.cl, row.cm = native_results.coefficients(flow) end
  for _, watch in ipairs(march.monitors) do
    local measure = (monitor.about[watch] or {}).measure
    if measure then measure(flow, row) end
  end
  return complaint
end

---@param march March
---@return string? reason
local function first_to_hold(march)
  for _, criterion in ipairs(march.criteria) do
    local holds = criterion(march.state)
    if holds then return type(holds) == "string" and holds or "criterion" end
  end
end

--- Takes a step and adds its row to the history.
---@param march March
---@return string? reason why that was the last
---@return string? message
local function next_step(march)
  local flow, state = march.flow, march.state
  local number = #state.history + 1
  local row = { step = march.start.steps + number }
  local ok, problem = pcall(take_step, march, row)
  if not (ok or errors.is_divergence(problem)) then error(problem, 0) end
  native_flow.set_progress(flow, { cycles = row.step })
  march.cycles = march.cycles + (row.cycles or 0)
  state.cycle, state.total_cycles, state.time, state.time_step = number, row.step, time.now(flow), row.time_step
  state.seconds = ranks.clock() - march.start.seconds
  state.evaluations = native_flow.glance(flow) - march.start.evaluations
  row.time, row.seconds, row.evaluations = state.time, state.seconds * 1e6 // 1 / 1e6, state.evaluations
  state.history[number] = row
  if problem then return ok and "stalled" or "diverged", ok and problem or problem.message end
  if state.time >= march.to then return "time" end
  return ranks.first(first_to_hold(march)) or session.signal() and "interrupted" or nil
end

---@param march March
---@param reason string
---@param message string?
---@return table result
local function finish(march, reason, message)
  local flow, state = march.flow, march.state
  local failed, own_warnings = reason == "diverged" or reason == "stalled", march.method:warnings()
  local result = {
    converged = reason == "time" and not own_warnings[1], reason = reason, time = state.time, steps = #state.history,
    message = failed and ("%s.\nTry %s."):format(message, march.method:remedy()) or nil, cycles = march.cycles,
    evaluations = state.evaluations, seconds = state.seconds, history = state.history, columns = state.columns,
  }
  state.result, object.notes(flow).march = result, result
  result.warnings = options.join(own_warnings, failed and checks.before(flow) or checks.all(flow))
  session.fell_short = failed or reason == "interrupted"
  if session.fell_short or not march.quiet then session.warn(progress.summary(result)) end
  checks.conclude(flow, result.warnings)
  if reason == "interrupted" and not ranks.in_group then
    monitor.leave_checkpoint(march.monitors, flow, "kt.advance")
  end
  monitor.call_last(march.monitors, state)
  return result
end

--- The columns of the history.
---@param march March
---@return string[]
local function columns_of(march)
  local columns = options.join({ "step", "time", "time_step", "evaluations", "seconds" }, march.method.columns,
    march.has_walls and { "cd", "cl", "cm" } or {})
  for _, watch in ipairs(march.monitors) do
    columns = options.join(columns, (monitor.about[watch] or {}).columns or {})
  end
  local seen = {}
  for _, name in ipairs(columns) do
    if seen[name] then options.fail("kt.advance: the history would have two columns named '%s'", name) end
    seen[name] = true
  end
  return columns
end

local declared = {
  { "to", "number", "The time at which to stop; see `units`.", required = true, quantity = "time" },
  { "method", "string", "The explicit two-stage fourth-order step, or second-order dual time.",
    choices = { "s2o4", "dual" }, default = "s2o4" },
  { "step", "number", "The longest step. Dual time needs it.", above = 0, unset = "S2O4 follows `cfl`",
    quantity = "time" },
  { "cfl", "number", "Of S2O4's steps.", above = 0,
    unset = "twice the scheme's; with the kinetic rate the scheme's, or 3/4 of it on simplices" },
  { "rate", "string", "S2O4's time derivative: the residual's own, or the cheaper one of the gas-kinetic flux, which "
    .. "non-linear weights and axisymmetric flows always take.", choices = { "exact", "kinetic" },
    unset = "exact, unless a boundary or the source depends on time" },
  { "cycle", "function|string", "That solves a step in dual time; as in `kt.solve`.", default = "default" },
  { "tolerance", "number", "Of a step in dual time: the residual over the size of the time derivative.", above = 0,
    below = 1, default = 1e-3 },
  { "cycles", "integer", "The most that a step in dual time may take.", min = 1, default = 50 },
  { "stop", "list", "Limits such as `kt.stop.seconds`, or functions of the state, that end it early.",
    each = { "criterion", "function" }, default = {} },
  { "monitors", "list", "Called after every step. Those of `kt.solve` count steps as cycles.",
    each = { "monitor", "function" }, default = {} },
  { "quiet", "boolean", "Prints no progress.", default = false },
}

---@param flow userdata
---@param o table
local function check_options(flow, o)
  if o.to < time.now(flow) then
    options.fail("kt.advance: the flow is at t = %g, which is past to = %g; `to` is no duration", time.now(flow), o.to)
  end
  local unused = o.method == "dual" and { "cfl", "rate" } or { "cycle", "tolerance", "cycles" }
  options.warn_unused(declared, o, "kt.advance", ('with method "%s"'):format(o.method), unused)
  for _, criterion in ipairs(o.stop) do
    if stop.about[criterion] and not stop.about[criterion].limit then
      options.fail("kt.advance: stop takes limits, not criteria of a steady state; `tolerance` ends a step's cycles")
    end
  end
  for _, watch in ipairs(o.monitors) do
    local path = (monitor.about[watch] or {}).path
    if path then disk.check_file(path, object.notes(flow).mesh) end
  end
end

api.define("kt.advance", {
  help = "Marches a flow in physical time.",
  notes = "It lands exactly on `to` and on the times that its monitors ask for, and a second call goes on from the "
    .. "first. A march that diverges or is interrupted returns too. The monitors' state also has `time` and "
    .. "`time_step`.",
  arguments = { { "flow", "flow", "The flow." } },
  options = declared,
  returns = { "kt.March", "a table" },
  fields = {
    { "converged", "boolean", "Whether it reached `to` with every step stable and solved." },
    { "reason", "string", "time; cycles or seconds; stalled, diverged or interrupted; or what a criterion of your own "
      .. "returned." },
    { "message", "string", "Why and where it stalled or diverged, and what to try." },
    { "warnings", "string[]", "What is suspect in the case, its steps or its solution. Each is printed too." },
    { "time", "number", "That it has reached.", quantity = "time" },
    { "steps", "integer", "In this call." },
    { "cycles", "integer", "Of dual time, in all those steps." },
    { "evaluations", "integer", "Of the high-order residual." },
    { "seconds", "number", "Wall-clock time." },
    { "history", "table", "A row for each step: step, time, time_step, evaluations, seconds; cfl, or cycles and drop; "
      .. "cd, cl and cm if there are walls; and what monitors add." },
    { "columns", "string[]", "The names of those." },
  },
  example = 'kt.advance(flow, { to = 0.2, monitors = { kt.monitor.series { "tube.pvd", interval = 0.05 } } })',
}, function(flow, o)
  session.check_signal()
  global_meshes.forget()
  check_options(flow, o)
  local state = { flow = flow, history = {}, time = time.now(flow), cycle = 0, seconds = 0, evaluations = 0 }
  local march = {
    flow = flow, state = state, method = methods[o.method].new(flow, o), to = o.to, criteria = o.stop,
    monitors = o.monitors, quiet = o.quiet or session.quiet, has_walls = results.select(flow)[1] ~= nil,
    cycles = 0, changes = 0,
    start = { seconds = ranks.clock(), evaluations = native_flow.glance(flow), steps = flow:progress().cycles },
  }
  state.total_cycles, state.columns = march.start.steps, columns_of(march)
  if not march.quiet then table.insert(march.monitors, progress.line(o.to)) end
  local notes = object.notes(flow)
  notes.march, notes.result = {}, nil
  checks.announce(flow)

  local before = native.set_march(flow, march.method.march)
  local _ <close> = setmetatable({}, { __close = function() pcall(native.set_march, flow, before) end })
  local _ <close> = monitor.guard(march.monitors, state)
  time.follow(flow)
  adapt_scheme(march)
  for _, watch in ipairs(march.monitors) do
    local start = (monitor.about[watch] or {}).start
    if start then start(state) end
  end
  if state.time == o.to then return finish(march, "time") end
  local reason, message = next_step(march)
  while not reason do
    for _, watch in ipairs(march.monitors) do watch(state) end
    reason, message = next_step(march)
  end
  return finish(march, reason, message)
end)
