-- Time-accurate flows against exact solutions.
local kt = require "kinetide"
local tap = kt.run "../tap.lua"
local vortex = kt.run "../vortex.lua"
kt.quiet(true)

local function order(coarse, fine) return math.log(coarse / fine, 2) end

-- The moving vortex. Its steps shrink with the mesh.
for _, case in ipairs { { n = 32 }, { n = 64, rate = "kinetic" }, { n = 32, element = "triangle" } } do
  local errors = {}
  for i = 1, 2 do
    local flow = vortex.flow(i * case.n, case)
    kt.advance(flow, { to = 1, rate = case.rate })
    errors[i] = vortex.distance(flow, vortex.flow(i * case.n, { element = case.element, time = 1 }))
  end
  tap.at_least(order(errors[1], errors[2]), 2.8, "the order in space: " .. (case.element or case.rate or "exact"))
end

do -- The leading error is the dissipation of the jumps, of which a cell's own gradient leaves a fifth.
  local errors = {}
  for i, share in ipairs { 0, 0.8 } do
    local flow = vortex.flow(64, { scheme = { rules = { own_gradients = share } } })
    kt.advance(flow, { to = 1 })
    errors[i] = vortex.distance(flow, vortex.flow(64, { time = 1 }))
  end
  tap.at_most(errors[2] / errors[1], 0.3, "own gradients lower the vortex's error")
end

local flows = {}
for i = 1, 3 do
  flows[i] = vortex.flow(24)
  kt.advance(flows[i], { to = 1, method = "dual", step = 0.1 / 2 ^ i, tolerance = 1e-6 })
end
tap.at_least(order(vortex.distance(flows[1], flows[2]), vortex.distance(flows[2], flows[3])), 1.9, "dual time's order")

for _, case in ipairs { { n = 32 }, { n = 24, element = "triangle" }, { n = 32, flux = "full" } } do
  for i = 1, 3 do
    local scheme = { flux = case.flux or "smooth", reconstruction = "linear" }
    flows[i] = vortex.flow(case.n, { element = case.element, scheme = scheme })
    kt.advance(flows[i], { to = 1, step = 0.2 / 2 ^ i })
  end
  tap.at_least(order(vortex.distance(flows[1], flows[2]), vortex.distance(flows[2], flows[3])), 3.5,
    "S2O4's order in time on the vortex: " .. (case.element or case.flux or "quadrilateral"))
end

-- The kinetic rate has the error of the slopes. In the uniform expansion u = x / (1 + t) there is none, since the
-- reconstruction is exact. A boundary's exact state does not match the middle stage, which costs an order nearby.
local function expansion(x, y, _, t)
  local size = 1 + (t or 0)
  return { density = size ^ -2, velocity = { x / size, y / size }, pressure = size ^ -2.8 / 1.4 }
end
for _, flux in ipairs { "smooth", "full" } do
  local inner, whole = {}, {}
  for i, step in ipairs { 0.02, 0.01 } do
    local flow = kt.flow {
      mesh = kt.mesh.box { cells = { 20, 20 }, lower = { -3, -3 }, upper = { 3, 3 },
        sides = { xmin = "all", xmax = "all", ymin = "all", ymax = "all" } },
      freestream = { mach = 0 }, scheme = { flux = flux, reconstruction = "linear" },
      initial = expansion, boundaries = { all = { "fixed", state = expansion } },
    }
    kt.advance(flow, { to = 0.4, step = step })
    local wrong = flow:array "density" - 1.4 ^ -2
    whole[i], inner[i] = wrong:rms(), (wrong * (flow:array "x" ^ 2 + flow:array "y" ^ 2):below(1)):rms()
  end
  tap.at_least(order(inner[1], inner[2]), 3.5, "the kinetic rate's order in time with the " .. flux .. " solver")
  tap.at_least(order(whole[1], whole[2]), 2.8, "and with the boundary")
end

-- Sod's problem. The exact states follow from the pressure at which both waves give the same velocity.
local function behind_shock(p) return (p - 0.1) * math.sqrt(2 / (2.4 * 0.125) / (p + 0.1 / 6)) end
local low, high = 0.1, 1
for _ = 1, 60 do
  local p = (low + high) / 2
  if behind_shock(p) < 5 * math.sqrt(1.4) * (1 - p ^ (1 / 7)) then low = p else high = p end
end
local speed, left, right = behind_shock(low), low ^ (1 / 1.4), 0.125 * (60 * low + 1) / (10 * low + 6)
local tube = kt.run(tap.root .. "/cases/sod.lua")
local x, density = tube:array "x", tube:array "density"
local function largest(values, from, to) return (x:above(from) * x:below(to)):select(values, 0):max() end
for name, plateau in pairs {
  ["left density"] = { density / left, 0.52, 0.65 }, ["right density"] = { density / right, 0.72, 0.83 },
  velocity = { tube:array "velocity_x" / speed, 0.52, 0.83 }, pressure = { tube:array "pressure" / low, 0.52, 0.83 },
} do
  tap.at_most(largest((plateau[1] - 1):abs(), plateau[2], plateau[3]), 5e-3, "Sod's " .. name)
end
tap.at_most(math.max(largest(density - left, 0.55, 0.7), largest(right - density, 0.65, 0.8)) / (left - right), 0.02,
  "the overshoot at the contact")
tap.at_most(math.max(largest(density - right, 0.75, 1), 0.125 - density:min()) / (right - 0.125), 0.02, "at the shock")
tap.at_most(tube:array("velocity_x"):max() / speed - 1, 0.02, "and of the velocity")

-- Stokes' second problem: above a wall that moves as cos(w t), u = exp(-k y) cos(w t - k y) with k^2 = w / (2 nu).
for method, step in pairs { dual = 1, s2o4 = false } do
  local mach, omega, k = 0.05, 2 * math.pi / 100, math.sqrt(2 * math.pi / 100 / (2 * 0.005))
  local function exact(y, t) return mach * math.exp(-k * y) * math.cos(omega * t - k * y) end
  local flow = kt.flow {
    mesh = kt.mesh.box { cells = { 3, 32 }, upper = { 1, 3.2 } }, freestream = { mach = mach, reynolds = 10 },
    initial = function(_, y) return { density = 1, pressure = 1 / 1.4, velocity = { exact(y, 0), 0 } } end,
    boundaries = { xmin = "periodic", xmax = "periodic", ymax = "symmetry",
      ymin = { "wall", temperature = 1, velocity = function(_, _, _, t) return { exact(0, t), 0 } end } },
  }
  kt.advance(flow, { to = 125, method = method, step = step or nil })
  tap.near(flow:probe { 0.5, 0.35 }.velocity[1], exact(0.35, 125), 5e-3 * mach, "Stokes' layer by " .. method)
end

-- A turbulent Couette flow starts up at second order in time, in its model as in its velocity.
local runs = {}
for i = 1, 3 do
  local flow = kt.flow {
    mesh = kt.mesh.block { cells = { 3, 16 }, map = function(u, v) return u, (1 - math.cos(math.pi * v)) / 2 end },
    freestream = { mach = 0.2, reynolds = 2000 }, turbulence = "sa",
    initial = function(_, y) return { density = 1, pressure = 1 / 1.4, velocity = { 0.2 * y, 0 } } end,
    boundaries = { xmin = "periodic", xmax = "periodic", ymin = { "wall", temperature = 1 },
      ymax = { "wall", temperature = 1, velocity = { 0.2, 0 } } },
  }
  kt.advance(flow, { to = 80, method = "dual", step = 2 / 2 ^ i, tolerance = 1e-6 })
  runs[i] = { eddy_viscosity = flow:array("eddy_viscosity"):max(), velocity = flow:probe { 0.5, 0.2 }.velocity[1] }
end
for name in pairs(runs[1]) do
  tap.at_least(order(runs[1][name] - runs[2][name], runs[2][name] - runs[3][name]), 1.8, "the order of the " .. name)
end

tap.done()
