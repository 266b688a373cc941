-- For cases/paper.lua: the CPU time of the paper's cycle against that of explicit steps.

local kt = require "kinetide"

--- The drag has settled once it stays within this fraction of its converged value.
local SETTLED <const> = 0.005
--- An explicit run is stopped once it has shown this many times the paper's speed-up.
local MARGIN <const> = 1.2

local timing = {}

--- Both runs go to the same drop. Where the paper timed the drag instead, so do we.
timing.races = {
  { case = "cylinder_mesh1", paper = 4, drop = 1e-8 },
  { case = "cylinder_mesh2", paper = 8, drop = 1e-6 },
  { case = "airfoil_inviscid", paper = 13, drop = 1e-8 },
  { case = "airfoil_viscous", paper = 15, drop = 1e-8 },
  { case = "shock_reflection", paper = 3, drop = 1e-10 },
  { case = "dual_airfoils", paper = 100, drop = 1e-6, by_drag = true },
  { case = "sphere", paper = 4.5, drop = 1e-5 },
  { case = "sphere_supersonic", paper = 15, drop = 1e-5, by_drag = true },
}

--- The cycle, and a list that it fills with the CPU seconds up to the end of each call.
function timing.timed(cycle)
  local clock, start = {}, nil
  return function(flow, state)
    start = start or os.clock()
    cycle(flow, state)
    flow:residuals()
    clock[#clock + 1] = os.clock() - start
  end, clock
end

local function time_taken(race, result, clock, drag)
  local last = #clock
  while race.by_drag and last > 1 and math.abs(result.history[last - 1].cd / drag - 1) < SETTLED
    and math.abs(result.history[last].cd / drag - 1) < SETTLED do
    last = last - 1
  end
  return clock[last]
end

--- Solves the flow again by explicit steps. Gives the speed-up, whether that is only a lower bound, and the seconds
--- of the first solve.
function timing.against_explicit(race, flow, result, clock, patience)
  local drag = flow:forces().cd
  local seconds = time_taken(race, result, clock, drag)
  local cap = math.max(patience, MARGIN * race.paper * seconds)
  local steps, step_clock = timing.timed(kt.cycle.explicit {})
  local function out_of_time() return step_clock[#step_clock] > cap and "seconds", false end
  flow:reset()
  local explicit = kt.solve(flow, { cycle = steps, stop = { kt.stop.drop(race.drop), out_of_time } })
  assert(explicit.converged or explicit.reason == "seconds", "the explicit run of " .. race.case .. " failed")
  local taken = time_taken(race, explicit, step_clock, drag)
  return taken / seconds, not explicit.converged and taken == step_clock[#step_clock], seconds
end

return timing
