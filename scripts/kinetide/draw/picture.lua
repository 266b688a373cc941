-- A picture of a field, in filled contours.

local api = require "kinetide.api"
local axes = require "kinetide.draw.axes"
local canvas = require "kinetide.native.canvas"
local files = require "kinetide.flow.files"
local native = require "kinetide.native.results"
local options = require "kinetide.options"
local plot = require "kinetide.draw.plot"
local ranks = require "kinetide.parallel.ranks"
local slice = require "kinetide.draw.slice"
local text = require "kinetide.text"
local view = require "kinetide.draw.view"

local picture = {
  options = {
    { "field", "string", "The quantity.", choices = native.field_names(), default = "mach" },
    { "mesh", "boolean", "Draws the cells' edges too.", default = false },
    { "range", "list", "The values at the ends of the colour bar.", each = { "value", "number" },
      unset = "the least and greatest in view" },
    { "lower", "vector", "The lower left corner of the view, in the picture's plane.", unset = "near the body" },
    { "upper", "vector", "The upper right corner.", unset = "near the body" },
    { "normal", "string", "In 3-D, the axis that the slice is across.", choices = { "x", "y", "z" },
      unset = "the span" },
    { "at", "number", "Where on that axis.", unset = "the middle of the body, or its plane of symmetry" },
    { "title", "string", "Above the picture.", unset = "the field's name" },
    { "width", "integer", "In points; a PNG has two pixels to each.", min = 300, max = 4000, default = 900 },
  },
}

local BANDS <const>, SOLID <const> = 40, 0xcccccc
-- Five samples of the viridis colour map.
local colour_map = { { 68, 1, 84 }, { 59, 82, 139 }, { 33, 145, 140 }, { 94, 201, 98 }, { 253, 231, 37 } }

---@param fraction number from 0 to below 1
---@return integer
local function colour_at(fraction)
  local index, t = math.modf(fraction * (#colour_map - 1))
  local from, to, colour = colour_map[index + 1], colour_map[index + 2], 0
  for channel = 1, 3 do colour = colour << 8 | math.floor(from[channel] + t * (to[channel] - from[channel])) end
  return colour
end

--- Moves the polygons to the canvas, and gives each corner a `value`: the mean of the cells that
--- meet there, weighted by nearness. Cells whose value is not finite are dropped.
---@param polygons table[]
---@param frame Frame
---@return table[]
local function shade(polygons, frame)
  local corners, shaded = {}, {}
  for _, polygon in ipairs(polygons) do
    local value, centre_x, centre_y, placed = polygon.value, 0, 0, {}
    for i, point in ipairs(polygon) do
      local x, y = axes.place(frame, point[1], point[2])
      local key = math.floor(x * 1000 + 0.37) * 0x7fffffff + math.floor(y * 1000 + 0.37)
      corners[key] = corners[key] or { x = x, y = y, value = 0, weight = 0 }
      placed[i], centre_x, centre_y = corners[key], centre_x + x / #polygon, centre_y + y / #polygon
    end
    if value - value == 0 then
      for _, corner in ipairs(placed) do
        local weight = 1 / (math.sqrt((corner.x - centre_x) ^ 2 + (corner.y - centre_y) ^ 2) + 0.01)
        corner.weight = corner.weight + weight
        corner.value = corner.value + (value - corner.value) * weight / corner.weight
      end
      shaded[#shaded + 1] = placed
    end
  end
  return shaded
end

---@param polygon table[]
---@return number least
---@return number greatest
local function value_range(polygon)
  local least, most = math.huge, -math.huge
  for _, corner in ipairs(polygon) do least, most = math.min(least, corner.value), math.max(most, corner.value) end
  return least, most
end

---@param polygons table[]
---@return number low
---@return number high
local function overall_range(polygons)
  local low, high = math.huge, -math.huge
  for _, polygon in ipairs(polygons) do
    local least, most = value_range(polygon)
    low, high = math.min(low, least), math.max(high, most)
  end
  return low, high
end

--- The parts of a polygon below and above a level.
---@param polygon table[]
---@param level number
---@return table[] below
---@return table[] above
local function split(polygon, level)
  local below, above, p = {}, {}, polygon[#polygon]
  for _, q in ipairs(polygon) do
    if (p.value < level) ~= (q.value < level) then
      local t = (level - p.value) / (q.value - p.value)
      local crossing = { x = p.x + t * (q.x - p.x), y = p.y + t * (q.y - p.y), value = level }
      below[#below + 1], above[#above + 1] = crossing, crossing
    end
    table.insert(q.value < level and below or above, q)
    p = q
  end
  return below, above
end

---@param polygon table[]
---@return number[] path closed
local function path_of(polygon)
  local path = {}
  for i, corner in ipairs(polygon) do path[2 * i - 1], path[2 * i] = corner.x, corner.y end
  return table.move(path, 1, 2, #path + 1)
end

--- The paths of each band of colour, from 0.
---@param polygons table[]
---@param low number
---@param high number
---@return table<integer, number[][]>
local function contour_bands(polygons, low, high)
  local bands, step = {}, (high - low) / BANDS
  for band = 0, BANDS - 1 do bands[band] = {} end
  local function band_of(value) return math.floor(math.max(0, math.min(BANDS - 1, (value - low) / step))) end
  for _, polygon in ipairs(polygons) do
    local least, most = value_range(polygon)
    for band = band_of(least), band_of(most) - 1 do
      local below
      below, polygon = split(polygon, low + (band + 1) * step)
      table.insert(bands[band], path_of(below))
    end
    table.insert(bands[band_of(most)], path_of(polygon))
  end
  return bands
end

---@param sheet userdata
---@param frame Frame
---@param low number
---@param high number
local function draw_colour_bar(sheet, frame, low, high)
  local x, bottom, step = frame.left + frame.width + 18, frame.top + frame.height, frame.height / BANDS
  for band = 0, BANDS - 1 do
    canvas.fill(sheet, colour_at((band + 0.5) / BANDS), { axes.rectangle(x, bottom - (band + 1) * step, 16, step) })
  end
  local lines = { axes.rectangle(x, frame.top, 16, frame.height) }
  for _, tick in ipairs(axes.linear(low, high, frame.height / 35).ticks) do
    local y = bottom - (tick.value - low) / (high - low) * frame.height
    lines[#lines + 1] = { x + 16, y, x + 20, y }
    axes.label(sheet, tick.label, x + 24, y, 0)
  end
  canvas.stroke(sheet, axes.INK, lines, 1)
end

--- A frame with the same scale on both axes. A view that is very long or tall is widened to fit.
---@param plane Plane
---@param width integer
---@return Frame
local function frame_of(plane, width)
  local frame = { left = 84, top = 36, width = width - 200 }
  local across, up = plane.upper[1] - plane.lower[1], plane.upper[2] - plane.lower[2]
  frame.height = math.floor(frame.width * math.max(0.2, math.min(0.9, up / across)))
  local size = math.max(across / frame.width, up / frame.height)
  for axis, name in ipairs { "x", "y" } do
    local middle, length = (plane.lower[axis] + plane.upper[axis]) / 2, axis == 1 and frame.width or frame.height
    plane.lower[axis], plane.upper[axis] = middle - size * length / 2, middle + size * length / 2
    frame[name] = axes.linear(plane.lower[axis], plane.upper[axis], length / (axis == 1 and 70 or 45))
  end
  return frame
end

---@param plane Plane
---@param o table
---@return table
local function words_of(plane, o)
  local names, title = { "x", "y", "z" }, o.field == "mach" and "Mach number" or o.field:gsub("_", " ")
  if plane.normal then
    local at = math.abs(plane.at) < 1e-4 * (plane.upper[1] - plane.lower[1]) and 0 or plane.at
    title = ("%s at %s = %s"):format(title, names[plane.normal], text.format_number("%.4g", at))
  end
  return { title = o.title or title, x_label = names[plane.across], y_label = names[plane.up] }
end

--- The bytes of the file; on ranks that write no files, none.
---@param format "png"|"svg"
---@param flow userdata
---@param o table checked against picture.options
---@return string
function picture.render(format, flow, o)
  axes.check_range(o.range, "range")
  local plane = view.choose(flow, o)
  local frame = frame_of(plane, o.width)
  local polygons = slice.polygons(flow, o.field, plane)
  if ranks.share(not polygons[1]) and (o.lower or o.upper) then
    options.fail("the view from %s to %s holds no part of the mesh", text.point(plane.lower, 2),
      text.point(plane.upper, 2))
  end
  if ranks.index > 0 then return "" end
  polygons = shade(polygons, frame)
  local low, high = axes.open_range(table.unpack(o.range or { overall_range(polygons) }))

  local sheet <close> = axes.sheet(format, o.width, frame.top + frame.height + 50)
  canvas.clip(sheet, frame.left, frame.top, frame.width, frame.height)
  canvas.fill(sheet, SOLID, { axes.rectangle(frame.left, frame.top, frame.width, frame.height) })
  local bands = contour_bands(polygons, low, high)
  for band = 0, BANDS - 1 do canvas.fill(sheet, colour_at((band + 0.5) / BANDS), bands[band]) end
  if o.mesh then
    for i, polygon in ipairs(polygons) do polygons[i] = path_of(polygon) end
    canvas.stroke(sheet, axes.INK, polygons, 0.3)
  end
  canvas.clip(sheet)
  axes.draw_frame(sheet, frame, words_of(plane, o))
  draw_colour_bar(sheet, frame, low, high)
  return canvas.finish(sheet)
end

local write_picture = api.define("flow:picture", {
  help = "Draws a field into a .png or .svg file; in 3-D, a slice of it.",
  arguments = { files.path_argument },
  options = picture.options,
  example = 'flow:picture("nose.png", { field = "pressure", mesh = true, lower = { -1, -1 }, upper = { 0, 1 } })',
}, function(flow, path, o)
  files.write_text(flow, path, picture.render(files.extension(path, plot.formats, "flow:picture"), flow, o))
end)

files.writers.png, files.writers.svg = write_picture, write_picture

return picture
