-- Line plots.

local api = require "kinetide.api"
local axes = require "kinetide.draw.axes"
local canvas = require "kinetide.native.canvas"
local disk = require "kinetide.parallel.disk"
local files = require "kinetide.flow.files"
local options = require "kinetide.options"

local plot = { formats = { png = true, svg = true } }

-- Okabe and Ito's colours, which colour-blind readers can tell apart, and four more.
local colours = {
  0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9,
  0x000000, 0x999999, 0x7b3294, 0x8c510a, 0xb2b200, 0xb2182b,
}
plot.MOST_SERIES = #colours

local declared = {
  { "series", "list", "The curves.", required = true, each = { "series", "table", options = {
    { "x", "table", "A list of numbers.", required = true },
    { "y", "table", "As many again. The line breaks at one that cannot be shown.", required = true },
    { "label", "string", "Its name in the legend." },
    { "style", "string", "How it is drawn.", choices = { "line", "points", "both" }, default = "line" },
  } } },
  { "title", "string", "Above the plot." },
  { "x_label", "string", "Below the x axis." },
  { "y_label", "string", "Beside the y axis." },
  { "log_x", "boolean", "A logarithmic x axis.", default = false },
  { "log_y", "boolean", "A logarithmic y axis.", default = false },
  { "flip_y", "boolean", "Lets y grow downwards, as for Cp.", default = false },
  { "x_range", "list", "The least and greatest x.", each = { "value", "number" }, unset = "all points are shown" },
  { "y_range", "list", "The least and greatest y.", each = { "value", "number" }, unset = "all points are shown" },
  { "width", "integer", "In points; a PNG has two pixels to each.", min = 300, max = 4000, default = 640 },
  { "height", "integer", "In points.", min = 200, max = 4000, default = 400 },
}

--- The value on its axis's scale, or nil if it has no place there.
---@param value any
---@param log boolean
---@return number?
local function scaled(value, log)
  if type(value) ~= "number" or value ~= value or math.abs(value) > 1e300 then return nil end
  if not log then return value end
  return value > 0 and math.log(value, 10) or nil
end

---@param o table
---@param axis "x"|"y"
---@param ticks number
---@return Scale
local function fit_scale(o, axis, ticks)
  local log, range, low, high = o["log_" .. axis], o[axis .. "_range"], math.huge, -math.huge
  for _, series in ipairs(range and { { x = range, [axis] = range } } or o.series) do
    for i = 1, #series.x do
      local value = scaled(series[axis][i], log)
      if value then low, high = math.min(low, value), math.max(high, value) end
    end
  end
  low, high = axes.open_range(low, high)
  local margin = range and 0 or 0.04 * (high - low)
  return (log and axes.logarithmic or axes.linear)(low - margin, high + margin, ticks)
end

--- The x scale, with no more ticks than leave room between their labels.
---@param sheet userdata
---@param o table
---@param length number
---@return Scale
local function fit_x_scale(sheet, o, length)
  local scale
  for ticks = math.max(2, length // 55), 2, -1 do
    scale = fit_scale(o, "x", ticks)
    if #scale.ticks * (axes.widest_label(sheet, scale.ticks) + 12) <= length then break end
  end
  return scale
end

--- The series as lines and as dots on the canvas.
---@param frame Frame
---@param series table
---@return number[][] lines
---@return number[][] dots
local function trace(frame, series)
  local lines, dots, line = {}, {}, nil
  for i = 1, #series.x do
    local x, y = scaled(series.x[i], frame.x.log), scaled(series.y[i], frame.y.log)
    if x and y then
      x, y = axes.place(frame, x, y)
      y = math.max(-1e5, math.min(1e5, y)) -- Cairo's coordinates are fixed-point
      if not line then
        line = {}
        lines[#lines + 1] = line
      end
      -- A long history has many points to a pixel.
      local n = #line
      if n == 0 or math.abs(x - line[n - 1]) + math.abs(y - line[n]) > 0.3 then
        line[n + 1], line[n + 2], dots[#dots + 1] = x, y, { x, y, x, y }
      end
    else
      line = nil
    end
  end
  return lines, dots
end

---@param sheet userdata
---@param colour integer
---@param style string
---@param lines number[][]
---@param dots number[][]
local function draw_series(sheet, colour, style, lines, dots)
  if style ~= "points" then canvas.stroke(sheet, colour, lines, 1.6) end
  if style ~= "line" or #dots == 1 then canvas.stroke(sheet, colour, dots, #dots > 40 and 3.5 or 6.5) end
end

---@param o table
---@return { label: string, colour: integer, style: string }[]
local function legend_of(o)
  local legend = {}
  for i, series in ipairs(o.series) do
    if series.label and i <= #colours then
      legend[#legend + 1] = { label = series.label, colour = colours[i], style = series.style }
    end
  end
  return legend
end

--- The bytes of the file.
---@param format "png"|"svg"
---@param given table the options of kt.plot
---@return string
function plot.render(format, given)
  local o = options.check_table(declared, given, "kt.plot", "")
  local legend = legend_of(o)
  local ruler <close> = canvas.new(format, 1, 1)
  -- The legend stands beside the plot, so that it hides nothing.
  local legend_width = legend[1] and math.min(axes.widest_label(ruler, legend), 400) // 1 + 36 or 0
  local sheet <close> = axes.sheet(format, o.width + math.tointeger(legend_width), o.height)
  local frame = { top = o.title and 36 or 16, flip_y = o.flip_y, y = fit_scale(o, "y", o.height / 38) }
  frame.left = 38 + axes.widest_label(sheet, frame.y.ticks)
  frame.width, frame.height = o.width - frame.left - 24, o.height - frame.top - 50
  frame.x = fit_x_scale(sheet, o, frame.width)

  axes.draw_grid(sheet, frame)
  canvas.clip(sheet, frame.left, frame.top, frame.width, frame.height)
  for i, series in ipairs(o.series) do
    draw_series(sheet, colours[(i - 1) % #colours + 1], series.style, trace(frame, series))
  end
  canvas.clip(sheet)
  axes.draw_frame(sheet, frame, o)
  for i, entry in ipairs(legend) do
    local x, y = o.width - 10, frame.top + 20 * i - 10
    draw_series(sheet, entry.colour, entry.style, { { x, y, x + 24, y } },
      entry.style == "line" and {} or { { x + 12, y, x + 12, y } })
    axes.label(sheet, entry.label, x + 32, y, 0)
  end
  return canvas.finish(sheet)
end

--- A series from two columns of some rows.
---@param rows table[]
---@param x string
---@param y string
---@param more table? its label and style
---@return table
function plot.series(rows, x, y, more)
  local series = options.merge(more or {}, { x = {}, y = {} })
  for i, row in ipairs(rows) do series.x[i], series.y[i] = row[x] or false, row[y] or false end
  return series
end

api.define("kt.plot", {
  help = "Draws curves into a .png or .svg file.",
  arguments = { files.path_argument },
  options = declared,
  example = 'kt.plot("cp.png", { series = { x = wall.x, y = wall.cp, style = "points" }, flip_y = true })',
}, function(path, o)
  for i, series in ipairs(o.series) do
    if #series.x ~= #series.y then
      options.fail("kt.plot: series[%d] has %d values of x but %d of y", i, #series.x, #series.y)
    end
  end
  axes.check_range(o.x_range, "kt.plot: x_range")
  axes.check_range(o.y_range, "kt.plot: y_range")
  disk.write_file(path, plot.render(files.extension(path, plot.formats, "kt.plot"), o))
end)

return plot
