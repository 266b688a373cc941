-- The default cycle.

local api = require "kinetide.api"
local multigrid = require "kinetide.cycle.multigrid"
local past = require "kinetide.flow.past"

api.define("kt.cycle.fast", {
  help = "One evaluation, a rough block-implicit solve, and Anderson acceleration.",
  options = { past.depth },
  returns = { "kt.Cycle", "the cycle" },
}, function(o)
  local runs = setmetatable({}, { __mode = "k" })
  local smoothing = { smoother = "ilu", sweeps = 1 }
  return function(flow, state)
    local run = runs[state or flow] or { anderson = flow:anderson(o), cfl = 10, moved = 0, calls = 0 }
    runs[state or flow], run.calls = run, run.calls + 1
    if run.cfl ~= run.used or run.moved > 0.1 or run.calls % 20 == 0 then
      flow:linearise { cfl = run.cfl }
      run.moved = 0
    end
    if run.cfl ~= run.used then run.anderson:restart() end
    run.used = run.cfl
    run.anderson:begin()
    local level = flow:pose()
    for _ = 1, 2 do multigrid.walk(level, "w", smoothing) end
    local largest = flow:correct()
    if largest > 0.1 then run.anderson:restart() end
    run.anderson:mix()
    run.moved = run.moved + largest
    if largest > 1 then
      run.cfl = math.max(0.5, run.cfl / 2)
    elseif largest < 0.3 then
      run.cfl = math.min(1e4, run.cfl * 2)
    end
  end
end)
