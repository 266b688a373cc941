-- The order of accuracy, measured against exact solutions on ever finer meshes.
--   kinetide cases/order.lua problems=vortex elements=triangle weights=weno

local kt = require "kinetide"
local p = kt.params {
  problems = { "vortex", "couette", "viscous_shock" },
  elements = { "quadrilateral", "triangle", "hexahedron", "tetrahedron" },
  weights = { "linear", "weno" },
  coarse = false, cycle = "default", drop = 1e-6, cycles = 500000,
}
local problems = kt.run "order/exact.lua"

--- Cells along a side. Triangles and tetrahedra come from lattices whose nodes are moved at random.
local meshes = {
  quadrilateral = { dimension = 2, jitter = 0, sizes = { 8, 16, 32, 64, 128 } },
  triangle = { dimension = 2, jitter = 0.2, sizes = { 8, 16, 32, 64, 128 } },
  hexahedron = { dimension = 3, jitter = 0, sizes = { 6, 9, 14, 21, 32 } },
  tetrahedron = { dimension = 3, jitter = 0.15, sizes = { 4, 6, 9, 14, 21 } },
}

--- The RMS error of the density at the cells' centroids.
local function error_of(flow, exact)
  local x, y, z, sum, volume = flow:field "x", flow:field "y", flow:field "z", 0, 0
  for i, weight in ipairs(flow:field "volume") do
    local difference = flow:probe { x[i], y[i], z[i] }.density - exact(x[i], y[i], z[i]).density
    sum, volume = sum + weight * difference ^ 2, volume + weight
  end
  return math.sqrt(sum / volume)
end

local function measure(problem, element, weights, n)
  local solid, exact = meshes[element].dimension == 3, problem.state(meshes[element].dimension)
  local flow <close> = kt.flow {
    mesh = kt.mesh.block {
      cells = { n, n, solid and n or nil }, map = problem.map, element = element, jitter = meshes[element].jitter,
      sides = { xmin = "all", xmax = "all", ymin = "all", ymax = "all", zmin = "all", zmax = "all" },
    },
    freestream = problem.freestream,
    gas = problem.gas,
    boundaries = { all = { "fixed", state = exact } },
    initial = exact,
    scheme = { reconstruction = weights, flux = weights == "linear" and "smooth" or "full" },
  }
  local stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) }
  assert(kt.solve(flow, { cycle = p.cycle, stop = stop, quiet = true }).converged, "a solve has not converged")
  return error_of(flow, exact), flow:mesh():info().cells
end

local function study(name, element, weights)
  local problem = assert(problems[name], "no such problem: " .. name)
  local sizes, rows = assert(meshes[element], "no such element: " .. element).sizes, {}
  for i = 1, p.coarse and 3 or #sizes do
    local row = { size = 1 / sizes[i] }
    row.error, row.cells = measure(problem, element, weights, sizes[i])
    row.order = i > 1 and math.log(rows[i - 1].error / row.error, sizes[i] / sizes[i - 1]) or nil
    print(("%-14s %-14s %-7s %7d  %.3e  %s"):format(name, element, weights, row.cells, row.error,
      row.order and ("%.2f"):format(row.order) or "-"))
    rows[i] = row
  end
  return { problem = name, element = element, weights = weights, rows = rows }
end

print("problem        element        weights   cells  error      order")
local studies = {}
for _, name in ipairs(p.problems) do
  for _, element in ipairs(p.elements) do
    for _, weights in ipairs(p.weights) do studies[#studies + 1] = study(name, element, weights) end
  end
end
return studies
