-- The Re 40 cylinder on the paper's Mesh I: 4,725 cells, the first 1/20 high.

local kt = require "kinetide"
return kt.run("cylinder.lua", kt.params {
  mach = 0.15, reynolds = 40,
  around = 75, radial = 63, first = 1 / 20, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "cylinder_mesh1.vtu",
})
