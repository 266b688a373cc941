-- The report of one run.

local api = require "kinetide.api"
local charts = require "kinetide.draw.charts"
local errors = require "kinetide.native.errors"
local files = require "kinetide.flow.files"
local html = require "kinetide.report.html"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local params = require "kinetide.params"
local picture = require "kinetide.draw.picture"
local progress = require "kinetide.progress"
local results = require "kinetide.flow.results"
local session = require "kinetide.session"
local text = require "kinetide.text"

local report = {}

--- What `action` returns, or nil if the flow has diverged: that is when a report is needed most.
---@param action function
---@param ... any
---@return any
local function unless_diverged(action, ...)
  local ok, value = pcall(action, ...)
  if not (ok or errors.is_divergence(value)) then error(value, 0) end
  return ok and value or nil
end

---@param flow userdata
---@return string
local function forces_table(flow)
  local rows = { { "boundary", "Cd", "from pressure", "from friction", "Cl", "Cm" } }
  local function add(label, names)
    local f = flow:forces(names)
    rows[#rows + 1] = text.cells { label, f.cd, f.pressure.cd, f.friction.cd, f.cl, f.cm }
  end
  local walls, boundaries = results.select(flow), object.notes(flow).mesh:boundaries()
  for _, i in ipairs(walls) do add(boundaries[i].name, boundaries[i].name) end
  if #walls > 1 then add("all walls") end
  return walls[1] and html.table(rows, true)
end

--- The outcome, the picture and the plots.
---@param flow userdata
---@param o table checked against picture.options
---@return string[]
function report.results(flow, o)
  local result, pieces, plots = object.notes(flow).result, {}, {}
  if result then pieces[1] = html.verdict(progress.summary(result, false), result.converged) end
  pieces[#pieces + 1] = unless_diverged(forces_table, flow)
  pieces[#pieces + 1] = html.image("png", picture.render("png", flow, o), "The field " .. o.field)
  for _, name in ipairs { "residuals", "forces", "cp", "cf" } do
    plots[#plots + 1] = unless_diverged(charts[name], flow, o)
  end
  pieces[#pieces + 1] = html.plots(plots)
  return pieces
end

--- A table's entries, as in "a = 1, b = 2", without the digits that no one typed.
---@param values table
---@return string
local function entries(values)
  local shown = {}
  for name, value in pairs(values) do
    shown[name] = math.type(value) == "float" and tonumber(text.format_number("%.10g", value)) or value
  end
  return text.value(shown):match("^{ (.*) }$") or ""
end

--- The section on the flow's settings.
---@param flow userdata
---@return string[]
function report.settings(flow)
  local info, mesh = flow:info(), object.notes(flow).mesh:info()
  local size = ("%d-D, %s (%s)"):format(mesh.dimension, text.count(mesh.cells, "cell"), entries(mesh.elements))
  local rows = { { "mesh", mesh.source and mesh.source .. ": " .. size or size } }
  for _, group in ipairs { "freestream", "gas", "reference", "scheme" } do
    rows[#rows + 1] = { group, entries(info[group]) }
  end
  for _, name in ipairs(text.keys(info.boundaries)) do
    local condition = info.boundaries[name]
    rows[#rows + 1] = { "boundary " .. name, type(condition) == "table" and entries(condition) or condition }
  end
  if next(params.values or {}) then rows[#rows + 1] = { "parameters", entries(params.values) } end
  return { html.heading "Settings", html.table(rows, false) }
end

--- The page's title, and the picture's options.
report.options = { { "title", "string", "Of the page.", unset = "the case's name" } }
for _, option in ipairs(picture.options) do
  if option[1] ~= "title" then report.options[#report.options + 1] = option end
end

files.writers.html = api.define("flow:report", {
  help = "Writes one HTML file with the settings, the histories, Cp and Cf, and a picture of the field.",
  arguments = { files.path_argument },
  options = report.options,
  example = 'flow:report("wing.html", { field = "pressure", mesh = true })',
}, function(flow, path, o)
  files.extension(path, { html = true }, "flow:report")
  local title = o.title or session.case_name()
  o.title = nil
  files.write_text(flow, path, html.page(title, options.join(report.results(flow, o), report.settings(flow))))
end)

return report
