-- Cells on which a compact fit is at its worst must neither make a flow unstable nor spoil it.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local function cycles_for(flow)
  local result = kt.solve(flow, { stop = { kt.stop.drop(1e-8), kt.stop.cycles(400) } })
  return result.converged and result.cycles or math.huge
end

do -- On the box's edges, the centroids round a tetrahedron lie nearly in one plane.
  local mesh = flows.box("tetrahedron", 4, function(u, v, w)
    return u + 0.2 * v * (1 - v), v + 0.3 * u * u + 0.1 * u * w, w + 0.2 * u * v
  end)
  local flow = kt.flow {
    mesh = mesh, freestream = { mach = 0.3, reynolds = 200 }, boundaries = flows.everywhere(mesh, "fixed"),
    initial = function(x, y, z) return flows.wavy(x / 2, y / 2, z / 2) end,
  }
  for label, wall in pairs { adiabatic = "wall", cold = { "wall", temperature = 0.7 } } do
    flow:set { boundaries = flows.everywhere(mesh, wall) }
    flow:reset()
    local start = flow:residuals().energy
    tap.at_most(flows.run(flow, "explicit", 500):residuals().energy, start / 3, label .. " tetrahedra calm down")
  end
end

do -- Gas of another entropy leaves through a far field at the far pressure, with no kink in its speed.
  local cold = { density = 2, velocity = { 0.3, 0 }, pressure = 1 / 1.4 }
  local flow = flows.converge(kt.flow {
    mesh = kt.mesh.box { cells = { 12, 2 } }, freestream = { mach = 0.3 },
    boundaries = { xmin = { "fixed", state = cold }, xmax = "farfield", ymin = "slip", ymax = "slip" },
  })
  tap.near(flow:probe { 0.9, 0.5 }.pressure, cold.pressure, 1e-6, "a cold stream leaves a far field undisturbed")
end

for _, cells in ipairs { { 24, 16 }, { 12, 8, 4 } } do
  local mesh = kt.mesh.block {
    cells = cells, jitter = 0.3, map = function(u, v, w) return 2 * u + 0.6 * math.abs(v - 0.5), v, w and w / 2 end,
  }
  local boundaries = flows.everywhere(mesh, "farfield")
  boundaries.ymin = "wall"
  local flow = kt.flow { mesh = mesh, freestream = { mach = 0.3, reynolds = 2000 }, boundaries = boundaries }
  tap.at_most(cycles_for(flow), 200, #cells .. "-D: cycles on a jittered block with a kink")
end

-- The wall bends away from a cell's plane by up to 400 times its thickness.
local drags = {}
for i, crowding in ipairs { 6, 12 } do
  local mesh = kt.mesh.block {
    cells = { 40, 6 * crowding },
    map = function(u, v)
      local x, up = 3 * u - 1, (math.exp(crowding * v) - 1) / (math.exp(crowding) - 1)
      return x, 2 * up + (1 - up) * 0.05 * math.exp(-12 * (x - 0.75) ^ 2)
    end,
  }
  local flow = kt.flow {
    mesh = mesh:split("ymin", function(x) return x < 0 and "ahead" or nil end),
    freestream = { mach = 0.3, reynolds = 1000 },
    boundaries = { xmin = "inlet", xmax = "outlet", ymax = "farfield", ymin = "wall", ahead = "symmetry" },
  }
  tap.at_most(cycles_for(flow), 300, "cycles on a bump with a crowding of " .. crowding)
  drags[i] = flow:forces().cd
end
tap.within(drags[2], drags[1], 0.03, "needlessly thin cells give the same drag")

-- Ripples across the thinnest cells must neither turn the non-linear weights' waves nor switch their sensor.
for _, around in ipairs { 32, 48 } do
  local flow = kt.flow {
    mesh = kt.mesh.airfoil { naca = "2412", around = around, first = 2e-6 },
    freestream = { mach = 0.75, alpha = 2 }, boundaries = { wall = "wall", farfield = "farfield" },
  }
  tap.at_most(cycles_for(flow), 150, "cycles for an inviscid shock on a boundary-layer mesh of " .. around)
end

-- Rows of needles bend by up to 12 of their widths from one to the next, and the wall begins along one.
for _, length in ipairs { 0.1, 0.05 } do
  local function shift(z) return 0.3 * math.sin(math.pi * z) ^ 4 end
  local mesh = kt.mesh.block {
    cells = { 10, 10, 8 }, map = function(u, v, w) return length * u + shift(w), (2 ^ (10 * v) - 1) / 5e4, w end,
  }
  local flow = kt.flow {
    mesh = mesh:split("ymin", function(x, _, z) return x - shift(z) < 0.3 * length and "ahead" or nil end),
    freestream = { mach = 0.2, reynolds = 1e6 }, turbulence = "sa",
    boundaries = { xmin = "farfield", xmax = "farfield", ymax = "farfield", ymin = "wall", ahead = "symmetry",
      zmin = "symmetry", zmax = "symmetry" },
  }
  tap.at_most(cycles_for(flow), 200, "cycles on bent rows of needles, of length " .. length)
end

--- How much random ripples on a gas at rest grow in a closed mesh.
local function growth_on(mesh, steps)
  local function ripple() return 1e-6 * (math.random() - 0.5) end
  math.randomseed(1)
  local flow = kt.flow {
    mesh = mesh, freestream = { mach = 0.3 }, boundaries = flows.everywhere(mesh, "wall"),
    initial = function()
      return { density = 1 + ripple(), velocity = { ripple(), ripple(), ripple() }, pressure = 1 / 1.4 + ripple() }
    end,
  }
  local start = flow:residuals().energy
  local result = kt.solve(flow, { cycle = "explicit", stop = kt.stop.cycles(steps) })
  return result.reason == "cycles" and flow:residuals().energy / start or math.huge
end

for _, first in ipairs { 5e-3, 1e-4 } do -- Partly and wholly unfolded.
  for _, element in ipairs { "triangle", "hexahedron", "prism", "tetrahedron" } do
    local shell = { radial = 4, first = first, radius = 0.5 + 5 * first, element = element }
    local is_flat = element == "triangle"
    shell[is_flat and "around" or "edge"] = is_flat and 24 or 4
    local mesh = (is_flat and kt.mesh.cylinder or kt.mesh.sphere)(shell)
    tap.at_most(growth_on(mesh, is_flat and 1500 or 150), 1, ("a curved layer of %s, %g thick"):format(element, first))
  end
end

do -- A swept edge, whose cells are long, narrow and thin, meets its plane of symmetry at an angle.
  local mesh = kt.mesh.block {
    cells = { 6, 4, 3 },
    map = function(u, v, w)
      local angle, radius = 3 * u, 0.01 + 2e-4 * v
      return radius * math.sin(angle) + w, radius * math.cos(angle), 3 * w
    end,
  }
  tap.at_most(growth_on(mesh, 300), 1, "needles on a swept edge")
end

do -- Some of these tetrahedra are nearly flat, as a mesher's are.
  local mesh = kt.mesh.block {
    cells = { 12, 6, 4 }, element = "tetrahedron", jitter = 0.3,
    map = function(u, v, w) return 2 * u, v + (1 - v) * 0.08 * math.exp(-30 * (u - 0.5) ^ 2), 0.7 * w end,
  }
  tap.at_most(growth_on(mesh, 400), 1, "irregular tetrahedra")
  local boundaries = flows.everywhere(mesh, "wall")
  boundaries.xmin, boundaries.xmax = "farfield", "farfield"
  for _, mach in ipairs { 0.3, 2 } do
    tap.at_most(cycles_for(kt.flow { mesh = mesh, freestream = { mach = mach }, boundaries = boundaries }), 150,
      "cycles on irregular tetrahedra at Mach " .. mach)
  end
end

for _, element in ipairs { "quadrilateral", "triangle" } do -- Wall cells far thinner than the mean free path.
  local function drag(first, radial)
    return flows.converge(kt.flow {
      mesh = kt.mesh.cylinder { around = 40, radial = radial, first = first, radius = 10, element = element },
      freestream = { mach = 1.5, reynolds = 100 }, boundaries = { wall = "wall", farfield = "farfield" },
    }):forces().cd
  end
  tap.within(drag(2e-4, 46), drag(1e-2, 28), 0.02, "a supersonic cylinder in needlessly thin cells: " .. element)
end

do
  local function drag(first, radial)
    return flows.converge(kt.flow {
      mesh = kt.mesh.sphere { edge = 4, radial = radial, first = first, radius = 6 },
      freestream = { mach = 0.3, reynolds = 50 }, boundaries = { wall = "wall", farfield = "farfield" },
    }):forces().cd
  end
  tap.within(drag(2e-4, 36), drag(2e-2, 18), 0.03, "a sphere in warped sheets has the drag of one in thick cells")
end

tap.done()
