-- Boundary conditions and states, from a script's words to the engine's tables.

local api = require "kinetide.api"
local checks = require "kinetide.checks"
local guess = require "kinetide.mesh.guess"
local inspect = require "kinetide.mesh.inspect"
local native = require "kinetide.native.boundaries"
local native_flow = require "kinetide.native.flow"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local sampling = require "kinetide.parallel.sampling"
local text = require "kinetide.text"
local units = require "kinetide.units"

local fail = options.fail

local boundaries = {}

--- The members of a state.
boundaries.state = require "kinetide.flow.state"

--- A kind's options reach the engine's descriptor of that name as its parameters.
---@class BoundaryKind
---@field name string
---@field help string
---@field notes string?
---@field options Option[]

---@type BoundaryKind[]
local kinds = {
  (require "kinetide.flow.boundary.wall"),
  (require "kinetide.flow.boundary.slip"),
  (require "kinetide.flow.boundary.symmetry"),
  (require "kinetide.flow.boundary.farfield"),
  (require "kinetide.flow.boundary.outflow"),
  (require "kinetide.flow.boundary.outlet"),
  (require "kinetide.flow.boundary.inlet"),
  (require "kinetide.flow.boundary.fixed"),
  (require "kinetide.flow.boundary.periodic"),
}

local kind_option, options_of, overview = { "kind", "string", choices = {} }, {}, {}
for i, kind in ipairs(kinds) do
  kind_option.choices[i], options_of[kind.name], overview[i] = kind.name, kind.options, { kind.name, "kind", kind.help }
  if #kind.options > 0 then
    api.topic("boundary " .. kind.name, { help = kind.help, notes = kind.notes, options = kind.options })
  end
end

api.topic("boundary", {
  help = "Each entry of a flow's `boundaries` is a kind, or `{ kind, option = value }`.",
  notes = "Its key is a boundary's name or family; the name wins. Most options may be functions of x, y, z, t. "
    .. "The kinds with options have pages of their own, such as `boundary wall`.",
  fields = overview,
  example = 'boundaries = { body = { "wall", temperature = 1.2 }, outer = "farfield" }',
})

--- Whether a function's answer has the option's shape. Its range is the engine's business, since
--- the function is also asked outside the mesh, where it need not be physical.
---@param option Option
---@param value any
---@return boolean
local function has_shape(option, value)
  if option[2]:find("^number") then return type(value) == "number" end
  if type(value) ~= "table" then return false end
  if option.options then
    return type(value.density) == "number" and type(value.pressure) == "number"
      and has_shape(boundaries.state[2], value.velocity)
  end
  return type(value[1]) == "number" and type(value[2]) == "number" and type(value[3] or 0) == "number"
end

--- Wraps a user's function of position so that a wrong answer is a clear error.
---@param option Option
---@param at function
---@param owner string
---@param name string
---@return function
function boundaries.guard(option, at, owner, name)
  return function(x, y, z, ...)
    local value = at(x, y, z, ...)
    if option.options and type(value) == "table" then options.check_keys(option.options, value, owner, name .. ".") end
    if has_shape(option, value) then return value end
    local constant = options.merge(option, { [2] = option[2]:match("^%a+") })
    return options.check(constant, value, ("%s: at %s"):format(owner, text.point({ x, y, z }, 3)), name)
  end
end

--- One entry of `boundaries`, as the engine's binding reads it.
---@class BoundaryCondition
---@field kind string
---@field values table the options that are constants
---@field varying table<string, true> those that are functions
---@field at function? gives their values at a point and a time
---@field sees_time boolean? whether any of them takes the time
---@field declared Option[]
---@field partner (string|integer)?
---@field given any as the script gave it

---@param given any
---@param owner string
---@param name string
---@return BoundaryCondition
local function read_condition(given, owner, name)
  local settings = type(given) == "table" and options.merge(given) or { given }
  local key = settings[1] == nil and "kind" or 1
  local kind = options.check(kind_option, settings[key], owner, name)
  settings[key] = nil
  local values, functions = options.check_table(options_of[kind], settings, owner, name .. "."), {}
  local condition = { kind = kind, values = values, varying = {}, declared = options_of[kind] }
  condition.given = next(values) and options.merge(values, { kind }) or kind
  condition.partner, values.partner = values.partner, nil
  for _, option in ipairs(options_of[kind]) do
    local field = option[1]
    if type(values[field]) == "function" then
      local shape = debug.getinfo(values[field], "u")
      condition.sees_time = condition.sees_time or shape.nparams >= 4 or shape.isvararg
      functions[field], values[field] = boundaries.guard(option, values[field], owner, name .. "." .. field), nil
      condition.varying[field] = true
    end
  end
  condition.at = next(functions) and function(x, y, z, t)
    local here = {}
    for field, at in pairs(functions) do here[field] = at(x, y, z, t) end
    return here
  end
  return condition
end

---@param mesh userdata
---@param conditions table[]
---@param owner string
local function check_complete(mesh, conditions, owner)
  local missing, first = {}, nil
  for i, boundary in ipairs(inspect.boundaries(mesh)) do
    if not conditions[i] then missing[#missing + 1], first = boundary.name, first or i end
  end
  if #missing == 0 then return end
  fail('%s: boundaries leaves out %s; add, for instance, %s = "%s"', owner, text.list(missing, "and"),
    text.key(missing[1]), guess.kinds(mesh)[first])
end

--- The area that a 2-D boundary sweeps about the x axis.
---@param mesh userdata
---@param name string
---@return number
local function ring_area(mesh, name)
  local area = 0
  for _, edge in ipairs(mesh:faces(name)) do
    local x1, y1 = mesh:node(edge[1])
    local x2, y2 = mesh:node(edge[2])
    area = area + math.pi * (y1 + y2) * math.sqrt((x2 - x1) ^ 2 + (y2 - y1) ^ 2)
  end
  return area
end

--- What a family is given as a whole, such as a mass flow, is shared among its boundaries by their areas.
---@param conditions BoundaryCondition[]
---@param area_of fun(place: integer): number
---@param before BoundaryCondition[] those that have their shares already
local function share_totals(conditions, area_of, before)
  local members = {}
  for i, condition in ipairs(conditions) do members[condition] = options.join(members[condition] or {}, { i }) end
  for i, condition in ipairs(conditions) do
    for _, option in ipairs(condition ~= before[i] and members[condition][2] and condition.declared or {}) do
      local total = option.extensive and condition.values[option[1]]
      if total then
        local whole = 0
        for _, member in ipairs(members[condition]) do whole = whole + area_of(member) end
        local part = area_of(i) / whole
        local values = options.merge(conditions[i].values, { [option[1]] = part * total })
        local given = options.merge(conditions[i].given, { [option[1]] = part * total })
        conditions[i] = options.merge(condition, { values = values, given = given })
      end
    end
  end
end

--- A condition for each of the mesh's boundaries, in their order.
---@param mesh userdata
---@param given table<string, any>
---@param owner string
---@param before table[]? conditions that hold where none is given
---@param is_axisymmetric boolean?
---@return table[]
function boundaries.resolve(mesh, given, owner, before, is_axisymmetric)
  if given[1] ~= nil then fail('%s: each of the boundaries needs a name, as in { airfoil = "wall" }', owner) end
  local conditions, named, patches = options.merge(before or {}), {}, inspect.boundaries(mesh)
  for _, name in ipairs(text.keys(given)) do
    local places = inspect.find(mesh, name, owner)
    local condition = read_condition(given[name], owner, "boundaries." .. name)
    if condition.partner then
      local partners = inspect.find(mesh, condition.partner, owner)
      if #partners > 1 then fail("%s: the partner of '%s' must be one boundary, not a family", owner, name) end
      condition.partner = partners[1] - 1
    end
    for _, i in ipairs(places) do
      if not named[i] then conditions[i], named[i] = condition, patches[i].name == name end
    end
  end
  check_complete(mesh, conditions, owner)
  local function area_of(i) return is_axisymmetric and ring_area(mesh, patches[i].name) or patches[i].area end
  share_totals(conditions, area_of, before or {})
  return conditions
end

--- The conditions in the engine's units, with their functions as sampling.run wants them.
---@param conditions BoundaryCondition[]
---@param settings table
---@return fun(watch: function): table[]
function boundaries.for_engine(conditions, settings)
  local scale, converted = units.scale_of(settings), {}
  for i, condition in ipairs(conditions) do
    local kind = { options = condition.declared }
    local at = units.convert(scale, kind, condition.at)
    converted[i] = options.merge(condition, { values = units.convert(scale, kind, condition.values),
      at = scale and at and function(x, y, z, t) return at(x, y, z, t * scale "time") end })
  end
  return function(watch)
    local list = {}
    for i, condition in ipairs(converted) do
      list[i] = condition.at and options.merge(condition, { at = watch(condition.at, {}) }) or condition
    end
    return list
  end
end

---@param flow userdata
---@return boolean
function boundaries.depend_on_time(flow)
  for _, condition in ipairs(object.notes(flow).boundaries) do
    if condition.sees_time then return true end
  end
  return false
end

--- Brings the boundaries that depend on time up to the flow's.
---@param flow userdata
function boundaries.follow_time(flow)
  if not boundaries.depend_on_time(flow) then return end
  local notes = object.notes(flow)
  local watched = boundaries.for_engine(notes.boundaries, notes.settings)
  sampling.run(function(watch) native_flow.sample_boundaries(flow, watched(watch)) end)
end

--- The conditions of a flow that a host program has made, with its constants in the flow's units.
---@param flow userdata
---@return BoundaryCondition[]
function boundaries.of_engine(flow)
  local conditions = {}
  for i, boundary in ipairs(native.describe(flow)) do
    local declared, values = options_of[boundary.kind], {}
    for _, option in ipairs(declared) do
      local n = boundary.parameters[option[1]]
      values[option[1]] = n and (option.options and { density = n[1], velocity = { n[2], n[3], n[4] }, pressure = n[5] }
        or option[2]:find("^vector") and { n[1], n[2], n[3] } or n[1])
    end
    values = units.from_engine(flow, declared, values)
    conditions[i] = { kind = boundary.kind, values = values, varying = {}, declared = declared,
      sees_time = boundary.has_function,
      given = next(values) and options.merge(values, { boundary.kind }) or boundary.kind }
  end
  return conditions
end

checks.add {
  name = "options of boundaries",
  before = function(flow, warn)
    local patches = inspect.boundaries(object.notes(flow).mesh)
    for i, boundary in ipairs(native.describe(flow)) do
      if boundary.notice then warn("boundary '%s': %s", patches[i].name, boundary.notice) end
    end
  end,
}

return boundaries
