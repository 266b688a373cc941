-- What only saves time or memory gives the result of the long way.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local function bent(u, v, w) return u + 0.3 * v * v, v + 0.1 * math.sin(2 * u) + 0.2 * w, w - 0.15 * u * v end

local function flow_on(mesh, settings)
  settings.mesh, settings.boundaries = mesh, flows.everywhere(mesh, "farfield")
  if settings.initial == nil then settings.initial = flows.wavy end
  settings.initial = settings.initial or nil
  return kt.flow(settings)
end

--- How far apart the two are after one explicit step, over how far that has moved the first.
local function disagreement(a, b)
  local function largest_gap(first, second)
    return flows.largest(#first // 8, function(i)
      return string.unpack("d", first, 8 * i - 7) - string.unpack("d", second, 8 * i - 7)
    end)
  end
  local before = a:solution()
  a:step { cfl = 0.4 }
  b:step { cfl = 0.4 }
  return largest_gap(a:solution(), b:solution()) / largest_gap(a:solution(), before)
end

for _, element in ipairs { "quadrilateral", "triangle", "hexahedron", "prism", "tetrahedron", "polyhedron" } do
  local mesh <close> = flows.box(element, 4, bent)

  for _, flux in ipairs { "smooth", "full" } do
    local function brief(instant_faces)
      return flow_on(mesh, { freestream = { mach = 0.6 },
        scheme = { flux = flux, reconstruction = "weno", cfl = 1e-13, rules = { instant_faces = instant_faces } } })
    end
    tap.at_most(disagreement(brief(false), brief(1e-6)), 1e-11,
      ("%s: the flux of an instant is the %s solver's limit"):format(element, flux))
  end

  local function viscous(rules, source)
    return flow_on(mesh, { freestream = { mach = 0.3, reynolds = 50 }, scheme = { rules = rules }, source = source })
  end
  tap.at_most(disagreement(viscous {}, viscous({}, { energy = 1e-200 })), 1e-12,
    element .. ": slopes from the polynomials, against those that a source needs on each side")

  local rounding = disagreement(viscous {}, viscous { lean_storage = 2 })
  tap.ok(rounding > 0 and rounding < 1e-5, element .. ": lean storage only rounds", tostring(rounding))
  local stream <close> = flow_on(mesh, { freestream = { mach = 0.5, alpha = 20 }, initial = false,
    scheme = { rules = { lean_storage = 2 } } })
  tap.at_most(stream:residuals().momentum, 1e-14, element .. ": it keeps a uniform stream")
end

do
  local mesh <close> = flows.box("hexahedron", 4, function(u, v, w) return u + 1e-3 * w, v, 1e-3 * w + 0.5 * u end)
  local function thin(lean_storage)
    return flow_on(mesh, { freestream = { mach = 0.3, reynolds = 50 },
      scheme = { rules = { lean_storage = lean_storage } } })
  end
  tap.equal(disagreement(thin(false), thin(2)), 0, "thin cells keep all their digits")
end

local function cylinder(rules)
  return kt.flow {
    mesh = kt.mesh.cylinder { around = 48, radial = 24, first = 0.02 }, freestream = { mach = 0.3, reynolds = 40 },
    boundaries = { wall = "wall", farfield = "farfield" }, scheme = { rules = rules },
  }
end

tap.within(flows.converge(cylinder { lean_storage = 2 }, 1e-11):forces().cd,
  flows.converge(cylinder(), 1e-11):forces().cd, 1e-8, "a lean flow converges as deep, to the same drag")

do
  local flow <close> = cylinder()
  local uniform, start = flow:snapshot(), flow:solution()
  flows.run(flow, "fast", 3)
  uniform:restore()
  tap.ok(flow:solution() == start, "a snapshot of a uniform flow comes back whole")
end

do
  local function accelerated(probes)
    local flow <close> = cylinder()
    local anderson = flow:anderson()
    flow:linearise { cfl = 20 }
    for _ = 1, 5 do
      flow:set_rhs():multigrid()
      anderson:begin()
      if probes then flow:probe { 1, 1 } end
      flow:correct()
      anderson:mix()
    end
    anderson:begin() -- and the flow is closed first
    return flow:solution()
  end
  tap.ok(accelerated(true) == accelerated(false), "an accelerator keeps its start when its room is needed")
  collectgarbage()
end

tap.done()
