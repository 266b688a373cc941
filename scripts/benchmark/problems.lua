-- The flows of the robustness sweep, as arguments of kt.flow. A mesh is a function that makes it.

local kt = require "kinetide"
local data = kt.run "data.lua"
local root = debug.getinfo(1, "S").source:match("^@(.-)[^/]*$") .. "../../"

local problems = {}

--- Adds one problem for each { mach, alpha, reynolds }, which is marked `unsteady` if the real flow sheds vortices.
---@param name string
---@param settings table the rest of kt.flow's options
---@param streams table[]
local function add(name, settings, streams)
  for _, stream in ipairs(streams) do
    local mach, alpha, reynolds = table.unpack(stream)
    local problem = { freestream = { mach = mach, alpha = alpha, reynolds = reynolds } }
    for key, value in pairs(settings) do problem[key] = value end
    local label = ("%s/Ma%g/%gdeg/%s"):format(name, mach, alpha, reynolds and ("Re%g"):format(reynolds) or "Euler")
    problems[#problems + 1] = { label = label, settings = problem, unsteady = stream.unsteady }
  end
end

---@param path string from the root of the checkout
---@return fun(): userdata
local function file(path)
  return function() return kt.mesh.read(root .. path) end
end

---@param name string
---@return fun(): userdata?, string?
local function public(name) return data.mesh("meshes/" .. name) end

---@param generator string
---@param options table
---@return fun(): userdata
local function made(generator, options)
  return function() return kt.mesh[generator](options) end
end

--- The front half of a cylinder, inside an ellipse that holds its bow shock from Mach 3 on.
---@param element string
---@param crowding number how much the cells crowd at the wall
---@return fun(): userdata
local function forebody(element, crowding)
  return made("block", {
    cells = { 80, 50 }, element = element, jitter = element == "triangle" and 0.15 or 0,
    sides = { xmin = "outflow", xmax = "outflow", ymin = "wall", ymax = "inflow" },
    map = function(u, v)
      local angle, out = math.pi * (u - 0.5), (math.exp(crowding * v) - 1) / (math.exp(crowding) - 1)
      return -(0.5 + 0.55 * out) * math.cos(angle), (0.5 + 1.5 * out) * math.sin(angle)
    end,
  })
end

---@param element string
---@return fun(): userdata
local function ramp(element)
  local solid = element == "tetrahedron"
  return made("block", {
    cells = solid and { 18, 12, 4 } or { 60, 40 }, element = element, jitter = element == "quadrilateral" and 0 or 0.15,
    sides = { xmin = "inflow", xmax = "outflow", ymin = "wall", ymax = "wall", zmin = "wall", zmax = "wall" },
    map = function(u, v, w) return 1.5 * u, v + (1 - v) * 0.25 * math.max(1.5 * u - 0.5, 0), solid and w / 3 or nil end,
  })
end

local body = { wall = "wall", farfield = "farfield" }
local airfoil = { airfoil = "wall", farfield = "farfield" }
local duct = { inflow = "fixed", wall = "wall", outflow = "outflow" }
local ball = { area = math.pi / 4 }

add("cylinder", { mesh = made("cylinder", {}), boundaries = body },
  { { 0.05, 0, 20 }, { 0.15, 0, 40 }, { 0.3, 10, 1 }, { 0.7, 0, 30 } })
add("cylinder-near", { mesh = made("cylinder", { radial = 50, first = 0.02, radius = 6 }), boundaries = body },
  { { 1.5, 0, 100 }, { 3, 0, 300 }, { 6, 0, 300 } })
add("cylinder-triangles", { mesh = made("cylinder", { around = 80, radial = 40, first = 0.03, element = "triangle" }),
  boundaries = body }, { { 0.05, 5, 10 }, { 0.2, 0, 40 }, { 2, 0, 100 } })
add("forebody", { mesh = forebody("quadrilateral", 0.01), boundaries = duct }, { { 3, 0 }, { 5, 0 }, { 6, 10 } })
add("forebody-triangles", { mesh = forebody("triangle", 0.01), boundaries = duct }, { { 3, 5 }, { 6, 0 } })
add("forebody-cold", { mesh = forebody("quadrilateral", 3.5), gas = { viscosity = "sutherland" },
  boundaries = { inflow = "fixed", wall = { "wall", temperature = 2 }, outflow = "outflow" } },
  { { 4, 0, 2000 }, { 6, 0, 1e4 } })
add("ramp", { mesh = ramp "quadrilateral", boundaries = duct }, { { 2, 0 }, { 6, 0 } })
add("ramp-triangles", { mesh = ramp "triangle", boundaries = duct }, { { 2.5, 0 }, { 5, 0 } })
add("ramp-tetrahedra", { mesh = ramp "tetrahedron", boundaries = duct }, { { 3, 0 } })
add("airfoil", { mesh = file "cases/meshes/airfoil_inviscid.msh", boundaries = airfoil },
  { { 0.05, 3 }, { 0.3, 10 }, { 0.63, 2 }, { 0.8, 1.25 }, { 0.95, 0 }, { 1.2, 7 }, { 3, 10 } })
add("airfoil-hybrid", { mesh = file "cases/meshes/airfoil_viscous.msh", boundaries = airfoil },
  { { 0.1, 4, 1000 }, { 0.5, 0, 5000 }, { 0.8, 10, 500 }, { 2, 10, 1000 } })
add("dual-airfoils", { mesh = file "cases/meshes/dual_airfoils.msh",
  boundaries = { lower = "wall", upper = "wall", farfield = "farfield" } }, { { 0.8, 10, 500 }, { 0.2, 0, 200 } })
for element, streams in pairs {
  hexahedron = { { 0.05, 0, 50 }, { 0.2535, 0, 118 }, { 0.3, 0 }, { 1.2, 0, 300 }, { 2, 10, 300 }, { 5, 0, 200 } },
  prism = { { 0.5, 10, 100 } },
  tetrahedron = { { 0.2535, 0, 118 }, { 2, 0, 100 } },
} do
  local edge, radial = element == "hexahedron" and 8 or 6, element == "tetrahedron" and 16 or 20
  add("sphere-" .. element, { boundaries = body, reference = ball,
    mesh = made("sphere", { edge = edge, radial = radial, first = 0.04, radius = 12, element = element }) }, streams)
end

-- Wall cells of an aspect ratio of a few hundred, on a wall that bends by many times their thickness.
for _, element in ipairs { "quadrilateral", "triangle" } do
  add("layer-" .. element, { boundaries = body,
    mesh = made("cylinder", { around = 64, radial = 48, first = 2e-4, radius = 20, element = element }) },
    { { 0.3, 0, 40 }, { 2, 5, 200 } })
end
for _, element in ipairs { "hexahedron", "prism", "tetrahedron" } do
  add("layer-" .. element, { boundaries = body, reference = ball,
    mesh = made("sphere", { edge = 5, radial = 32, first = 4e-4, radius = 12, element = element }) },
    { { 0.3, 0, 150 } })
end

add("slow-cylinder", { mesh = made("cylinder", { around = 60, radial = 28, first = 0.04 }), boundaries = body },
  { { 0.001, 0, 20 }, { 0.003, 20, 0.1 } })
add("slow-sphere", { mesh = made("sphere", { edge = 6, radial = 14, first = 0.05 }), boundaries = body,
  reference = ball }, { { 0.002, 0, 50 } })
add("slow-airfoil", { mesh = file "cases/meshes/airfoil_inviscid_coarse.msh", boundaries = airfoil }, { { 0.001, 6 } })

-- Boundary-layer meshes: with no viscosity to steady their thin cells, and with the turbulence that they are made for.
local cambered = made("airfoil", { naca = "2412", reynolds = 3e6, around = 96 })
local channel = { bump = "wall", inlet = "inlet", outlet = "outlet", upper = "symmetry", lower_upstream = "symmetry",
  lower_downstream = "symmetry" }
add("thin-airfoil", { mesh = cambered, boundaries = body }, { { 0.2, 4 }, { 0.75, 1 } })
add("coarse-airfoil", { mesh = made("airfoil", { naca = "2412", around = 32, first = 2e-6 }), boundaries = body },
  { { 0.75, 2 } })
add("thin-bump", { mesh = made("bump", { along = 40 }), boundaries = channel }, { { 0.3, 0 } })
add("turbulent-airfoil", { mesh = cambered, boundaries = body, turbulence = "sa" },
  { { 0.02, 4, 3e6 }, { 0.2, 10, 3e6 }, { 0.72, 1, 3e6 } })
add("turbulent-bump", { mesh = made("bump", { along = 40 }), boundaries = channel, turbulence = "sa" },
  { { 0.2, 0, 3e6 } })

add("turbulent-swept-bump", { mesh = made("bump", { along = 20, dimension = 3 }), turbulence = "sa",
  boundaries = { bump = "wall", inlet = "inlet", outlet = "outlet", upper = "symmetry", lower_upstream = "symmetry",
    lower_downstream = "symmetry", front = "symmetry", back = "symmetry" } }, { { 0.2, 0, 3e6 } })

-- A nozzle that is subsonic, holds a shock, and is supersonic at its exit.
for _, element in ipairs { "quadrilateral", "triangle" } do
  local mesh = made("block", { cells = { 60, 8 }, element = element,
    map = function(u, v) return 10 * u - 5, 0.25 * v * (1 + 0.04 * (10 * u - 5) ^ 2) end })
  for _, back in ipairs { 0.97, 0.7, 0.2 } do
    add(("nozzle-%s-%g"):format(element, back), { mesh = mesh, boundaries = { ymin = "symmetry", ymax = "wall",
      xmin = { "inlet", total_pressure = 1 / 1.4, total_temperature = 1 }, xmax = { "outlet", pressure = back / 1.4 } },
    }, { { 0.1, 0 } })
  end
end

add("public-naca", { mesh = public "naca0012_2d_euler.su2", boundaries = airfoil }, {
  { 0.1, 5 }, { 0.3, 10 }, { 0.5, 2 }, { 0.55, 8 }, { 0.7, 4 }, { 0.8, 1.25 }, { 0.85, 1 }, { 1.2, 0 }, { 2, 5 },
  { 5, 10 },
})
add("public-laminar", { mesh = public "naca0012_2d_laminar_22_ascii.msh",
  boundaries = { tag2 = "wall", tag4 = "farfield" } },
  { { 0.1, 5, 500 }, { 0.5, 0, 5000 }, { 0.5, 2, 2000 }, { 0.8, 10, 500 }, { 0.85, 0, 2000 }, { 2, 10, 106 } })
add("public-plate", { mesh = public "flatplate2d_laminar.su2", reference = { length = 0.3048, area = 0.3048 },
  boundaries = { inlet = "inlet", outlet = "outlet", farfield = "outlet", symmetry = "symmetry", wall = "wall" } },
  { { 0.2, 0, 1301233.166 }, { 0.05, 0, 1e5 } })
add("public-channel", { mesh = public "bump2d_euler.su2",
  boundaries = { inlet = "inlet", outlet = "outlet", lower_wall = "wall", upper_wall = "wall" } }, { { 0.1, 0 } })
add("public-wedge", { mesh = public "wedge2d_pointwise_hdf5.cgns",
  boundaries = { inlet = "fixed", outlet = "outflow", lower = "wall", upper = "slip" } }, { { 2, 0 }, { 4, 0 } })
add("public-cylinder", { mesh = public "cylinder2d_pyfr_order2_22_ascii.msh",
  boundaries = { inlet = "farfield", outlet = "outlet", wall = "wall" } },
  { { 0.2, 0, 40 }, { 0.2, 0, 200, unsteady = true } })
add("public-naca-3d", { mesh = public "naca0012_3d_mixed_adf.cgns", reference = { length = 1000, area = 5e4 },
  boundaries = { BC_inflow = "farfield", BC_outflow = "farfield", BC_wall = "wall", BC_zminus = "symmetry",
    BC_zplus = "symmetry" } }, { { 0.4, 8, 5000 }, { 0.4, 8, 500 } })
add("public-slice", { mesh = public "sphere3d_slice_laminar.su2", reference = { length = 2, area = math.pi / 40 },
  boundaries = { symmetry_left = "symmetry", symmetry_right = "symmetry", farfield = "farfield", wall = "wall" } },
  { { 0.2, 0, 100 } })
add("public-bump", { mesh = public "bump2d_pointwise_i8_adf.cgns", boundaries = { bump = "wall", inlet = "inlet",
  outlet = "outlet", upper = "symmetry", lower_upstream = "symmetry", lower_downstream = "symmetry" } },
  { { 0.2, 0, 1e4 } })
add("public-wing", { mesh = public "wing717_struct5_adf.cgns", reference = { length = 3, area = 40 },
  boundaries = { wall = "wall", Far = "farfield", Sym = "symmetry" } }, { { 0.5, 2, 1000 } })
add("public-sphere", { mesh = public "sphere3d_3zones_mixed_adf.cgns", reference = { length = 1000, area = 785398 },
  boundaries = { BC_sphere = "wall", BC_inflow = "farfield", BC_outflow = "farfield", BC_mantel = "farfield" } },
  { { 0.3, 0, 100 } })
add("public-bend", { mesh = public "bend3d_mixed_adf.cgns",
  boundaries = { INLET = "inlet", OUTLET = "outlet", SYMMETRY = "symmetry", WALL1 = "wall", WALL2 = "wall" } },
  { { 0.3, 0, 100 } })
add("public-nozzle", { mesh = public "nozzle3d_struct12_hdf5.cgns", boundaries = { sym = "symmetry", wall = "wall",
  inflow = { "inlet", total_pressure = 3 }, outflow = "outlet" } }, { { 0.1, 0 } })

table.sort(problems, function(a, b) return a.label < b.label end)
return problems
