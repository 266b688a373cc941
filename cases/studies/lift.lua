-- The angle of attack at which an airfoil has a given lift.
local kt = require "kinetide"
local p = kt.params { mesh = "../meshes/airfoil_inviscid.msh", mach = 0.5, cl = 0.3 }

local flow = kt.flow {
  mesh = kt.mesh.read(p.mesh),
  freestream = { mach = p.mach, alpha = 1 },
  boundaries = { airfoil = "wall", farfield = "farfield" },
}
local study = kt.study.lift { flow = flow, cl = p.cl, csv = "lift.csv" }
print(study)
study:write "lift.html"
return study
