-- How far a cylinder's drag on the finest of three meshes is from that on an infinitely fine one.
local kt = require "kinetide"
local p = kt.params { levels = { 60, 120, 240 }, reynolds = 40 }

local function cylinder(around)
  return kt.flow {
    mesh = kt.mesh.cylinder { around = around, radial = around * 7 // 15, first = 2.5 / around },
    freestream = { mach = 0.15, reynolds = p.reynolds },
    boundaries = { wall = "wall", farfield = "farfield" },
  }
end

local study = kt.study.convergence {
  levels = p.levels,
  flow = cylinder,
  measure = function(flow) return { drag = flow:forces().cd, friction = flow:forces().friction.cd } end,
}
print(study)
study:write "convergence.csv"
study:write "convergence.html"
return study
