-- The turbulence model as a part of a flow: its option, primitive, fields, files and warnings. Its physics is in
-- tests/engine/turbulence.c and tests/validation/turbulent_*.lua.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"
local merge = require("kinetide.options").merge

local function strip(cells, stretch)
  return kt.mesh.block {
    cells = cells, sides = { xmin = "inlet", xmax = "outlet", ymin = "wall", ymax = "top" },
    map = function(u, v) return u, 0.2 * (math.exp(stretch * v) - 1) / (math.exp(stretch) - 1) end,
  }
end

local small = strip({ 6, 16 }, 7)

local function plate(changes)
  return kt.flow(merge({
    mesh = small, freestream = { mach = 0.3, reynolds = 2e5 }, turbulence = "sa",
    boundaries = { inlet = "farfield", outlet = "outlet", wall = "wall", top = "outlet" },
  }, changes))
end

local function solve(flow, cycle, cycles)
  return kt.solve(flow, { cycle = cycle, quiet = true, stop = { kt.stop.drop(1e-8), kt.stop.cycles(cycles or 3000) } })
end

local function run(flow, cycles, cycle)
  kt.solve(flow, { cycle = cycle, quiet = true, stop = kt.stop.cycles(cycles) })
end

local function unknowns(flow) return { flow:solution(), flow:field "nu_tilde" } end

-- The option.
for _, case in ipairs {
  { "sst", "turbulence must be 'sa'" },
  { true, "turbulence must be 'sa'" },
  { { "ke" }, "the first item of turbulence must be 'sa'" },
  { { ft2 = false }, "the first item of turbulence must be 'sa'" },
  { { "sa", "sa" }, "needs a name" },
  { { "sa", ft3 = false }, "unknown option 'turbulence.ft3'" },
  { { "sa", freestream = 0 }, "turbulence.freestream must be a number above 0" },
} do
  tap.raises(function() plate { turbulence = case[1] } end, case[2])
end
tap.raises(function() plate { freestream = { mach = 0.3 } } end, "needs a Reynolds number")
tap.equal(plate():info().turbulence, { "sa", freestream = 3, ft2 = true }, "flow:info has the defaults")
tap.within(plate { turbulence = { "sa", freestream = 7.1 } }:field "eddy_viscosity"[1], 3.55, 1e-12,
  "at the level cv1, the eddy viscosity is half of it")

-- Every cycle finds one solution.
local flow = plate()
local result = solve(flow)
local drag = flow:forces().cd
tap.ok(result.converged, "the default cycle converges")
tap.at_most(result.history[result.cycles].turbulence_drop, 1e-6, "and so does the model")
tap.equal(result.warnings, {}, "with no warning")

local function block_implicit(f)
  f:linearise { cfl = 300 }
  f:set_rhs():multigrid()
  f:correct { weight = 0.7 }
end

for name, cycle in pairs {
  ["the paper's cycle"] = kt.cycle.anderson(kt.cycle.pmultigrid {}),
  ["a cycle that knows no model"] = block_implicit,
  ["one that takes two steps of it, first"] = kt.cycle.anderson(function(f)
    for _ = 1, 2 do f:step_turbulence { cfl = 100, weight = 0.8, multigrid_cycles = 2 } end
    block_implicit(f)
  end),
} do
  local other = plate()
  tap.within(solve(other, cycle).converged and other:forces().cd or 0, drag, 1e-5, name)
end

local frozen = plate()
run(frozen, 8)
tap.ok(not solve(frozen, kt.cycle.anderson(function(f)
  block_implicit(f)
  f:step_turbulence { weight = 1e-30 }
end), 200).converged and frozen:residuals().mass < 1e-10, "a steady flow is not converged while its model is not")

do
  local stepped = plate()
  run(stepped, 5)
  local evaluations, changes = stepped:info().evaluations, {}
  for k = 1, 60 do changes[k] = stepped:step_turbulence { cfl = 1e6 } end
  tap.at_most(changes[60], 1e-4 * changes[1], "steps alone solve the model in a flow that is held")
  tap.equal(stepped:info().evaluations, evaluations, "with no evaluation")
  local by_cell, uniform = plate(), plate()
  by_cell:step_turbulence { cfl = by_cell:array(30), weight = by_cell:array(0.5) }
  uniform:step_turbulence { cfl = 30, weight = 0.5 }
  tap.equal(unknowns(by_cell), unknowns(uniform), "arrays serve as the CFL number and the weight")
  tap.equal(plate { turbulence = false }:step_turbulence(), 0, "a laminar flow has nothing to step")
end

do
  local seeded = plate()
  tap.ok(seeded:seed_boundary_layers() and not seeded:seed_boundary_layers(), "a uniform flow is seeded, once")
  local height, speed = seeded:field "y", seeded:field "velocity_x"
  local growth = math.exp(2 * 30 * height[30] / (0.37 * 2e5 ^ -0.2))
  tap.within(speed[30], 0.3 * (growth - 1) / (growth + 1), 1e-12, "with the documented profile")
  tap.ok(not plate { turbulence = false }:seed_boundary_layers(), "a laminar flow is not")
end

-- Changes.
do
  local laminar, changed = plate { turbulence = false }, plate()
  changed:set { turbulence = false }
  run(laminar, 3)
  run(changed, 3)
  tap.ok(laminar:solution() == changed:solution(), "without its model a flow is laminar, bit for bit")
  tap.equal(changed:field "eddy_viscosity"[1], 0, "and has no eddy viscosity")
  changed:set { turbulence = "sa" }
  tap.within(solve(changed).converged and changed:forces().cd, drag, 1e-5, "a laminar flow can turn turbulent")

  local before = changed:field "nu_tilde"
  changed:set { turbulence = { freestream = 0.1 }, freestream = { alpha = 0 } }
  tap.equal(changed:field "nu_tilde", before, "a new option keeps the unknowns")
  tap.raises(function() changed:set { freestream = { reynolds = false } } end, "reynolds")

  local function quiet_drag(ft2)
    local quiet = plate { turbulence = { "sa", freestream = 0.1, ft2 = ft2 } }
    return solve(quiet).converged and quiet:forces().cd
  end
  solve(laminar)
  tap.within(quiet_drag(true), laminar:forces().cd, 1e-3, "ft2 keeps the layer laminar in a quiet stream")
  tap.at_least(quiet_drag(false), 1.1 * laminar:forces().cd, "and without it the layer turns turbulent")

  local walled = plate { boundaries = { inlet = "farfield", outlet = "outlet", wall = "slip", top = "outlet" } }
  walled:set { boundaries = { wall = "wall" } }
  tap.within(solve(walled).converged and walled:forces().cd, drag, 1e-5, "the wall distance follows the boundaries")
  walled:reset()
  tap.equal(unknowns(walled), unknowns(plate()), "flow:reset starts the model afresh")
end

-- Snapshots, checkpoints, studies and threads.
do
  local first, second = plate(), plate()
  run(first, 4, block_implicit)
  local kept, snapshot = unknowns(first), first:snapshot()
  first:save "turbulent.h5"
  second:load "turbulent.h5"
  run(first, 3, block_implicit)
  run(second, 3, block_implicit)
  tap.equal(unknowns(second), unknowns(first), "a checkpoint goes on bit for bit")
  snapshot:restore()
  tap.equal(unknowns(first), kept, "a snapshot holds the model's unknowns")

  local polar = kt.study.polar { flow = plate(), alpha = { 0 } }
  tap.within(polar.rows[1].cd, drag, 1e-5, "a study solves the model")

  local large, prints = strip({ 64, 72 }, 7), {}
  for threads = 1, 3, 2 do
    kt.threads(threads)
    local threaded = plate { mesh = large }
    run(threaded, 3)
    prints[threads] = unknowns(threaded)
  end
  kt.threads(1)
  tap.equal(prints[3], prints[1], "the same bits on 1 and 3 threads")
end

-- Wall units.
do
  local wall, height = flow:surface "wall", flow:field "y"[1]
  tap.within(wall.yplus[4], height * 2e5 * math.sqrt(wall.cf[4] / 2 * wall.density[4]), 1e-9, "y+ is y u_tau / nu")
  tap.contains(solve(plate { mesh = strip({ 6, 16 }, 3) }).warnings[1], "y+ is above", "a thick cell is warned of")
  local function warnings(reynolds, turbulence)
    local fast = plate { freestream = { mach = 0.3, reynolds = reynolds }, turbulence = turbulence }
    return table.concat(fast:warnings(), "\n")
  end
  tap.contains(warnings(3e6, false), "the flow is laminar at a Reynolds number of 3e+06")
  tap.ok(not (warnings(3e6, "sa") .. warnings(2e5, false)):find "laminar", "but not with a model, or at a lower one")
end

tap.done()
