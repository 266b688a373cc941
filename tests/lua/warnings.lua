-- Each kind of wrong answer draws its warning, and its sound twin draws none.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"
local session = require "kinetide.session"

local printed = {}
function session.warn(line) printed[#printed + 1] = line end
kt.quiet(true)

local function solve(flow, criteria)
  return kt.solve(flow, { stop = criteria or { kt.stop.drop(1e-6), kt.stop.cycles(400) } })
end
local function draws(flow, part, criteria)
  tap.contains(table.concat(solve(flow, criteria).warnings, "\n"), part, "warns: " .. part)
end
--- The warning must be printed before the first cycle, and only once.
local function foresees(make, part)
  printed = {}
  local early
  local result = kt.solve(make(), { stop = kt.stop.cycles(1), cycle = function() early = table.concat(printed) end })
  local _, times = table.concat(printed):gsub(part:gsub("%p", "%%%0"), "")
  tap.ok(early:find(part, 1, true) and times == 1 and result.warnings[1], "foresees: " .. part, table.concat(printed))
end
local function sound(flow, name)
  local result = solve(flow)
  tap.equal({ result.converged, result.warnings }, { true, {} }, "sound: " .. name)
end

local duct = kt.mesh.box { cells = { 16, 6 }, upper = { 8, 1 }, sides = { ymin = "sides", ymax = "sides" } }
local function channel(inlet, outlet, changes)
  local settings = { mesh = duct, freestream = { mach = 0.2 } }
  settings.boundaries = { xmin = inlet, xmax = outlet, sides = "wall" }
  for name, value in pairs(changes or {}) do settings[name] = value end
  return kt.flow(settings)
end
local viscous = { freestream = { mach = 0.2, reynolds = 20 } }

sound(channel("inlet", "outlet"), "a duct without losses")
sound(channel({ "inlet", total_pressure = 0.8 }, "outlet", viscous), "a channel driven by its pressures")
sound(channel("fixed", "outflow", { freestream = { mach = 2 } }), "a supersonic exit")
foresees(function() return channel("fixed", "outflow") end, "the conditions are subsonic, but 'xmax'")
draws(channel("fixed", "outflow", viscous), "subsonic on 100 % of the supersonic exit 'xmax'")
draws(channel("inlet", "outlet", viscous), "the inflow through 'xmin' has Mach 0.0")
draws(channel("fixed", "outlet", viscous), "of the one that its state describes")
foresees(function() return channel("inlet", { "outlet", pressure = 0.8 }) end, "above the inlet's total pressure")
draws(channel("inlet", { "outlet", pressure = 0.8 }, viscous), "backflow at the inlet 'xmin': on 100 %")
sound(channel({ "inlet", mass_flow = 0.2 }, "outlet", viscous), "a given mass flow")
sound(channel({ "inlet", velocity = { 0.2, 0 } }, "outlet", viscous), "a given velocity")
sound(channel("inlet", { "outlet", mass_flow = 0.05 }, viscous), "a mass flow drawn off")
-- The choked mass flow of this inlet is 0.59.
draws(channel("inlet", { "outlet", mass_flow = 0.8 }), "not the 0.8 that was given")
sound(channel("inlet", "outlet", { freestream = { mach = 2 } }), "a supersonic inlet")
--- The smooth scheme, which the automatic choice would try here, wanders for hundreds of cycles.
local filled = { initial = { density = 5, velocity = { 0.3, 0 }, pressure = 5 },
  scheme = { flux = "full", reconstruction = "weno" } }
draws(channel({ "inlet", mach = 2, total_pressure = 5.6 }, { "outlet", pressure = 5 }, filled), "Mach number of 0.4")
draws(channel("farfield", { "outlet", pressure = 1.1 }), "backflow at the outlet 'xmax'")
draws(channel({ "inlet", total_pressure = 0.8 }, "outlet", viscous), "the mass flow is unbalanced", kt.stop.drop(0.5))

local crawl = kt.solve(channel("fixed", "outlet", viscous),
  { cycle = kt.cycle.explicit { cfl = 1e-9 }, stop = kt.stop.forces {} })
tap.contains(crawl.converged and table.concat(crawl.warnings), "the cycle may just be slow")

local slab = kt.mesh.box { cells = { 3, 3, 1 }, sides = { xmin = "far", xmax = "far", ymin = "far", ymax = "far" } }
local function between_planes(stream)
  local boundaries = { far = "farfield", zmin = "symmetry", zmax = "slip" }
  return kt.flow { mesh = slab, freestream = stream, boundaries = boundaries }
end
sound(between_planes { mach = 0.3, alpha = 3 }, "a stream along a symmetry plane")
foresees(function() return between_planes { mach = 0.3, alpha = 3, up = "z" } end, "'zmin' at 3 degrees")
draws(between_planes { mach = 0.3, alpha = 3, up = "z" }, 'give freestream.up = "y"', kt.stop.cycles(1))
foresees(function() return between_planes { mach = 0.3, beta = 2 } end, "check alpha and beta")
sound(kt.flow { mesh = kt.mesh.box { cells = 4 }, freestream = { mach = 0.2 },
  boundaries = { ymin = "inlet", ymax = "outlet", xmin = "symmetry", xmax = "wall" } }, "a duct across the stream")

local function cavity(floor)
  return kt.flow { mesh = kt.mesh.box { cells = 6 }, freestream = { mach = 0.2, reynolds = 10 },
    boundaries = { xmin = "wall", xmax = "wall", ymin = floor, ymax = { "wall", velocity = { 0.2, 0 } } } }
end
foresees(function() return cavity "wall" end, "the friction of the moving wall 'ymax' heats it")
sound(cavity { "wall", temperature = 1 }, "a cavity with a cooled wall")

local function heated(top)
  return kt.flow { mesh = kt.mesh.box { cells = 4 }, freestream = { mach = 0.2, reynolds = 10 }, boundaries = {
    xmin = "wall", xmax = "wall", ymin = { "wall", heat_flux = 0.01 }, ymax = { "wall", heat_flux = top },
  } }
end
foresees(function() return heated(-0.005) end, "heat fluxes heat or cool it")
draws(heated(function(x) return -0.01 * x end), "heat fluxes heat or cool it", kt.stop.cycles(1))
sound(heated(function(x) return -0.02 * x end), "heat fluxes that cancel")

foresees(function() return cavity { "wall", temperature = 300 } end, "ymin.temperature = 300 looks like kelvins")
foresees(function() return channel("inlet", { "outlet", pressure = function() return 101325 end }) end,
  "boundaries.xmax.pressure = 101325 looks like pascals")
local wind = { "fixed", state = { density = 1.2, velocity = { 30, 0 }, pressure = 1 } }
foresees(function() return channel(wind, "outlet") end, "state.velocity = 30 looks like metres per second")
foresees(function() return channel("inlet", { "outlet", pressure = 0.7 }, { units = "si" }) end, "looks like a ratio")
sound(channel("inlet", { "outlet", pressure = 101325 }, { units = "si" }), "pascals in SI")
-- At Mach 7 the total pressure is 4140 times the static one.
local tunnel = channel({ "inlet", total_pressure = 2957 }, "outflow", { freestream = { mach = 7 } })
tap.equal(require("kinetide.checks").before(tunnel), {}, "a hypersonic total pressure is not taken for pascals")
foresees(function() return channel("inlet", "outlet", { freestream = { mach = 1e-7 } }) end, "rounding of the pressure")

foresees(function() return channel("inlet", "outlet", { gas = { prandtl = 1 } }) end, "gas.prandtl has no effect")
foresees(function() return channel("inlet", "outlet", { scheme = { reconstruction = "linear", epsilon = 1e-3 } }) end,
  "scheme.epsilon has no effect")
foresees(function() return channel({ "inlet", direction = { 1, 0, 1 } }, "outlet") end, "z component")

local ramp = kt.mesh.block { cells = { 12, 8 }, sides = { ymin = "sides", ymax = "sides" },
  map = function(u, v) return u, v + (1 - v) * 0.1 * math.max(0, u - 0.25) end }
local smooth = { flux = "smooth", reconstruction = "linear" }
draws(channel("fixed", "outflow", { mesh = ramp, freestream = { mach = 2 }, scheme = smooth }), "cannot capture")
sound(channel("fixed", "outflow", { mesh = ramp, freestream = { mach = 2 } }), "a ramp with the automatic scheme")
sound(channel("fixed", "outflow", { freestream = { mach = 2 }, scheme = smooth }), "a supersonic stream without waves")

require("kinetide.checks").add { name = "test", after = function(flow, warn)
  if flow:info().freestream.alpha == 1 then warn("<one, %s>", "degree") end
end }
local function sweep()
  return kt.study.polar { flow = channel("farfield", "farfield"), alpha = { 0, 1 }, csv = "polar.csv" }
end
local first, resumed = sweep(), sweep()
for name, study in pairs { solved = first, resumed = resumed } do
  tap.equal({ study.rows[1].warnings, study.rows[2].warnings }, { {}, { "<one, degree>" } }, "the rows, " .. name)
end
tap.equal(resumed.evaluations, 0, "which was read from the file")
tap.contains(tostring(first), "warning: in row 2, <one, degree>", "a study prints its warnings")
first:write "polar.html"
first.flow:report "flow.html"
for _, page in ipairs { "polar.html", "flow.html" } do tap.contains(tap.read(page), "&lt;one, degree", page) end

tap.done()
