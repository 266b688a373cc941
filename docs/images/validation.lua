-- Draws the figures of docs/validation.md. From the checkout: build/kinetide docs/images/validation.lua

local kt = require "kinetide"
local p = kt.params {
  figures = { "order", "cylinder", "airfoil", "flat_plate", "shock_reflection", "dual_airfoils", "hypersonic" },
  folder = "docs/images",
}

local function path(name) return p.folder .. "/" .. name end

local function solved(case, overrides)
  local flow, result = kt.run("../../cases/" .. case .. ".lua", overrides or { cycle = "default" })
  assert(result.converged, case .. " has not converged")
  return flow, result
end

local function column(rows, value)
  local values = {}
  for i, row in ipairs(rows) do values[i] = type(value) == "string" and row[value] or value(row, i) end
  return values
end

local figures = {}

function figures.order()
  local series = {}
  for i, study in ipairs(kt.run("../../cases/order.lua", { problems = { "vortex" }, weights = { "linear" } })) do
    local rows = study.rows
    series[i] = { x = column(rows, "size"), y = column(rows, "error"), label = study.element, style = "both" }
  end
  series[#series + 1] = { x = { 0.01, 0.2 }, y = { 3e-9, 2.4e-5 }, label = "third order" }
  kt.plot(path "order.png", {
    series = series, log_x = true, log_y = true, width = 480, height = 320,
    title = "Supersonic vortex", x_label = "1 / cells along a side", y_label = "RMS error of density",
  })
end

function figures.cylinder()
  solved("cylinder_mesh2"):picture(path "cylinder.png", {
    field = "velocity_x", range = { -0.02, 0.02 }, lower = { -1, -1 }, upper = { 3.2, 1 }, width = 480,
    title = "Cylinder at Re 40: velocity along x, near 0",
  })
end

function figures.airfoil()
  local wall = solved("airfoil_viscous"):surface()
  kt.plot(path "airfoil.png", {
    series = {
      { x = wall.x, y = column(wall.cp, function(cp) return -cp end), label = "−Cp", style = "points" },
      { x = wall.x, y = column(wall.cf, function(cf) return 5 * cf end), label = "5 Cf", style = "points" },
    },
    title = "NACA0012 at Re 5000", x_label = "x / chord", width = 480, height = 320,
  })
end

function figures.flat_plate()
  local flow, series = solved "flat_plate", {}
  -- Blasius' equation f''' = -f f'' / 2, by small Euler steps.
  local f, speed, shear, heights, speeds = 0, 0, 0.332057, {}, {}
  for step = 0, 80000 do
    if step % 1000 == 0 then heights[#heights + 1], speeds[#speeds + 1] = 1e-4 * step, speed end
    f, speed, shear = f + 1e-4 * speed, speed + 1e-4 * shear, shear - 1e-4 * f * shear / 2
  end
  series[1] = { x = heights, y = speeds, label = "Blasius" }
  for i, x in ipairs { 0.2, 0.8 } do
    local unit = math.sqrt(x / 1e5)
    local line = flow:line { from = { x, 0.2 * i * unit }, to = { x, (7.2 + 0.2 * i) * unit }, points = 19 }
    series[i + 1] = {
      x = column(line.y, function(y) return y / unit end), y = column(line.velocity_x, function(u) return u / 0.2 end),
      label = "x = " .. x, style = "points",
    }
  end
  kt.plot(path "flat_plate.png", {
    series = series, title = "Flat plate", x_label = "y √(Re / x)", y_label = "u / U", width = 480, height = 320,
  })
end

function figures.shock_reflection()
  local y = 0.5 + 1 / 60
  local first, second = (1 - y) / math.tan(math.rad(29)), 1.804 + y / math.tan(math.rad(23.28))
  local series = { {
    x = { 0, first, first, second, second, 4 }, y = { 1 / 1.4, 1 / 1.4, 1.52819, 1.52819, 2.93398, 2.93398 },
    label = "exact",
  } }
  for _, run in ipairs {
    { "default", {} },
    { "characteristic, ε = 1e-2", { variables = "characteristic", epsilon = 1e-2 } },
  } do
    local line = solved("shock_reflection", run[2]):line { from = { 1 / 60, y }, to = { 4 - 1 / 60, y }, points = 120 }
    series[#series + 1] = { x = line.x, y = line.pressure, label = run[1], style = "points" }
  end
  kt.plot(path "shock_reflection.png", {
    series = series, title = "Shock reflection at mid-height", x_label = "x", y_label = "pressure",
    width = 480, height = 320,
  })
end

function figures.dual_airfoils()
  solved("dual_airfoils"):picture(path "dual_airfoils.png", {
    lower = { -0.5, -0.5 }, upper = { 2.5, 1.4 }, title = "Two airfoils: Mach number", width = 480,
  })
end

function figures.hypersonic()
  solved("cylinder_hypersonic"):picture(path "hypersonic.png", {
    field = "pressure", lower = { -1.8, -1.1 }, upper = { 0.6, 1.1 }, width = 400,
    title = "Cylinder at Mach 5: pressure",
  })
end

for _, name in ipairs(p.figures) do assert(figures[name], "no such figure: " .. name)() end
