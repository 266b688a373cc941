-- Comma-separated values that spreadsheets read as they were meant.

local text = require "kinetide.text"

local csv = {}

--- Text that a spreadsheet would run as a formula gets a leading apostrophe.
---@param value any
---@return string
local function cell(value)
  if type(value) == "number" then return text.number(value) end
  if value == nil then return "" end
  local word = type(value) == "table" and text.value(value) or tostring(value)
  if word:find("^[=+%-@\t\r]") then word = "'" .. word end
  if word:find('[",;\r\n]') then word = '"' .. word:gsub('"', '""') .. '"' end
  return word
end

---@param columns string[]
---@return string
function csv.header(columns)
  local cells = {}
  for i, name in ipairs(columns) do cells[i] = cell(name) end
  return table.concat(cells, ",") .. "\n"
end

---@param columns string[]
---@param row table<string, any>
---@return string
function csv.line(columns, row)
  local cells = {}
  for i, name in ipairs(columns) do cells[i] = cell(row[name]) end
  return table.concat(cells, ",") .. "\n"
end

---@param columns string[]
---@param rows table<string, any>[]
---@return string
function csv.table(columns, rows)
  local lines = { csv.header(columns) }
  for i, row in ipairs(rows) do lines[i + 1] = csv.line(columns, row) end
  return table.concat(lines)
end

return csv
