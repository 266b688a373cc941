-- A script runs on several ranks as it does on one. mpi.value sees to it that all ranks get the same.
local kt = require "kinetide"
local tap, mpi = kt.run "../mpi.lua"
local flows = kt.run "../flows.lua"

local source = mpi.cylinder .. [[
local flow = cylinder()
print "printed"
io.write "written\n"
io.stderr:write "warned\n"
io.open("log", "a"):write("line\n"):close()
os.execute "echo ran >>log"
local result = kt.solve(flow, { stop = kt.stop.drop(1e-11), monitors = kt.monitor.history "history.csv" })
flow:write "report.html"
local exact = { flow:forces().cd, flow:probe { 1, 1 }.pressure, kt.measure.wake_length(flow),
  table.unpack(flow:surface("wall").cp) }

-- Each rank has other cells, but the function needs them all.
local fine = cylinder { mesh = kt.mesh.cylinder { around = 32, radial = 12, first = 0.1, radius = 10 },
  initial = function(x, y)
    local there = flow:probe { x * 1.02, y * 1.02 }
    return { density = there.density, velocity = there.velocity, pressure = there.pressure }
  end }
exact[#exact + 1] = fine:probe { 2, 1 }.density
local mesh = kt.mesh.box { cells = { 8, 8 } }:split("ymin", function(x) return x < 0.5 and "left" or "right" end)
exact[#exact + 1] = mesh:extrude { layers = 2 }:info().boundaries.left + mesh:node(12) + #mesh:cell(5)

local timed = kt.solve(flow, { cycle = "explicit", stop = kt.stop.seconds(0.05) })
return { exact = exact, cycles = result.cycles, log = io.open("log"):read "a", count = kt.parallel.count(),
  timed.cycles, timed.seconds, kt.clock(), os.time(), math.random(1 << 40), io.popen("echo $$"):read "n" }]]

local alone = mpi.value(0, source)
for file in ("log history.csv report.html"):gmatch("%S+") do os.remove(file) end
local together, run = mpi.value(3, source)
tap.equal({ alone.count, together.count }, { 1, 3 }, "kt.parallel.count")
tap.at_most(flows.largest(#alone.exact, function(i) return together.exact[i] - alone.exact[i] end), 1e-8,
  "forces, probes, surfaces, measures and meshes are those of a serial run")
tap.equal({ run.out, run.err }, { "printed\nwritten\n", "warned\n" }, "output appears once")
tap.equal({ together.log, tap.read "log" }, { "line\nran\n", "line\nran\n" }, "so do a script's files and commands")
tap.equal(#require("kinetide.csv").read("history.csv", "cycle"), together.cycles, "and the rows of a history")
tap.contains(tap.read "report.html", "</html>", "a report is written")

local verdict = mpi.value(2, mpi.cylinder .. [[
local last = kt.parallel.rank() == 1 and 3 or 50
return kt.solve(cylinder(), { stop = function(state) return state.cycle == last end }).cycles]])
tap.equal(verdict, 3, "a criterion that holds on one rank stops all")

run = mpi.run(2, mpi.cylinder .. "kt.solve(cylinder(), { stop = { kt.stop.drop(1e-8), kt.stop.cycles(2) } })")
tap.equal({ run.status, select(2, run.err:gsub("not converged", "")) }, { 3, 1 }, "the exit status at a limit")

run = mpi.launch(2, ("%s mesh %s"):format(tap.quote(tap.command), tap.quote(tap.root .. "/tests/data/slab.su2")))
tap.equal(run.out, tap.kinetide("mesh", tap.root .. "/tests/data/slab.su2").out, "kinetide mesh")

tap.done()
