-- Moving, isothermal and adiabatic walls, and the laws of the gas, against exact Couette flows.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local SPEED, REYNOLDS = 0.5, 20
local VISCOSITY, DYNAMIC_PRESSURE = SPEED / REYNOLDS, SPEED ^ 2 / 2

--- The gap from y = 0 to 1, whose top moves along x.
local function channel(element, gas, bottom, top)
  local solid = flows.dimension_of(element) == 3
  local mesh = kt.mesh.box {
    cells = { 3, 16, solid and 3 or nil }, upper = { 0.2, 1, solid and 0.2 or nil }, element = element, jitter = 0.1,
  }
  local boundaries = flows.everywhere(mesh, "periodic")
  boundaries.ymin = { "wall", temperature = bottom }
  boundaries.ymax = { "wall", temperature = top, velocity = { SPEED, 0 } }
  return flows.converge(kt.flow {
    mesh = mesh,
    freestream = { mach = SPEED, reynolds = REYNOLDS },
    gas = gas,
    boundaries = boundaries,
    reference = { area = solid and 0.04 or 0.2 },
  }, 1e-7)
end

--- For any law of viscosity, the stress is uniform and the temperature is a parabola in the velocity.
local function couette(gas, bottom, top)
  local heating = gas.prandtl * (gas.gamma - 1) * SPEED ^ 2 / 2
  bottom = bottom or top + heating
  local function temperature(s) return bottom + (top - bottom) * s + heating * s * (1 - s) end
  local function viscosity(s)
    local t, c = temperature(s), gas.sutherland
    return VISCOSITY * (c and t ^ 1.5 * (1 + c) / (t + c) or 1)
  end
  local function integral(s)
    local sum = 0
    for k = 0.5, 400 do sum = sum + viscosity(s * k / 400) * s / 400 end
    return sum
  end
  local stress = SPEED * integral(1)
  return {
    stress = stress,
    temperature = temperature,
    height = function(s) return integral(s) / integral(1) end,
    heat_flux = stress / SPEED * (top - bottom + heating) / (gas.prandtl * (gas.gamma - 1)),
  }
end

local function check_couette(label, element, gas, bottom, top)
  local flow, exact = channel(element, gas, bottom, top), couette(gas, bottom, top)
  local function probe(k) return flow:probe { 0.1, exact.height(k / 10), 0.1 } end
  tap.at_most(flows.largest(9, function(k) return probe(k).velocity[1] / SPEED - k / 10 end), 2e-3,
    label .. ": velocity")
  tap.at_most(flows.largest(9, function(k) return probe(k).temperature - exact.temperature(k / 10) end), 1e-3,
    label .. ": temperature")

  local still, moving, wall = flow:forces "ymin", flow:forces "ymax", flow:surface "ymin"
  local cf, area = exact.stress / DYNAMIC_PRESSURE, flow:info().reference.area
  tap.within(still.friction.cd, cf, 0.003, label .. ": the gas drags the still wall")
  tap.within(moving.cd, -cf, 0.003, label .. ": and holds the moving one back")
  tap.within(wall.cf[1], cf, 0.01, label .. ": Cf")
  tap.near(wall.temperature[1], exact.temperature(0), 2e-3, label .. ": the wall's temperature")
  local scale = math.max(math.abs(exact.heat_flux), exact.stress * SPEED)
  tap.near(wall.heat_flux[1], exact.heat_flux, 0.015 * scale, label .. ": heat flux")
  tap.near((still.heat_flow + moving.heat_flow) / area, exact.stress * SPEED, 0.003 * scale,
    label .. ": the work leaves as heat")
end

local air = { gamma = 1.4, prandtl = 0.72 }
for _, element in ipairs { "quadrilateral", "triangle", "hexahedron" } do
  check_couette(element, element, air, 0.9, 1.1)
end
check_couette("an adiabatic wall", "quadrilateral", air, nil, 1)
check_couette("Prandtl 2", "quadrilateral", { gamma = 1.4, prandtl = 2 }, nil, 1)
check_couette("Prandtl 0.3, gamma 5/3", "quadrilateral", { gamma = 5 / 3, prandtl = 0.3 }, 1, 1)
check_couette("Sutherland's law", "quadrilateral",
  { gamma = 1.4, prandtl = 0.72, viscosity = "sutherland", sutherland = 0.4 }, 1, 1.6)

do -- Between a turning cylinder of radius 1/2 and a still one of radius 1, the speed is a (1/r - r).
  local spin = 0.4
  local a = spin / 3
  local flow = flows.converge(kt.flow {
    mesh = kt.mesh.cylinder { around = 144, radial = 24, first = 0.0175, radius = 1 },
    freestream = { mach = 0.2, reynolds = 10 },
    boundaries = {
      wall = { "wall", velocity = function(x, y) return { -spin * y, spin * x } end },
      farfield = { "wall", temperature = 1 },
    },
    initial = { density = 1, velocity = { 0, 0 }, pressure = 1 / 1.4 },
  }, 1e-7)
  local torque = 4 * math.pi * 0.02 * a / 0.02
  tap.within(flow:probe { 0, 0.75 }.velocity[1], -a * (1 / 0.75 - 0.75), 0.01, "turning cylinder: speed")
  tap.within(flow:forces("wall").moment[3], -torque, 0.01, "turning cylinder: the torque opposes it")
  tap.within(flow:forces("farfield").moment[3], torque, 0.01, "turning cylinder: and passes to the outer wall")
  tap.within(flow:forces("wall").cm, torque, 0.01, "turning cylinder: clockwise is nose up")
  local function head(r) return a * a * (r * r / 2 - 2 * math.log(r) - 0.5 / (r * r)) end
  tap.within(flow:probe { 0.9, 0 }.pressure - flow:probe { 0.6, 0 }.pressure, head(0.9) - head(0.6), 0.02,
    "turning cylinder: pressure holds the gas on its circles")
end

do -- Conduction: a wall's temperature sin(kx) decays into the gas as sinh.
  local k, swing = 2 * math.pi, 0.01
  local flow = flows.converge(kt.flow {
    mesh = kt.mesh.box { cells = { 24, 12 }, upper = { 1, 0.5 } },
    freestream = { mach = 0.1, reynolds = 10 },
    boundaries = {
      xmin = "periodic", xmax = { "periodic", partner = "xmin" }, ymax = { "wall", temperature = 1 },
      ymin = { "wall", temperature = function(x) return 1 + swing * math.sin(k * x) end },
    },
    initial = { density = 1, velocity = { 0, 0 }, pressure = 1 / 1.4 },
  }, 1e-7)
  local function sinh(x) return (math.exp(x) - math.exp(-x)) / 2 end
  tap.at_most(flows.largest(10, function(i)
    local x, y = i / 11, 0.03 * i
    return (flow:probe { x, y }.temperature - 1) / swing - math.sin(k * x) * sinh(k * (0.5 - y)) / sinh(k / 2)
  end), 0.01, "a wall temperature that varies along the wall")
end

tap.done()
