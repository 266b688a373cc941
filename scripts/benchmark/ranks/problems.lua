-- The flows that are compared on different numbers of ranks. `settings` takes "coarse" or "full", and gives the
-- options of kt.flow.

local kt = require "kinetide"
local meshes = debug.getinfo(1, "S").source:match("^@(.*)/[^/]*$") .. "/../../../cases/meshes/"

---@param name string
---@param size string
---@return userdata
local function shipped(name, size)
  return kt.mesh.read(meshes .. name .. (size == "coarse" and "_coarse.msh" or ".msh"))
end

local airfoil = { airfoil = "wall", farfield = "farfield" }

return {
  { name = "2-D hybrid", settings = function(size)
    return { mesh = shipped("airfoil_viscous", size), boundaries = airfoil,
      freestream = { mach = 0.5, alpha = 2, reynolds = 1000 } }
  end },
  { name = "3-D mixed", settings = function(size)
    return { mesh = shipped("airfoil_viscous", size):extrude { layers = 2, depth = 0.5 },
      boundaries = { airfoil = "wall", farfield = "farfield", back = "wall", front = "symmetry" },
      freestream = { mach = 0.5, alpha = 2, reynolds = 200 }, reference = { area = 0.5 } }
  end },
  { name = "warped layers", settings = function(size)
    return { mesh = kt.mesh.sphere { edge = size == "coarse" and 5 or 8, radial = 24, first = 1e-3, radius = 6 },
      boundaries = { wall = "wall", farfield = "farfield" }, freestream = { mach = 0.3, alpha = 5, reynolds = 50 } }
  end },
  { name = "periodic", settings = function(size)
    local n = size == "coarse" and 32 or 96
    return { boundaries = { xmin = "periodic", xmax = "periodic", ymin = "wall", ymax = { "fixed" } },
      freestream = { mach = 0.3, reynolds = 50 },
      mesh = kt.mesh.block { cells = { 2 * n, n }, jitter = 0.1,
        map = function(u, v) return 2 * u, v + 0.1 * (1 - v) * math.sin(2 * math.pi * u) end } }
  end },
  { name = "shocked", settings = function(size)
    return { mesh = shipped("airfoil_inviscid", size), boundaries = airfoil, freestream = { mach = 0.8, alpha = 1.25 } }
  end },
}
