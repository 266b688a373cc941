-- Libraries and modules that a solve does not need are loaded later, and nothing shows it.

local kt = require "kinetide"
local tap = kt.run "../tap.lua"

local function output_of(code)
  local run = tap.kinetide("--quiet", "-e", code)
  return run.out .. run.err
end

local solve = [[
local flow = kt.flow { mesh = kt.mesh.cylinder { around = 16, radial = 6, first = 0.2, radius = 8 },
  freestream = { mach = 0.3, reynolds = 20 }, boundaries = { wall = "wall", farfield = "farfield" } }
kt.solve(flow)
local function show()
  local maps = io.open("/proc/self/maps"):read "a"
  print(maps:find "libhdf5" ~= nil, maps:find "libcairo" ~= nil, package.loaded["kinetide.draw.plot"] ~= nil)
end
]]
tap.equal(output_of(solve .. "show() flow:save 'a.h5' show() flow:write 'a.svg' show()"),
  "false\tfalse\tfalse\ntrue\tfalse\tfalse\ntrue\ttrue\ttrue\n", "each comes when it is first used")
tap.contains(output_of(solve .. "flow:write 'a.txt'"), "'.html', '.png', '.svg'", "all formats are offered")
tap.equal(output_of "for name in pairs(kt) do if name == 'study' then print(name) end end", "study\n",
  "pairs finds every function")
tap.equal(output_of "kt.plot = 7 print(type(kt.study), kt.plot)", "table\t7\n", "a script's own function stays")
tap.contains(output_of "kt.studdy()", "did you mean 'study'", "a misspelt name is helped")
tap.equal(output_of "warn 'no' warn '@on' warn('a', 'b') warn '@off' warn 'no'", "Lua warning: ab\n",
  "warn works as in Lua's own interpreter")

tap.done()
