-- Each kernel's time, and its distance from what the machine can do.

local kt = require "kinetide"
local p = kt.params { rounds = 5 }
local tools, counts = kt.run "tools.lua", kt.run "counts.lua"

local machine = assert(load("return " .. tools.shell(tools.quote(tools.build .. "/machine")), "=machine", "t", {}))()
print(("One core, %s: %.1f GB/s from memory, %.1f Gflop/s at peak."):format(machine.isa, machine.bandwidth / 1e9,
  machine.arithmetic / 1e9))
print(("exp and erfc of one number: %.2f ns%s.\n"):format(machine.own * 1e9,
  machine.libmvec and (", against %.2f ns in libmvec"):format(machine.libmvec * 1e9) or ""))

local kernels = {
  "reconstruction", "flux", "update", "low_residual", "relaxation", "jacobian", "linear_solve", "anderson",
}

--- The median over rounds of each kernel's seconds, with the figures of the last round.
---@param settings table
---@return table
local function timed(settings)
  local runs = {}
  for round = 1, p.rounds do runs[round] = tools.job(settings) end
  for _, kernel in ipairs(kernels) do
    local seconds = {}
    for round, run in ipairs(runs) do seconds[round] = run[kernel].seconds end
    runs[#runs][kernel].seconds = tools.median(seconds)
  end
  return runs[#runs]
end

---@param run table
---@param kernel string
---@return string
local function share(run, kernel)
  return run[kernel].calls > 0 and ("%.0f %%"):format(100 * run[kernel].seconds / run.seconds) or "-"
end

for _, case in ipairs {
  { flow = "cylinder-240", counted = "cylinder-120", points = 2 },
  { flow = "sphere-16", counted = "sphere-6", points = 4 },
} do
  local every = timed { flow = case.flow, cycle = "every", cycles = 16 }
  local work, small = counts { flow = case.counted, cycle = "every", cycles = 16 }
  local paper = tools.job { flow = case.flow, cycle = "pmultigrid", cycles = 30 }
  local fast = tools.job { flow = case.flow, drop = 1e-8 }

  local rows = {
    { case.flow, "ns per cell", "of p-multigrid", "of fast", "GB/s", "of bandwidth", "Gflop/s", "of peak" },
  }
  for _, kernel in ipairs(kernels) do
    -- These three are charged in many pieces, so their time is that of a cycle.
    local calls = (kernel == "linear_solve" or kernel == "anderson" or kernel == "update") and 16 or every[kernel].calls
    local per_cell, count = every[kernel].seconds / every.cells, work[kernel]
    local row = { kernel, 1e9 * per_cell / calls, share(paper, kernel), share(fast, kernel) }
    for _, rate in ipairs(count and { { "bytes", machine.bandwidth }, { "operations", machine.arithmetic } } or {}) do
      local speed = count[rate[1]] / small.cells / per_cell
      table.move({ speed / 1e9, ("%.0f %%"):format(100 * speed / rate[2]) }, 1, 2, #row + 1, row)
    end
    rows[#rows + 1] = row
  end
  tools.show(rows)

  local instructions = work.reconstruction.instructions + work.flux.instructions + work.finish.instructions
  print(("Instructions per Gauss point of a whole evaluation, AVX2: %.0f"):format(
    instructions / small.flux.calls / (small.faces * case.points)))
  print(("Outside the kernels (Lua, bindings and forces): %.2f %% of the p-multigrid solve\n"):format(
    100 * paper.script_seconds / paper.seconds))
end
