-- The paper's V-cycle, with Anderson acceleration wrapped round it.
--   kinetide cases/schedules/race.lua schedules=paper

local kt = require "kinetide"

---@param flow userdata
local function vcycle(flow)
  flow:step()                                   -- explicit and third order: averages and gradients
  local low = flow:restrict { flux = "kfvs" }   -- first order, forced by the third-order residual
  for _ = 1, 6 do
    low:smooth { cfl = 1000, sweeps = 2 }       -- one backward Euler step
  end
  flow:prolong(low)
end

-- The first cycles are far from linear, and would only mislead the acceleration.
return kt.cycle.anderson(vcycle, { depth = 20, after = 20 })
