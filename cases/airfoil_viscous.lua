-- Laminar flow round a NACA0012 at Re 5000, which separates near the trailing edge.

local kt = require "kinetide"
local p = kt.params {
  mach = 0.5, alpha = 0, reynolds = 5000, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "airfoil_viscous.vtu",
}

local flow = kt.flow {
  mesh = kt.mesh.read(p.coarse and "meshes/airfoil_viscous_coarse.msh" or "meshes/airfoil_viscous.msh"),
  freestream = { mach = p.mach, alpha = p.alpha, reynolds = p.reynolds },
  boundaries = { airfoil = "wall", farfield = "farfield" },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

local forces = flow:forces()
print(("Cd %.5f (pressure %.5f, friction %.5f), Cl %.4f"):format(
  forces.cd, forces.pressure.cd, forces.friction.cd, forces.cl))
local _, separation = kt.measure.separation_angle(flow)
if separation then print(("separation at %.3f of the chord"):format(separation)) end
return flow, result
