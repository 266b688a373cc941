-- Reruns the studies of Ji, Shyy and Xu, and prints our figures beside theirs. All of it takes about an hour.
--   kinetide cases/paper.lua studies=cylinder,fluxes
--   kinetide cases/paper.lua studies=speedups only=shock_reflection,airfoil_inviscid

local kt = require "kinetide"
local p = kt.params {
  studies = { "cylinder", "sphere", "sphere_supersonic", "fluxes", "threads", "speedups" },
  only = { "all" }, -- the cases whose speed-ups are measured
  patience = 120, -- CPU seconds that an explicit run always gets; beyond them, only enough to beat the paper's figure
  cycle = "default", -- for the tables, whose figures do not depend on it
  coarse = false,
}
local timing = kt.run "paper/timing.lua"

local report = {}

local function add(name, ours, paper)
  local row = { name = name, ours = ours, paper = paper }
  row.line = ("%-52s %12s   %s"):format(name, math.type(ours) and ("%.4g"):format(ours) or ours or "none", paper)
  report[#report + 1] = row
  io.stderr:write(row.line, "\n")
end

local function solved(case, overrides)
  overrides.coarse, overrides.cycle, overrides.cycles = p.coarse, overrides.cycle or p.cycle, 10000
  local flow, result = kt.run(case .. ".lua", overrides)
  assert(result.converged, case .. " has not converged")
  return flow, result
end

local function add_body(name, flow, from, paper)
  add(name .. ": Cd", flow:forces().cd, paper.cd)
  add(name .. ": Cl", flow:forces().cl, paper.cl or "-")
  add(name .. ": wake length", kt.measure.wake_length(flow), paper.wake)
  add(name .. ": separation from the " .. from, kt.measure.separation_angle(flow, { from = from }), paper.angle)
end

local studies = {}

function studies.cylinder()
  local flow <close> = solved("cylinder_mesh2", {})
  add_body("cylinder", flow, "rear", { cd = "1.525", cl = "3.3e-14", wake = "2.22", angle = "53.3" })
  local width, height = kt.measure.vortex_centre(flow)
  add("cylinder: vortex height", height, "0.296")
  add("cylinder: vortex width", width, "0.714")
end

function studies.sphere()
  local flow <close> = solved("sphere", {})
  add_body("sphere", flow, "front", { cd = "1.002", cl = "3.5e-3", wake = "0.94", angle = "124.9" })
end

-- The paper's table is for Mach 1.2, but its reference row resembles Mach 2. The small epsilon stalls near 1e-3.
function studies.sphere_supersonic()
  for _, run in ipairs {
    { mach = 1.2, epsilon = 1e-6, drop = 1e-3, cd = "1.398", angle = "148.5", wake = "0.45",
      standoff = "0.28 to 0.31" },
    { mach = 1.2, epsilon = 1e-2, cd = "1.354", angle = "149.2", wake = "0.45", standoff = "0.28 to 0.31" },
    { mach = 2, epsilon = 1e-2, cd = "(1.281)", angle = "(150.9)", wake = "(0.38)", standoff = "(0.21)" },
  } do
    local settings = { mach = run.mach, epsilon = run.epsilon, drop = run.drop or 1e-6 }
    local flow <close> = solved("sphere_supersonic", settings)
    local name = ("sphere, Mach %g, epsilon %g"):format(run.mach, run.epsilon)
    add_body(name, flow, "front", run)
    add(name .. ": stand-off", kt.measure.shock_standoff(flow), run.standoff)
  end
end

function studies.fluxes()
  kt.threads(1)
  for _, case in ipairs { "cylinder_mesh1", "cylinder_mesh2" } do
    local cycles, seconds = {}, {}
    for i, flux in ipairs { "kfvs", "lax-friedrichs" } do
      local cycle, clock = timing.timed(kt.cycle.pmultigrid { flux = flux })
      cycles[i] = select(2, solved(case, { cycle = cycle, drop = 1e-8 })).cycles
      seconds[i] = clock[#clock]
    end
    add(case .. ": cycles, KFVS / Lax-Friedrichs", ("%d / %d"):format(cycles[1], cycles[2]), "very close")
    add(case .. ": CPU seconds, the same", ("%.1f / %.1f"):format(seconds[1], seconds[2]), "very close")
  end
end

local threads = math.max(kt.threads(), 2)

function studies.threads()
  local flows, results = {}, {}
  for i, count in ipairs { 1, threads } do
    kt.threads(count)
    flows[i], results[i] = solved("cylinder_mesh2", { cycle = "pmultigrid", drop = 1e-6 })
  end
  local name = ("cylinder_mesh2: 1 / %d threads, "):format(threads)
  add(name .. "cycles", ("%d / %d"):format(results[1].cycles, results[2].cycles), "almost identical")
  add(name .. "solutions", flows[1]:solution() == flows[2]:solution() and "identical" or "different", "-")
  add(name .. "wall-clock time", results[1].seconds / results[2].seconds, "-")
end

function studies.speedups()
  kt.threads(1)
  local wanted = {}
  for _, name in ipairs(p.only) do wanted[name] = true end
  for _, race in ipairs(timing.races) do
    if wanted.all or wanted[race.case] then
      local cycle, clock = timing.timed(kt.cycle.pmultigrid {})
      local flow <close>, result = solved(race.case, { cycle = cycle, drop = race.drop })
      local speedup, capped, seconds = timing.against_explicit(race, flow, result, clock, p.patience)
      add(("%s: speed-up (p-multigrid %.3g s)"):format(race.case, seconds),
        ("%s%.1f"):format(capped and "over " or "", speedup), race.paper)
    end
  end
end

for _, name in ipairs(p.studies) do assert(studies[name], "no such study: " .. name) end
for _, name in ipairs(p.studies) do studies[name]() end
print(("\n%-52s %12s   %s"):format("", "Kinetide", "the paper (or its reference)"))
for _, row in ipairs(report) do print(row.line) end
return report
