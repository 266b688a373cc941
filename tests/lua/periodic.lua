-- Periodic boundaries that are translates of each other only roughly, as mesh generators leave them.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local function periodic_flow(mesh, sides, initial)
  local boundaries = flows.everywhere(mesh, "fixed")
  for _, side in ipairs(sides) do boundaries[side] = "periodic" end
  return kt.flow { mesh = mesh, freestream = { mach = 0.5, alpha = 20 }, boundaries = boundaries, initial = initial }
end

local function stays_uniform(flow, name)
  local residuals = flow:residuals()
  tap.at_most(residuals.mass + residuals.momentum + residuals.energy, 1e-10, name .. ": a uniform flow's residual")
end

--- A box of 6 cells a side, whose nodes are off by up to that fraction of a cell.
local function rough(element, roughness, thickness)
  return kt.mesh.block {
    cells = { 6, 6, flows.dimension_of(element) == 3 and 6 or nil }, element = element,
    map = function(u, v, w)
      local function off(seed) return roughness / 6 * math.sin(seed + 17 * u + 29 * v + 43 * (w or 0)) end
      return u + off(1), (v + off(2)) * (thickness or 1), flows.dimension_of(element) == 3 and w + off(3) or nil
    end,
  }
end

local all = { "xmin", "xmax", "ymin", "ymax", "zmin", "zmax" }
stays_uniform(periodic_flow(rough("triangle", 0.004), { table.unpack(all, 1, 4) }), "triangles")
stays_uniform(periodic_flow(rough("hexahedron", 0.004), all), "hexahedra")
stays_uniform(periodic_flow(rough("prism", 0.002), { "zmin", "zmax" }), "prisms")
tap.raises(function() periodic_flow(rough("hexahedron", 0.1), all) end, "has no twin")

local mesh = rough("hexahedron", 0.004)
local flow = flows.run(periodic_flow(mesh, all, flows.wavy), "explicit", 2)
flow:save "rough.h5"
local again = periodic_flow(mesh, all)
tap.equal({ again:load "rough.h5", again:solution() == flow:solution() }, { false, true }, "a checkpoint loads exactly")

-- The faces of one end are 1e7 times as long as they are wide, and each must find its own twin.
local layers = kt.mesh.block { cells = { 1, 6, 3 }, map = function(u, v, w) return u, 1e-7 * v, w end }
local function sheared(_, y) return { density = 1 + 2e6 * y, velocity = { 0, 0, 0.3 }, pressure = 0.7 } end
flow = periodic_flow(layers, { "zmin", "zmax" }, sheared)
flow:set { boundaries = { xmin = "slip", xmax = "slip", ymin = "slip", ymax = "slip" } }
flow:step()
local density = flow:field "density"
tap.at_most(flows.largest(6, function(i) return density[i] - density[i + 12] end), 1e-12, "thin faces pair up in order")

local wedge = kt.mesh.block { cells = { 4, 4, 1 }, map = function(u, v, w)
  return u, (1 + v) * math.cos(0.01 * w), (1 + v) * math.sin(0.01 * w)
end }
tap.raises(function() periodic_flow(wedge, { "zmin", "zmax" }) end, "rotational periodicity is not supported")

local path = tap.shared "meshes/naca0012_3d_mixed_adf.cgns"
if path then stays_uniform(periodic_flow(kt.mesh.read(path), { "BC_zminus", "BC_zplus" }), "a wing's section") end

tap.done()
