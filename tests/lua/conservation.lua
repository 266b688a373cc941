-- Explicit steps create nothing, and no wall lets mass through.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local function total(flow, name)
  local values, sum = flow:field(name), 0
  for i, volume in ipairs(flow:field "volume") do sum = sum + volume * values[i] end
  return sum
end

--- How much each total changes in some steps, and how much the cells do.
local function drift(flow, names)
  local before, density = {}, flow:field "density"
  for k, name in ipairs(names) do before[k] = total(flow, name) end
  for _ = 1, 6 do flow:step() end
  local after = flow:field "density"
  assert(flows.largest(#after, function(i) return after[i] - density[i] end) > 1e-3, "the flow has not moved")
  return flows.largest(#names, function(k) return total(flow, names[k]) - before[k] end)
end

local function new_flow(mesh, condition, scheme)
  return kt.flow {
    mesh = mesh,
    freestream = { mach = 0.3, reynolds = 200 },
    gas = { viscosity = "sutherland" },
    boundaries = flows.everywhere(mesh, condition),
    initial = function(x, y, z) return flows.wavy(x / 2, y / 2, z / 2) end,
    scheme = scheme,
  }
end

local function bulging(u, v, w) return u + 0.2 * v * (1 - v), v + 0.3 * u * u + 0.1 * u * w, w + 0.2 * u * v end

local walls = {
  { "a slip wall", "slip", { "density", "energy" } },
  { "a symmetry plane", "symmetry", { "density", "energy" } },
  { "an adiabatic wall", "wall", { "density", "energy" } },
  { "a cold wall", { "wall", temperature = 0.8 }, { "density" } },
  { "a moving wall", { "wall", velocity = { 0.2, 0.1, -0.1 } }, { "density" } },
  { "a wall of varying speed and temperature", {
    "wall",
    temperature = function(x, y) return 1.1 + 0.2 * x * y end,
    velocity = function(x, y, z) return { 0.2 * y, -0.2 * x, 0.1 * z } end,
  }, { "density" } },
}

for _, element in ipairs(flows.elements) do
  local box, curved = flows.box(element, 4), flows.box(element, 4, bulging)
  for name, scheme in pairs(flows.schemes) do
    local periodic <close> = new_flow(box, "periodic", scheme)
    tap.at_most(drift(periodic, { "density", "momentum_x", "momentum_y", "momentum_z", "energy" }), 1e-13,
      ("%s, %s: a periodic box keeps its totals"):format(element, name))
  end
  for _, wall in ipairs(walls) do
    for _, name in ipairs { "linear", "conservative" } do
      local flow <close> = new_flow(curved, wall[2], flows.schemes[name])
      tap.at_most(drift(flow, wall[3]) + math.abs(flow:forces("ymin").mass_flow), 1e-13,
        ("%s, %s: %s keeps the %s"):format(element, name, wall[1], table.concat(wall[3], " and ")))
    end
  end
end

do -- What an open box gains in a step is what its boundaries report.
  local mesh = flows.box("triangle", 6, bulging)
  local flow = new_flow(mesh, "farfield", flows.schemes.linear)
  flow:set { boundaries = { xmin = "inlet", xmax = "outlet", ymin = { "wall", temperature = 1.2 } } }
  local mass, time_step = total(flow, "density"), flow:residuals().time_step
  local outflow = flow:forces { "xmin", "xmax", "ymin", "ymax" }.mass_flow
  flow:step()
  tap.within((mass - total(flow, "density")) / time_step, outflow, 1e-9, "the mass flow of open boundaries")
end

tap.done()
