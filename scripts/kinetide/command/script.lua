-- Runs users' code as the command does: with strict globals, and errors fit to be read.

local errors = require "kinetide.native.errors"
local options = require "kinetide.options"
local text = require "kinetide.text"

local script = {}

--- The globals, and the locals that the function at `level` can see.
---@param level integer
---@return string[]
local function visible_names(level)
  local names, reader = text.keys(_G), debug.getinfo(level + 1, "f").func
  for i = 1, math.huge do
    local variable, upvalue = debug.getlocal(level + 1, i), debug.getupvalue(reader, i)
    if not (variable or upvalue) then return names end
    names[#names + 1] = upvalue
    names[#names + 1] = variable and variable:match("^[%a_][%w_]*$")
  end
end

--- Makes reading a global that was never assigned an error. Installed modules are exempt, since
--- they test for features that way.
---@param lazy table<string, fun(): any> globals whose reading the command wants to notice
function script.forbid_undefined_globals(lazy)
  local assigned = {}
  setmetatable(_G, {
    __newindex = function(globals, name, value)
      assigned[name] = true
      rawset(globals, name, value)
    end,
    __index = function(_, name)
      if lazy[name] then return lazy[name]() end
      local reader = debug.getinfo(2, "S")
      if assigned[name] or not reader or reader.what == "C" or reader.source:find("/lua/5%.%d/") then return nil end
      if name == "kt" then options.fail("undefined global 'kt'; start with: local kt = require \"kinetide\"") end
      local nearest = text.nearest(tostring(name), visible_names(2))
      options.fail("undefined global '%s'%s", tostring(name), nearest and "; did you mean '" .. nearest .. "'?" or "")
    end,
  })
end

--- Adds the lines of the user's code that led to an error, if there are several.
---@param problem any
---@return { message: string, diverged: boolean }
local function explain(problem)
  local printable = type(problem) ~= "table" or getmetatable(problem)
  local lines = { printable and tostring(problem) or text.value(problem) }
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sl")
    if not frame or #lines > 10 then break end
    if frame.currentline > 0 and not frame.source:find("^=kinetide%.") then
      local file, line = frame.source:match("^@(.*)") or frame.short_src, ":" .. frame.currentline
      local is_named = lines[1]:find(file:match("[^/]*$") .. line .. ":", 1, true)
      if not is_named then lines[#lines + 1] = "  called from " .. file .. line end
    end
  end
  return { message = table.concat(lines, "\n"), diverged = errors.is_divergence(problem) }
end

--- As pcall, but a failure is a table with a `message`, and whether the flow `diverged`.
---@param action function
---@param ... any
---@return boolean ok
---@return any ...
function script.call(action, ...)
  local results = table.pack(xpcall(action, explain, ...))
  -- Lua skips the handler when it is out of memory.
  if not results[1] and type(results[2]) ~= "table" then results[2] = { message = tostring(results[2]) } end
  return table.unpack(results, 1, results.n)
end

return script
