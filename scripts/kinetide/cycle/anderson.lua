-- Anderson acceleration of any cycle.

local api = require "kinetide.api"
local past = require "kinetide.flow.past"

api.define("kt.cycle.anderson", {
  help = "Accelerates any cycle, by combining its last results so that their changes cancel best.",
  arguments = { { "cycle", "function", "A function(flow, state)." } },
  options = {
    past.depth,
    { "after", "integer", "Plain cycles before the first that is accelerated.", min = 0, default = 0 },
  },
  returns = { "kt.Cycle", "the cycle" },
  example = "kt.solve(flow, { cycle = kt.cycle.anderson(kt.cycle.pmultigrid {}, { depth = 20 }) })",
}, function(cycle, o)
  local runs = setmetatable({}, { __mode = "k" })
  return function(flow, state)
    local run = runs[state or flow] or { calls = 0 }
    runs[state or flow], run.calls = run, run.calls + 1
    if run.calls <= o.after then return cycle(flow, state) end
    run.anderson = run.anderson or flow:anderson { depth = o.depth }
    run.anderson:begin()
    local going, message = cycle(flow, state)
    run.anderson:mix()
    return going, message
  end
end)
