-- The figures of docs/parallel.md. Prints them, and returns them by part.
--   kinetide scripts/benchmark/ranks.lua parts=speed,memory,agreement

local kt = require "kinetide"
local text = require "kinetide.text"
local p = kt.params { parts = { "speed", "memory", "agreement" }, cycle = "fast", cycles = 12, rounds = 5 }
local folder = debug.getinfo(1, "S").source:match("^@(.-)[^/]*$") .. "ranks/"

---@param word string
---@return string
local function quoted(word) return "'" .. word:gsub("'", "'\\''") .. "'" end

--- Runs a script of ranks/ with one thread to a rank; one rank runs without mpirun.
---@param count integer
---@param script string
---@param words string
---@return table printed
---@return number seconds
local function run(count, script, words)
  local launcher = count > 1 and ("mpirun --allow-run-as-root --oversubscribe -n %d "):format(count) or ""
  local line = ("%s%s -q --threads 1 %s %s"):format(launcher, quoted(arg[-1]), quoted(folder .. script), words)
  local start, pipe = kt.clock(), assert(io.popen(line))
  local output = pipe:read "a"
  assert(pipe:close(), "failed: " .. line)
  return assert(load("return " .. output, "=" .. script, "t", {}))(), kt.clock() - start
end

---@param count integer
---@return table
---@return number
local function sphere(count) return run(count, "sphere.lua", ("cycle=%s cycles=%d"):format(p.cycle, p.cycles)) end

---@param rows any[][]
local function show(rows)
  for _, row in ipairs(rows) do
    for j, value in ipairs(row) do row[j] = (math.type(value) == "float" and "%.3g" or "%s"):format(value) end
  end
  print(text.columns(rows) .. "\n")
end

local parts = {}

---@return number the median of the solves' ratios
function parts.speed()
  local rows, ratios = { { "round", "solve on 1 (s)", "on 2", "ratio", "whole run on 1", "on 2" } }, {}
  for round = 1, p.rounds do
    local one, one_whole = sphere(1)
    local two, two_whole = sphere(2)
    ratios[round] = one.solve_seconds / two.solve_seconds
    rows[round + 1] = { round, one.solve_seconds, two.solve_seconds, ratios[round], one_whole, two_whole }
  end
  show(rows)
  table.sort(ratios)
  return (ratios[(#ratios + 1) // 2] + ratios[#ratios // 2 + 1]) / 2
end

---@return number the largest of 4 ranks, over the serial run
function parts.memory()
  local rows, costs = { { "ranks", "cells", "halo", "peers", "solve (MB)", "share", "set-up (MB)", "mesh (s)",
    "flow (s)" } }, {}
  for i, count in ipairs { 1, 2, 4, 8 } do
    local cost = sphere(count)
    costs[count] = cost.megabytes
    rows[i + 1] = { count, cost.part.cells, cost.part.halo_cells, cost.part.peers, math.floor(cost.megabytes + 0.5),
      cost.megabytes / costs[1], math.floor(cost.setup_megabytes + 0.5), cost.mesh_seconds, cost.flow_seconds }
  end
  show(rows)
  return costs[4] / costs[1]
end

---@return number the largest change of a force coefficient
function parts.agreement()
  local rows, alone = { { "case", "cells", "cycles on 1", "on 2", "on 3", "on 8", "largest change" } }, nil
  local changes = {}
  for _, count in ipairs { 1, 2, 3, 8 } do
    local answers = run(count, "converge.lua", "")
    alone = alone or answers
    for i, answer in ipairs(answers) do
      rows[i + 1] = rows[i + 1] or { answer.name, answer.cells }
      table.insert(rows[i + 1], answer.cycles)
      for k, force in ipairs(answer.forces) do
        changes[i] = math.max(changes[i] or 0, math.abs(force - alone[i].forces[k]))
      end
    end
  end
  for i, change in ipairs(changes) do table.insert(rows[i + 1], change) end
  show(rows)
  return math.max(table.unpack(changes))
end

local figures = {}
for _, name in ipairs(p.parts) do
  figures[name] = assert(parts[name], "the parts are speed, memory and agreement")()
end
return figures
