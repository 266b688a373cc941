-- The laminar boundary layer on a flat plate of length 1, beside Blasius' solution.

local kt = require "kinetide"
local p = kt.params {
  mach = 0.2, reynolds = 1e5, coarse = false,
  cycle = "default", drop = 1e-8, cycles = 500000, output = "flat_plate.vtu",
}

-- A quarter of the columns lie ahead of the plate. The cells crowd at its edge and in its boundary layer.
local thickness = 5 / math.sqrt(p.reynolds)
local function crowd(s, strength) return (math.exp(strength * s) - 1) / (math.exp(strength) - 1) end
local mesh = kt.mesh.block {
  cells = p.coarse and { 48, 28 } or { 96, 56 },
  map = function(u, v)
    local x = u < 0.25 and -0.5 * crowd(1 - 4 * u, 4.5) or crowd((4 * u - 1) / 3, 4)
    return x, 40 * thickness * crowd(v, 6)
  end,
  sides = { xmin = "inlet", xmax = "outlet", ymin = "plate", ymax = "top" },
}

local flow = kt.flow {
  mesh = mesh:split("plate", function(x) return x < 0 and "ahead" or nil end),
  freestream = { mach = p.mach, reynolds = p.reynolds },
  boundaries = { inlet = "inlet", ahead = "symmetry", plate = "wall", top = "outlet", outlet = "outlet" },
}

local result = kt.solve(flow, {
  cycle = p.cycle,
  stop = { kt.stop.drop(p.drop), kt.stop.cycles(p.cycles) },
})
flow:write(p.output)

print(("Cd %.6f (Blasius %.6f)"):format(flow:forces().cd, 1.328 / math.sqrt(p.reynolds)))
local plate, worst = flow:surface "plate", 0
for i, x in ipairs(plate.x) do
  if x > 0.05 then worst = math.max(worst, math.abs(plate.cf[i] * math.sqrt(p.reynolds * x) / 0.664 - 1)) end
end
print(("Cf is within %.2f %% of Blasius' behind x = 0.05"):format(100 * worst))
return flow, result
