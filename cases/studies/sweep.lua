-- A cylinder's drag and wake over the Reynolds and Mach numbers. A rerun skips the points that sweep.csv has.
local kt = require "kinetide"
local p = kt.params { reynolds = { 10, 20, 30, 40 }, mach = { 0.15, 0.4 }, around = 60 }

local flow = kt.flow {
  mesh = kt.mesh.cylinder { around = p.around, radial = p.around // 2, first = 2.5 / p.around },
  freestream = { mach = p.mach[1], reynolds = p.reynolds[1] },
  boundaries = { wall = "wall", farfield = "farfield" },
}
local study = kt.study.sweep {
  flow = flow,
  over = { reynolds = p.reynolds, mach = p.mach },
  measure = function(solved) return { wake = kt.measure.wake_length(solved) } end,
  csv = "sweep.csv",
}
print(study)
study:write "sweep.html"
return study
