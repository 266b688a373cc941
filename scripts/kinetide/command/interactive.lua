-- kinetide -i

local kt = require "kinetide"
local library = require "kinetide.native.library"
local script = require "kinetide.command.script"
local session = require "kinetide.session"
local text = require "kinetide.text"

local is_terminal = library.is_terminal(0)

---@param prompt string
---@return string?
local function read_line(prompt)
  if is_terminal then return session.host.read_line(prompt) end
  return io.read()
end

--- Reads lines until they make an expression or a statement.
---@return function|false|nil chunk false if they make neither, and nil at the end of the input
---@return string? problem
local function read_chunk()
  local source = read_line("> ")
  if not source then return nil end
  -- Each input is a chunk of its own, so a local would be gone by the next line.
  source = source:gsub("^local%s+([%w_,%s]+=)", "%1"):gsub("^local%s+function", "function")
  while true do
    local chunk, problem = load("return " .. source, "=input", "t")
    if not chunk then chunk, problem = load(source, "=input", "t") end
    local more = not chunk and problem:find("<eof>$") and read_line(">> ")
    if not more then return chunk or false, problem end
    source = source .. "\n" .. more
  end
end

--- Prints what an input returned, with the contents of plain tables.
---@param ... any
local function show(...)
  local values = table.pack(...)
  for i = 1, values.n do
    local value = values[i]
    if type(value) == "table" and not (getmetatable(value) or {}).__tostring then values[i] = text.value(value) end
  end
  if values.n > 0 then print(table.unpack(values, 1, values.n)) end
end

---@return integer status
return function()
  if is_terminal then session.say(('Kinetide %s. kt.help() lists the functions; Ctrl-D leaves.'):format(kt.version)) end
  while true do
    session.host.catch_signals()
    local chunk, problem = read_chunk()
    if chunk == nil then return 0 end
    session.host.catch_signals()
    if chunk then
      local ok, failure = script.call(function() show(chunk()) end)
      problem = not ok and failure.message
    end
    if problem then session.warn(problem) end
  end
end
