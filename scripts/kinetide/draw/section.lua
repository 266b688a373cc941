-- The part of a mesh that a picture shows: polygons in a plane.

local inspect = require "kinetide.mesh.inspect"
local native = require "kinetide.native.mesh"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local results = require "kinetide.flow.results"

local section = {}

---@class Plane
---@field across integer the mesh's axis that runs to the right
---@field up integer
---@field normal integer? in 3-D
---@field at number? the coordinate along the normal
---@field lower number[] the corners of the view, in the plane
---@field upper number[]

local planes = { x = { 2, 3, 1 }, y = { 1, 3, 2 }, z = { 1, 2, 3 } }

--- The box around the body: around the walls if there are any, else around the slip walls.
---@param flow userdata
---@return { lower: number[], upper: number[] }?
local function body_box(flow)
  local notes, boxes = object.notes(flow), {}
  for _, i in ipairs(results.select(flow)) do
    local boundary, kind = inspect.boundaries(notes.mesh)[i], notes.boundaries[i].kind
    local box = boxes[kind] or { lower = options.merge(boundary.lower), upper = options.merge(boundary.upper) }
    for axis = 1, 3 do
      box.lower[axis] = math.min(box.lower[axis], boundary.lower[axis])
      box.upper[axis] = math.max(box.upper[axis], boundary.upper[axis])
    end
    boxes[kind] = box
  end
  return boxes.wall or boxes.slip
end

--- The body with room for its wake, as far as the mesh reaches.
---@param plane Plane
---@param body table
---@param domain table
---@return number[] lower
---@return number[] upper
local function default_view(plane, body, domain)
  local a, b = plane.across, plane.up
  local width, height = body.upper[a] - body.lower[a], body.upper[b] - body.lower[b]
  local size = math.max(width, 1.8 * height)
  if size == 0 then size = math.huge end
  local above = math.max(0.35 * size, 0.65 * size - height / 2)
  return { math.max(domain.lower[a], body.lower[a] - 0.55 * size), math.max(domain.lower[b], body.lower[b] - above) },
    { math.min(domain.upper[a], body.upper[a] + 1.1 * size), math.min(domain.upper[b], body.upper[b] + above) }
end

--- The plane and the view that the options ask for; by default, those that show the body.
---@param flow userdata
---@param o { normal: string?, at: number?, lower: number[]?, upper: number[]? }
---@return Plane
function section.choose(flow, o)
  local notes = object.notes(flow)
  local domain = native.describe(notes.mesh)
  local body, plane = body_box(flow) or domain, { across = 1, up = 2 }
  if domain.dimension == 3 then
    local name = o.normal or (notes.settings.freestream.up == "z" and "y" or "z")
    plane.across, plane.up, plane.normal = table.unpack(planes[name])
    local low, high = domain.lower[plane.normal], domain.upper[plane.normal]
    local at = o.at or (body.lower[plane.normal] + body.upper[plane.normal]) / 2
    if at < low or at > high then
      options.fail("the plane %s = %g misses the mesh, which reaches from %g to %g", name, at, low, high)
    end
    -- A plane through nodes would cut some cells twice and others not at all.
    plane.at = at + (at < high and 1e-10 or -1e-10) * (high - low)
  end
  local lower, upper = default_view(plane, body, domain)
  plane.lower, plane.upper = options.merge(lower, o.lower), options.merge(upper, o.upper)
  if plane.upper[1] <= plane.lower[1] or plane.upper[2] <= plane.lower[2] then
    options.fail("the view is empty: upper must exceed lower on both axes")
  end
  return plane
end

--- The convex hull of some points, anticlockwise.
---@param points number[][]
---@return number[][]
local function convex_hull(points)
  table.sort(points, function(p, q) return p[1] < q[1] or (p[1] == q[1] and p[2] < q[2]) end)
  local hull = {}
  for _, range in ipairs { { 1, #points, 1 }, { #points, 1, -1 } } do
    local floor = #hull + 1
    for i = range[1], range[2], range[3] do
      local r = points[i]
      while #hull > floor do
        local p, q = hull[#hull - 1], hull[#hull]
        if (q[1] - p[1]) * (r[2] - p[2]) > (q[2] - p[2]) * (r[1] - p[1]) then break end
        hull[#hull] = nil
      end
      hull[#hull + 1] = r
    end
    hull[#hull] = nil
  end
  return hull
end

--- A function of some nodes that gives the points where lines between them cross the plane.
---@param mesh userdata
---@param plane Plane
---@return fun(nodes: integer[]): number[][]?
function section.cutter(mesh, plane)
  local above = {}
  for node = 1, native.describe(mesh).nodes do
    above[node] = select(plane.normal, native.node(mesh, node)) > plane.at
  end
  local function crossing(from, to)
    local p, q = { native.node(mesh, from) }, { native.node(mesh, to) }
    local t, a, b = (plane.at - p[plane.normal]) / (q[plane.normal] - p[plane.normal]), plane.across, plane.up
    return { p[a] + t * (q[a] - p[a]), p[b] + t * (q[b] - p[b]) }
  end
  return function(nodes)
    local count = 0
    for i = 1, #nodes do
      if above[nodes[i]] then count = count + 1 end
    end
    if count == 0 or count == #nodes then return nil end
    local points = {}
    for _, from in ipairs(nodes) do
      for _, to in ipairs(above[from] and {} or nodes) do
        if above[to] then points[#points + 1] = crossing(from, to) end
      end
    end
    return points
  end
end

--- A function of a cell's nodes that gives its polygon in the plane, anticlockwise, or nil.
---@param mesh userdata
---@param plane Plane
---@return fun(nodes: table): number[][]?
local function outliner(mesh, plane)
  local cut = plane.normal and section.cutter(mesh, plane)
  return function(nodes)
    if not cut then
      for i, node in ipairs(nodes) do nodes[i] = { native.node(mesh, node) } end
      return nodes
    end
    local points = cut(type(nodes[1]) == "table" and options.join(table.unpack(nodes)) or nodes)
    return points and convex_hull(points)
  end
end

--- Whether the polygon's box comes within a twentieth of the view.
---@param polygon number[][]
---@param plane Plane
---@return boolean
local function is_near_view(polygon, plane)
  for axis = 1, 2 do
    local least, most, margin = math.huge, -math.huge, (plane.upper[axis] - plane.lower[axis]) / 20
    for _, point in ipairs(polygon) do least, most = math.min(least, point[axis]), math.max(most, point[axis]) end
    if most < plane.lower[axis] - margin or least > plane.upper[axis] + margin then return false end
  end
  return true
end

--- The polygons in view: lists of points, each with the number of its `cell`.
---@param mesh userdata
---@param plane Plane
---@return table[]
function section.polygons(mesh, plane)
  local outline, polygons = outliner(mesh, plane), {}
  for cell = 1, native.describe(mesh).cells do
    local polygon = outline((native.cell(mesh, cell)))
    if polygon and #polygon >= 3 and is_near_view(polygon, plane) then
      polygon.cell, polygons[#polygons + 1] = cell, polygon
    end
  end
  return polygons
end

return section
