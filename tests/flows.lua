-- What the tests of the numerics share: local flows = kt.run "../flows.lua"

local kt = require "kinetide"

local flows = {
  elements = { "quadrilateral", "triangle", "hexahedron", "prism", "pyramid", "tetrahedron", "polyhedron" },
  --- Between them they use every flux and every kind of weights.
  schemes = {
    linear = { flux = "smooth", reconstruction = "linear" },
    conservative = { flux = "full", reconstruction = "weno", variables = "conservative" },
    characteristic = { flux = "full", reconstruction = "weno", variables = "characteristic" },
  },
}

function flows.dimension_of(element) return (element == "quadrilateral" or element == "triangle") and 2 or 3 end

--- The tables from which kt.mesh.new makes the mesh again.
function flows.tables_of(mesh)
  local info = mesh:info()
  local tables = { nodes = {}, cells = {}, boundaries = {}, dimension = info.dimension }
  for i = 1, info.nodes do tables.nodes[i] = { mesh:node(i) } end
  for i = 1, info.cells do tables.cells[i] = mesh:cell(i) end
  for name in pairs(info.boundaries) do tables.boundaries[name] = mesh:faces(name) end
  return tables
end

--- Joins hexahedra along x in twos, into cells of ten faces.
local function polyhedra_of(mesh)
  local tables, cells = flows.tables_of(mesh), {}
  for i = 1, #tables.cells, 2 do
    local a, b, faces = tables.cells[i], tables.cells[i + 1], {}
    faces[1], faces[2] = { a[4], a[1], a[5], a[8] }, { b[2], b[3], b[7], b[6] }
    for _, c in ipairs { a, b } do
      for _, f in ipairs { { 1, 4, 3, 2 }, { 5, 6, 7, 8 }, { 1, 2, 6, 5 }, { 3, 4, 8, 7 } } do
        faces[#faces + 1] = { c[f[1]], c[f[2]], c[f[3]], c[f[4]] }
      end
    end
    cells[#cells + 1] = faces
  end
  tables.cells = cells
  return kt.mesh.new(tables)
end

--- The unit square or cube in jittered cells, with n (even) a side. `map` bends it.
function flows.box(element, n, map)
  local mesh = kt.mesh.block {
    cells = { n, n, flows.dimension_of(element) == 3 and n or nil },
    element = element ~= "polyhedron" and element or nil,
    jitter = 0.2,
    map = map or function(u, v, w) return u, v, w end,
  }
  return element == "polyhedron" and polyhedra_of(mesh) or mesh
end

--- The same condition on every boundary.
function flows.everywhere(mesh, condition)
  local boundaries = {}
  for name in pairs(mesh:info().boundaries) do boundaries[name] = condition end
  return boundaries
end

--- Raises unless the flow converges, so that no test passes on a flow that has not moved.
function flows.converge(flow, drop, cycle)
  local result = kt.solve(flow, { cycle = cycle, stop = { kt.stop.drop(drop or 1e-8), kt.stop.cycles(5000) } })
  assert(result.converged, ("not converged: %s at a drop of %.1e"):format(result.reason, result.drop))
  return flow
end

function flows.run(flow, cycle, count)
  local result = kt.solve(flow, { cycle = cycle, stop = { kt.stop.cycles(count) } })
  assert(result.reason == "cycles", result.message)
  return flow
end

--- Runs one of the shipped cases, by default on its coarse mesh. Raises unless it converges.
function flows.case(name, overrides)
  local settings = { coarse = true, cycles = 5000 }
  for key, value in pairs(overrides or {}) do settings[key] = value end
  local flow, result = kt.run("../cases/" .. name .. ".lua", settings)
  assert(result.converged, name .. " has not converged")
  return flow
end

--- The largest size of f(i) for i from 1 to count. Unlike math.max, it keeps a NaN.
function flows.largest(count, f)
  assert(count > 0, "nothing to compare")
  local most = 0
  for i = 1, count do
    local size = math.abs(f(i))
    if size ~= size then return size end
    most = math.max(most, size)
  end
  return most
end

--- The largest difference of the conserved averages; `partner` maps a's cells to b's.
function flows.difference(a, b, partner)
  local names = { "density", "momentum_x", "momentum_y", "momentum_z", "energy" }
  return flows.largest(#names, function(k)
    local mine, theirs = a:field(names[k]), b:field(names[k])
    return flows.largest(#mine, function(i) return mine[i] - theirs[partner and partner(i) or i] end)
  end)
end

function flows.tanh(x) return 1 - 2 / (1 + math.exp(2 * x)) end

--- A smooth state with no symmetry, which varies on a scale of 1.
function flows.wavy(x, y, z)
  return {
    density = 1 + 0.2 * math.sin(5 * x + 3 * y - 2 * z),
    velocity = { 0.3 * math.cos(4 * y + z), 0.2 * math.sin(3 * x - 5 * z + 1), 0.1 * math.sin(4 * z) },
    pressure = 0.7 + 0.15 * math.cos(2 * x - 4 * y + 3 * z),
  }
end

return flows
