-- The bow shock of a cylinder in Euler flow at Mach 5. Quadrilaterals that follow the shock invite a carbuncle.

local kt = require "kinetide"
local p = kt.params {
  mach = 5, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "cylinder_hypersonic.vtu",
}

-- The front half, inside an ellipse that holds the shock. A shock clings to faces, so none lies at Billig's distance.
local billig = 0.5 * 0.386 * math.exp(4.67 / p.mach ^ 2)
local ahead, aside = 0.5 + 2.25 * billig, 0.5 + 5 * billig
local flow = kt.flow {
  mesh = kt.mesh.block {
    cells = p.coarse and { 50, 30 } or { 100, 60 },
    map = function(u, v)
      local angle = math.pi * (u - 0.5)
      return -(0.5 + v * (ahead - 0.5)) * math.cos(angle), (0.5 + v * (aside - 0.5)) * math.sin(angle)
    end,
    sides = { xmin = "outflow", xmax = "outflow", ymin = "wall", ymax = "inflow" },
  },
  freestream = { mach = p.mach },
  boundaries = { inflow = "fixed", wall = "wall", outflow = "outflow" },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

local forces, standoff = flow:forces(), kt.measure.shock_standoff(flow)
print(("Cd %.4f, Cl %.1e"):format(forces.cd, forces.cl))
if standoff then print(("shock stand-off %.4f (Billig's correlation %.4f)"):format(standoff, billig)) end
return flow, result
