-- The library's cycles against one another, and a search for the best p-multigrid schedule.
local kt = require "kinetide"
local p = kt.params { around = 60, steps = { 3, 12 }, sweeps = { 1, 4 } }

local flow = kt.flow {
  mesh = kt.mesh.cylinder { around = p.around, radial = p.around // 2, first = 2.5 / p.around },
  freestream = { mach = 0.15, reynolds = 40 },
  boundaries = { wall = "wall", farfield = "farfield" },
}
print(kt.study.race { flow = flow, cycles = { "fast", "pmultigrid", "explicit" }, cutoff = 30 })

local race = kt.study.race {
  flow = flow,
  cycles = { paper = kt.cycle.pmultigrid {} },
  search = { cycle = kt.cycle.pmultigrid, over = { steps = p.steps, sweeps = p.sweeps } },
  cutoff = 3,
  csv = "race.csv",
}
print(race)
race:write "race.html"
return race
