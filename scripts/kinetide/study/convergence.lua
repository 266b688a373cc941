-- Mesh convergence: the observed order, Richardson's extrapolation and the grid convergence index.

local api = require "kinetide.api"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local plot = require "kinetide.draw.plot"
local plots = require "kinetide.study.plots"
local points = require "kinetide.study.points"
local session = require "kinetide.session"
local sweep = require "kinetide.study.sweep"

local convergence = {}

--- Roache's factor of safety for an order that was observed on three meshes.
local SAFETY <const> = 1.25

--- The p for which f = f0 + C h^p gives this ratio of the coarse difference to the fine one.
---@param h number[] from fine to coarse
---@param ratio number
---@return number? order nil unless it lies between 0.1 and 20
local function observed_order(h, ratio)
  local function ratio_at(p) return ((h[3] / h[2]) ^ p - 1) / (1 - (h[1] / h[2]) ^ p) end
  local low, high = 0.1, 20
  if not (ratio > ratio_at(low) and ratio < ratio_at(high)) then return nil end
  for _ = 1, 60 do
    local middle = (low + high) / 2
    if ratio_at(middle) < ratio then low = middle else high = middle end
  end
  return low
end

--- What three values say about their limit. If they do not close in on one from one side, there is
--- no order, and the band is their spread.
---@param h number[] the spacings, from fine to coarse
---@param f number[] the values on them
---@return { value: number, order: number?, extrapolated: number?, band: number, gci: number }
function convergence.estimate(h, f)
  local estimate = { value = f[1], band = math.max(f[1], f[2], f[3]) - math.min(f[1], f[2], f[3]) }
  estimate.order = observed_order(h, (f[3] - f[2]) / (f[2] - f[1]))
  if estimate.order then
    local correction = (f[1] - f[2]) / ((h[2] / h[1]) ^ estimate.order - 1)
    estimate.extrapolated, estimate.band = f[1] + correction, SAFETY * math.abs(correction)
  end
  estimate.gci = estimate.band == 0 and 0 or estimate.band / math.abs(f[1])
  return estimate
end

---@param name string
---@param e table
---@return string
local function describe(name, e)
  local finest = ("%s: %.6g ± %.2g on the finest mesh"):format(name, e.value, e.band)
  if not e.order then return finest .. "; no order, since it does not close in on a limit from one side" end
  return ("%s (GCI %.3g %%), order %.2f, extrapolated %.6g"):format(finest, 100 * e.gci, e.order, e.extrapolated)
end

--- The values over the spacing and, where there is an order, their distance from the limit.
---@param study Study
---@param rows table[] from fine to coarse
---@param name string
---@param e table
local function add_plots(study, rows, name, e)
  local values = plot.series(rows, "spacing", name, { label = "solved", style = "both" })
  local chart = { title = name .. " against spacing", x_label = "spacing", y_label = name, series = { values } }
  plots.add(study, name, chart)
  if not e.order then return end
  local h, distances = values.x, { x = values.x, y = {}, label = "solved", style = "points" }
  table.insert(chart.series, { x = { 0 }, y = { e.extrapolated }, label = "extrapolated", style = "points" })
  table.insert(chart.series, { x = { h[1], h[1] }, y = { e.value - e.band, e.value + e.band }, label = "error band" })
  for i, value in ipairs(values.y) do distances.y[i] = value and math.abs(value - e.extrapolated) end
  local slope = { x = { h[1], h[#h] }, y = { distances.y[1], distances.y[1] * (h[#h] / h[1]) ^ e.order },
    label = ("order %.2f"):format(e.order) }
  plots.add(study, name .. "_error", { title = "Error of " .. name, x_label = "spacing",
    y_label = "distance from the limit", log_x = true, log_y = true, series = { distances, slope } })
end

--- Adds the estimates of the named columns, from the three finest meshes that were solved.
---@param study Study
---@param names string[]
local function analyse(study, names)
  local rows = {}
  for _, row in ipairs(study.rows) do rows[#rows + 1] = row.ok and row or nil end
  table.sort(rows, function(a, b) return a.spacing < b.spacing end)
  study.estimates = {}
  if not (rows[3] and rows[1].spacing < rows[2].spacing and rows[2].spacing < rows[3].spacing) then
    study.ok, session.fell_short = false, true
    return table.insert(study.summary, "no estimate: that takes three solved meshes of different sizes")
  end
  for _, name in ipairs(names) do
    local values = { rows[1][name], rows[2][name], rows[3][name] }
    if math.type(values[1]) and math.type(values[2]) and math.type(values[3]) then
      local estimate = convergence.estimate({ rows[1].spacing, rows[2].spacing, rows[3].spacing }, values)
      study.estimates[name] = estimate
      table.insert(study.summary, describe(name, estimate))
      add_plots(study, rows, name, estimate)
    end
  end
end

---@param flow userdata
---@param row table
local function describe_mesh(flow, row)
  local mesh = object.notes(flow).mesh:info()
  row.cells, row.spacing = mesh.cells, (mesh.volume / mesh.cells) ^ (1 / mesh.dimension)
end

api.define("kt.study.convergence", {
  help = "Solves a case on finer and finer meshes, and estimates the error of what it measures.",
  notes = "The three finest meshes count; a mesh's spacing is the side of its mean cell. For each measured column, "
    .. "or else for cd, cl and cm, `estimates` holds the finest `value`, the observed `order`, the `extrapolated` "
    .. "value, the error `band` around the finest value (1.25 times the correction), and that as a fraction, `gci`. "
    .. "Values that do not close in from one side have no order, and their spread is the band.",
  options = options.join({
    { "flow", "function", "Takes a level, and returns the flow on that level's mesh.", required = true },
    { "levels", "list", "At least three, from coarse to fine: numbers or file names.", required = true,
      each = { "level", "number|string" } },
  }, sweep.options),
  returns = { "kt.Study", "the study, with its `estimates` by column" },
  example = "local study = kt.study.convergence { levels = { 30, 60, 120 }, flow = cylinder }\n"
    .. "print(study.estimates.cd.extrapolated)",
}, function(o)
  if #o.levels < 3 then options.fail("kt.study.convergence: levels needs at least three, got %d", #o.levels) end
  local make = o.flow
  o.owner, o.describe, o.flow = "kt.study.convergence", describe_mesh, function(point) return make(point.level) end
  local list = points.combinations({ level = o.levels }, o.owner, "")
  local study, measured = sweep.run("Mesh convergence", list, { "level" }, o)
  local names = {}
  for _, name in ipairs(measured) do names[#names + 1] = name ~= "cells" and name ~= "spacing" and name or nil end
  study.columns = points.columns(study.rows, { "level", "cells", "spacing" })
  analyse(study, names[1] and names or { "cd", "cl", "cm" })
  plots.list_histories(study)
  return study
end)

return convergence
