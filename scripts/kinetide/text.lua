-- Words and numbers for messages.

local text = {}

--- The edits that turn one word into the other; a swap of neighbours counts as one.
---@param a string
---@param b string
---@return integer
local function edit_distance(a, b)
  local older, previous = {}, {}
  for j = 0, #b do previous[j] = j end
  for i = 1, #a do
    local row = { [0] = i }
    for j = 1, #b do
      local change = a:byte(i) == b:byte(j) and 0 or 1
      row[j] = math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + change)
      if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
        row[j] = math.min(row[j], older[j - 2] + 1)
      end
    end
    older, previous = previous, row
  end
  return previous[#b]
end

--- The name that `word` is most likely a slip for, if any is close.
---@param word string
---@param names string[]
---@return string?
function text.nearest(word, names)
  word = word:sub(1, 100):lower()
  local best, least = nil, math.huge
  for _, name in ipairs(names) do
    local candidate = name:sub(1, 100):lower()
    local distance = edit_distance(word, candidate)
    local close = distance <= math.max(1, math.max(#word, #candidate) * 0.4)
    local part = math.min(#word, #candidate) > 1
      and (candidate:find(word, 1, true) or word:find(candidate, 1, true))
    if (close or part) and distance < least then best, least = name, distance end
  end
  return best
end

--- As in "'a', 'b' or 'c'".
---@param names string[]
---@param conjunction string
---@return string
function text.list(names, conjunction)
  local last = "'" .. tostring(names[#names]) .. "'"
  if #names == 1 then return last end
  return ("'%s' %s %s"):format(table.concat(names, "', '", 1, #names - 1), conjunction, last)
end

--- The end of a message about a name that is not among `names`.
---@param word any
---@param names string[]
---@return string
function text.suggest(word, names)
  local nearest = text.nearest(tostring(word), names)
  if nearest then return ("; did you mean '%s'?"):format(nearest) end
  if #names == 0 then return "; there are none" end
  return "; choose from " .. text.list(names, "and")
end

--- The string keys of a table, sorted.
---@param map table
---@return string[]
function text.keys(map)
  local keys = {}
  for key in next, map do
    if type(key) == "string" then keys[#keys + 1] = key end
  end
  table.sort(keys)
  return keys
end

--- A number in the given format, with a decimal point under any locale.
---@param format string
---@param number number
---@return string
function text.format_number(format, number)
  if number ~= number then return "nan" end
  local digits = format:format(number)
  return digits:find(",", 1, true) and digits:gsub(",", ".") or digits
end

--- The number with all its digits, but no more than it needs.
---@param number number
---@return string
function text.number(number)
  if math.type(number) == "integer" then return tostring(number) end
  local short = text.format_number("%.15g", number)
  return tonumber(short) == number and short or text.format_number("%.17g", number)
end

--- Values as the cells of a table that people read.
---@param values any[]
---@return string[]
function text.cells(values)
  local cells = {}
  for i, value in ipairs(values) do
    cells[i] = math.type(value) == "float" and text.format_number("%.6g", value + 0.0) or tostring(value)
  end
  return cells
end

--- The text as valid UTF-8 with no control characters but line ends; a "?" stands for the rest.
---@param words string
---@return string
function text.printable(words)
  while true do
    local length, fault = utf8.len(words)
    if length then return (words:gsub("[\0-\9\11-\31\127]", "?")) end
    words = words:sub(1, fault - 1) .. "?" .. words:sub(fault + 1)
  end
end

--- A key as it is written in a Lua table.
---@param name string
---@return string
function text.key(name)
  local plain = name:find("^[%a_][%w_]*$") and load("return {" .. name .. " = 1}")
  return plain and name or "[" .. text.value(name) .. "]"
end

--- Plain data as Lua source, on one line; anything else by its type.
---@param value any
---@param depth integer? how many more levels of tables to show
---@return string
function text.value(value, depth)
  local kind = type(value)
  if kind == "string" then return (("%q"):format(value):gsub("\\\n", "\\n")) end
  if kind == "number" then return text.number(value) end
  if kind == "boolean" or kind == "nil" then return tostring(value) end
  if kind ~= "table" then return "a " .. require("kinetide.native.object").type(value) end
  depth = depth or 3
  if depth == 0 or #value > 12 then return "{ ... }" end
  local parts = {}
  for i = 1, #value do parts[i] = text.value(value[i], depth - 1) end
  for _, key in ipairs(text.keys(value)) do
    parts[#parts + 1] = text.key(key) .. " = " .. text.value(value[key], depth - 1)
  end
  return #parts == 0 and "{}" or "{ " .. table.concat(parts, ", ") .. " }"
end

---@param position number[]
---@param dimension integer
---@return string
function text.point(position, dimension)
  local parts = {}
  for axis = 1, dimension do parts[axis] = text.format_number("%.5g", position[axis] or 0) end
  return "(" .. table.concat(parts, ", ") .. ")"
end

---@param seconds number
---@return string
function text.duration(seconds)
  if seconds < 10 then return ("%.2f s"):format(seconds) end
  if seconds < 120 then return ("%.0f s"):format(seconds) end
  if seconds < 7200 then return ("%.0f min"):format(seconds / 60) end
  return ("%.1f h"):format(seconds / 3600)
end

--- As in "1 cycle" and "2 cycles".
---@param count integer
---@param noun string
---@return string
function text.count(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

--- Rows of cells as lines, with the columns lined up.
---@param rows string[][]
---@param indent string?
---@return string
function text.columns(rows, indent)
  local widths, lines = {}, {}
  for _, row in ipairs(rows) do
    for i, cell in ipairs(row) do widths[i] = math.max(widths[i] or 0, utf8.len(cell) or #cell) end
  end
  for number, row in ipairs(rows) do
    local cells = {}
    for i, cell in ipairs(row) do
      cells[i] = i < #row and cell .. (" "):rep(widths[i] - (utf8.len(cell) or #cell)) or cell
    end
    lines[number] = (indent or "") .. table.concat(cells, "  ")
  end
  return table.concat(lines, "\n")
end

return text
