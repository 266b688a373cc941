-- Studies, with all ranks on each point and with groups of ranks side by side.
local kt = require "kinetide"
local tap, mpi = kt.run "../mpi.lua"
local flows = kt.run "../flows.lua"

local source = mpi.cylinder .. [[
local function workers() return { workers = kt.parallel.count() } end
local solve = { stop = kt.stop.drop(1e-11) }
local flow = flows.run(cylinder(), "fast", 3)
local mesh = kt.mesh.cylinder { around = 24, radial = 12, first = 0.1, radius = 12 }
local function made(point)
  assert(point.reynolds ~= 13, "unlucky")
  return cylinder { mesh = mesh, freestream = { mach = 0.3, reynolds = point.reynolds } }
end
local answers = {}
for _, ranks in ipairs { 5, 2, 1 } do
  local studies = {
    kt.study.polar { flow = flow, alpha = kt.range(1, 7), ranks = ranks, solve = solve, measure = workers,
      csv = ("polar%d-%d.csv"):format(kt.parallel.count(), ranks) },
    kt.study.sweep { flow = made, over = { reynolds = { 10, 13, 16 } }, ranks = ranks, solve = solve,
      measure = workers },
  }
  studies[1]:write "polar.html"
  answers[ranks] = { studies[1].rows, studies[2].rows, curves = #studies[1].plots.drop_evaluations.series }
end
answers.rerun = kt.study.polar { flow = flow, alpha = kt.range(1, 9), ranks = 1, solve = solve,
  csv = ("polar%d-1.csv"):format(kt.parallel.count()) }.plots.drop_evaluations.series
answers.outside = kt.study.sweep { flow = made, over = { reynolds = { 10, 11 } }, ranks = 2,
  measure = function(_, point) return point.reynolds == 10 and flow:forces().cd or 0 end }.rows[1].message
answers.after = flows.converge(cylinder { mesh = mesh }, 1e-11):forces().cd
return answers]]

local alone, together = mpi.value(0, source), mpi.value(5, source)
local function column(rows, name)
  local values = {}
  for i, row in ipairs(rows) do values[i] = row[name] or false end
  return values
end

local sizes = { [5] = { 5, 5, 5, 5, 5, 5, 5 }, [2] = { 3, 3, 3, 2, 2, 2, 2 }, [1] = { 1, 1, 1, 1, 1, 1, 1 } }
for ranks, workers in pairs(sizes) do
  local name, polar, sweep = ("ranks = %d: "):format(ranks), table.unpack(together[ranks])
  tap.equal(column(polar, "workers"), workers, name .. "who solves each point")
  tap.at_most(flows.largest(7, function(i) return polar[i].cd - alone[ranks][1][i].cd end), 1e-8, name .. "the polar")
  tap.equal({ column(sweep, "ok"), sweep[2].message:match("unlucky") }, { { true, false, true }, "unlucky" },
    name .. "a point that fails is recorded")
  tap.near(sweep[3].cd, alone[ranks][2][3].cd, 1e-8, name .. "a flow on a mesh from outside")
  tap.equal(column(require("kinetide.csv").read(("polar5-%d.csv"):format(ranks), "alpha"), "alpha"),
    kt.range(1, ranks == 1 and 9 or 7), name .. "the file")
  tap.equal(together[ranks].curves, 7, name .. "the histories")
end
tap.equal(column(together.rerun, "label"), { "alpha = 8", "alpha = 9" }, "a rerun solves only the new points")
tap.contains(together.outside, "cannot use a flow from outside")
tap.near(together.after, alone.after, 1e-9, "afterwards the meshes are those of all ranks again")

tap.done()
