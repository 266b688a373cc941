-- CPU time on one core beside SU2, on the same mesh files, with the settings in su2/.

local kt = require "kinetide"
local csv = require "kinetide.csv"
local p = kt.params { rounds = 5, only = "" }
local tools, data = kt.run "tools.lua", kt.run "data.lua"
local quote = tools.quote

---@param path string
---@return string
local function absolute(path) return tools.shell("realpath " .. quote(path)):match "[^\n]*" end

--- Iterations. Some settings never end by themselves, since their residual stalls just below our goal.
local LONGEST_HISTORY <const> = 260

local settings = absolute(tools.folder .. "su2") .. "/"
local stated, su2 = tools.read(settings .. "README.md"), os.getenv "SU2_CFD"
if su2 == "" then su2 = nil end
if su2 and su2:find "/" then su2 = absolute(su2) end

local work = tools.shell("mktemp -d"):match "[^\n]*" .. "/"
local _ <close> = setmetatable({}, { __close = function() tools.shell("rm -r " .. quote(work)) end })
tools.shell(("cd %s && python3 %s"):format(quote(work), quote(settings .. "meshes.py")))

---@param name string
---@param iterations integer?
---@return number seconds
local function run_su2(name, iterations)
  local configuration = tools.read(settings .. name .. ".cfg")
  if iterations then configuration = configuration:gsub("\nITER= %d+", "\nITER= " .. iterations) end
  assert(io.open(work .. "run.cfg", "w")):write(configuration):close()
  return (tools.timed(("(cd %s && OMP_NUM_THREADS=1 %s run.cfg)"):format(quote(work), quote(su2))))
end

--- One column of SU2's history.
---@param name string
---@param column string
---@return number[]
local function history_of(name, column)
  run_su2(name, LONGEST_HISTORY)
  assert(io.open(work .. "plain.csv", "w")):write((tools.read(work .. "history.csv"):gsub('[ "]', ""))):close()
  local values = {}
  for i, row in ipairs(csv.read(work .. "plain.csv", "Inner_Iter")) do values[i] = row[column] end
  return values
end

---@param logarithms number[]
---@return integer? iterations for a drop of 1e-8 from the peak
local function until_drop(logarithms)
  local peak = -math.huge
  for i, value in ipairs(logarithms) do
    peak = math.max(peak, value)
    if value <= peak - 8 then return i end
  end
end

---@param drags number[]
---@param converged number
---@return integer? iterations after which the drag stays within 0.2 %
local function until_near(drags, converged)
  local first = #drags + 1
  while first > 1 and math.abs(drags[first - 1] / converged - 1) <= 0.002 do first = first - 1 end
  return first <= #drags and first or nil
end

---@param name string
---@param column integer 1 for the time until the drag has settled, 2 for that until the drop
---@return number seconds the best that the table states
local function stated_time(name, column)
  local row = stated:match("\n| `" .. name:gsub("%-", "%%-") .. "[.cfg]*`([^\n]*)")
  local turbulent = name:find "%-sa" and row:match "([%d.]+) |$"
  return tonumber(turbulent or (select(column, row:match "| ([%d.]+), [%d.]+ | ([%d.]+), [%d.]+ |")))
end

--- Of a turbulent case. A build whose residual stalls short of the goal is given no more than these.
---@param name string
---@return integer iterations
local function stated_iterations(name)
  local row = stated:match("\n| `" .. name:gsub("%-", "%%-") .. "`([^\n]*)") or error("SU2 has not converged: " .. name)
  io.stderr:write(("SU2 stalls on %s, and is timed for its stated iterations.\n"):format(name))
  return math.tointeger(row:match "(%d+), [%d.]+ |$")
end

---@param name string
---@return string
local function mesh_of(name) return work .. tools.read(settings .. name .. ".cfg"):match "MESH_FILENAME= (%S+)" end

local rows = { { "CPU seconds", "SU2 iterations", "our cycles", su2 and "SU2" or "SU2 (stated)", "Kinetide", "ratio" } }

---@param label string
---@param job table
---@param theirs { name: string, iterations: integer?, column: integer }
local function race(label, job, theirs)
  local run
  local times = { tools.in_turn(p.rounds, function()
    return su2 and run_su2(theirs.name, theirs.iterations) or stated_time(theirs.name, theirs.column)
  end, function()
    run = tools.job(job)
    return run.cpu
  end) }
  rows[#rows + 1] = { label, theirs.iterations or "-", run.cycles, table.unpack(times) }
end

--- Links a case's public mesh into the working folder, if it has one.
---@param name string
---@param folder string? among the public files
---@return string? missing the file's name, if it is not there
local function fetch_mesh(name, folder)
  if not folder then return nil end
  local path, file = data.find(folder .. mesh_of(name):match "/[^/]*$")
  if not path then return file end
  tools.shell(("ln -sf %s %s"):format(quote(absolute(path)), quote(mesh_of(name))))
end

local missing = {}
for _, case in ipairs {
  { "cylinder-60", "cylinder-60-l2roe" }, { "cylinder-120", "cylinder-120-l2roe" }, { "cylinder-240" },
  { "naca-subsonic", folder = "meshes" }, { "naca-transonic", folder = "meshes" }, { "sphere-16", "sphere" },
  { "plate-sa", folder = "turbulent" }, { "bump-sa", "bump-sa-accurate", folder = "turbulent" },
  { "naca-sa", folder = "turbulent" }, { "rae-sa", folder = "turbulent" },
} do
  local name = case[2] or case[1]
  local absent = fetch_mesh(name, case.folder)
  missing[#missing + 1] = absent
  if not absent and case[1]:find(p.only, 1, true) then
    race(case[1] .. " to 1e-8", { flow = case[1], mesh = mesh_of(name), drop = 1e-8 },
      { name = name, column = 2,
        iterations = su2 and (until_drop(history_of(name, "rms[Rho]")) or stated_iterations(name)) })
  end
end

-- Each solver takes its coarsest mesh that is good enough, and stops as soon as it may. Our converged drag is
-- extrapolated at second order, and SU2's is the stated one.
local function drags_on(flow) return tools.job { flow = flow, drop = 1e-8, drags = true } end
local medium, fine = drags_on "cylinder-120", drags_on "cylinder-240"
local converged = fine.cd + (fine.cd - medium.cd) / 3
local coarse = until_near(drags_on "cylinder-60", converged)
local flow = coarse and "cylinder-60" or "cylinder-120"
local their_drag = tonumber(stated:match "drag tends to (%d%.%d+)")
race(("drag within 0.2 %% of %.4f (%s)"):format(converged, flow),
  { flow = flow, mesh = mesh_of(flow .. "-l2roe"), cycles = coarse or assert(until_near(medium, converged)) },
  { name = "cylinder-120-l2roe", column = 1,
    iterations = su2 and assert(until_near(history_of("cylinder-120-l2roe", "CD"), their_drag)) })

tools.show(rows)
data.report(missing)
if not su2 then
  print "SU2_CFD is not set. SU2's times are the stated baseline, from another machine, so the ratios are only a guide."
  print "In the last row, the stated time is that until SU2's drag is within 1e-4."
end
