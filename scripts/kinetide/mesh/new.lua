-- A mesh from a script's own tables.

local api = require "kinetide.api"
local builder = require "kinetide.native.builder"
local options = require "kinetide.options"
local text = require "kinetide.text"

local fail = options.fail

--- The kt_cell_type for each dimension and number of corners.
local cell_types = { [2] = { [3] = 0, [4] = 1 }, [3] = { [4] = 2, [5] = 3, [6] = 4, [8] = 5 } }
local POLYHEDRON <const> = 6

local node_option = { "node", "vector" }

--- Raises unless `corners` lists from `least` to `most` of the mesh's nodes.
---@param corners any
---@param node_count integer
---@param least integer
---@param most number
---@param place string a format for `index`
---@param index integer
local function check_corners(corners, node_count, least, most, place, index)
  if type(corners) ~= "table" or #corners < least or #corners > most then
    local wanted = least == most and least or most == math.huge and least .. " or more" or least .. " to " .. most
    fail("kt.mesh.new: %s must list %s nodes, got %s", place:format(index), wanted, text.value(corners, 1))
  end
  for i = 1, #corners do
    local node = math.type(corners[i]) and math.tointeger(corners[i])
    if not node or node < 1 or node > node_count then
      fail("kt.mesh.new: %s has the node %s, but nodes are numbered from 1 to %d", place:format(index),
        text.value(corners[i]), node_count)
    end
  end
end

---@param mesh userdata
---@param faces integer[][]
---@param node_count integer
---@param index integer
local function add_polyhedron(mesh, faces, node_count, index)
  local list = {}
  for _, face in ipairs(faces) do
    check_corners(face, node_count, 3, math.huge, "a face of cells[%d]", index)
    list[#list + 1] = #face
    table.move(face, 1, #face, #list + 1, list)
  end
  builder.cell(mesh, POLYHEDRON, table.unpack(list))
end

---@param mesh userdata
---@param o table
---@param dimension integer
local function add_cells(mesh, o, dimension)
  for i = 1, #o.cells do
    local cell = o.cells[i]
    if dimension == 3 and type(cell) == "table" and type(cell[1]) == "table" then
      add_polyhedron(mesh, cell, #o.nodes, i)
    else
      check_corners(cell, #o.nodes, dimension + 1, 1 << dimension, "cells[%d]", i)
      local cell_type = cell_types[dimension][#cell]
      if not cell_type then fail("kt.mesh.new: cells[%d] has %d nodes, which no element has", i, #cell) end
      builder.cell(mesh, cell_type, table.unpack(cell))
    end
  end
end

---@param mesh userdata
---@param o table
---@param dimension integer
local function add_boundaries(mesh, o, dimension)
  if o.boundaries[1] then fail("kt.mesh.new: each of the boundaries needs a name, as in { wall = { {1, 2} } }") end
  for _, name in ipairs(text.keys(o.boundaries)) do
    local path = "boundaries." .. name
    local faces = options.check({ name, "table" }, o.boundaries[name], "kt.mesh.new", path)
    local place = path:gsub("%%", "%%%%") .. "[%d]"
    for i = 1, #faces do
      check_corners(faces[i], #o.nodes, dimension, dimension == 2 and 2 or math.huge, place, i)
      builder.face(mesh, name, table.unpack(faces[i]))
    end
  end
end

api.define("kt.mesh.new", {
  help = "A mesh from tables of nodes and cells.",
  notes = "Nodes count from 1. A cell's type follows from its number of corners, which are ordered as in CGNS and "
    .. 'Gmsh; a polyhedron is a list of faces. Exterior faces that no boundary lists form the boundary "unnamed".',
  options = {
    { "nodes", "table", "A list of positions, each {x, y} or {x, y, z}.", required = true },
    { "cells", "table", "A list of cells, each a list of nodes.", required = true },
    { "boundaries", "table", "For each name a list of faces, each a list of nodes.", default = {} },
    { "dimension", "integer", "Of the cells.", min = 2, max = 3, unset = "that of the first node" },
  },
  returns = { "kt.Mesh", "the mesh" },
  example = "kt.mesh.new {\n  nodes = { {0, 0}, {1, 0}, {0, 1} },\n  cells = { {1, 2, 3} },\n"
    .. "  boundaries = { wall = { {1, 2} } },\n}",
}, function(o)
  local dimension = o.dimension or #options.check(node_option, o.nodes[1], "kt.mesh.new", "nodes[1]")
  local mesh <close> = builder.new(dimension)
  for i = 1, #o.nodes do
    local node = options.check(node_option, o.nodes[i], "kt.mesh.new", "nodes[" .. i .. "]")
    if #node < dimension then fail("kt.mesh.new: nodes[%d] has 2 coordinates, but the mesh is 3-D", i) end
    builder.node(mesh, node[1], node[2], node[3])
  end
  add_cells(mesh, o, dimension)
  add_boundaries(mesh, o, dimension)
  return builder.finish(mesh)
end)
