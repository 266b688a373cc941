-- The number of ranks changes neither a converged flow nor, by much, the cycles that it takes.
local kt = require "kinetide"
local tap, mpi = kt.run "../mpi.lua"

if tap.is_sanitised then
  tap.skip("the cases are too slow under the sanitizers")
  tap.done()
end

local function converge(count)
  local script = tap.quote(tap.root .. "/scripts/benchmark/ranks/converge.lua")
  local run = mpi.launch(count, ("%s -q %s size=coarse"):format(tap.quote(tap.command), script))
  assert(run.status == 0, run.err)
  return assert(load("return " .. run.out))()
end

local alone = converge(1)
for _, count in ipairs { 2, 3, 8 } do
  for i, answer in ipairs(converge(count)) do
    local name, difference = ("%s on %d ranks"):format(answer.name, count), 0
    for k, force in ipairs(answer.forces) do difference = difference + math.abs(force - alone[i].forces[k]) end
    tap.at_most(answer.halo_cells > 0 and difference or math.huge, 1e-9, name .. ": change of the forces")
    if count == 8 then tap.at_most(answer.cycles, 1.2 * alone[i].cycles, name .. ": cycles") end
  end
end

tap.done()
