-- Transonic laminar flow round two staggered NACA0012. It separates from the upper one.

local kt = require "kinetide"
local p = kt.params {
  mach = 0.8, alpha = 10, reynolds = 500, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "dual_airfoils.vtu",
}

local flow = kt.flow {
  mesh = kt.mesh.read(p.coarse and "meshes/dual_airfoils_coarse.msh" or "meshes/dual_airfoils.msh"),
  freestream = { mach = p.mach, alpha = p.alpha, reynolds = p.reynolds },
  boundaries = { lower = "wall", upper = "wall", farfield = "farfield" },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

for _, names in ipairs { { "lower" }, { "upper" }, { "lower", "upper" } } do
  local forces = flow:forces(names)
  print(("%s: Cd %.4f, Cl %.4f"):format(table.concat(names, " and "), forces.cd, forces.cl))
end
return flow, result
