-- Puts the `kt` table together. Each module adds its own functions with api.define.

---@param modules string[] the name of every Lua file of the library
---@return table kt
return function(modules)
  for _, name in ipairs(modules) do
    if name ~= "kinetide.init" and not name:find("^kinetide%.command%.") then require(name) end
  end
  return require("kinetide.api").kt
end
