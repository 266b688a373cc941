-- kt.advance and its monitors: landing, conservation, restarts, endings and bad input.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"
local vortex = kt.run "../vortex.lua"
kt.quiet(true)

local function totals(flow)
  local sums = {}
  for i, name in ipairs { "density", "momentum_x", "momentum_y", "energy" } do
    sums[i] = (flow:array(name) * flow:array "volume"):sum()
  end
  return sums
end

local function state_of(flow) return { flow:time(), flow:field "density", flow:field "vorticity_z" } end

-- The exact rate is a difference, which magnifies rounding.
for _, case in ipairs { { "smooth", "linear", "exact", 1e-12 }, { "smooth", "linear", "kinetic", 1e-14 },
  { "full", "weno", "kinetic", 1e-14 } } do
  local flux, reconstruction, rate, rounding = table.unpack(case)
  local scheme = { flux = flux, reconstruction = reconstruction }
  local function new() return vortex.flow(8, { element = "triangle", jitter = 0.2, scheme = scheme }) end
  local flow = new()
  local before = totals(flow)
  local save = kt.monitor.at({ times = { 0.4 } }, function() flow:save "half.h5" end)
  kt.advance(flow, { to = 1, rate = rate, monitors = { save } })
  for i, total in ipairs(totals(flow)) do tap.within(total, before[i], rounding, flux .. ": total " .. i) end

  local resumed = new()
  resumed:load "half.h5"
  tap.equal(resumed:time(), 0.4, "a checkpoint keeps the time")
  kt.advance(resumed, { to = 1, rate = rate })
  tap.equal(state_of(resumed), state_of(flow), "a restart gives the same bits")
  resumed:reset()
  tap.equal(resumed:time(), 0, "a reset starts the time afresh")
end

for _, method in ipairs { "s2o4", "dual" } do
  local whole, pieces, seen = vortex.flow(8), vortex.flow(8), {}
  local result = kt.advance(whole, { to = 0.6, method = method, step = 0.1 })
  tap.equal({ result.reason, result.converged, result.steps, result.time }, { "time", true, 6, 0.6 }, method)
  local watch = kt.monitor.at({ interval = 0.2 }, function(state) seen[#seen + 1] = state.time end)
  for _, to in ipairs { 0.1, 0.4, 0.6 } do
    kt.advance(pieces, { to = to, method = method, step = 0.1, monitors = watch })
  end
  tap.equal(seen, { 0, 0.2, 0.4, 0.6 }, "a monitor acts once at each of its times")
  tap.at_most(vortex.distance(whole, pieces), 1e-12, "three calls are as one")
end

-- Every cycle solves the same step, and leaves a flow that is steady again.
local reference = vortex.flow(8)
kt.advance(reference, { to = 3, method = "dual", step = 1.5, tolerance = 1e-8 })
for _, cycle in ipairs { "pmultigrid", "fas", "newton", "explicit" } do
  local flow = vortex.flow(8)
  local result = kt.advance(flow, { to = 3, method = "dual", step = 1.5, cycle = cycle, tolerance = 1e-6,
    cycles = 300 })
  tap.ok(result.converged, cycle .. " solves its steps", result.warnings[1])
  tap.at_most(vortex.distance(flow, reference), 1e-7, "as the default cycle does")
end
local copy = vortex.flow(8)
reference:save "end.h5"
copy:load "end.h5"
tap.within(reference:residuals().mass, copy:residuals().mass, 1e-9, "the time derivative leaves with the march")

-- A uniform gas under a force f = a cos(t) has u = a sin(t), so its mean, RMS and frequency are known.
local function shaken(changes)
  return kt.flow(require("kinetide.options").merge({
    mesh = kt.mesh.box { cells = { 3, 3 }, upper = { 3, 3 } }, freestream = { mach = 0 },
    boundaries = { xmin = "periodic", xmax = "periodic", ymin = "periodic", ymax = "periodic" },
    source = function(_, _, _, t) return { momentum = { 0.01 * math.cos(t), 0 } } end,
  }, changes))
end
local flow, period = shaken(), 2 * math.pi
local function monitors()
  return {
    kt.monitor.history "signals.csv", kt.monitor.probe("p", { 1, 1 }),
    kt.monitor.series { "a&b.pvd", interval = period },
    kt.monitor.signal("top", function(f) return f:array("velocity_x"):max() end),
    kt.monitor.average { fields = "velocity_x", from = period },
  }
end
local result = kt.advance(flow, { to = 3 * period, step = period / 32, monitors = monitors() })
local signal = kt.measure.signal(result.history, "p_velocity_x", { from = 0 })
tap.within(signal.frequency, 1 / period, 1e-6, "a signal's frequency")
tap.within(signal.rms, 0.01 / math.sqrt(2), 2e-3, "its RMS value")
tap.near(signal.mean, 0, 1e-9, "its mean")
tap.within(result.history[8].top, 0.01, 2e-3, "a signal of one's own")
tap.within(flow:array("rms_velocity_x"):max(), signal.rms, 1e-5, "a field's RMS value")
tap.near(flow:array("mean_velocity_x"):max(), 0, 1e-9, "its mean")
flow:report "shaken.html"
for _, part in ipairs { "reached t = 18.8", "p_velocity_x", "Averages over time" } do
  tap.contains(tap.read "shaken.html", part)
end

kt.advance(flow, { to = 3.5 * period, step = period / 32, monitors = monitors() })
tap.equal(select(2, tap.read("signals.csv"):gsub("\n", "")), 1 + 112, "a second march adds to the history")
tap.equal(select(2, tap.read("a&b.pvd"):gsub('file="a&amp;b_000%d.vtu"', "")), 5, "and to the series")
tap.ok(tap.read "a&b_0004.vtu", "whose last frame is the end")

-- In SI the time is in seconds: a force of 100 t N/m^3 gives a momentum of 50 t^2.
flow = shaken { units = "si", source = function(_, _, _, t) return { momentum = { 100 * t, 0 } } end }
tap.equal(kt.advance(flow, { to = 0.013 }).time, 0.013, "seconds")
tap.within(flow:array("momentum_x"):max(), 50 * 0.013 ^ 2, 1e-9, "a source sees them")
local asked
flow = shaken { units = "si", boundaries = { xmin = "slip", ymin = "slip", ymax = "slip",
  xmax = { "outlet", pressure = function(_, _, _, t)
    asked = t
    return 101325
  end } } }
flow:set_time(0.25)
tap.within(asked, 0.25, 1e-15, "and so does a boundary")
flow:reset()
tap.equal(asked, 0, "which follows a reset")

-- Noise in gas at rest is what limits the step most. The default one damps it on any cells.
for _, element in ipairs { "triangle", "tetrahedron", "hexahedron" } do
  local mesh = kt.mesh.box { cells = { 3, 3, element ~= "triangle" and 3 or nil }, element = element }
  math.randomseed(1)
  flow = kt.flow {
    mesh = mesh, freestream = { mach = 0 }, boundaries = kt.run("../flows.lua").everywhere(mesh, "periodic"),
    initial = function() return { density = 1, pressure = 1 + 1e-6 * math.random(), velocity = { 0, 0 } } end,
  }
  kt.advance(flow, { to = 1e9, stop = kt.stop.cycles(150) })
  tap.at_most(flow:array("pressure"):max() - flow:array("pressure"):min(), 1e-6, "noise on a " .. element)
end

-- The automatic scheme follows the jumps of an impulsive start, and then leaves the viscosity alone.
flow = kt.flow {
  mesh = kt.mesh.cylinder { around = 32, radial = 16, first = 0.06, radius = 15 },
  freestream = { mach = 0.3, reynolds = 100 }, boundaries = { wall = "wall", farfield = "farfield" },
}
local fluxes = {}
for i, to in ipairs { 0.2, 8 } do
  kt.advance(flow, { to = to })
  fluxes[i] = flow:info().scheme.flux
end
tap.equal(fluxes, { "full", "smooth" }, "the scheme of an impulsive start")

-- Endings.
result = kt.advance(vortex.flow(8), { to = 100, stop = kt.stop.cycles(2) })
tap.equal({ result.reason, result.steps, result.converged }, { "cycles", 2, false }, "a limit ends a march")
result = kt.advance(vortex.flow(8), { to = 1, method = "dual", step = 0.5, cycles = 1 })
tap.contains(result.warnings[1], "in 2 of 2 steps the inner cycles fell short")
tap.equal(result.converged, false, "and that march has not converged")
result = kt.advance(vortex.flow(8), { to = 1000, step = 10 })
tap.equal(result.reason, "diverged", "too long a step diverges")
tap.contains(result.message, "a shorter step")
tap.contains(kt.advance(vortex.flow(8), { to = 2, step = 2 }).warnings[1], "S2O4 is seldom stable")

tap.write("interrupted.lua", ([[local kt = require "kinetide"
  local flow = kt.run(%q).flow(8)
  kt.advance(flow, { to = 1e9, monitors = function(state)
    if state.cycle == 3 then io.popen("kill -INT $PPID"):close() end
  end })]]):format(tap.root .. "/tests/vortex.lua"))
tap.contains(tap.kinetide("interrupted.lua").err, "before kt.advance")
flow = vortex.flow(8)
flow:load "interrupted.checkpoint.h5"
tap.ok(flow:time() > 0, "a signal leaves a checkpoint")

for part, action in pairs {
  ["`to` is no duration"] = function() kt.advance(flow, { to = 0 }) end,
  ["needs a step"] = function() kt.advance(flow, { to = 9, method = "dual" }) end,
  ["do not depend on time"] = function()
    local forced = kt.flow { mesh = kt.mesh.box { cells = { 3, 3 } }, freestream = { mach = 0.3 },
      boundaries = { xmin = "wall", xmax = "wall", ymin = "wall", ymax = "wall" },
      source = function(_, _, _, t) return { energy = t } end }
    kt.advance(forced, { to = 1, rate = "exact" })
  end,
  ["step or cfl, not both"] = function() kt.advance(flow, { to = 9, step = 1, cfl = 1 }) end,
  ["stop takes limits"] = function() kt.advance(flow, { to = 9, stop = kt.stop.drop(1e-3) }) end,
  ["outside the mesh"] = function() kt.advance(flow, { to = 9, monitors = kt.monitor.probe("p", { 9, 9 }) }) end,
  ["two columns"] = function() kt.advance(flow, { to = 9, monitors = kt.monitor.signal("time", print) }) end,
  ["either interval or times"] = function() kt.monitor.series "a.pvd" end,
  ["works by physical time"] = function() kt.solve(flow, { monitors = kt.monitor.average {} }) end,
  ["not set to march by S2O4"] = function() flow:predict(0.1) end,
  ['needs method = "dual"'] = function()
    kt.advance(shaken { freestream = { mach = 0.1, reynolds = 100 }, turbulence = "sa" }, { to = 1 })
  end,
} do
  tap.raises(action, part)
end

tap.done()
