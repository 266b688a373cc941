-- Cycles by name, so that a command line can choose one.

local api = require "kinetide.api"
local options = require "kinetide.options"
local text = require "kinetide.text"

--- The cycles that the library has, or that a script has added to kt.cycle.
---@return string[]
local function cycle_names()
  local names = {}
  for _, name in ipairs(text.keys(api.kt.cycle)) do
    local declaration = api.declarations["kt.cycle." .. name]
    if not (declaration and declaration.arguments[1]) then names[#names + 1] = name end
  end
  return names
end

api.define("kt.cycle.named", {
  help = "The cycle of that name in `kt.cycle`.",
  arguments = {
    { "name", "string", 'As in "explicit"; "default" is the one that `kt.solve` would take.' },
    { "options", "table", "The cycle's own.", default = {} },
  },
  returns = { "kt.Cycle", "the cycle" },
  example = 'local p = kt.params { cycle = "fast" }\nkt.solve(flow, { cycle = kt.cycle.named(p.cycle) })',
}, function(name, settings)
  if name == "default" then name = "fast" end
  options.check({ "name", "string", choices = cycle_names() }, name, "kt.cycle.named", "the cycle")
  return api.kt.cycle[name](settings)
end)
