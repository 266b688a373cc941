-- The modules that are not loaded yet, and tables that load them as soon as they would be missed.

local deferred = {
  --- Whether memory has run out in a module, which then declares some things for a second time.
  was_interrupted = false,
}

local NONE <const> = {}
local require, groups = require, NONE

---@param modules string[][] in the order in which they are tried
function deferred.keep(modules) groups = modules end

--- Loads groups until `map` has that key, or else all.
---@param map table?
---@param key any
function deferred.load(map, key)
  local waiting, is_done = groups, false
  if not waiting[1] then return end
  local _ <close> = setmetatable({}, { __close = function()
    groups, deferred.was_interrupted = waiting, deferred.was_interrupted or not is_done
  end })
  groups = NONE -- a module that misses a name must not start on the next
  while waiting[1] and not (map and rawget(map, key) ~= nil) do
    for _, name in ipairs(waiting[1]) do require(name) end
    table.remove(waiting, 1)
  end
  is_done = true
end

--- Makes a table that those modules add to, by `rawset`, behave as if they had.
---@param map table
---@return table map
function deferred.completes(map)
  local lacks = (getmetatable(map) or {}).__index
  return setmetatable(map, {
    __index = function(_, key)
      deferred.load(map, key)
      local value = rawget(map, key)
      if value == nil and lacks then return lacks(map, key) end
      return value
    end,
    __newindex = function(_, key, value)
      deferred.load()
      rawset(map, key, value)
    end,
    __pairs = function()
      deferred.load()
      return next, map
    end,
  })
end

return deferred
