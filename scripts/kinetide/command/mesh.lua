-- kinetide mesh FILE

local elements = require "kinetide.mesh.elements"
local guess = require "kinetide.command.guess"
local kt = require "kinetide"
local text = require "kinetide.text"

---@param box { lower: number[], upper: number[] }
---@param dimension integer
---@return string
local function extent(box, dimension)
  return text.point(box.lower, dimension) .. " to " .. text.point(box.upper, dimension)
end

---@param info table
---@return string
local function size(info)
  local types = {}
  for _, name in ipairs(elements.names) do
    types[#types + 1] = info.elements[name] and ("%s %d"):format(name, info.elements[name])
  end
  return text.columns({
    { "dimension", tostring(info.dimension) },
    { "nodes", tostring(info.nodes) },
    { "cells", ("%d (%s)"):format(info.cells, table.concat(types, ", ")) },
    { "faces", tostring(info.faces) },
    { "volume", ("%.10g"):format(info.volume) },
    { "extent", extent(info, info.dimension) },
  }, "  ")
end

---@param mesh userdata
---@param dimension integer
---@return string
local function boundaries(mesh, dimension)
  local rows = {}
  for i, boundary in ipairs(mesh:boundaries()) do
    local has_family = boundary.family and boundary.family ~= boundary.name
    local name = has_family and ("%s [%s]"):format(boundary.name, boundary.family) or boundary.name
    rows[i] = { text.printable(name), text.count(boundary.faces, "face"), extent(boundary, dimension) }
  end
  return text.columns(rows, "  ")
end

---@param mesh userdata
---@param dimension integer
---@return string
local function quality(mesh, dimension)
  local worst, rows = mesh:quality(), {}
  for i, name in ipairs { "aspect_ratio", "skewness", "smallest_volume" } do
    local extreme = worst[name]
    rows[i] = { name:gsub("_", " "), ("%.4g"):format(extreme.value), "at " .. text.point(extreme.position, dimension) }
  end
  return text.columns(rows, "  ")
end

---@param path string
---@return string
return function(path)
  local mesh <close> = kt.mesh.read(path)
  local info = mesh:info()
  return table.concat({
    path .. "\n" .. size(info),
    "boundaries\n" .. boundaries(mesh, info.dimension),
    "worst cells\n" .. quality(mesh, info.dimension),
    "for kt.flow\n" .. guess.boundaries(mesh, "  "),
  }, "\n\n")
end
