-- kinetide help [NAME]

require("kinetide.deferred").load()
local terminal = require "kinetide.help.terminal"

local documents = { reference = require "kinetide.help.reference", definitions = require "kinetide.help.definitions" }

---@param ... string the words of the name
---@return string? help
---@return string? problem
return function(...)
  local name = ... and table.concat({ ... }, " ")
  if documents[name] then return documents[name]() end
  return terminal.lookup(name)
end
