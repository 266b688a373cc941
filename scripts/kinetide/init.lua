-- Puts the `kt` table together. Each module adds its own functions with api.define.

--- What a solve does not need waits until a name is missed, since loading it takes a sixth of a small run. These are
--- the beginnings of the modules' names, in the groups that are loaded together.
local DEFERRED <const> = {
  { "mesh%.airfoil", "mesh%.block", "mesh%.bodies", "mesh%.channels", "mesh%.derive", "mesh%.new", "mesh%.spacing" },
  { "time%.", "host%." },
  { "draw%.", "help%.", "measure", "report%.", "study%.", "surface%." },
}

---@param name string
---@return integer? group
local function group_of(name)
  for group, beginnings in ipairs(DEFERRED) do
    for _, beginning in ipairs(beginnings) do
      if name:find("^kinetide%." .. beginning) then return group end
    end
  end
end

---@param modules string[] the name of every Lua file of the library
---@return table kt
return function(modules)
  local api, groups = require "kinetide.api", {}
  for group in ipairs(DEFERRED) do groups[group] = {} end
  for _, name in ipairs(modules) do
    local group = group_of(name)
    if group then
      table.insert(groups[group], name)
    elseif name ~= "kinetide.init" and not name:find("^kinetide%.command%.") then
      require(name)
    end
  end
  require("kinetide.deferred").keep(groups)
  return api.kt
end
