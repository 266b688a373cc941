-- Meshes that others wrote, with default settings, against the figures of other solvers or of theory.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local function on(name, boundaries, check)
  local path = tap.shared("meshes/" .. name)
  if not path then return end
  check(function(freestream, reference)
    local flow = kt.flow { mesh = path, freestream = freestream, boundaries = boundaries, reference = reference }
    return flows.converge(flow)
  end)
end

on("naca0012_2d_euler.su2", { airfoil = "wall", farfield = "farfield" }, function(solve)
  local forces = solve { mach = 0.5, alpha = 2 }:forces()
  tap.within(forces.cl, 0.2793, 0.01, "subsonic airfoil: Cl as SU2 gives it")
  tap.near(forces.cd, 0, 4e-4, "subsonic airfoil: Cd")
  forces = solve { mach = 0.8, alpha = 1.25 }:forces()
  tap.within(forces.cl, 0.3285, 0.03, "transonic airfoil: Cl as SU2 gives it")
  tap.within(forces.cd, 0.02148, 0.03, "transonic airfoil: Cd as SU2 gives it")
end)

on("naca0012_2d_laminar_22_ascii.msh", { tag2 = "wall", tag4 = "farfield" }, function(solve)
  tap.within(solve { mach = 0.5, reynolds = 5000 }:forces().cd, 0.0564, 0.01, "laminar airfoil: Cd as in FVENS")
  tap.within(solve { mach = 0.8, alpha = 10, reynolds = 500 }:forces().cd, 0.275, 0.03, "separated airfoil: Cd")
end)

local ramp = { inlet = "fixed", outlet = "outflow", lower = "wall", upper = "slip" }
on("wedge2d_pointwise_hdf5.cgns", ramp, function(solve)
  tap.within(1.4 * solve { mach = 2 }:probe { 1.4, 0.36 }.pressure, 1.7066, 0.005, "wedge: pressure ratio")
end)

local plate = { inlet = "inlet", outlet = "outlet", farfield = "outlet", symmetry = "symmetry", wall = "wall" }
on("flatplate2d_laminar.su2", plate, function(solve)
  local length, reynolds = 0.3048, 1301233.166
  local flow = solve({ mach = 0.2, reynolds = reynolds }, { length = length, area = length })
  local wall = flow:surface "wall"
  tap.within(flow:forces().cd, 1.328 / math.sqrt(reynolds), 0.02, "flat plate: Blasius' drag")
  tap.at_most(flows.largest(#wall.x, function(i)
    local x = wall.x[i] / length
    return x > 0.05 and wall.cf[i] * math.sqrt(reynolds * x) / 0.664 - 1 or 0
  end), 0.02, "flat plate: Blasius' Cf")
end)

on("wing717_struct5_adf.cgns", { Sym = "symmetry", Far = "farfield", wall = "wall" }, function(solve)
  local flow = solve { mach = 0.5, alpha = 2 }
  local total = flow:array "pressure" * (1 + 0.2 * flow:array "mach" ^ 2) ^ 3.5
  tap.at_most(total:max() * 1.4 / 1.05 ^ 3.5, 1.1, "a coarse winglet: the total pressure hardly rises")
end)

tap.done()
