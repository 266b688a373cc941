-- Making a flow, and changing its conditions.

local api = require "kinetide.api"
local boundaries = require "kinetide.flow.boundaries"
local library = require "kinetide.native.library"
local native = require "kinetide.native.flow"
local native_mesh = require "kinetide.native.mesh"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local ranks = require "kinetide.parallel.ranks"
local sampling = require "kinetide.parallel.sampling"
local session = require "kinetide.session"
local text = require "kinetide.text"

local defaults = require("kinetide.native.conditions").default()
local chosen = "chosen from the flow conditions"

local groups = {
  { "freestream", "table", "The undisturbed flow.", required = true, options = {
    { "mach", "number", "The Mach number.", min = 0, max = 100, required = true },
    { "alpha", "number", "The angle of attack in degrees, from x towards the up axis.", default = 0 },
    { "beta", "number", "The sideslip in degrees; 3-D only.", default = 0 },
    { "reynolds", "number|false", "Per reference length; false for inviscid flow.", above = 0, default = false },
    { "up", "string", "The axis of lift at no incidence.", choices = { "y", "z" }, default = "y" },
  } },
  { "gas", "table", "A perfect gas.", default = {}, options = {
    { "gamma", "number", "The ratio of specific heats.", above = 1, max = 3, default = defaults.gas.gamma },
    { "prandtl", "number", "The Prandtl number.", above = 0, default = defaults.gas.prandtl },
    { "viscosity", "string", "How it varies with temperature.", choices = { "constant", "sutherland" },
      default = defaults.gas.viscosity },
    { "sutherland", "number", "Sutherland's constant over the free stream's temperature.", min = 0,
      default = defaults.gas.sutherland },
  } },
  { "reference", "table", "What the Reynolds number and the coefficients are based on.", default = {}, options = {
    { "length", "number", "In the mesh's units.", above = 0, default = defaults.reference.length },
    { "area", "number", "In 2-D, a length.", above = 0, default = defaults.reference.area },
    { "origin", "vector", "The point that moments are taken about.", default = defaults.reference.origin },
  } },
  { "scheme", "table", "The discretisation. What is chosen is printed.", default = {}, options = {
    { "flux", "string", "The gas-kinetic solver; shocks need the full one.",
      choices = { "auto", "smooth", "full" }, default = "auto" },
    { "reconstruction", "string", "Linear weights, or non-linear ones for shocks.",
      choices = { "auto", "linear", "weno" }, default = "auto" },
    { "variables", "string", "What the non-linear weights work on.",
      choices = { "auto", "conservative", "characteristic" }, default = "auto" },
    { "epsilon", "number", "Of the non-linear weights; a smaller one limits more.", above = 0, unset = chosen },
    { "cfl", "number", "Sets the time over which the flux is averaged.", above = 0, unset = chosen },
    { "entropy_damping", "number", "Of entropy jumps at faces; 0 gives the plain flux.", min = 0, unset = chosen },
    { "shear_damping", "number", "Of shear jumps at faces; 0 gives the plain flux.", min = 0, unset = chosen },
    { "collision_base", "number", "Time steps that the full flux adds to the collision time.", min = 0,
      unset = chosen },
    { "collision_jump", "number", "The same, per relative pressure jump.", min = 0, unset = chosen },
    { "viscous_damping", "number", "The weight of a viscous flux of the jump at each Gauss point.", min = 0,
      unset = chosen },
  } },
}

local initial_option = { "initial", "table|function", "The starting state, or a function of x, y, z that returns one.",
  options = boundaries.state, unset = "the free stream" }
local isa_option = { "isa", "string", "The instruction set of the kernels.",
  choices = { "best", "baseline", "avx2", "avx512" }, unset = "the environment's KINETIDE_ISA, or the best" }

--- The groups of options as the engine's binding reads them.
---@param settings table
---@return table
local function engine_conditions(settings)
  local stream = settings.freestream
  local freestream = options.merge(stream, { z_up = stream.up == "z", reynolds = stream.reynolds or 0 })
  return { freestream = freestream, gas = settings.gas, reference = settings.reference, scheme = settings.scheme }
end

--- Prints the scheme that the engine picked, unless that was the last one printed for this flow.
---@param flow userdata
local function announce_scheme(flow)
  local notes, scheme = object.notes(flow), native.describe(flow).conditions.scheme
  local line = ("scheme: %s flux, %s reconstruction"):format(scheme.flux, scheme.reconstruction)
  if scheme.reconstruction == "weno" then
    line = ("%s of %s variables with epsilon %g"):format(line, scheme.variables, scheme.epsilon)
  end
  line = ("%s, CFL %g"):format(line, scheme.cfl)
  if line ~= notes.announced then session.say(line) end
  notes.announced = line
end

---@param flow userdata
local function announce(flow)
  local notes = object.notes(flow)
  local mesh, stream = native_mesh.describe(notes.mesh), notes.settings.freestream
  local workers = (ranks.count > 1 and ranks.count .. " ranks of " or "") .. text.count(library.threads(), "thread")
  session.say(("flow: %d-D, %s, Mach %g, alpha %g, %s; %s, %s"):format(mesh.dimension, text.count(mesh.cells, "cell"),
    stream.mach, stream.alpha, stream.reynolds and ("Re %g"):format(stream.reynolds) or "inviscid",
    native.describe(flow).isa, workers))
  announce_scheme(flow)
end

---@param flow userdata
---@param state table|function|nil
---@param owner string
local function initialise(flow, state, owner)
  local at = type(state) == "table" and function() return state end
    or state and boundaries.guard(initial_option, state, owner, "initial")
  sampling.run(function(watch) native.initialise(flow, at and watch(at, { density = 1, pressure = 1 })) end)
end

--- The conditions of the boundaries, with their functions as sampling.run wants them.
---@param conditions table[]
---@param watch function
---@return table[]
local function watched(conditions, watch)
  local list = {}
  for i, condition in ipairs(conditions) do
    list[i] = condition.at and options.merge(condition, { at = watch(condition.at, {}) }) or condition
  end
  return list
end

---@param given string?
---@return string
local function choose_isa(given)
  local variable = os.getenv("KINETIDE_ISA") or ""
  local isa = given or variable ~= "" and options.check(isa_option, variable, "kt.flow", "KINETIDE_ISA") or "best"
  if not library.isa(isa) then options.fail("kt.flow: this processor lacks the instruction set '%s'", isa) end
  return isa
end

---@param mesh userdata a handle for the flow to keep
---@param conditions table[] of the boundaries
---@param settings table
---@param isa string
---@return userdata
local function create(mesh, conditions, settings, isa)
  local flow = sampling.run(function(watch)
    return native.create(mesh, engine_conditions(settings), watched(conditions, watch), isa)
  end)
  local notes = object.notes(flow)
  notes.mesh, notes.boundaries, notes.settings = mesh, conditions, settings
  return flow
end

api.define("kt.flow", {
  help = "A flow on a mesh, ready to be solved.",
  notes = "The free stream has density 1, speed of sound 1, temperature 1 and pressure 1/gamma.",
  options = options.join({
    { "mesh", "mesh|string", "A mesh, or the path of one.", required = true },
    { "boundaries", "table", "A condition for every boundary; see `boundary`.", default = {} },
  }, groups, { initial_option, isa_option }),
  returns = { "kt.Flow", "the flow" },
  example = 'local flow = kt.flow {\n  mesh = kt.mesh.cylinder {},\n  freestream = { mach = 0.15, reynolds = 40 },\n'
    .. '  boundaries = { wall = "wall", farfield = "farfield" },\n}',
}, function(o)
  session.check_signal()
  -- The flow has a handle of its own on the mesh, so the script may close the one that it gave.
  local mesh = type(o.mesh) == "string" and api.kt.mesh.read(o.mesh) or native_mesh.share(o.mesh)
  local flow = create(mesh, boundaries.resolve(mesh, o.boundaries, "kt.flow"), o, choose_isa(o.isa))
  object.notes(flow).initial = o.initial
  if o.initial then initialise(flow, o.initial, "kt.flow") end
  announce(flow)
  return flow
end)

local changes = { { "boundaries", "table", "New conditions for some of the boundaries.", default = {} } }
for _, group in ipairs(groups) do changes[#changes + 1] = { group[1], "table", "Any of its options in `kt.flow`." } end

api.define("flow:set", {
  help = "Changes the given conditions, and keeps the solution as the next start.",
  notes = "The drop of the next solve is measured from the same peak residual as before, scaled down with the Mach "
    .. "number, so a warm start is held to the same accuracy as a cold one.",
  options = changes,
  example = "flow:set { freestream = { alpha = 4 } }",
}, function(flow, o)
  local notes, settings = object.notes(flow), {}
  for _, group in ipairs(groups) do
    local name = group[1]
    settings[name] = options.check(group, options.merge(notes.settings[name], o[name]), "flow:set", name)
  end
  local conditions = boundaries.resolve(notes.mesh, o.boundaries, "flow:set", notes.boundaries)
  local before, old_mach, mach = native.progress(flow), notes.settings.freestream.mach, settings.freestream.mach
  sampling.run(function(watch) native.set_conditions(flow, engine_conditions(settings), watched(conditions, watch)) end)
  notes.settings, notes.boundaries, notes.result = settings, conditions, nil
  local scale = mach < old_mach and mach / old_mach or 1
  native.set_progress(flow, {
    peak_mass = scale * before.peak_mass,
    peak_momentum = scale * before.peak_momentum,
    peak_energy = scale * before.peak_energy,
  })
  announce_scheme(flow)
end)

api.define("flow:reset", {
  help = "Starts the solution and its count of cycles afresh.",
  arguments = { options.merge(initial_option, { optional = true, unset = "the one that `kt.flow` was given" }) },
}, function(flow, state)
  local notes = object.notes(flow)
  initialise(flow, state or notes.initial, "flow:reset")
  notes.is_loaded, notes.result = false, nil
  announce_scheme(flow)
end)

api.define("flow:info", {
  help = "The flow's conditions, with the scheme as it was chosen.",
  returns = { "kt.FlowInfo", "a table" },
  fields = {
    { "freestream", "table", "As in `kt.flow`." },
    { "gas", "table", "As in `kt.flow`." },
    { "reference", "table", "As in `kt.flow`." },
    { "scheme", "table", "As in `kt.flow`, with every choice made." },
    { "boundaries", "table", "The condition of each boundary, by name." },
    { "peak_mach", "number", "The highest Mach number that the conditions lead one to expect." },
    { "isa", "string", "The instruction set in use." },
    { "evaluations", "integer", "Of the high-order residual, since the flow was made." },
    { "bytes", "integer", "An estimate of the memory that it holds; on several ranks, on this one." },
    { "largest_part", "table", "The most `cells`, `halo_cells` and `peers` that a rank has." },
  },
}, function(flow)
  local notes, described = object.notes(flow), native.describe(flow)
  local info = options.merge(described, described.conditions)
  info.conditions, info.freestream, info.boundaries = nil, options.merge(notes.settings.freestream), {}
  info.freestream.reynolds = info.freestream.reynolds or nil
  for i, condition in ipairs(notes.boundaries) do
    local given = condition.given
    info.boundaries[native_mesh.boundary(notes.mesh, i).name] = type(given) == "table" and options.merge(given) or given
  end
  return info
end)

api.define("flow:mesh", {
  help = "The mesh that the flow is on.",
  returns = { "kt.Mesh", "the mesh" },
}, function(flow) return native_mesh.share(object.notes(flow).mesh) end)

api.closable "flow"

--- Takes note of a flow as it stands. The result makes a copy of it, on the ranks that are then in use.
---@param flow userdata
---@return fun(): userdata
local function replicate(flow)
  local notes, progress, isa = object.notes(flow), native.progress(flow), native.describe(flow).isa
  local solution = (progress.cycles > 0 or notes.is_loaded) and native.get_solution(flow)
  return function()
    local copy = create(native_mesh.share(notes.mesh), notes.boundaries, notes.settings, isa)
    local own = object.notes(copy)
    own.initial, own.is_loaded = notes.initial, notes.is_loaded
    if notes.initial then initialise(copy, notes.initial, "kt.flow") end
    if solution then native.set_solution(copy, solution) end
    native.set_progress(copy, progress)
    return copy
  end
end

return { replicate = replicate }
