-- Transonic Euler flow round a NACA0012, with a strong shock above it and a weak one below.

local kt = require "kinetide"
return kt.run("airfoil_inviscid.lua", kt.params {
  mach = 0.8, alpha = 1.25, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "airfoil_transonic.vtu",
})
