-- Converges each of the problems, on however many ranks there are. Prints a table of the answers.

local kt = require "kinetide"
local ranks = require "kinetide.parallel.ranks"
local p = kt.params { size = "full" }

local answers = {}
for i, problem in ipairs(kt.run "problems.lua") do
  local flow <close> = kt.flow(problem.settings(p.size))
  local result, forces = kt.solve(flow, { stop = { kt.stop.drop(1e-12), kt.stop.cycles(2000) } }), flow:forces()
  assert(result.converged, problem.name .. " has not converged")
  answers[i] = { name = problem.name, cells = #flow:field "volume", cycles = result.cycles,
    halo_cells = flow:info().largest_part.halo_cells, forces = { forces.cd, forces.cl, forces.cm } }
end
print(ranks.encode(answers))
