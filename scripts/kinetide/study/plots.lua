-- The plots that a study collects.

local plot = require "kinetide.draw.plot"
local points = require "kinetide.study.points"

local plots = {}

---@param study Study
---@param name string
---@param chart table the options of kt.plot
function plots.add(study, name, chart)
  if not study.plots[name] then table.insert(study.plot_names, name) end
  study.plots[name] = chart
end

--- The parameter with the most numbers among the rows, and the other parameters.
---@param rows table[]
---@param names string[]
---@return string? x
---@return string[] others
local function main_parameter(rows, names)
  local best, most, others = nil, 0, {}
  for _, name in ipairs(names) do
    local seen, count = {}, 0
    for _, row in ipairs(rows) do
      if type(row[name]) == "number" and not seen[row[name]] then seen[row[name]], count = true, count + 1 end
    end
    if count > most then best, most = name, count end
  end
  for _, name in ipairs(names) do others[#others + 1] = name ~= best and name or nil end
  return best, others
end

local labels = {
  cd = "Cd", cl = "Cl", cm = "Cm", alpha = "angle of attack (°)", mach = "Mach number", reynolds = "Reynolds number",
}

--- A plot of two columns, with a curve for each combination of the other parameters.
---@param study Study
---@param x string
---@param y string
---@param others string[]
---@return table
function plots.columns(study, x, y, others)
  local curves, order, series = {}, {}, {}
  for _, row in ipairs(study.rows) do
    local label = points.label(row, others)
    if not curves[label] then curves[label], order[#order + 1] = {}, label end
    table.insert(curves[label], row.ok and row or {})
  end
  for i, label in ipairs(order) do
    series[i] = plot.series(curves[label], x, y, { label = others[1] and label, style = "both" })
  end
  local x_label, y_label = labels[x] or x, labels[y] or y
  return { title = y_label .. " against " .. x_label, x_label = x_label, y_label = y_label, series = series }
end

--- Plots each quantity over the main parameter.
---@param study Study
---@param names string[] of the parameters
---@param quantities string[]
function plots.add_quantities(study, names, quantities)
  local x, others = main_parameter(study.rows, names)
  if not x then
    x, others = "point", {}
    for i, row in ipairs(study.rows) do row.point = i end
  end
  for _, y in ipairs(quantities) do plots.add(study, y, plots.columns(study, x, y, others)) end
end

---@param study Study
---@param series table
---@param x string
function plots.add_history_series(study, series, x)
  local chart = study.plots["drop_" .. x]
    or { title = "Convergence", x_label = x, y_label = "drop", log_y = true, series = {} }
  if #chart.series < plot.MOST_SERIES then table.insert(chart.series, series) end
  study.plots["drop_" .. x] = chart
end

--- Adds the solve's residual history to the study's plot of them.
---@param study Study
---@param label string
---@param result table
---@param x string? a column of the history
function plots.add_history(study, label, result, x)
  x = x or "evaluations"
  plots.add_history_series(study, plot.series(result.history, x, "drop", { label = label }), x)
end

--- Lists the plots of the histories, after the study's own.
---@param study Study
function plots.list_histories(study)
  for _, name in ipairs { "drop_seconds", "drop_evaluations" } do
    if study.plots[name] then table.insert(study.plot_names, name) end
  end
end

return plots
