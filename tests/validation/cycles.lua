-- Every cycle reaches the same steady state, and the paper's needs far fewer evaluations than explicit steps.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local problems = {
  {
    "a viscous cylinder",
    mesh = kt.mesh.cylinder { around = 24, radial = 10, first = 0.12, radius = 4 },
    freestream = { mach = 0.3, alpha = 4, reynolds = 20 },
    boundaries = { wall = "wall", farfield = "farfield" },
  },
  {
    "a supersonic ramp in triangles",
    mesh = kt.mesh.block {
      cells = { 15, 10 },
      element = "triangle",
      map = function(u, v) return 1.5 * u, v + (1 - v) * 0.15 * math.max(1.5 * u - 0.3, 0) end,
    },
    freestream = { mach = 2 },
    boundaries = { xmin = "fixed", xmax = "outflow", ymin = "wall", ymax = "farfield" },
  },
}

for _, problem in ipairs(problems) do
  local label = table.remove(problem)
  local function solve(cycle)
    local flow = kt.flow(problem)
    local result = kt.solve(flow, { cycle = cycle, stop = { kt.stop.drop(1e-11), kt.stop.cycles(30000) } })
    assert(result.converged, label .. " has not converged")
    return flow, result.evaluations
  end
  local explicit, steps = solve "explicit"
  for _, other in ipairs {
    { "p-multigrid", kt.cycle.pmultigrid {} },
    { "p-multigrid with Lax-Friedrichs", kt.cycle.pmultigrid { flux = "lax-friedrichs" } },
    { "the default cycle", "default" },
  } do
    local flow, evaluations = solve(other[2])
    tap.at_most(flows.difference(explicit, flow), 1e-8, ("%s: %s against explicit steps"):format(label, other[1]))
    tap.at_most(evaluations, steps / 2, ("%s: evaluations of %s"):format(label, other[1]))
  end
end

tap.done()
