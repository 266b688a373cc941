-- Cuts quadrilaterals and hexahedra into other elements on their way to the builder.
--
-- In 3-D a face is cut through its lowest-numbered node, so two cells always agree on the face
-- that they share.

local builder = require "kinetide.native.builder"
local options = require "kinetide.options"

local add_node, add_cell, add_face = builder.node, builder.cell, builder.face

local elements = {
  --- In the order of kt_cell_type, which counts from 0.
  names = { "triangle", "quadrilateral", "tetrahedron", "pyramid", "prism", "hexahedron", "polyhedron" },
  choices = {
    [2] = { "quadrilateral", "triangle" },
    [3] = { "hexahedron", "prism", "pyramid", "tetrahedron" },
  },
}

local TRIANGLE <const>, QUADRILATERAL <const>, TETRAHEDRON <const> = 0, 1, 2
local PYRAMID <const>, PRISM <const>, HEXAHEDRON <const> = 3, 4, 5

local hexahedron_faces = {
  { 1, 4, 3, 2 }, { 5, 6, 7, 8 }, { 1, 2, 6, 5 }, { 2, 3, 7, 6 }, { 3, 4, 8, 7 }, { 4, 1, 5, 8 },
}

--- Whether the quadrilateral is cut from its first corner to its third.
---@param a integer
---@param b integer
---@param c integer
---@param d integer
---@return boolean
local function cut_from_first(a, b, c, d)
  return math.min(a, c) < math.min(b, d)
end

--- For each element, a function of the sink that gives a function of a cell's corners.
local cutters = {}

function cutters.quadrilateral(sink)
  local mesh = sink.builder
  return function(a, b, c, d) add_cell(mesh, QUADRILATERAL, a, b, c, d) end
end

function cutters.triangle(sink)
  local mesh = sink.builder
  return function(a, b, c, d)
    add_cell(mesh, TRIANGLE, a, b, c)
    add_cell(mesh, TRIANGLE, a, c, d)
  end
end

function cutters.hexahedron(sink)
  local mesh = sink.builder
  return function(a, b, c, d, e, f, g, h) add_cell(mesh, HEXAHEDRON, a, b, c, d, e, f, g, h) end
end

-- Every layer of nodes must be numbered in the same order.
function cutters.prism(sink)
  local mesh = sink.builder
  return function(a, b, c, d, e, f, g, h)
    if not cut_from_first(a, b, c, d) then a, b, c, d, e, f, g, h = b, c, d, a, f, g, h, e end
    add_cell(mesh, PRISM, a, b, c, e, f, g)
    add_cell(mesh, PRISM, a, c, d, e, g, h)
  end
end

-- Six pyramids meet at a new node in the middle.
function cutters.pyramid(sink)
  local xs, ys, zs = {}, {}, {}
  function sink.node(x, y, z)
    local n = #xs + 1
    xs[n], ys[n], zs[n] = x, y, z
    add_node(sink.builder, x, y, z)
  end
  return function(...)
    local corners, x, y, z = { ... }, 0, 0, 0
    for _, n in ipairs(corners) do x, y, z = x + xs[n], y + ys[n], z + zs[n] end
    sink.node(x / 8, y / 8, z / 8)
    for _, face in ipairs(hexahedron_faces) do
      add_cell(sink.builder, PYRAMID, corners[face[4]], corners[face[3]], corners[face[2]], corners[face[1]], #xs)
    end
  end
end

-- Joins the lowest-numbered corner to the halves of the three faces that do not touch it.
function cutters.tetrahedron(sink)
  local mesh = sink.builder
  return function(...)
    local corners, apex = { ... }, math.min(...)
    for _, face in ipairs(hexahedron_faces) do
      local a, b, c, d = corners[face[1]], corners[face[2]], corners[face[3]], corners[face[4]]
      if math.min(a, b, c, d) ~= apex then
        if not cut_from_first(a, b, c, d) then a, b, c, d = b, c, d, a end
        add_cell(mesh, TETRAHEDRON, a, c, b, apex)
        add_cell(mesh, TETRAHEDRON, a, d, c, apex)
      end
    end
  end
end

--- Takes all of a mesh's nodes, which count from 1, and then its cells and boundary faces.
---@class Sink
---@field builder userdata
---@field node fun(x: number, y: number, z: number?)
---@field cell fun(...: integer) the corners of a quadrilateral, or of a hexahedron's bottom and top
---@field side fun(name: string, ...: integer) a boundary face that runs from bottom to top
---@field cap fun(name: string, ...: integer) a boundary face that is a bottom or a top

---@param owner string
---@param dimension integer
---@param element string?
---@param cells number how many quadrilaterals or hexahedra will come
---@return Sink
function elements.sink(owner, dimension, element, cells)
  local choices = elements.choices[dimension]
  element = options.check({ "element", "string", choices = choices }, element or choices[1], owner,
    ("element, in %d-D,"):format(dimension))
  if cells >= 2 ^ 31 then options.fail("%s: %.3g cells are more than a mesh can hold", owner, cells) end
  local mesh = builder.new(dimension)
  local sink = { builder = mesh }
  local function whole(name, ...) add_face(mesh, name, ...) end
  local function halves(name, a, b, c, d)
    if not cut_from_first(a, b, c, d) then a, b, c, d = b, c, d, a end
    add_face(mesh, name, a, b, c)
    add_face(mesh, name, a, c, d)
  end
  function sink.node(x, y, z) add_node(mesh, x, y, z) end
  sink.cell = cutters[element](sink)
  sink.side = element == "tetrahedron" and halves or whole
  sink.cap = (element == "tetrahedron" or element == "prism") and halves or whole
  return sink
end

---@param sink Sink
---@return userdata mesh
function elements.finish(sink)
  local mesh <close> = sink.builder
  return builder.finish(mesh)
end

return elements
