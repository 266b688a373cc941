-- Time and memory as the mesh grows tenfold, twice, to a million cells. Needs 6 GB.

local kt = require "kinetide"
local p = kt.params { rounds = 1 }
local tools = kt.run "tools.lua"

local families = { { "cylinder-144", "cylinder-456", "cylinder-1440" }, { "sphere-10", "sphere-21", "sphere-45" } }

local rows = { { "fast cycle to 1e-8", "cells", "evaluations", "CPU seconds", "growth", "peak KB per cell" } }
for _, family in ipairs(families) do
  local runs, seconds = {}, { {}, {}, {} }
  for round = 1, p.rounds do
    for i, name in ipairs(family) do
      runs[i] = tools.job { flow = name, drop = 1e-8 }
      seconds[i][round] = runs[i].cpu
    end
  end
  for i, run in ipairs(runs) do
    local cpu = tools.median(seconds[i])
    rows[#rows + 1] = { family[i], run.cells, run.evaluations, cpu, i > 1 and cpu / tools.median(seconds[i - 1]) or "",
      1.024 * run.peak_kilobytes / run.cells }
  end
end
tools.show(rows)

rows = { { "p-multigrid", "mesh (s)", "flow (s)", "a cycle (s)", "set-up in cycles", "peak KB per cell" } }
for _, family in ipairs(families) do
  local run = tools.job { flow = family[3], cycle = "pmultigrid", cycles = 5 }
  local cycle = (run.seconds - run.level_seconds) / run.cycles
  local setup = run.mesh_seconds + run.flow_seconds + run.level_seconds
  rows[#rows + 1] = { family[3], run.mesh_seconds, run.flow_seconds, cycle, setup / cycle,
    1.024 * run.peak_kilobytes / run.cells }
end
tools.show(rows)
