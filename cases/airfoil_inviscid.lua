-- Subsonic Euler flow round a NACA0012. The exact drag is 0.

local kt = require "kinetide"
local p = kt.params {
  mach = 0.5, alpha = 2, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "airfoil_inviscid.vtu",
}

local flow = kt.flow {
  mesh = kt.mesh.read(p.coarse and "meshes/airfoil_inviscid_coarse.msh" or "meshes/airfoil_inviscid.msh"),
  freestream = { mach = p.mach, alpha = p.alpha },
  boundaries = { airfoil = "wall", farfield = "farfield" },
  reference = { origin = { 0.25, 0 } },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

local forces = flow:forces()
print(("Cl %.4f, Cd %.5f, Cm %.4f"):format(forces.cl, forces.cd, forces.cm))
return flow, result
