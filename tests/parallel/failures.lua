-- An error or a signal on one rank ends all of them, with one message and no hang.
local kt = require "kinetide"
local tap, mpi = kt.run "../mpi.lua"

local start = mpi.cylinder .. "local flow, rank = cylinder(), kt.parallel.rank()\n"

local function ends(name, source, status, message)
  local run = mpi.run(3, start .. source .. '\nprint "went on"')
  local messages = {}
  for line in run.err:gmatch("kinetide: ([^\n]*)") do messages[#messages + 1] = line end
  tap.ok(run.status == status and #messages == 1 and messages[1]:find(message), name,
    ("status %d\n%s"):format(run.status, run.err))
  return run
end

local function in_cycle_4(action)
  return ([[kt.solve(flow, { stop = kt.stop.cycles(1000000), monitors = { kt.monitor.history "history.csv",
    function(state) if state.cycle == 4 then %s end end } })]]):format(action)
end

ends("an error on all ranks", "kt.solve(flow, { cylce = 1 })", 1, "lua:2: .*did you mean 'cycle'")
local run = ends("an error on the last rank, in a solve", in_cycle_4 'assert(rank < 2, "only here")', 1, "only here")
tap.equal(run.out, "", "the script does not go on")
tap.equal(#require("kinetide.csv").read("history.csv", "cycle"), 4, "and the history is kept")
ends("an error on the first, while the others loop for ever", 'assert(rank > 0, "only here") while true do end', 1,
  "only here")
ends("an error on one after its last call", 'assert(rank ~= 1, "only here")', 1, "only here")
ends("an error in a function of position, at one place",
  'flow:reset(function(x, y) assert(x < 9 or y < 0, "far out") return flows.wavy(x, y, 0) end)', 1, "far out")
ends("an error on one rank, in a study", [[kt.study.polar { flow = flow, alpha = { 0, 1 },
  measure = function() return assert(rank ~= 1, "only here") and 1 end }]], 1, "only here")
ends("a call that one rank leaves out", "if rank > 0 then flow:forces() end", 1, "different ways")
ends("a step that one rank leaves out", "flow:step() if rank == 0 then flow:step() end flow:forces()", 1,
  "different ways")
ends("os.exit on one rank", "if rank == 1 then os.exit(0) end kt.solve(flow)", 1, "os.exit was not called on all")

local function signal(name) return ('if rank == 1 then io.popen("kill -%s $PPID"):close() end'):format(name) end
os.remove("history.csv")
run = mpi.run(3, start .. in_cycle_4(signal "TERM"))
tap.equal({ run.status, select(2, run.err:gsub("to go on from here", "")) }, { 143, 1 },
  "a signal to one rank ends the solve on all")
local resumed = mpi.value(0, ("%s flow:load %q\n"):format(start, run.err:match('flow:load "(.-)"'))
  .. "return kt.solve(flow, { stop = kt.stop.cycles(1) }).history[1].cycle")
tap.equal(resumed, 6, "and leaves a checkpoint")
ends("a signal to one rank, in a loop in Lua", signal "INT" .. " while true do end", 130, "interrupted")
run = mpi.run(3, start .. in_cycle_4(signal "KILL"))
tap.equal({ run.status, run.out }, { 137, "" }, "a rank that is killed")

local diverged
diverged, run = mpi.value(3, start .. [[
local result = kt.solve(flow, { cycle = function() flow:step { cfl = 30 } end })
flow:reset()
kt.solve(flow)
return result.message]])
tap.ok(diverged:find("from boundary") and select(2, run.err:gsub("diverged in cycle", "")) == 1,
  "a divergence is reported once, and the script goes on", run.err)

tap.done()
