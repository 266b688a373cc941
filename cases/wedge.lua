-- The oblique shock from a 10° ramp at Mach 2. Theory gives a pressure ratio of 1.7066 and Mach 1.6405 behind it.

local kt = require "kinetide"
local p = kt.params {
  mach = 2, angle = 10, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "wedge.vtu",
}

local function floor_at(x) return math.max(x - 0.5, 0) * math.tan(math.rad(p.angle)) end

local flow = kt.flow {
  mesh = kt.mesh.block {
    cells = p.coarse and { 45, 30 } or { 90, 60 },
    map = function(u, v) return 1.5 * u, v + (1 - v) * floor_at(1.5 * u) end,
    sides = { xmin = "inflow", xmax = "outflow", ymin = "wall", ymax = "top" },
  },
  freestream = { mach = p.mach },
  boundaries = { inflow = "fixed", wall = "wall", top = "symmetry", outflow = "outflow" },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

local behind = flow:probe { 1.4, floor_at(1.4) + 0.2 }
print(("behind the shock: pressure ratio %.4f, Mach %.4f"):format(1.4 * behind.pressure, behind.mach))
return flow, result
