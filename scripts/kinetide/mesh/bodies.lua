-- Meshes around a cylinder and a sphere of diameter 1, in layers that grow outwards.

local api = require "kinetide.api"
local elements = require "kinetide.mesh.elements"
local options = require "kinetide.options"

--- The radius of each layer of nodes, from 0 at the wall. Heights grow by a constant ratio.
---@param owner string
---@param o { radial: integer, first: number, radius: number }
---@return number[]
local function radii(owner, o)
  local function height(ratio, layers)
    if ratio == 1 then return o.first * layers end
    return o.first * (ratio ^ layers - 1) / (ratio - 1)
  end
  local gap = o.radius - 0.5
  if o.first >= gap then options.fail("%s: first must be less than the distance to the far field, %g", owner, gap) end
  local low, high = 0, gap / o.first
  for _ = 1, 200 do
    local ratio = (low + high) / 2
    if height(ratio, o.radial) < gap then low = ratio else high = ratio end
  end
  local list = {}
  for layer = 0, o.radial do list[layer] = 0.5 + height(high, layer) end
  return list
end

---@param dimension integer
---@param defaults { radial: integer, first: number, radius: number }
---@return Option[]
local function layer_options(dimension, defaults)
  local choices = elements.choices[dimension]
  return {
    { "radial", "integer", "Layers of cells from the wall to the far field.", min = 2, max = 100000,
      default = defaults.radial },
    { "first", "number", "The height of the first layer.", above = 0, default = defaults.first },
    { "radius", "number", "Of the far field.", above = 0.5, default = defaults.radius },
    { "element", "string", "The type of the cells.", choices = choices, default = choices[1] },
  }
end

api.define("kt.mesh.cylinder", {
  help = 'A 2-D O-grid around a circle of diameter 1 at the origin, with the boundaries "wall" and "farfield".',
  options = options.join({ { "around", "integer", "Cells along the wall.", min = 3, default = 120 } },
    layer_options(2, { radial = 56, first = 1 / 48, radius = 48 })),
  returns = { "kt.Mesh", "the mesh" },
}, function(o)
  local n, radius = o.around, radii("kt.mesh.cylinder", o)
  local sink = elements.sink("kt.mesh.cylinder", 2, o.element, 1.0 * n * o.radial)
  local function at(i, j) return 1 + j * n + i % n end
  for j = 0, o.radial do
    for i = 0, n - 1 do
      local angle = 2 * math.pi * i / n
      sink.node(radius[j] * math.cos(angle), radius[j] * math.sin(angle))
    end
  end
  for j = 0, o.radial - 1 do
    for i = 0, n - 1 do
      local a, b, c, d = at(i, j), at(i, j + 1), at(i + 1, j + 1), at(i + 1, j)
      -- Triangles below the axis mirror those above it.
      if o.element == "triangle" and 2 * i >= n then a, b, c, d = b, c, d, a end
      sink.cell(a, b, c, d)
    end
  end
  for i = 0, n - 1 do sink.side("wall", at(i, 0), at(i + 1, 0)) end
  for i = 0, n - 1 do sink.side("farfield", at(i, o.radial), at(i + 1, o.radial)) end
  return elements.finish(sink)
end)

--- The surface of a cube with n by n squares a side, blown up to the unit sphere at equal angles.
---@param n integer
---@return number[][] points
---@return integer[][] quadrilaterals
local function cubed_sphere(n)
  local points, quadrilaterals, numbers = {}, {}, {}
  local function point(axis, side, i, j)
    local steps = { side, i, j, side, i }
    local a, b, c = table.unpack(steps, 1 + (3 - axis) % 3)
    local key = (a * (n + 1) + b) * (n + 1) + c
    if not numbers[key] then
      local function slope(step) return math.tan((step / n - 0.5) * math.pi / 2) end
      local x, y, z = slope(a), slope(b), slope(c)
      local length = math.sqrt(x * x + y * y + z * z)
      points[#points + 1] = { x / length, y / length, z / length }
      numbers[key] = #points
    end
    return numbers[key]
  end
  for face = 0, 5 do
    local axis, side = face // 2, face % 2 * n
    for i = 0, n - 1 do
      for j = 0, n - 1 do
        local a, b = point(axis, side, i, j), point(axis, side, i + 1, j)
        local c, d = point(axis, side, i + 1, j + 1), point(axis, side, i, j + 1)
        quadrilaterals[#quadrilaterals + 1] = side > 0 and { a, b, c, d } or { d, c, b, a }
      end
    end
  end
  return points, quadrilaterals
end

api.define("kt.mesh.sphere", {
  help = 'A cubed-sphere grid around a sphere of diameter 1 at the origin, with the boundaries "wall" and "farfield".',
  notes = "It has 6 × edge² × radial hexahedra. For the usual coefficients, give the flow a reference area of π/4.",
  options = options.join({ { "edge", "integer", "Cells along each edge of the cube.", min = 1, default = 16 } },
    layer_options(3, { radial = 30, first = 0.02, radius = 20 })),
  returns = { "kt.Mesh", "the mesh" },
}, function(o)
  local radius = radii("kt.mesh.sphere", o)
  local sink = elements.sink("kt.mesh.sphere", 3, o.element, 6 * o.edge ^ 2 * o.radial)
  local points, quadrilaterals = cubed_sphere(o.edge)
  for layer = 0, o.radial do
    local r = radius[layer]
    for _, p in ipairs(points) do sink.node(r * p[1], r * p[2], r * p[3]) end
  end
  local up = #points
  for start = 0, (o.radial - 1) * up, up do
    for _, q in ipairs(quadrilaterals) do
      local a, b, c, d = q[1] + start, q[2] + start, q[3] + start, q[4] + start
      sink.cell(a, b, c, d, a + up, b + up, c + up, d + up)
    end
  end
  local top = o.radial * up
  for _, q in ipairs(quadrilaterals) do sink.cap("wall", table.unpack(q)) end
  for _, q in ipairs(quadrilaterals) do sink.cap("farfield", q[1] + top, q[2] + top, q[3] + top, q[4] + top) end
  return elements.finish(sink)
end)
