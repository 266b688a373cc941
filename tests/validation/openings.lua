-- Inlets, outlets, far fields and symmetry planes, against isentropic flow and Poiseuille's.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local function isentropic(total_pressure, total_temperature, pressure)
  local ratio = (total_pressure / pressure) ^ (1 / 3.5)
  local mach, temperature = math.sqrt(5 * (ratio - 1)), total_temperature / ratio
  return { mach = mach, temperature = temperature, mass_flux = 1.4 * pressure * mach / math.sqrt(temperature) }
end

--- Half a nozzle from x = 0 to 3, whose height is a function of x.
local function nozzle(height, inlet, outlet)
  return flows.converge(kt.flow {
    mesh = kt.mesh.block { cells = { 48, 6 }, map = function(u, v) return 3 * u, v * height(3 * u) end },
    freestream = { mach = 0.2 },
    boundaries = { xmin = inlet, xmax = outlet, ymin = "symmetry", ymax = "slip" },
  }, 1e-7)
end

do
  local function height(x) return 0.25 - 0.05 * flows.tanh(3 * (x - 1.5)) end
  local flow = nozzle(height, { "inlet", total_pressure = 0.8, total_temperature = 1.3 }, { "outlet", pressure = 0.7 })
  local exact, exit = isentropic(0.8, 1.3, 0.7), flow:probe { 2.9, 0.1 }
  tap.within(exit.mach, exact.mach, 0.001, "subsonic nozzle: the exit's Mach number")
  tap.within(exit.temperature, exact.temperature, 1e-4, "subsonic nozzle: its temperature")
  tap.within(flow:forces("xmax").mass_flow, exact.mass_flux * height(3), 0.001, "subsonic nozzle: the mass flow")
  tap.within(-flow:forces("xmin").mass_flow, flow:forces("xmax").mass_flow, 1e-5, "subsonic nozzle: in as out")
  tap.near(flow:forces { "xmin", "xmax", "ymax" }.force[1], 0, 1e-4, "subsonic nozzle: the momentum balances")
end

do -- The throat chokes, and the outlet's pressure no longer matters.
  local function height(x) return 0.2 - 0.05 * math.exp(-2 * (x - 1.5) ^ 2) end
  local flow = nozzle(height, { "inlet", total_pressure = 1, total_temperature = 1 }, { "outlet", pressure = 0.1 })
  local mach = flow:probe { 2.95, 0.1 }.mach
  tap.within(flow:forces("xmax").mass_flow, 0.15 * isentropic(1, 1, 1.2 ^ -3.5).mass_flux, 0.003,
    "choked nozzle: the mass flow")
  tap.at_least(mach, 1, "choked nozzle: a supersonic exit")
  tap.within(((5 + mach ^ 2) / 6) ^ 3 / mach, height(2.95) / 0.15, 0.01, "choked nozzle: the area ratio")
end

local function box(cells, boundaries, freestream)
  return flows.converge(kt.flow {
    mesh = kt.mesh.box { cells = cells },
    freestream = freestream or { mach = 0.3 },
    boundaries = boundaries,
  }, 1e-7)
end

do -- Any parallel flow at one pressure solves the Euler equations.
  local function total_pressure(_, y) return 0.8 + 0.03 * math.cos(math.pi * y) end
  local function total_temperature(_, y) return 1.1 - 0.1 * math.cos(math.pi * y) end
  local flow = box({ 8, 16 }, {
    xmin = { "inlet", total_pressure = total_pressure, total_temperature = total_temperature },
    xmax = "outlet", ymin = "slip", ymax = "slip",
  })
  tap.at_most(flows.largest(9, function(k)
    local got, y = flow:probe { 0.8, k / 10 }, k / 10
    local exact = isentropic(total_pressure(0, y), total_temperature(0, y), 1 / 1.4)
    return math.abs(got.mach - exact.mach) + math.abs(got.temperature - exact.temperature)
  end), 1e-3, "an inlet's profiles travel downstream")
end

do
  local periodic = { xmin = { "inlet", direction = { 2, 1 } }, xmax = "outlet", ymin = "periodic", ymax = "periodic" }
  local state = box({ 8, 4 }, periodic):probe { 0.7, 0.4 }
  tap.near(state.velocity[2] / state.velocity[1], 0.5, 1e-5, "an inlet's direction")
  tap.near(state.mach, 0.3, 1e-5, "the free stream's totals and pressure are the defaults")
end

for _, mach in ipairs { 0.3, 1.8 } do
  local mesh = flows.box("triangle", 6)
  local flow = flows.converge(kt.flow {
    mesh = mesh,
    freestream = { mach = mach, alpha = 30 },
    boundaries = flows.everywhere(mesh, "farfield"),
    initial = { density = 1.1, velocity = { 0.9 * mach, 0.3 * mach }, pressure = 0.8 },
  }, 1e-9)
  local state = flow:probe { 0.6, 0.3 }
  tap.at_most(math.abs(state.velocity[2] - mach / 2) + math.abs(state.density - 1), 1e-6,
    ("a far field restores the free stream at Mach %g"):format(mach))
end

do -- Half a channel, driven by the pressure: the mass flow is density (-dp/dx) h^3 / (3 viscosity).
  local flow = flows.converge(kt.flow {
    mesh = kt.mesh.box { cells = { 32, 10 }, upper = { 8, 1 } },
    freestream = { mach = 0.05, reynolds = 10 },
    boundaries = { xmin = "fixed", xmax = "outlet", ymin = "wall", ymax = "symmetry" },
  }, 1e-7)
  local early, late = flow:probe { 4, 0.5 }, flow:probe { 6, 0.5 }
  local slope, density = (early.pressure - late.pressure) / 2, (early.density + late.density) / 2
  tap.within(flow:forces("xmax").mass_flow, density * slope / (3 * 0.005), 0.01, "Poiseuille flow: the pressure drop")
  tap.within(late.velocity[1] / flow:probe { 6, 0.999 }.velocity[1], 0.75, 0.003, "Poiseuille flow: the parabola")
  tap.near(flow:forces("ymax").friction.cd, 0, 1e-12, "a symmetry plane has no friction")
end

tap.done()
