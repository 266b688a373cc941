-- Every public function is declared once, here. Its checks, its help, the reference page and the
-- definitions for editors all come from that declaration.

local deferred = require "kinetide.deferred"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local text = require "kinetide.text"

local check, check_table, fail, type_of = options.check, options.check_table, options.fail, object.type
local same_entries = object.same_entries

---@class Declaration
---@field help string one sentence
---@field notes string? more about it
---@field alias string? a released name that still stands for it, in full, as in "flow:pose"
---@field arguments Option[]?
---@field options Option[]? of a table that follows the arguments
---@field exact boolean? whether a surplus argument is an error, not a warning
---@field returns { [1]: string, [2]: string }? a LuaLS type and a phrase
---@field fields Option[]? of the table that it returns, or of a topic
---@field example string?
---@field name string filled in here
---@field class string? filled in here, for a method

---@param functions table
---@param complaint string a format for a name that it lacks
---@return table functions
local function namespace(functions, complaint) return deferred.completes(options.strict(functions, complaint)) end

local api = {
  kt = namespace({}, "kinetide has no '%s'"),
  ---@type table<string, Declaration>
  declarations = deferred.completes {},
}

local nothing = {}

--- The table that holds a function such as "kt.mesh.box" or "flow:step", and its key there.
---@param name string
---@return table
---@return string
local function home_of(name)
  local class, method = name:match("^(%w+):(.+)$")
  if class then
    local methods = object.methods(class)
    if not getmetatable(methods) then namespace(methods, "a " .. class .. " has no method '%s'") end
    return methods, method
  end
  local space, key = name:match("^kt%.([%w_]+)%.(.+)$")
  if not space then return api.kt, name:match("^kt%.(.+)$") end
  if not rawget(api.kt, space) then rawset(api.kt, space, namespace({}, "kt." .. space .. " has no '%s'")) end
  return api.kt[space], key
end

---@param declaration Declaration
---@param given any
---@return table
local function check_options(declaration, given)
  if given ~= nil and type(given) ~= "table" then
    fail("%s: expected a table of options, got %s", declaration.name, text.value(given))
  end
  return check_table(declaration.options, given or nothing, declaration.name, "")
end

--- Complains of any argument after those that the function takes.
---@param declaration Declaration
---@param ... any
local function check_surplus(declaration, ...)
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    if value ~= nil then
      if declaration.exact then fail("%s: too many arguments; put several names in a list", declaration.name) end
      local count = #declaration.arguments + (declaration.options and 1 or 0)
      local only_reads = declaration.class and declaration.returns and not declaration.options
      return options.warn("%s takes %s, so %s has no effect%s", declaration.name, text.count(count, "argument"),
        text.value(value, 0), only_reads and type(value) ~= "number" and "; it sets nothing" or "")
    end
  end
end

--- Checks the arguments from the i-th on, and returns them.
---@param declaration Declaration
---@param i integer
---@param value any
---@param ... any
---@return any ...
local function check_arguments(declaration, i, value, ...)
  local argument = declaration.arguments[i]
  if not argument and declaration.options then
    check_surplus(declaration, ...)
    return check_options(declaration, value)
  elseif not argument then
    check_surplus(declaration, value, ...)
    return
  end
  if value == nil then value = argument.default end
  if value ~= nil or not argument.optional then value = check(argument, value, declaration.name, argument[1]) end
  return value, check_arguments(declaration, i + 1, ...)
end

--- Whether a function's one argument may stand in the table of its options.
---@param declaration Declaration
---@return boolean
function api.folds(declaration)
  return declaration.options ~= nil and #declaration.arguments == 1 and declaration.arguments[1][2] == "string"
end

--- Lets f{ "a.csv", every = 5 } and f{ path = "a.csv", every = 5 } stand for f("a.csv", { every = 5 }).
---@param declaration Declaration
---@param first any
---@param ... any
---@return any ...
local function unfold(declaration, first, ...)
  if type(first) ~= "table" or ... ~= nil then return first, ... end
  local key = first[1] == nil and declaration.arguments[1][1] or 1
  local rest = options.merge(first)
  rest[key] = nil
  return first[key], rest
end

---@param declaration Declaration
---@param self any
local function check_self(declaration, self)
  local class = declaration.class
  if type_of(self) ~= class and (getmetatable(self) or nothing).__name ~= class then
    fail("%s: expected a %s, got a %s; is a '.' written for the ':'?", declaration.name, class, type_of(self))
  end
end

--- A copy of options that cannot change behind our back, and their number; else nothing.
---@param given table
---@return table?
---@return integer?
local function remember(given)
  local copy, count = {}, 0
  for key, value in pairs(given) do
    -- An array can change, but the engine checks it again.
    if type(value) == "table" or type(value) == "function" then return end
    if type(value) == "userdata" and type_of(value) ~= "array" then return end
    copy[key], count = value, count + 1
  end
  return copy, count
end

--- A method that takes only options. A cycle calls it again and again with the same ones, each time
--- after the engine has emptied the processor's caches, so options that were just checked are only
--- compared. That is what keeps Lua's share of a run below 1 %.
---@param declaration Declaration
---@param implementation function
---@return function
local function wrap_primitive(declaration, implementation)
  local last_self, last, last_count, checked = setmetatable({}, { __mode = "v" }), nil, nil, nil
  return function(self, given, ...)
    if select("#", ...) > 0 then check_surplus(declaration, ...) end
    if self ~= last_self[1] or not (self and same_entries(given, last, last_count)) then
      check_self(declaration, self)
      checked, last_self[1] = check_options(declaration, given), self
      last, last_count = remember(given or nothing)
    end
    return implementation(self, checked)
  end
end

---@param declaration Declaration
---@param implementation function
---@return function
local function wrap(declaration, implementation)
  local arguments = declaration.arguments
  if declaration.class and declaration.options and not arguments[1] then
    return wrap_primitive(declaration, implementation)
  end
  local folds = api.folds(declaration)
  local function checked(...)
    if folds then return check_arguments(declaration, 1, unfold(declaration, ...)) end
    return check_arguments(declaration, 1, ...)
  end
  if not declaration.class then return function(...) return implementation(checked(...)) end end
  return function(self, ...)
    check_self(declaration, self)
    return implementation(self, checked(...))
  end
end

--- Adds a page of help that is not a function's.
---@param name string
---@param declaration Declaration
function api.topic(name, declaration)
  assert(deferred.was_interrupted or not rawget(api.declarations, name), name .. " is declared twice")
  declaration.name = name
  rawset(api.declarations, name, declaration)
end

--- Adds a public function. `implementation` gets the object if it is a method, the checked
--- arguments, and then the checked options with their defaults, which a method must not change.
---@param name string as in "kt.mesh.box" or "flow:step"
---@param declaration Declaration
---@param implementation function
---@return function public
function api.define(name, declaration, implementation)
  api.topic(name, declaration)
  declaration.arguments = declaration.arguments or {}
  declaration.class = name:match("^(%w+):")
  local public = wrap(declaration, implementation)
  for _, known_as in ipairs { name, declaration.alias } do
    local home, key = home_of(known_as)
    rawset(home, key, public)
  end
  local space = name:match("^kt%.(%w+)%.")
  if space == "cycle" or space == "stop" or space == "monitor" then options.makers[public] = name end
  return public
end

--- Gives a class of objects its `close` method.
---@param class string
function api.closable(class)
  api.define(class .. ":close", {
    help = ("Frees the %s now, without waiting for the collector."):format(class),
    notes = ("A variable declared as `local %s <close>` does the same at the end of its block."):format(class),
  }, object.close)
end

return api
