-- Every cycle and every kind of cell works on several ranks.
local kt = require "kinetide"
local tap, mpi = kt.run "../mpi.lua"
local flows = kt.run "../flows.lua"

local function difference(a, b) return flows.largest(#a, function(i) return a[i] - b[i] end) end

-- An explicit step does not depend on the order of the cells, so each cell must agree to rounding.
local steps = [[
local answers = {}
for _, element in ipairs(flows.elements) do
  for name, scheme in pairs(flows.schemes) do
    local mesh = flows.box(element, flows.dimension_of(element) == 2 and 12 or 6)
    local boundaries = flows.everywhere(mesh, "farfield")
    boundaries.xmin, boundaries.xmax = "periodic", "periodic"
    boundaries.ymin = { "wall", temperature = function(x) return 1 + 0.1 * x end }
    local flow <close> = kt.flow { mesh = mesh, freestream = { mach = 0.3, reynolds = 200 }, boundaries = boundaries,
      initial = flows.wavy, scheme = scheme }
    assert(kt.parallel.count() == 1 or flow:info().largest_part.halo_cells > 0)
    local r = flows.run(flow, "explicit", 2):residuals()
    answers[element .. ", " .. name] = { r.mass, r.momentum, r.energy, flow:forces().cd,
      flow:probe { 0.5, 0.3, 0.4 }.mach, table.unpack(table.move(flow:field "energy", 1, mesh:info().cells, 1, {})) }
  end
end
return answers]]
local alone, together = mpi.value(0, steps), mpi.value(3, steps)
for _, name in ipairs(require("kinetide.text").keys(alone)) do
  tap.at_most(difference(alone[name], together[name]), 1e-12, "two explicit steps on " .. name)
end

local solves = mpi.cylinder .. [[
local function descend(level)
  level:smooth()
  local coarse = level:restrict()
  if not coarse then return end
  descend(coarse)
  level:prolong()
  level:smooth()
end
local function own(flow)
  flow:linearise { cfl = 50 }
  descend(flow:pose())
  flow:correct()
end
local drags = {}
for name, cycle in pairs { fast = "fast", pmultigrid = "pmultigrid", own = own } do
  drags[name] = flows.converge(cylinder(), 1e-11, cycle):forces().cd
end
drags.tiny = flows.converge(cylinder { mesh = kt.mesh.cylinder { around = 8, radial = 4, first = 0.3, radius = 5 } },
  1e-11):forces().cd
return drags]]
alone, together = mpi.value(0, solves), mpi.value(4, solves)
for _, name in ipairs { "fast", "pmultigrid", "own" } do
  tap.near(together[name], alone[name], 1e-9, "the drag by the cycle " .. name)
end
tap.equal(together.tiny, alone.tiny, "a mesh too small to divide is solved whole")

local threads = mpi.cylinder .. [[
local function bits(count)
  kt.threads(count)
  return flows.run(cylinder { mesh = kt.mesh.cylinder { around = 128, radial = 72 } }, "fast", 3):solution()
end
return bits(1) == bits(2)]]
tap.ok(mpi.value(2, threads), "the threads within the ranks change no bit")

tap.done()
