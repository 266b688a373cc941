-- The number of ranks changes neither a converged flow nor, by much, the cycles that it takes.
local kt = require "kinetide"
local tap, mpi = kt.run "../mpi.lua"

if tap.is_sanitised then
  tap.skip("the cases are too slow under the sanitizers")
  tap.done()
end

local source = ([[
local answers = {}
for _, problem in ipairs(kt.run(%q)) do
  local flow <close> = kt.flow(problem.settings "coarse")
  local result, forces = kt.solve(flow, { stop = { kt.stop.drop(1e-12), kt.stop.cycles(1000) } }), flow:forces()
  assert(result.converged, problem.name)
  table.insert(answers, { name = problem.name, cycles = result.cycles, forces.cd, forces.cl, forces.cm,
    divided = flow:info().largest_part.halo_cells > 0 })
end
return answers]]):format(tap.root .. "/scripts/benchmark/ranks/problems.lua")

local alone = mpi.value(1, source)
for _, count in ipairs { 2, 3, 8 } do
  for i, answer in ipairs(mpi.value(count, source)) do
    local name, difference = ("%s on %d ranks"):format(answer.name, count), 0
    for k = 1, 3 do difference = difference + math.abs(answer[k] - alone[i][k]) end
    tap.at_most(answer.divided and difference or math.huge, 1e-9, name .. ": change of the forces")
    if count == 8 then tap.at_most(answer.cycles, 1.2 * alone[i].cycles, name .. ": cycles") end
  end
end

tap.done()
