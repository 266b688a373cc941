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

--- A boundary that reaches the box around the mesh on every side lies around it.
---@param boundary table
---@param info table
---@return string kind
local function kind_by_shape(boundary, info)
  local surrounds = true
  for axis = 1, info.dimension do
    local share = (boundary.upper[axis] - boundary.lower[axis]) / (info.upper[axis] - info.lower[axis])
    surrounds = surrounds and share > 0.99
  end
  return surrounds and #text.keys(info.boundaries) > 1 and "farfield" or "wall"
end

--- The `boundaries` option of kt.flow, as lines of Lua.
---@param mesh userdata
---@param indent string
---@return string
function guess.boundaries(mesh, indent)
  local info, rows = mesh:info(), {}
  for i, boundary in ipairs(mesh:boundaries()) do
    local kind = kind_by_name(boundary.name) or kind_by_name(boundary.family or "") or kind_by_shape(boundary, info)
    rows[i] = { ('%s = "%s",'):format(text.key(boundary.name), kind), "-- " .. text.count(boundary.faces, "face") }
  end
  return ("%sboundaries = { -- guessed from the names and shapes: check each\n%s\n%s},"):format(indent,
    text.columns(rows, indent .. "  "), indent)
end

return guess
