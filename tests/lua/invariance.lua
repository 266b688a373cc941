-- The answer does not depend on the axes, the units, the numbering or the dimension of the mesh.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local STEPS = 8

--- With a jump, so that the non-linear weights have work to do.
local function start(x, y, z)
  local state = flows.wavy(x, y, z)
  state.pressure = state.pressure * (1.3 + 0.3 * flows.tanh(20 * (x + 0.4 * y - 0.7)))
  return state
end

local function boundaries_of(dimension)
  return {
    xmin = "inlet", xmax = "outlet", ymin = { "wall", temperature = 1.2 }, ymax = "farfield",
    zmin = dimension == 3 and "slip" or nil, zmax = dimension == 3 and "wall" or nil,
  }
end

local function stepped(mesh, scheme, changes)
  local settings = {
    mesh = mesh,
    freestream = { mach = 0.4, alpha = 5, reynolds = 300 },
    boundaries = boundaries_of(mesh:info().dimension),
    initial = start,
    scheme = scheme,
  }
  for key, value in pairs(changes or {}) do settings[key] = value end
  local flow = kt.flow(settings)
  for _ = 1, STEPS do flow:step() end
  return flow
end

local function scalar_difference(a, b)
  return flows.largest(2, function(k)
    local name = ({ "density", "energy" })[k]
    local mine, theirs = a:field(name), b:field(name)
    return flows.largest(#mine, function(i) return mine[i] - theirs[i] end)
  end)
end

--- A state that the same function sets is sampled at points that depend on the axes, so start from a uniform one.
local function check_rotation(label, mesh, scheme)
  local solid = mesh:info().dimension == 3
  local function turned(pitch, yaw)
    local turned_mesh = mesh:transform { rotate = pitch }
    if solid then turned_mesh = turned_mesh:transform { rotate = -yaw, axis = { 0, 1, 0 } } end
    local p, y = math.rad(pitch), math.rad(solid and yaw or 0)
    local stream = { math.cos(p) * math.cos(y), math.sin(p), math.cos(p) * math.sin(y) }
    return stepped(turned_mesh, scheme, {
      freestream = {
        mach = 0.4, reynolds = 300,
        alpha = math.deg(math.atan(stream[2], stream[1])), beta = math.deg(math.asin(stream[3])),
      },
      initial = { density = 1.5, velocity = { 0.8 * stream[1], 0.8 * stream[2], 0.8 * stream[3] }, pressure = 1.4 },
    })
  end
  local straight, rotated = turned(0, 0), turned(37, 21)
  tap.at_most(scalar_difference(straight, rotated) + math.abs(straight:forces().cd - rotated:forces().cd), 1e-10,
    label .. ": rotation")
end

local function shuffled(count)
  local order = {}
  for i = 1, count do table.insert(order, math.random(i), i) end
  return order
end

--- The mesh with its nodes and cells in another order, and the new place of each cell.
local function renumbered(mesh)
  local old = flows.tables_of(mesh)
  local node_place, cell_place = shuffled(#old.nodes), shuffled(#old.cells)
  local function relabel(item)
    if type(item) == "number" then return node_place[item] end
    local copy = {}
    for key, value in pairs(item) do copy[key] = relabel(value) end
    return copy
  end
  local new = { nodes = {}, cells = {}, boundaries = relabel(old.boundaries), dimension = old.dimension }
  for i, node in ipairs(old.nodes) do new.nodes[node_place[i]] = node end
  for i, cell in ipairs(old.cells) do new.cells[cell_place[i]] = relabel(cell) end
  return kt.mesh.new(new), function(i) return cell_place[i] end
end

local function check_units(label, mesh, scheme, reference)
  local flow = stepped(mesh:transform { scale = 1e-3 }, scheme, {
    reference = { length = 1e-3 },
    initial = function(x, y, z) return start(1e3 * x, 1e3 * y, 1e3 * z) end,
  })
  tap.at_most(flows.difference(reference, flow), 1e-10, label .. ": a mesh in millimetres")
end

math.randomseed(2)
for _, element in ipairs(flows.elements) do
  local mesh = flows.box(element, flows.dimension_of(element) == 2 and 8 or 4)
  for name, scheme in pairs(flows.schemes) do
    local label, reference = element .. ", " .. name, stepped(mesh, scheme)
    local other, place = renumbered(mesh)
    tap.at_most(flows.difference(reference, stepped(other, scheme), place), 1e-11, label .. ": renumbering")
    check_rotation(label, mesh, scheme)
    check_units(label, mesh, scheme, reference)
  end
end

-- Cells in the next layer join a cell's least-squares fit, so the two agree to the truncation error only.
for _, element in ipairs { "quadrilateral", "triangle" } do
  local mesh = kt.mesh.cylinder { around = 32, radial = 14, first = 0.08, radius = 6, element = element }
  local cells, freestream = mesh:info().cells, { mach = 0.3, reynolds = 10 }
  local boundaries = { wall = "wall", farfield = "farfield" }
  local plane = flows.converge(kt.flow { mesh = mesh, freestream = freestream, boundaries = boundaries }, 1e-5)
  local ends = element == "triangle" and "periodic" or "symmetry"
  boundaries.back, boundaries.front = ends, ends
  local solid = flows.converge(kt.flow {
    mesh = mesh:extrude { layers = 2, depth = 2 },
    freestream = freestream,
    boundaries = boundaries,
    reference = { area = 2 },
  }, 1e-5)
  local label, sideways = ("%ss extruded between %s ends: "):format(element, ends), solid:field "momentum_z"
  tap.within(solid:forces().cd, plane:forces().cd, 0.002, label .. "drag")
  tap.at_most(flows.difference(solid, plane, function(i) return (i - 1) % cells + 1 end), 0.003, label .. "every cell")
  tap.at_most(flows.largest(#sideways, function(i) return sideways[i] end), 1e-5, label .. "no flow along z")
end

tap.done()
