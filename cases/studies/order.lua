-- The scheme's order on an exact solution of the Euler equations, the supersonic vortex.
local kt = require "kinetide"
local p = kt.params { levels = { 8, 16, 32 }, element = "quadrilateral" }

local function vortex(x, y)
  local r2 = x * x + y * y
  local density = (1 + 0.2 * 2.25 ^ 2 * (1 - 1 / r2)) ^ 2.5
  return { density = density, velocity = { 2.25 * y / r2, -2.25 * x / r2 }, pressure = density ^ 1.4 / 1.4 }
end

-- A square inside the vortex, with the exact state all around it.
local function square(cells)
  local sides = { xmin = "exact", xmax = "exact", ymin = "exact", ymax = "exact" }
  return kt.flow {
    mesh = kt.mesh.box { cells = cells, lower = { 0.7, 0.7 }, upper = { 1, 1 }, sides = sides, element = p.element },
    freestream = { mach = 2.25 },
    boundaries = { exact = { "fixed", state = vortex } },
    scheme = { flux = "smooth", reconstruction = "linear" },
    initial = vortex,
  }
end

-- The mean distance of the density from the exact cell averages, which a new flow starts with.
local function density_error(flow, point)
  local solved, exact, sum = flow:field "density", square(point.level):field "density", 0
  for i = 1, #solved do sum = sum + math.abs(solved[i] - exact[i]) end
  return { error = sum / #solved }
end

local study = kt.study.convergence {
  levels = p.levels,
  flow = square,
  measure = density_error,
  warm = false,
  solve = { stop = { kt.stop.drop(1e-5), kt.stop.cycles(2000) } },
}
print(study)
study:write "order.csv"
study:write "order.html"
return study
