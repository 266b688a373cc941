-- A whole evaluation, against the same source built without SIMD, and against one that can hold a shock.

local kt = require "kinetide"
local p = kt.params { rounds = 5 }
local tools = kt.run "tools.lua"

---@param flow string
---@param settings table
---@return fun(): number nanoseconds per cell, with the explicit step
local function evaluation(flow, settings)
  settings.flow, settings.cycle, settings.cycles = flow, "explicit", flow:find "sphere" and 10 or 60
  return function()
    local run = tools.job(settings)
    return 1e9 * (run.reconstruction.seconds + run.flux.seconds + run.update.seconds) / run.evaluations / run.cells
  end
end

local rows = { { "ns per cell", "scalar", "SIMD", "ratio", "full and non-linear", "smooth", "ratio" } }
for _, flow in ipairs { "cylinder-240", "naca-subsonic", "sphere-16" } do
  if pcall(kt.run("flows.lua")[flow].mesh) then
    local plain = evaluation(flow, {})
    local scalar = evaluation(flow, { command = tools.build .. "/scalar/kinetide" })
    local row = { flow, tools.in_turn(p.rounds, scalar, plain) }
    rows[#rows + 1] = table.move({ tools.in_turn(p.rounds, evaluation(flow, { shocks = true }), plain) }, 1, 3, 5, row)
  end
end
tools.show(rows)
