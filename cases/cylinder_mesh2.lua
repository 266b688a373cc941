-- The Re 40 cylinder on the paper's Mesh II: 27,474 cells, the first 1/96 high.
-- The lift is what remains of the iteration's error, so the drop is deeper than usual.

local kt = require "kinetide"
return kt.run("cylinder.lua", kt.params {
  mach = 0.15, reynolds = 40,
  around = 241, radial = 114, first = 1 / 96, coarse = false,
  cycle = "default", drop = 1e-10, cycles = 500000, output = "cylinder_mesh2.vtu",
})
