-- Forces, surfaces, samples and fields.

local api = require "kinetide.api"
local fields = require "kinetide.flow.fields"
local inspect = require "kinetide.mesh.inspect"
local native = require "kinetide.native.results"
local native_mesh = require "kinetide.native.mesh"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local text = require "kinetide.text"
local units = require "kinetide.units"

local results = {
  names_option = { "boundaries", "list", "A boundary or family, or a list of them.", each = { "name", "string" },
    optional = true, unset = "all of kind wall and slip" },
  line_options = {
    { "from", "vector", "The first point.", required = true },
    { "to", "vector", "The last point.", required = true },
    { "points", "integer", "Their number.", min = 2, max = 10000000, default = 101 },
  },
  line_columns = {
    "distance", "x", "y", "z", "density", "velocity_x", "velocity_y", "velocity_z", "pressure", "temperature", "mach",
  },
}

--- The places of the named boundaries, or of all walls.
---@param flow userdata
---@param names string[]?
---@param owner string
---@return integer[]
function results.select(flow, names, owner)
  local notes, walls = object.notes(flow), {}
  if names then
    if #names == 0 then options.fail("%s: the list of boundaries is empty", owner) end
    return inspect.find_all(notes.mesh, names, owner)
  end
  for i, condition in ipairs(notes.boundaries) do
    if condition.kind == "wall" or condition.kind == "slip" then walls[#walls + 1] = i end
  end
  return walls
end

--- Adds the forces and moments that a table's coefficients stand for.
---@param load table
---@param force number the one whose coefficient is 1
---@param moment number the same
local function add_newtons(load, force, moment)
  load.drag, load.lift, load.side_force = force * load.cd, force * load.cl, force * load.cs
  load.pitching_moment, load.net_force, load.net_moment = moment * load.cm, {}, {}
  for axis = 1, 3 do
    load.net_force[axis], load.net_moment[axis] = force * load.force[axis], moment * load.moment[axis]
  end
end

api.define("flow:forces", {
  help = "The force and moment coefficients of some boundaries; in SI, the forces and moments too.",
  notes = "Pressure counts from the free stream's. In 2-D, forces and flows are per unit of depth.",
  arguments = { results.names_option },
  exact = true,
  returns = { "kt.Forces", "a table" },
  fields = {
    { "cd", "number", "Drag, along the free stream." },
    { "cl", "number", "Lift." },
    { "cs", "number", "Side force." },
    { "cm", "number", "The pitching moment about `reference.origin`; nose up is positive." },
    { "force", "vector", "The coefficients along the mesh's axes." },
    { "moment", "vector", "The coefficients about the mesh's axes." },
    { "drag", "number?", "In SI, `cd` in newtons.", quantity = "force" },
    { "lift", "number?", "In SI, `cl` in newtons.", quantity = "force" },
    { "side_force", "number?", "In SI, `cs` in newtons.", quantity = "force" },
    { "pitching_moment", "number?", "In SI, `cm` in newton metres.", quantity = "moment" },
    { "net_force", "vector?", "In SI, `force` in newtons.", quantity = "force" },
    { "net_moment", "vector?", "In SI, `moment` in newton metres.", quantity = "moment" },
    { "pressure", "table", "The part of each of those that is due to pressure." },
    { "friction", "table", "The part that is due to friction." },
    { "mass_flow", "number", "Out of the domain.", quantity = "mass_flow" },
    { "heat_flow", "number", "Out of the domain, by conduction.", quantity = "heat_flow" },
  },
}, function(flow, names)
  local parts, force = native.forces(flow, names and results.select(flow, names, "flow:forces"))
  if units.is_si(flow) then
    local moment = force * object.notes(flow).settings.reference.length
    for _, name in ipairs { "total", "pressure", "friction" } do add_newtons(parts[name], force, moment) end
  end
  local forces = options.merge(parts, parts.total)
  forces.total = nil
  return forces
end)

local surface_fields = {}
for _, group in ipairs {
  { "x y z", "The centre of the face.", "length" },
  { "nx ny nz", "Its normal, out of the fluid." },
  { "area", "In 2-D, its length.", "area" },
  { "pressure", "The static pressure.", "pressure" },
  { "temperature", "The static temperature.", "temperature" },
  { "cp", "The pressure coefficient." },
  { "cf", "The friction coefficient, negative where the stress points against the free stream." },
  { "cf_x cf_y cf_z", "Its components." },
  { "heat_flux", "From the fluid into the surface.", "heat_flux" },
  { "mach", "The Mach number." },
  { "density", "Of the gas at the face.", "density" },
  { "velocity_x velocity_y velocity_z", "Of the gas at the face.", "velocity" },
  { "total_pressure", "Of the gas, brought to rest without loss.", "pressure" },
  { "total_temperature", "Of the gas, brought to rest.", "temperature" },
  { "mass_flux", "Out of the fluid, per area.", "momentum" },
  { "traction_x traction_y traction_z", "The whole force per area, as a coefficient. On a curved face that is more "
    .. "than cp along the normal plus cf, since the pressure varies as the normal turns." },
  { "yplus", "The height of the first cell's centroid in wall units. Empty in inviscid flow." },
} do
  for name in group[1]:gmatch("%S+") do
    surface_fields[#surface_fields + 1] = { name, "number[]", group[2], quantity = group[3] }
  end
end

api.define("flow:surface", {
  help = "Values along some boundaries, as columns with a row for each face.",
  arguments = { results.names_option },
  exact = true,
  returns = { "kt.Surface", "a table of columns" },
  fields = surface_fields,
  example = 'local wall = flow:surface "wall"\nfor i, x in ipairs(wall.x) do print(x, wall.cp[i]) end',
}, function(flow, names)
  local columns = {}
  for _, field in ipairs(surface_fields) do columns[field[1]] = {} end
  for _, boundary in ipairs(results.select(flow, names, "flow:surface")) do
    for name, values in pairs(native.surface(flow, boundary)) do
      table.move(values, 1, #values, #columns[name] + 1, columns[name])
    end
  end
  return columns
end)

local point_argument = { "point", "vector", "A position." }

api.define("flow:probe", {
  help = "The flow at a point, from its cell's polynomial. A point outside the mesh is an error.",
  arguments = { point_argument },
  returns = { "kt.Sample", "a table" },
  fields = {
    { "density", "number", "See `units`.", quantity = "density" },
    { "velocity", "vector", "See `units`.", quantity = "velocity" },
    { "pressure", "number", "The static pressure.", quantity = "pressure" },
    { "temperature", "number", "The static temperature.", quantity = "temperature" },
    { "mach", "number", "The Mach number." },
  },
  example = "print(flow:probe { 1.5, 0 }.mach)",
}, function(flow, point)
  local sample = native.probe(flow, point)
  if sample then return sample end
  local dimension = native_mesh.describe(object.notes(flow).mesh).dimension
  options.fail("flow:probe: the point %s is outside the mesh", text.point(point, dimension))
end)

api.define("flow:contains", {
  help = "Whether a point is inside the mesh.",
  arguments = { point_argument },
  returns = { "boolean", "whether `flow:probe` can answer there" },
}, function(flow, point) return native.probe(flow, point) ~= nil end)

--- A row for each of the line's points that is inside the mesh.
---@param flow userdata
---@param o { from: number[], to: number[], points: integer }
---@param owner string
---@return table[]
function results.line_rows(flow, o, owner)
  local rows, span = {}, {}
  for axis = 1, 3 do span[axis] = (o.to[axis] or 0) - (o.from[axis] or 0) end
  local length = math.sqrt(span[1] ^ 2 + span[2] ^ 2 + span[3] ^ 2)
  for i = 0, o.points - 1 do
    local t = i / (o.points - 1)
    local x, y, z = o.from[1] + t * span[1], o.from[2] + t * span[2], (o.from[3] or 0) + t * span[3]
    local row = native.probe(flow, { x, y, z })
    if row then
      row.distance, row.x, row.y, row.z = t * length, x, y, z
      row.velocity_x, row.velocity_y, row.velocity_z = table.unpack(row.velocity)
      rows[#rows + 1] = row
    end
  end
  if #rows == 0 then options.fail("%s: no point of the line is inside the mesh", owner) end
  return rows
end

api.define("flow:line", {
  help = "The flow at equal steps along a straight line. Points outside the mesh are left out.",
  options = results.line_options,
  returns = { "table<string, number[]>", "the columns `" .. table.concat(results.line_columns, "`, `") .. "`" },
}, function(flow, o)
  local rows, columns = results.line_rows(flow, o, "flow:line"), {}
  for _, name in ipairs(results.line_columns) do
    columns[name] = {}
    for i, row in ipairs(rows) do columns[name][i] = row[name] end
  end
  return columns
end)

api.define("flow:field", {
  help = "A quantity in every cell, from the cell's averages.",
  arguments = { { "name", "string", fields.help } },
  returns = { "number[]", "a value for each cell, in the order of the mesh's input" },
}, function(flow, name) return native.field(flow, fields.check(flow, name, "flow:field")) end)

return results
