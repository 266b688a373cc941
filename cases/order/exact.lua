-- Exact steady solutions for cases/order.lua. Each has its conditions, a `map` from the unit square or cube to its
-- domain, and for each dimension a `state` as a function of position. None is aligned with its mesh.

local GAMMA <const> = 1.4

--- Three unit vectors at right angles, oblique to the axes. In 2-D the last is z.
local function frame(dimension)
  if dimension == 2 then return { 0.8, 0.6, 0 }, { -0.6, 0.8, 0 }, { 0, 0, 1 } end
  return { 6 / 7, 2 / 7, 3 / 7 }, { -3 / 7, 6 / 7, 2 / 7 }, { -2 / 7, -3 / 7, 6 / 7 }
end

--- Turns a solution of (x, y), which returns density, three velocities and pressure, into that frame.
local function oblique(solution)
  return function(dimension)
    local a, b, c = frame(dimension)
    return function(x, y, z)
      local density, u, v, w, pressure = solution(a[1] * x + a[2] * y + a[3] * z, b[1] * x + b[2] * y + b[3] * z)
      local velocity = {}
      for i = 1, dimension do velocity[i] = u * a[i] + v * b[i] + w * c[i] end
      return { density = density, velocity = velocity, pressure = pressure }
    end
  end
end

--- A curved block about the origin, of size 1.
local function curved(u, v, w)
  u, v, w = u - 0.5, v - 0.5, w - 0.5
  return u + 0.2 * v * v, v + 0.1 * math.sin(3 * u), w + 0.2 * u * v
end

local problems = {}

--- Euler: the isentropic vortex that has Mach 2.25 at radius 1, about radius 1.2.
problems.vortex = {
  freestream = { mach = 2.25 },
  map = curved,
  state = oblique(function(x, y)
    x, y = 0.3 * x, 1.2 + 0.3 * y
    local r2 = x * x + y * y
    local density = (1 + 0.2 * 2.25 ^ 2 * (1 - 1 / r2)) ^ 2.5
    return density, 2.25 * y / r2, -2.25 * x / r2, 0, density ^ GAMMA / GAMMA
  end),
}

--- Navier-Stokes: Couette flow, in which the heat of friction bends the temperature's profile.
problems.couette = {
  freestream = { mach = 0.5, reynolds = 50 },
  gas = { prandtl = 0.72 },
  map = curved,
  state = oblique(function(_, y)
    local temperature = 1 + 0.3 * y - 0.72 * (GAMMA - 1) / 2 * y * y
    return 1 / temperature, 0.5 + y, 0, 0, 1 / GAMMA
  end),
}

--- Navier-Stokes: Becker's profile of a Mach 1.5 shock. Its total enthalpy is uniform if the Prandtl number is the
--- viscosity over the longitudinal viscosity, which in the BGK model is 3 - gamma times as large.
local MACH <const>, REYNOLDS <const> = 1.5, 6
local behind = MACH * (GAMMA - 1 + 2 / MACH ^ 2) / (GAMMA + 1)
local thickness = 2 * GAMMA / (GAMMA + 1) * (3 - GAMMA) / REYNOLDS / (MACH - behind)

problems.viscous_shock = {
  freestream = { mach = MACH, reynolds = REYNOLDS },
  gas = { prandtl = 1 / (3 - GAMMA) },
  map = curved,
  state = oblique(function(x)
    -- Newton's method for t in u = behind + (MACH - behind) / (1 + e^t).
    local t, u = 0, MACH
    for _ = 1, 8 do
      local excess = MACH * t - (MACH - behind) * math.log(1 + math.exp(t)) - x / thickness
      u = behind + (MACH - behind) / (1 + math.exp(t))
      t = t - excess / u
    end
    local temperature = 1 + (GAMMA - 1) / 2 * (MACH ^ 2 - u * u)
    return MACH / u, u, 0, 0, MACH / u * temperature / GAMMA
  end),
}

return problems
