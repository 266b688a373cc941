-- A sphere at Mach 1.2 and Re 300, on the paper's 50,688 hexahedra.
-- The figures that the paper gives for it resemble those of mach=2; see docs/validation.md.
-- It runs both epsilon=1e-2 and 1e-6. With the second, the weights flicker and the residual stalls near 1e-3.

local kt = require "kinetide"
local p = kt.params {
  mach = 1.2, reynolds = 300, epsilon = 1e-2, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "sphere_supersonic.vtu",
}

local flow = kt.flow {
  mesh = kt.mesh.sphere { edge = p.coarse and 6 or 16, radial = p.coarse and 20 or 33, first = 0.045, radius = 10 },
  freestream = { mach = p.mach, reynolds = p.reynolds },
  gas = { prandtl = 1 },
  boundaries = { wall = "wall", farfield = "farfield" },
  reference = { area = math.pi / 4 },
  scheme = { epsilon = p.epsilon },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

print(("Cd %.4f"):format(flow:forces().cd))
local angle, standoff = kt.measure.separation_angle(flow), kt.measure.shock_standoff(flow)
if angle then print(("wake length %.3f, separation %.1f°"):format(kt.measure.wake_length(flow), angle)) end
if standoff then print(("shock stand-off %.3f"):format(standoff)) end
return flow, result
