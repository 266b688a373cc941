-- The fast cycle looks after itself, and says so when it cannot.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local function cylinder(freestream, scheme)
  return kt.flow {
    mesh = kt.mesh.cylinder { around = 32, radial = 16, first = 0.08, radius = 8 },
    freestream = freestream, scheme = scheme, boundaries = { wall = "wall", farfield = "farfield" },
  }
end

local slow, shocked = { mach = 0.2, reynolds = 30 }, { mach = 3, reynolds = 100 }
local function solve(flow, cycle, monitor)
  return kt.solve(flow, { cycle = cycle, monitors = { monitor }, stop = { kt.stop.drop(1e-10), kt.stop.cycles(1500) } })
end

for label, freestream in pairs { slow = slow, shocked = shocked } do
  local reference = flows.converge(cylinder(freestream), 1e-11, "pmultigrid")
  for name, settings in pairs {
    defaults = {}, reckless = { cfl = 1e4 }, timid = { cfl = 0.01, max_cfl = 300, depth = 3 },
    kfvs = { flux = "kfvs", shape = "v", smoother = "gauss-seidel", sweeps = 2 },
  } do
    local flow <close> = cylinder(freestream)
    local result = solve(flow, kt.cycle.fast(settings))
    tap.at_most(result.converged and flows.difference(flow, reference) or math.huge, 1e-7,
      ("%s, %s: the solution of the paper's cycle"):format(label, name))
  end

  local whole = solve(cylinder(freestream)).cycles
  for _, first in ipairs { 3, 12, 30 } do
    flows.run(cylinder(freestream), "fast", first):save "part.h5"
    local flow <close> = cylinder(freestream)
    flow:load "part.h5"
    tap.at_most(first + solve(flow).cycles, whole + 10, ("%s: resumed after %d cycles"):format(label, first))
  end
end

do
  local flow, steered = cylinder(slow), cylinder { mach = 0.4, alpha = 10, reynolds = 10 }
  solve(flow, "fast", function(state)
    if state.cycle == 20 then flow:set { freestream = steered:info().freestream } end
  end)
  tap.at_most(flows.difference(flow, flows.converge(steered, 1e-10)), 1e-7, "a monitor changes the conditions")
end

do -- The linear solve is made to fail, twice.
  local implicit = require "kinetide.native.implicit"
  local prolong, sabotaged, cfl = implicit.prolong, false, {}
  local remainder = implicit.linear_residual
  function implicit.prolong(level, weight) prolong(level, sabotaged and 1e300 or weight) end
  function implicit.linear_residual(level) return sabotaged and 0 or remainder(level) end
  local flow = cylinder(slow)
  local result = solve(flow, "fast", function(state)
    cfl[state.cycle], sabotaged = flow:progress().cfl, state.cycle == 15 or state.cycle == 16
  end)
  tap.ok(result.converged and cfl[17] <= cfl[15] / 100, "a cycle that gives NaN is rolled back, at a lower CFL number")

  sabotaged, flow = true, cylinder(slow)
  local start = flow:solution()
  result = solve(flow)
  tap.contains(result.message, "even the smallest step", "when every cycle fails, it gives up")
  tap.ok(result.reason == "stalled" and result.cycles < 20 and flow:solution() == start, "soon, with a sound solution")
  implicit.prolong, implicit.linear_residual = prolong, remainder
end

do -- A wall that keeps feeding heat into a closed box allows no steady state.
  local mesh = kt.mesh.box { cells = { 8, 8 } }
  local boundaries = flows.everywhere(mesh, "wall")
  boundaries.ymax = { "wall", velocity = { 0.3, 0 } }
  local flow = kt.flow { mesh = mesh, freestream = { mach = 0.3, reynolds = 10 }, boundaries = boundaries }
  local result = solve(flow, kt.cycle.fast { patience = 60, max_cfl = 10 })
  tap.equal({ result.converged, result.reason }, { false, "stalled" }, "a flow with no steady state stalls")
  tap.contains(result.message, "has not halved in 60 cycles")
  tap.contains(result.message, "is largest at (")
end

do
  local result = kt.solve(cylinder(slow), { cycle = kt.cycle.fast { patience = 40 }, stop = { kt.stop.cycles(250) } })
  tap.ok(result.reason == "cycles" and result.drop < 1e-12, "rounding noise is no stall")
  local flow, cycle = cylinder(slow), kt.cycle.fast {}
  for _ = 1, 80 do cycle(flow) end
  tap.at_most(flow:residuals().mass, 1e-9, "the cycle also runs outside kt.solve")
end

do -- The CFL control is tuned, and then replaced.
  local reference, seen = flows.converge(cylinder(slow), 1e-10), {}
  local flow = cylinder(slow)
  local gentle = kt.cycle.fast { cfl = 1, control = kt.cfl_control { growth = 1.25, grow_below = 1 } }
  solve(flow, gentle, function(state) seen[state.cycle] = flow:progress().cfl end)
  tap.near(seen[8], 1.25 ^ 8, 1e-12, "the CFL number grows by the factor that was asked for")

  local relaxation = { -- switched evolution relaxation, with a CFL number for each cell
    start = function(self, own, cfl) self.first, self.cfl = cfl, own:array(cfl) end,
    accept = function(self, own, _, residual)
      self.peak = math.max(self.peak or 0, residual)
      if residual > 1e-3 * self.peak then self.cfl = own:array(self.first * self.peak / residual) end
    end,
    reject = function() return false end,
  }
  flow = cylinder(slow)
  local result = solve(flow, kt.cycle.fast { control = relaxation })
  tap.at_most(result.converged and flows.difference(flow, reference) or math.huge, 1e-7, "a control of one's own")
  tap.equal(relaxation.cfl, nil, "which a solve leaves as it was")
  tap.raises(function() kt.cycle.fast { control = { start = print } } end, "lacks the method 'accept'")
  relaxation.start = function() end
  tap.raises(function() solve(flow, kt.cycle.fast { control = relaxation }) end, "control.cfl must be a number")
end

if not tap.is_sanitised then
  local rows = kt.run(tap.root .. "/cases/schedules/race.lua", { coarse = true, drop = 1e-10 })
  for i = 2, #rows do
    tap.near(rows[i].result.converged and rows[i].cd or 0, rows[1].cd, 1e-6, "the schedule " .. rows[i].name)
  end
end

tap.done()
