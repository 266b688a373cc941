-- A first guess at each boundary's condition, for a user to correct.

local text = require "kinetide.text"

local guess = {}

--- The first of these with a pattern that the name matches decides.
local hints = {
  { "periodic", "period", "cyclic" },
  { "symmetry", "sym" },
  { "farfield", "far", "free", "outer", "external", "infinit" },
  { "outlet", "outlet", "outflow", "exit", "%f[%a]out%f[%A]" },
  { "inlet", "inlet", "inflow", "%f[%a]in%f[%A]" },
  { "slip", "^slip" },
  { "wall", "wall", "foil", "wing", "body", "cylinder", "sphere", "plate", "blade", "naca" },
}

---@param name string
---@return string? kind
local function kind_by_name(name)
  for _, hint in ipairs(hints) do
    for i = 2, #hint do
      if name:lower():find(hint[i]) then return hint[1] end
    end
  end
end

--- The number of axes along which the boundary reaches across the whole mesh.
---@param boundary table
---@param info table
---@return integer
local function axes_spanned(boundary, info)
  local count = 0
  for axis = 1, info.dimension do
    local share = (boundary.upper[axis] - boundary.lower[axis]) / (info.upper[axis] - info.lower[axis])
    if share > 0.99 then count = count + 1 end
  end
  return count
end

--- Each boundary's kind. One that no name explains is a wall, unless it lies around a body.
---@param boundaries table[]
---@param info table
---@return string[]
local function kinds_of(boundaries, info)
  local named, has_body, kinds = {}, false, {}
  for i, boundary in ipairs(boundaries) do
    named[i] = kind_by_name(boundary.name) or kind_by_name(boundary.family or "")
    -- A wing may reach from side to side; a duct's end spans all but one axis.
    has_body = has_body or ((named[i] or "wall") == "wall" and axes_spanned(boundary, info) < info.dimension - 1)
  end
  for i, boundary in ipairs(boundaries) do
    kinds[i] = named[i] or (has_body and axes_spanned(boundary, info) == info.dimension and "farfield" or "wall")
  end
  return kinds
end

--- The `boundaries` option of kt.flow, as lines of Lua.
---@param mesh userdata
---@param indent string
---@return string
function guess.boundaries(mesh, indent)
  local boundaries, rows = mesh:boundaries(), {}
  for i, kind in ipairs(kinds_of(boundaries, mesh:info())) do
    local boundary = boundaries[i]
    rows[i] = { ('%s = "%s",'):format(text.key(boundary.name), kind), "-- " .. text.count(boundary.faces, "face") }
  end
  return ("%sboundaries = { -- guessed from the names and shapes: check each\n%s\n%s},"):format(indent,
    text.columns(rows, indent .. "  "), indent)
end

return guess
