-- Lift, drag and moment of an airfoil at eight angles. A rerun skips the angles that polar.csv has.
local kt = require "kinetide"
local p = kt.params { mesh = "../meshes/airfoil_inviscid.msh", mach = 0.3, alpha = kt.range(-2, 5), warm = true }

local flow = kt.flow {
  mesh = kt.mesh.read(p.mesh),
  freestream = { mach = p.mach },
  boundaries = { airfoil = "wall", farfield = "farfield" },
  reference = { origin = { 0.25, 0 } },
}
local polar = kt.study.polar { flow = flow, alpha = p.alpha, warm = p.warm, csv = "polar.csv" }
print(polar)
polar:write "polar.html"
return polar
