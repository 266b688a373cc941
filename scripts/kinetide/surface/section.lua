-- Sections of a wing or an airfoil, with their coefficients, and the loading along the span.

local api = require "kinetide.api"
local cut = require "kinetide.surface.cut"
local native = require "kinetide.native.mesh"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local ranks = require "kinetide.parallel.ranks"
local skin = require "kinetide.surface.skin"
local span_of = require "kinetide.surface.span"

local section = { STRIPS = 40 }

local axis_names <const> = { "x", "y", "z" }
--- A face that is nearly parallel to the plane counts as leaning by this sine at least.
local LEAST_LEAN <const> = 0.05

--- The middle of the points at which `score` is greatest, which on a blunt end are several.
---@param pieces Piece[]
---@param score fun(point: number[]): number
---@return number[]
local function outermost(pieces, score)
  local points, least, most = {}, math.huge, -math.huge
  for _, piece in ipairs(pieces) do
    for _, segment in ipairs(piece) do table.move({ segment.from, segment.to }, 1, 2, #points + 1, points) end
  end
  for _, point in ipairs(points) do least, most = math.min(least, score(point)), math.max(most, score(point)) end
  local bottom, top
  for _, point in ipairs(points) do
    if score(point) >= most - 1e-9 * (most - least) then
      bottom, top = bottom and bottom[2] <= point[2] and bottom or point, top and top[2] >= point[2] and top or point
    end
  end
  return { (bottom[1] + top[1]) / 2, (bottom[2] + top[2]) / 2 }
end

--- The chord runs to the rearmost point from the point that is furthest from it.
---@param pieces Piece[]
---@return number[] nose
---@return number[] chord as a vector
local function chord_of(pieces)
  local tail = outermost(pieces, function(p) return p[1] end)
  local nose = outermost(pieces, function(p) return (p[1] - tail[1]) ^ 2 + (p[2] - tail[2]) ^ 2 end)
  return nose, { tail[1] - nose[1], tail[2] - nose[2] }
end

--- The force per span over the dynamic pressure, along x and up, and its moment about a point, nose up.
---@param pieces Piece[]
---@param up integer
---@param about number[]
---@return number, number, number
local function integrate(pieces, up, about)
  local force_x, force_up, moment, n_span = 0, 0, 0, "n" .. axis_names[5 - up]
  local traction_up, n_up = "traction_" .. axis_names[up], "n" .. axis_names[up]
  for _, piece in ipairs(pieces) do
    for _, s in ipairs(piece) do
      local dx, dy, v = s.to[1] - s.from[1], s.to[2] - s.from[2], s.values
      -- A face that leans along the span has more area per span than its segment has length.
      local area = math.sqrt((dx * dx + dy * dy) / math.max(1 - v[n_span] ^ 2, LEAST_LEAN ^ 2))
      local push = v.traction_x * v.nx + v.traction_y * v.ny + v.traction_z * v.nz
      local fx = -v.cp * dy + (v.traction_x - push * v.nx) * area
      local fy = v.cp * dx + (v[traction_up] - push * v[n_up]) * area
      force_x, force_up = force_x + fx, force_up + fy
      moment = moment + (s.from[2] + dy / 2 - about[2]) * fx - (s.from[1] + dx / 2 - about[1]) * fy
    end
  end
  return force_x, force_up, moment
end

---@param pieces Piece[]
---@param up integer
---@param alpha number in radians
---@return table section as from flow:section
local function describe(pieces, up, alpha)
  local nose, chord = chord_of(pieces)
  local length = math.sqrt(chord[1] ^ 2 + chord[2] ^ 2)
  local fx, fy, moment = integrate(pieces, up, { nose[1] + chord[1] / 4, nose[2] + chord[2] / 4 })
  local found, row = { xc = {}, yc = {}, upper = {}, piece = {}, closed = true }, 0
  for k, piece in ipairs(pieces) do
    found.closed = found.closed and piece.is_loop
    for _, s in ipairs(piece) do
      row = row + 1
      for name, value in pairs(s.values) do
        found[name] = found[name] or {}
        found[name][row] = value
      end
      local dx, dy = (s.values.x - nose[1]) / length ^ 2, (s.values[axis_names[up]] - nose[2]) / length ^ 2
      found.xc[row], found.yc[row] = dx * chord[1] + dy * chord[2], dy * chord[1] - dx * chord[2]
      found.upper[row], found.piece[row] = (s.to[1] - s.from[1]) * chord[1] + (s.to[2] - s.from[2]) * chord[2] < 0, k
    end
  end
  found.chord, found.leading_edge, found.twist = length, nose[1], math.deg(math.atan(-chord[2], chord[1]))
  found.cl = (fy * math.cos(alpha) - fx * math.sin(alpha)) / length
  found.cd, found.cm = (fx * math.cos(alpha) + fy * math.sin(alpha)) / length, moment / length ^ 2
  return found
end

--- Calls `action(section_at, span)` on rank 0, and gives all ranks its result. `section_at(at)` gives the section at a
--- coordinate along the span, or nil where there is none. In 2-D there is no span.
---@param flow userdata
---@param names string[]?
---@param owner string
---@param action fun(section_at: fun(at: number?): table?, span: Span?): any
---@return any
function section.with(flow, names, owner, action)
  names = skin.names(flow, names, owner)
  local notes, surface = object.notes(flow), skin.gather(flow, names, owner)
  local span = native.describe(notes.mesh).dimension == 3 and span_of(flow, names, owner) or nil
  local alpha = math.rad(notes.settings.freestream.alpha)
  return ranks.once(function()
    if not span then return action(function() return describe(cut.whole(surface), 2, alpha) end) end
    local across = cut.across(surface, span)
    return action(function(at)
      local inside = math.max(span.low, math.min(span.high, at))
      local pieces = math.abs(inside - at) <= 2 * span.margin and across(inside) or {}
      local found = pieces[1] and describe(pieces, span.up, alpha)
      if found then found.at, found.eta = at, (at - span.root) / (span.tip - span.root) end
      return found
    end, span)
  end)
end

--- The section at a station that the user has asked for.
---@param section_at fun(at: number?): table?
---@param span Span?
---@param o { at: number?, eta: number? }
---@param owner string
---@return table
function section.at_station(section_at, span, o, owner)
  if not span and (o.at or o.eta) then options.fail("%s: a 2-D flow has no stations", owner) end
  if not span then return section_at() end
  if (o.at == nil) == (o.eta == nil) then options.fail("%s: in 3-D, give either at or eta", owner) end
  local at = o.at or span.root + o.eta * (span.tip - span.root)
  return section_at(at) or options.fail("%s: the plane %s = %g misses the surface, which lies between %g and %g", owner,
    span.name, at, span.low - span.margin, span.high + span.margin)
end

local loading_columns <const> = { "at", "eta", "width", "chord", "leading_edge", "twist", "cl", "cd", "cm", "load" }

--- Sections in the middles of strips that narrow towards the tips, where the load changes fastest.
---@param section_at fun(at: number): table?
---@param span Span
---@param count integer
---@param length number the reference length
---@return table<string, number[]>
function section.loading(section_at, span, count, length)
  local columns, half = {}, span.tip - span.root
  for _, name in ipairs(loading_columns) do columns[name] = {} end
  local function angle_of(at) return math.asin(math.max(-1, math.min(1, (at - span.root) / half))) end
  local a, b = angle_of(span.low - span.margin), angle_of(span.high + span.margin)
  local function edge(k) return span.root + half * math.sin(math.min(a, b) + math.abs(b - a) * k / count) end
  for k = 1, count do
    local found = section_at((edge(k - 1) + edge(k)) / 2)
    if found then
      found.width, found.load = math.abs(edge(k) - edge(k - 1)), found.cl * found.chord / length
      for name, column in pairs(columns) do column[#column + 1] = found[name] end
    end
  end
  return columns
end

api.define("flow:section", {
  help = "Cp, Cf and the other columns of `flow:surface` along a wing's section, or round a 2-D body.",
  notes = "The rows run from the trailing edge over the upper side to the nose, and back. The chord joins the rearmost "
    .. "point to the one furthest from it.",
  options = {
    { "eta", "number", "In 3-D, the station as a fraction of the way from the root to the tip.", min = -1, max = 1 },
    { "at", "number", "Or as the coordinate along the span: z, or y if `freestream.up` is z." },
    skin.option,
  },
  returns = { "kt.Section", "a table" },
  fields = {
    { "xc", "number[]", "x/c: the distance along the chord from the nose, over the chord." },
    { "yc", "number[]", "The height above the chord, over the chord." },
    { "cp", "number[]", "The pressure coefficient." },
    { "cf", "number[]", "The friction coefficient." },
    { "upper", "boolean[]", "Whether the row is on the upper side." },
    { "piece", "integer[]", "Which of the separate curves it is on, as of a wing and its flap." },
    { "closed", "boolean", "Whether every curve is a loop." },
    { "at", "number?", "The station's coordinate." },
    { "eta", "number?", "Its fraction of the way to the tip." },
    { "chord", "number", "The chord's length." },
    { "leading_edge", "number", "The nose's x." },
    { "twist", "number", "The chord's angle to the x axis in degrees; nose up is positive." },
    { "cl", "number", "The lift per span, over the dynamic pressure and the chord." },
    { "cd", "number", "The drag, likewise." },
    { "cm", "number", "The moment about the quarter chord; nose up is positive." },
  },
  example = 'local s = flow:section { eta = 0.65 }\n'
    .. 'kt.plot("cp.png", { series = { x = s.xc, y = s.cp }, flip_y = true })',
}, function(flow, o)
  return section.with(flow, o.boundaries, "flow:section", function(section_at, span)
    return section.at_station(section_at, span, o, "flow:section")
  end)
end)

api.define("flow:span_loading", {
  help = "The coefficients of a wing's sections, from the root to the tip.",
  notes = "`load` is cl times the chord, over the reference length. Each row stands for a strip of the given `width`.",
  options = {
    { "strips", "integer", "Their number. They narrow towards the tip.", min = 1, max = 10000,
      default = section.STRIPS },
    skin.option,
  },
  returns = { "table<string, number[]>", "the columns `" .. table.concat(loading_columns, "`, `") .. "`" },
  example = "local wing = flow:span_loading()\nfor i, eta in ipairs(wing.eta) do print(eta, wing.cl[i]) end",
}, function(flow, o)
  local length = object.notes(flow).settings.reference.length
  return section.with(flow, o.boundaries, "flow:span_loading", function(section_at, span)
    if not span then options.fail("flow:span_loading: a 2-D flow has no span") end
    return section.loading(section_at, span, o.strips, length)
  end)
end)

return section
