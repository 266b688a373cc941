-- Forces, moments and surface values of states for which they are known, and conditions that make no sense.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local MACH, EXCESS = 0.5, 0.1
local CP = EXCESS / (MACH ^ 2 / 2)

--- A closed box of gas at rest, whose pressure exceeds the free stream's.
local function pressed(cells, freestream, reference)
  local mesh = kt.mesh.box { cells = cells, upper = { 2, 1, cells[3] and 3 }, jitter = 0.2 }
  freestream.mach = MACH
  return kt.flow {
    mesh = mesh,
    freestream = freestream,
    boundaries = flows.everywhere(mesh, "wall"),
    reference = reference,
    initial = { density = 2, velocity = { 0, 0, 0 }, pressure = 1 / 1.4 + EXCESS },
  }
end

local function near(got, expected, name) tap.near(got, expected, 1e-10, name) end

do
  local flow = pressed({ 4, 3 }, { alpha = 30 }, { length = 2, area = 4, origin = { 0.25, 7 } })
  local lid, wall = flow:forces "ymax", flow:surface "ymax"
  local normal_force = CP * 2 / 4
  near(lid.force[2], normal_force, "pressure pushes the lid up")
  near(lid.cl, normal_force * math.cos(math.rad(30)), "lift is across the stream")
  near(lid.cd, normal_force * math.sin(math.rad(30)), "drag is along it")
  near(lid.cm, -normal_force * 0.75 / 2, "lift behind the origin pitches the nose down")
  near(lid.moment[3], -lid.cm, "which is anticlockwise")
  near(lid.pressure.cl, lid.cl, "all of it is pressure")
  near(lid.friction.cl, 0, "and none friction")
  near(wall.cp[2], CP, "Cp")
  near(wall.cf[2], 0, "Cf")
  near(wall.temperature[2], (1 + 1.4 * EXCESS) / 2, "the surface's temperature")
  near(wall.ny[2] + wall.y[2] + wall.area[2], 2.5, "the face's normal, centre and length")
  near(math.abs(flow:forces().cl) + math.abs(flow:forces().cm), 0, "a closed surface feels nothing")
  near(flow:forces { "ymax", "xmax" }.cd, lid.cd + flow:forces("xmax").cd, "boundaries add up")
end

do
  local lid = pressed({ 2, 2, 2 }, { up = "z", alpha = 10, beta = 20 }, { origin = { 0, 2, 0 } }):forces "zmax"
  local alpha, beta = math.rad(10), math.rad(20)
  near(lid.cl, 2 * CP * math.cos(alpha), "z up: lift")
  near(lid.cd, 2 * CP * math.sin(alpha) * math.cos(beta), "z up: drag with sideslip")
  near(lid.cs, -2 * CP * math.sin(alpha) * math.sin(beta), "z up: side force")
  near(lid.cm, -2 * CP, "z up: lift behind the origin pitches the nose down")
  near(lid.moment[1], -1.5 * 2 * CP, "z up: the rolling moment")
end

for _, sense in ipairs { 1, -1 } do -- A linear shear has an exact stress, without a solve.
  local function shear(_, y) return { density = 1, velocity = { sense * 1e-4 * y, 0 }, pressure = 1 / 1.4 } end
  local flow = kt.flow {
    mesh = kt.mesh.box { cells = { 4, 4 } },
    freestream = { mach = MACH, reynolds = 50 },
    reference = { length = 2 },
    boundaries = { xmin = "periodic", xmax = "periodic", ymin = "wall", ymax = { "fixed", state = shear } },
    initial = shear,
  }
  local cf = sense * 1e-4 * (MACH * 2 / 50) / (MACH ^ 2 / 2)
  tap.within(flow:surface("ymin").cf[1], cf, 1e-3, "Cf has the sign of the shear, and Re is per reference length")
  tap.within(flow:forces().friction.cd, cf, 1e-3, "so has the friction drag")
end

local square = kt.mesh.box { cells = { 3, 3 } }
local function refuses(changes, part)
  local settings = {
    mesh = changes.mesh or square,
    freestream = changes.freestream or { mach = 0.3, reynolds = 100 },
    boundaries = flows.everywhere(square, "farfield"),
    gas = changes.gas,
    initial = changes.initial,
  }
  for name, condition in pairs(changes.boundaries or {}) do settings.boundaries[name] = condition end
  tap.raises(function() kt.flow(settings) end, part)
end

refuses({ freestream = { mach = 0, reynolds = 100 } }, "freestream.mach must be positive when there is a Reynolds")
refuses({ freestream = { mach = 0.3, beta = 5 } }, "freestream.beta must be 0 on a 2-D mesh")
refuses({ gas = { gamma = 1 } }, "gas.gamma")
refuses({ gas = { prandtl = 0 } }, "gas.prandtl")
refuses({ boundaries = { xmin = "periodic" } }, "xmin")
refuses({ boundaries = { xmin = "periodic", ymin = "periodic" } }, "periodic")
refuses({
  mesh = kt.mesh.block { cells = { 3, 3 }, map = function(u, v) return u, v * (1 + u) end },
  boundaries = { xmin = "periodic", xmax = { "periodic", partner = "xmin" } },
}, "periodic")
refuses({ boundaries = { ymin = { "wall", temperature = function(x) return 0.6 - x end } } },
  "the temperature must be positive")
refuses({ boundaries = { ymin = { "wall", velocity = function() return { 0 / 0, 0 } end } } }, "boundary 'ymin' at (")
refuses({ boundaries = { xmax = { "outlet", pressure = function() return -1 end } } }, "the pressure must be positive")
refuses({ boundaries = { xmin = { "inlet", total_pressure = function() return -1 end } } }, "total pressure")
refuses({ initial = function(x) return { density = 0.5 - x, velocity = { 0, 0 }, pressure = 1 } end }, "density")

tap.done()
