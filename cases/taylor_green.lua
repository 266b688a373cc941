-- The Taylor-Green vortex at Re 1600, which breaks down into turbulence. Its period is 2 pi along each axis, with
-- `cells` cells. The planes at 0 and pi are planes of symmetry, so an eighth of the box is enough.
--   kinetide cases/taylor_green.lua cells=32

local kt = require "kinetide"
local p = kt.params { mach = 0.1, reynolds = 1600, cells = 64, coarse = false, to = 10, output = "taylor_green.csv" }
local n, speed = p.coarse and 6 or p.cells // 2, p.mach
local sin, cos = math.sin, math.cos

local sides = {}
for _, side in ipairs { "xmin", "xmax", "ymin", "ymax", "zmin", "zmax" } do sides[side] = "mirror" end
local flow = kt.flow {
  mesh = kt.mesh.box { cells = { n, n, n }, upper = { math.pi, math.pi, math.pi }, sides = sides },
  freestream = { mach = speed, reynolds = p.reynolds },
  boundaries = { mirror = "symmetry" },
  initial = function(x, y, z)
    local pressure = 1 / 1.4 + speed ^ 2 / 16 * (cos(2 * x) + cos(2 * y)) * (cos(2 * z) + 2)
    local velocity = { speed * sin(x) * cos(y) * cos(z), -speed * cos(x) * sin(y) * cos(z), 0 }
    return { density = 1.4 * pressure, velocity = velocity, pressure = pressure }
  end,
}

local function squared(name)
  return flow:array(name .. "_x") ^ 2 + flow:array(name .. "_y") ^ 2 + flow:array(name .. "_z") ^ 2
end

-- The velocity's spread within a cell of size h holds h^2 / 12 |grad u|^2, whose mean is that of |curl u|^2.
local function kinetic_energy()
  local spread = (math.pi / n) ^ 2 / 12 * squared "vorticity"
  return (flow:array "density" * (squared "velocity" + spread)):mean() / (2 * speed ^ 2)
end

local energies, interval = {}, 0.25
local file <close> = assert(io.open(p.output, "w"))
file:write "time,kinetic_energy\n"
local record = kt.monitor.at({ interval = interval / speed }, function(state)
  energies[#energies + 1] = kinetic_energy()
  file:write(("%g,%.8g\n"):format(state.time * speed, energies[#energies])):flush()
end)
local result = kt.advance(flow, { to = p.to / speed, monitors = { record } })

local peak, peak_time = 0, 0
for i = 2, #energies do
  local loss = (energies[i - 1] - energies[i]) / interval
  if loss > peak then peak, peak_time = loss, (i - 1.5) * interval end
end
print(("kinetic energy %.6f at the end; its loss peaks at %.5f at t = %.2f"):format(kinetic_energy(), peak, peak_time))
return flow, result
