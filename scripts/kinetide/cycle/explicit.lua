-- The explicit scheme as a cycle.

local api = require "kinetide.api"
local primitives = require "kinetide.flow.primitives"

api.define("kt.cycle.explicit", {
  help = "One explicit step a cycle, with one time step for all cells. It is slow, and serves as a reference.",
  options = { primitives.step_cfl },
  returns = { "kt.Cycle", "the cycle" },
}, function(o)
  return function(flow) flow:step(o) end
end)
