-- Comma-separated values that spreadsheets read as they were meant.

local disk = require "kinetide.parallel.disk"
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

--- A cell's text as a number or a boolean if it is one, whatever the spreadsheet's language.
---@param word string
---@param separator string
---@return any
local function value_of(word, separator)
  word = word:match("^%s*(.-)%s*$")
  if word == "" then return nil end
  if word:lower() == "true" or word:lower() == "false" then return word:lower() == "true" end
  local digits = word:gsub("\u{2212}", "-")
  return tonumber(separator == "," and digits or (digits:gsub(",", "."))) or (word:gsub("^'([=+%-@])", "%1"))
end

--- The lines of a file as lists of cells.
---@param contents string ends with a line end
---@param separator string
---@return string[][]
local function split(contents, separator)
  local lines, cells, quoted, word = {}, {}, false, ""
  for plain, mark in contents:gmatch('([^"\n' .. separator .. ']*)(.)') do
    word = word .. plain
    if mark == '"' then quoted = not quoted end
    if quoted or mark == '"' then
      word = word .. mark
    else
      cells[#cells + 1], word = word:gsub('^%s*"(.*)"%s*$', "%1"):gsub('""', '"'), ""
      if mark == "\n" then lines[#lines + 1], cells = cells, {} end
    end
  end
  return lines
end

--- The rows of a table that has the column `key`, also after a spreadsheet has saved it. Lines above
--- the header, and empty ones, are passed over.
---@param path string
---@param key string
---@return table<string, any>[]
function csv.read(path, key)
  local contents = ("\n" .. disk.read_text(path) .. "\n"):match("\n([^\n]*%f[%w]" .. key .. "%f[%W].*)") or "\n"
  local separator = contents:match("^[^\n]-([,;\t|])") or ","
  local lines, rows = split(contents, separator), {}
  for i = 2, #lines do
    local row = {}
    for j, name in ipairs(lines[1]) do
      name = value_of(name, separator)
      if type(name) == "string" then row[name] = value_of(lines[i][j] or "", separator) end
    end
    rows[#rows + 1] = next(row) and row or nil
  end
  return rows
end

return csv
