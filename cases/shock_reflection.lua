-- An oblique shock at 29° in a Mach 2.9 stream, reflected by a wall. The paper's two runs are:
--   kinetide cases/shock_reflection.lua variables=characteristic epsilon=1e-2
--   kinetide cases/shock_reflection.lua variables=characteristic epsilon=1e-6

local kt = require "kinetide"
local p = kt.params {
  variables = "auto", epsilon = false, coarse = false,
  cycle = "default", drop = 1e-10, cycles = 500000, output = "shock_reflection.vtu",
}

local flow = kt.flow {
  mesh = kt.mesh.box {
    cells = p.coarse and { 60, 15 } or { 120, 30 },
    upper = { 4, 1 },
    sides = { xmin = "inflow", xmax = "outflow", ymin = "wall", ymax = "top" },
  },
  freestream = { mach = 2.9 },
  boundaries = {
    inflow = "fixed",
    top = { "fixed", state = { density = 1.69997, velocity = { 2.61934, -0.50632 }, pressure = 1.52819 } },
    wall = "wall",
    outflow = "outflow",
  },
  scheme = { variables = p.variables, epsilon = p.epsilon or nil },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

print(("pressure behind the incident shock %.5f (exact 1.52819)"):format(flow:probe { 2, 0.6 }.pressure))
print(("pressure behind the reflected shock %.5f (exact 2.93398)"):format(flow:probe { 3.6, 0.3 }.pressure))
return flow, result
