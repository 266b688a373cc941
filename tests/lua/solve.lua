-- The solve loop, its cycles, its stop criteria and its monitors.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"
local csv = require "kinetide.csv"

local mesh = kt.mesh.cylinder { around = 24, radial = 12, first = 0.1, radius = 12 }
local function cylinder(mach)
  return kt.flow {
    mesh = mesh, freestream = { mach = mach or 0.3, reynolds = 20 },
    boundaries = { wall = "wall", farfield = "farfield" },
  }
end
local function after(cycles, cycle, flow)
  flow = flow or cylinder()
  return flow, kt.solve(flow, { cycle = cycle, stop = kt.stop.cycles(cycles) })
end

local function vcycle(flow)
  flow:step { cfl = 0.4 }
  local low = flow:restrict { flux = "kfvs" }
  for _ = 1, 6 do
    low:smooth { cfl = 1000, sweeps = 2 }
  end
  flow:prolong(low)
end

local typed, result = after(20, vcycle)
tap.ok(typed:solution() == after(20, kt.cycle.pmultigrid {}):solution(), "the typed cycle gives the library's bits")
tap.ok(typed:solution() ~= after(20, kt.cycle.pmultigrid { steps = 5 }):solution(), "and another schedule does not")
tap.equal({ result.converged, result.reason, result.cycles, result.evaluations, #result.history },
  { false, "cycles", 20, 41, 20 }, "a limit is not convergence, and the loop adds one evaluation in all")
local bare = cylinder()
for _ = 1, 20 do vcycle(bare) end
tap.ok(bare:solution() == typed:solution(), "the loop itself changes nothing")

for _, mach in ipairs { 0.3, 1.5 } do
  local whole, at_once = after(12, "pmultigrid", cylinder(mach))
  local parts, second = after(7, "pmultigrid", (after(5, "pmultigrid", cylinder(mach))))
  tap.ok(parts:solution() == whole:solution(), "two solves equal one at Mach " .. mach)
  tap.equal({ second.cycles, second.history[7].cycle, second.drop }, { 7, 12, at_once.drop }, "with the count and drop")
end
for _, ramp in ipairs { { mach = 1.5, first = 1 }, { mach = 1.25, first = (9 / 16) ^ -3 } } do
  local ramped = after(3, function(flow, state)
    flow:step()
    local low = flow:restrict()
    for _ = 1, 6 do low:smooth { cfl = ramp.first * 1.1 ^ (state.cycle - 1) } end
    flow:prolong(low)
  end, cylinder(ramp.mach))
  tap.ok(ramped:solution() == after(3, "pmultigrid", cylinder(ramp.mach)):solution(),
    ("flow at Mach %g ramps the CFL number from %.3g"):format(ramp.mach, ramp.first))
end

do -- The first-order level borrows the memory of the polynomials that a probe reads.
  local seen = {}
  local probed = after(3, function(flow)
    flow:step { cfl = 0.4 }
    seen.before = flow:probe { 0.7, 0.3 }
    local low = flow:restrict()
    seen.restricted = flow:probe { 0.7, 0.3 }
    for _ = 1, 6 do
      low:smooth()
      seen.smoothed = flow:probe { 0.7, 0.3 }
    end
    flow:prolong(low)
  end, cylinder())
  tap.equal({ seen.restricted, seen.smoothed }, { seen.before, seen.before }, "smoothing does not change a probe")
  tap.ok(probed:solution() == after(3, "pmultigrid", cylinder()):solution(), "nor does a probe change the smoothing")
end

local flow = cylinder()
result = kt.solve(flow)
local cd = flow:forces().cd
tap.ok(result.converged and result.drop <= 1e-8 and result.history[result.cycles - 1].drop > 1e-8,
  "kt.solve(flow) stops at the first cycle with a drop of 1e-8")
tap.equal(result.history[result.cycles].cd, cd, "the history ends with the final forces")

flow = cylinder()
result = kt.solve(flow, { stop = { kt.stop.cycles(2000), kt.stop.forces { tolerance = 1e-4 } } })
tap.equal({ result.converged, result.reason }, { true, "forces" }, "settled forces")
tap.within(flow:forces().cd, cd, 1e-3, "are near the converged ones")
flow = cylinder()
tap.equal(kt.solve(flow, { stop = kt.stop.residual(1e-7) }).reason, "residual", "an absolute residual")
tap.at_most(flow:residuals().mass, 1e-7, "is reached")
tap.equal(kt.solve(cylinder(), { stop = kt.stop.seconds(0) }).reason, "seconds", "a limit of time")
result = kt.solve(cylinder(), { stop = { kt.stop.cycles(3), function(state) return state.cycle == 3 and "mine" end } })
tap.equal({ result.converged, result.reason }, { true, "mine" }, "convergence wins over a limit in the same cycle")

local uniform = kt.flow {
  mesh = mesh, freestream = { mach = 0.5 }, boundaries = { wall = "farfield", farfield = "farfield" },
}
result = kt.solve(uniform)
tap.equal({ result.converged, result.cycles }, { true, 1 }, "a uniform stream is converged at once")
tap.equal(select(2, after(4, "explicit", uniform)).cycles, 4, "yet runs the cycles that are asked for")

result = kt.solve(cylinder(), { cycle = function(_, state)
  state.count = (state.count or 0) + 1
  if state.count == 3 then return false, "no headway" end
end })
tap.equal({ result.converged, result.reason, result.message, result.cycles }, { false, "stalled", "no headway", 3 },
  "a cycle may give up")

local calls = {}
flow = cylinder()
result = kt.solve(flow, {
  cycle = kt.cycle.explicit { cfl = 50 },
  monitors = { kt.monitor.history "diverged.csv", kt.monitor.checkpoint "diverged.h5", function(state)
    calls[#calls + 1] = state.cycle
    state.flow:forces()
  end },
})
tap.equal({ result.converged, result.reason, result.drop }, { false, "diverged", math.huge }, "divergence")
tap.at_most(result.cycles, 10, "stops the solve at once")
tap.contains(result.message, "'wall'", "and names the boundary nearby")
tap.equal({ #csv.read("diverged.csv", "cycle"), #calls }, { result.cycles, result.cycles }, "monitors see every cycle")
tap.equal(tap.read "diverged.h5", nil, "no checkpoint is made of it")
tap.ok(kt.diverged(select(2, pcall(flow.step, flow))), "a primitive raises it as a recognisable value")
tap.ok(not kt.diverged(select(2, pcall(flow.step, flow, 1))) and not kt.diverged(), "unlike other errors")
tap.equal(kt.solve(flow).reason, "diverged", "solving again does not make it converged")
flow:reset()
tap.ok(kt.solve(flow, { stop = kt.stop.drop(0.1) }).converged, "a reset does")

calls = {}
kt.solve(cylinder(), { stop = kt.stop.cycles(7), monitors = {
  kt.monitor.every(3, function(state) calls[#calls + 1] = state.cycle end),
  kt.monitor.history { "sparse.csv", every = 5 },
} })
local rows = csv.read("sparse.csv", "cycle")
tap.equal({ calls, rows[1].cycle, rows[2].cycle, #rows }, { { 3, 6, 7 }, 5, 7, 2 }, "intervals, and the last state")
local function faulty(_, state) assert(state.cycle < 4, "bug") end
tap.raises(function() kt.solve(cylinder(), { monitors = kt.monitor.history "cut.csv", cycle = faulty }) end, "bug",
  "an error in a cycle is an error")
tap.equal(#csv.read("cut.csv", "cycle"), 3, "which does not lose the history")

tap.done()
