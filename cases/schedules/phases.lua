-- Two cycles in turn: the paper's smooths the impulsive start, and the fast one finishes.
--   kinetide cases/schedules/race.lua schedules=phases

local kt = require "kinetide"

local start = kt.cycle.pmultigrid { steps = 3 }
local finish = kt.cycle.fast { cfl = 1000 }

return function(flow, state)
  local cycle = state.cycle <= 5 and start or finish
  return cycle(flow, state) -- passes on the news of a stall
end
