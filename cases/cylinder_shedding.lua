-- The vortex street of a circular cylinder at Re 100. Times are given in diameters travelled.
--   kinetide cases/cylinder_shedding.lua method=s2o4

local kt = require "kinetide"
local p = kt.params {
  mach = 0.1, reynolds = 100,
  around = 128, radial = 96, coarse = false,
  method = "dual", step = 0.06, settle = 90, measure = 30, output = "cylinder_shedding",
}
local size, unit = p.coarse and 3 or 1, 1 / p.mach

-- An O-grid out to 60 diameters, whose cells crowd into the near wake: the frequency depends on that.
local mesh = kt.mesh.block {
  cells = { p.around // size, p.radial // size }, wrap = true, sides = { ymin = "wall", ymax = "farfield" },
  map = function(u, v)
    local angle, radius = 2 * math.pi * u - 0.45 * math.sin(2 * math.pi * u), 0.5 * 120 ^ (0.55 * v + 0.45 * v ^ 6)
    return radius * math.cos(angle), radius * math.sin(angle)
  end,
}
local flow = kt.flow {
  mesh = mesh,
  freestream = { mach = p.mach, reynolds = p.reynolds },
  boundaries = { wall = "wall", farfield = "farfield" },
}

-- The steady flow is unstable. A spin of the cylinder starts the shedding, and long steps let it grow.
kt.solve(flow, { stop = { kt.stop.cycles(20) }, quiet = true })
flow:set { boundaries = { wall = { "wall", velocity = function(x, y) return { -p.mach * y, p.mach * x } end } } }
kt.advance(flow, { to = 3 * unit, method = "dual", step = 0.25 * unit })
flow:set { boundaries = { wall = "wall" } }
kt.advance(flow, { to = 0.7 * p.settle * unit, method = "dual", step = 0.25 * unit, tolerance = 1e-2 })
kt.advance(flow, { to = p.settle * unit, method = "dual", step = size * p.step * unit })

local result = kt.advance(flow, {
  to = (p.settle + p.measure) * unit,
  method = p.method,
  step = p.method == "dual" and size * p.step * unit or nil,
  monitors = {
    kt.monitor.probe("wake", { 2, 0 }),
    kt.monitor.history(p.output .. ".csv"),
    kt.monitor.series { p.output .. ".pvd", interval = unit },
    kt.monitor.average { fields = { "velocity_x", "pressure" } },
  },
})
flow:report(p.output .. ".html", {
  field = "vorticity_z", range = { -2 * p.mach, 2 * p.mach }, lower = { -2, -3 }, upper = { 12, 3 },
})

local lift = kt.measure.signal(result.history, "cl", { from = (p.settle + 1) * unit })
local drag = kt.measure.signal(result.history, "cd", { from = (p.settle + 1) * unit })
print(("Strouhal number %.4f, mean Cd %.4f, RMS Cl %.4f"):format((lift.frequency or 0) * unit, drag.mean, lift.rms))
return flow, result
