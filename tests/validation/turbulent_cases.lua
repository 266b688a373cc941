-- The turbulent cases on coarse meshes, against the mesh-converged values of NASA's Turbulence Modeling Resource.
-- Each tolerance is the measured error of its mesh, rounded up; docs/turbulence.md has finer meshes.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"

local function solved(case, settings, most_evaluations)
  local flow, result = kt.run("../../cases/turbulent_" .. case .. ".lua", settings)
  tap.at_most(result.converged and result.evaluations or math.huge, most_evaluations, case .. ": evaluations")
  return flow
end

local function value_at(wall, column, x)
  local before, after
  for i, place in ipairs(wall.x) do
    if place <= x and not (before and place < wall.x[before]) then before = i end
    if place > x and not (after and place > wall.x[after]) then after = i end
  end
  local share = (x - wall.x[before]) / (wall.x[after] - wall.x[before])
  return (1 - share) * wall[column][before] + share * wall[column][after]
end

do
  local flow = solved("plate", { along = 56 }, 100)
  tap.within(flow:forces().cd, 0.002859, 0.004, "plate: Cd")
  tap.within(value_at(flow:surface "wall", "cf", 0.970084), 0.0027052, 0.003, "plate: Cf")
  tap.equal(flow:warnings(), {}, "plate: no warning")
end

do
  local flow = solved("bump", { along = 80 }, 150)
  tap.within(flow:forces().cd, 0.003571, 0.005, "bump: Cd")
  tap.within(flow:forces().cl, 0.02496, 0.001, "bump: Cl")
  tap.within(value_at(flow:surface "bump", "cf", 0.75), 0.006155, 0.015, "bump: Cf")
  -- Where the wall curves and the pressure changes, beside CFL3D's finest mesh.
  for x, cf in pairs { [0.53] = 0.003081, [0.65] = 0.005586, [0.82] = 0.004196, [0.94] = 0.001349 } do
    tap.within(value_at(flow:surface "bump", "cf", x), cf, 0.015, "bump: Cf at x = " .. x)
  end
end

tap.within(solved("bump", { along = 20, dimension = 3 }, 150):forces().cl, 0.0251, 0.04, "3-D bump: Cl")
local airfoil = solved("airfoil", { around = 96 }, 150):forces()
tap.within(airfoil.cl, 1.0910, 0.01, "airfoil: Cl")
tap.within(airfoil.cd, 0.012272, 0.05, "airfoil: Cd")

do -- Its layers grow fast, so at the nose a flattened cell lies next to a curved one.
  local mesh = tap.shared "turbulent/naca0012_113-33.su2"
  if mesh then
    local flow = kt.flow {
      mesh = mesh, freestream = { mach = 0.15, alpha = 10, reynolds = 6e6 }, turbulence = "sa",
      gas = { viscosity = "sutherland" }, boundaries = { airfoil = "wall", farfield = "farfield" },
    }
    tap.ok(kt.solve(flow, { stop = { kt.stop.drop(1e-8), kt.stop.cycles(200) } }).converged, "113x33: converges")
    tap.within(flow:forces().cd, 0.012272, 0.06, "113x33: Cd")
  end
end

do -- Its wake is a long stack of thin cells, which two threads' sweeps must not share.
  local mesh = tap.shared "turbulent/rae2822_cmesh.su2"
  if mesh then
    local flow = kt.flow {
      mesh = mesh, freestream = { mach = 0.729, alpha = 2.31, reynolds = 6.5e6 }, turbulence = "sa",
      gas = { viscosity = "sutherland" }, boundaries = { AIRFOIL = "wall", FARFIELD = "farfield" },
    }
    tap.ok(kt.solve(flow, { stop = { kt.stop.drop(1e-8), kt.stop.cycles(200) } }).converged, "RAE 2822: converges")
    tap.within(flow:forces().cd, 0.013963, 0.04, "RAE 2822: SU2's Cd on this mesh")
    tap.within(flow:forces().cl, 0.7138, 0.04, "RAE 2822: SU2's Cl")
  end
end

tap.done()
