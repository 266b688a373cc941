-- Scales, ticks and the frame that plots and pictures share.

local canvas = require "kinetide.native.canvas"
local options = require "kinetide.options"
local text = require "kinetide.text"

local axes = { INK = 0x222222, FONT = 13 }

---@class Scale
---@field low number
---@field high number
---@field log boolean? whether `low`, `high` and the ticks' values are logarithms
---@field ticks { value: number, label: string }[]

---@class Frame
---@field left number
---@field top number
---@field width number
---@field height number
---@field x Scale
---@field y Scale
---@field flip_y boolean?

--- The least of 1, 2 and 5 times a power of ten that is at least `size`.
---@param size number
---@return number
function axes.round_step(size)
  local power = 10 ^ math.floor(math.log(size, 10))
  for _, factor in ipairs { 1, 2, 5 } do
    if factor * power >= size * (1 - 1e-9) then return factor * power end
  end
  return 10 * power
end

--- Opens a range that is empty or lost in rounding.
---@param low number
---@param high number
---@return number low
---@return number high
function axes.open_range(low, high)
  if low > high then return 0, 1 end
  local size = math.max(-low, high)
  if high - low > 1e-9 * size and size > 1e-200 then return low, high end
  local margin = size > 1e-200 and 0.05 * size or 1
  return low - margin, high + margin
end

--- Raises unless the option is missing, or two numbers in rising order.
---@param range number[]?
---@param name string
function axes.check_range(range, name)
  if range and not (#range == 2 and range[1] < range[2]) then
    options.fail("%s must be { least, greatest }, got %s", name, text.value(range))
  end
end

--- A scale over exactly this range, with at most about `count` round ticks.
---@param low number
---@param high number
---@param count number
---@return Scale
function axes.linear(low, high, count)
  local step, ticks = axes.round_step((high - low) / math.max(count, 2)), {}
  local decimals, size = -math.floor(math.log(step, 10) + 1e-9), math.max(-low, high)
  local format = "%." .. math.max(0, decimals) .. "f"
  if size < 1e-3 or size >= 1e6 then format = "%." .. math.min(15, math.ceil(math.log(size / step, 10)) + 1) .. "g" end
  for i = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) do
    ticks[#ticks + 1] = { value = i * step, label = text.format_number(format, i * step) }
  end
  return { low = low, high = high, ticks = ticks }
end

--- The same for a range of logarithms.
---@param low number
---@param high number
---@param count number
---@return Scale
function axes.logarithmic(low, high, count)
  local span, ticks = high - low, {}
  if span < 0.7 then
    for _, tick in ipairs(axes.linear(10 ^ low, 10 ^ high, count).ticks) do
      ticks[#ticks + 1] = { value = math.log(tick.value, 10), label = tick.label }
    end
    return { low = low, high = high, log = true, ticks = ticks }
  end
  local stride = math.ceil(span / count)
  for power = math.floor(low) // stride * stride, high, stride do
    for _, digit in ipairs(span < 2.5 and { 1, 2, 5 } or { 1 }) do
      local value = power + math.log(digit, 10)
      local label = span < 4 and math.abs(power) < 4 and text.format_number("%g", digit * 10 ^ power)
      label = label or digit .. "e" .. power
      if value >= low and value <= high then ticks[#ticks + 1] = { value = value, label = label } end
    end
  end
  return { low = low, high = high, log = true, ticks = ticks }
end

--- Where a point of the scales lies on the canvas.
---@param frame Frame
---@param x number
---@param y number
---@return number
---@return number
function axes.place(frame, x, y)
  local across, up = (x - frame.x.low) / (frame.x.high - frame.x.low), (y - frame.y.low) / (frame.y.high - frame.y.low)
  return frame.left + across * frame.width, frame.top + (frame.flip_y and up or 1 - up) * frame.height
end

---@param x number
---@param y number
---@param width number
---@param height number
---@return number[] path
function axes.rectangle(x, y, width, height)
  return { x, y, x + width, y, x + width, y + height, x, y + height, x, y }
end

--- A white canvas.
---@param format "png"|"svg"
---@param width integer
---@param height integer
---@return userdata
function axes.sheet(format, width, height)
  local sheet = canvas.new(format, width, height)
  canvas.fill(sheet, 0xffffff, { axes.rectangle(0, 0, width, height) })
  return sheet
end

--- Writes text whose middle is at height y, with the fraction `anchor` of it before x.
---@param sheet userdata
---@param words string
---@param x number
---@param y number
---@param anchor number
---@param upright boolean? whether it reads from bottom to top
function axes.label(sheet, words, x, y, anchor, upright)
  canvas.text(sheet, axes.INK, text.printable(words), axes.FONT, x, y, anchor, upright and -math.pi / 2 or 0)
end

---@param sheet userdata
---@param items { label: string }[]
---@return number
function axes.widest_label(sheet, items)
  local widest = 0
  for _, item in ipairs(items) do
    widest = math.max(widest, canvas.text_width(sheet, text.printable(item.label), axes.FONT))
  end
  return widest
end

---@param sheet userdata
---@param frame Frame
function axes.draw_grid(sheet, frame)
  local lines = {}
  for _, tick in ipairs(frame.x.ticks) do
    local x = axes.place(frame, tick.value, 0)
    lines[#lines + 1] = { x, frame.top, x, frame.top + frame.height }
  end
  for _, tick in ipairs(frame.y.ticks) do
    local _, y = axes.place(frame, 0, tick.value)
    lines[#lines + 1] = { frame.left, y, frame.left + frame.width, y }
  end
  canvas.stroke(sheet, 0xe4e4e4, lines, 1)
end

--- The border, ticks, labels and title.
---@param sheet userdata
---@param frame Frame
---@param words { title: string?, x_label: string?, y_label: string? }
function axes.draw_frame(sheet, frame, words)
  local left, bottom, middle = frame.left, frame.top + frame.height, frame.left + frame.width / 2
  local lines = { axes.rectangle(left, frame.top, frame.width, frame.height) }
  for _, tick in ipairs(frame.x.ticks) do
    local x = axes.place(frame, tick.value, 0)
    lines[#lines + 1] = { x, bottom, x, bottom + 4 }
    axes.label(sheet, tick.label, x, bottom + 15, 0.5)
  end
  for _, tick in ipairs(frame.y.ticks) do
    local _, y = axes.place(frame, 0, tick.value)
    lines[#lines + 1] = { left - 4, y, left, y }
    axes.label(sheet, tick.label, left - 8, y, 1)
  end
  canvas.stroke(sheet, axes.INK, lines, 1)
  axes.label(sheet, words.x_label or "", middle, bottom + 36, 0.5)
  axes.label(sheet, words.y_label or "", 14, frame.top + frame.height / 2, 0.5, true)
  canvas.text(sheet, axes.INK, text.printable(words.title or ""), axes.FONT + 2, middle, frame.top - 17, 0.5)
end

return axes
