-- The words of the command line.

local text = require "kinetide.text"

local arguments = {}

arguments.usage = [[
usage: kinetide [options] CASE.lua [name=value ...]   run a case
       kinetide mesh FILE                             describe a mesh
       kinetide new MESH                              print a starter case for a mesh
       kinetide help [NAME]                           a function's options and defaults
       kinetide help reference | definitions          all of them, as Markdown or for LuaLS

options:
  -e CODE        run CODE, with the library in the global kt
  -i             go on interactively
  --threads N    use N threads; results do not depend on it
  -q, --quiet    print no progress
  --version      print the versions and the instruction set
  -h, --help     print this

exit status: 0 done, 1 error, 2 wrong usage, 3 the last solve diverged or did not converge,
128 + N ended by signal N]]

local switches = {
  ["-i"] = "interactive", ["-q"] = "quiet", ["--quiet"] = "quiet", ["--version"] = "version", ["-v"] = "version",
  ["-h"] = "help", ["--help"] = "help",
}

--- For each option with a value, a function that stores it or returns what is wrong with it.
local takes_value = {
  ["-e"] = function(request, code) table.insert(request.code, code) end,
  ["--threads"] = function(request, count)
    request.threads = math.tointeger(tonumber(count))
    if not request.threads or request.threads < 1 or request.threads > 1024 then
      return ("--threads needs a whole number from 1 to 1024, got '%s'"):format(count)
    end
  end,
}

---@class Request
---@field words string[] the script or subcommand, and its plain arguments
---@field overrides table<string, string>
---@field code string[]
---@field threads integer?
---@field interactive boolean?
---@field quiet boolean?
---@field version boolean?
---@field help boolean?

---@param request Request
---@param word string
---@param rest string[] the words after it, from which a value is taken
---@return string? problem
local function read_option(request, word, rest)
  local name, value = word:match("^(%-%-[^=]+)=(.*)$")
  name = name or word
  if switches[word] then
    request[switches[word]] = true
  elseif takes_value[name] then
    value = value or table.remove(rest, 1)
    return not value and name .. " needs a value" or takes_value[name](request, value)
  else
    local nearest = #name > 2 and text.nearest(name, { "--threads", "--quiet", "--version", "--help" })
    return ("unknown option '%s'%s"):format(word, nearest and "; did you mean '" .. nearest .. "'?" or "")
  end
end

--- Options may stand anywhere before a "--".
---@param words string[]
---@return Request?
---@return string? problem
function arguments.parse(words)
  local request, rest = { words = {}, overrides = {}, code = {} }, table.move(words, 1, #words, 1, {})
  while #rest > 0 do
    local word = table.remove(rest, 1)
    local name, value = word:match("^([%a_][%w_]*)=(.*)$")
    local is_file = #request.words == 0 and #request.code == 0 and word:find("%.lua$")
    if word == "--" then
      table.move(rest, 1, #rest, #request.words + 1, request.words)
      break
    elseif word:find("^%-.") and not tonumber(word) then
      local problem = read_option(request, word, rest)
      if problem then return nil, problem end
    elseif name and not is_file then
      request.overrides[name] = value
    else
      table.insert(request.words, word)
    end
  end
  return request
end

return arguments
