-- kt.measure on fields whose wake, vortex, separation and shock are known.

local kt = require "kinetide"
local tap, flows = kt.run "../tap.lua", kt.run "../flows.lua"

local CENTRE, DIAMETER, ALPHA = { 3, -2, 0 }, 2, 30
local c, s = math.cos(math.rad(ALPHA)), math.sin(math.rad(ALPHA))

--- `field` takes and gives values along and across the stream, in diameters from the centre of the body.
local function flow_of(mesh, field, mach)
  return kt.flow {
    mesh = mesh:transform { scale = DIAMETER, translate = CENTRE },
    freestream = { mach = mach or 0.1, alpha = ALPHA, reynolds = 10 },
    reference = { length = DIAMETER },
    boundaries = { wall = "wall", farfield = "farfield" },
    initial = function(x, y, z)
      x, y = (x - CENTRE[1]) / DIAMETER, (y - CENTRE[2]) / DIAMETER
      local u, v, w, pressure = field(c * x + s * y, c * y - s * x, z / DIAMETER)
      return { density = 1, velocity = { c * u - s * v, s * u + c * v, w or 0 }, pressure = pressure or 1 / 1.4 }
    end,
  }
end

local circle = kt.mesh.cylinder { around = 120, radial = 24, first = 0.01, radius = 4 }

do -- The stream function y ((x - 1.2)^2 + 4 y^2 - 1.08): reversed flow in an ellipse, and a centre at y = 0.3.
  local flow = flow_of(circle, function(x, y)
    return 0.01 * ((x - 1.2) ^ 2 + 12 * y * y - 1.08), -0.02 * y * (x - 1.2)
  end)
  tap.near(kt.measure.wake_length(flow), 0.7 + math.sqrt(1.08), 1e-6, "wake length")
  local behind, aside = kt.measure.vortex_centre(flow)
  tap.near(behind, 0.7, 1e-6, "the vortex behind the base")
  tap.near(aside, 0.3, 1e-6, "the vortex beside the axis")
  tap.equal(kt.measure.shock_standoff(flow), nil, "a subsonic stream has no bow shock")
  tap.raises(function() kt.measure.wake_length(flow, { centre = { 0, 0 } }) end, "the centre is in the fluid")
  tap.raises(function() kt.measure.wake_length(flow, { boundaries = "wal" }) end, "no boundary 'wal'")
  flow:set { boundaries = { wall = "symmetry" } }
  tap.raises(function() kt.measure.wake_length(flow) end, "the flow has no wall")
  tap.near(kt.measure.wake_length(flow, { boundaries = "wall" }), 0.7 + math.sqrt(1.08), 1e-6, "a named body")
end

--- A layer that runs from the nose to the base, and turns back at this angle from the front.
local function layer(angle)
  return function(x, y, z)
    local r = math.sqrt(x * x + y * y + z * z)
    local speed = 0.01 * (r - 0.5) * (-x / r - math.cos(math.rad(angle))) / (r * r)
    return speed * (y * y + z * z), -speed * x * y, -speed * x * z
  end
end

do
  local flow = flow_of(circle, layer(127))
  local angle, distance = kt.measure.separation_angle(flow)
  tap.near(angle, 127, 0.15, "separation from a circle")
  tap.near(distance, (1 - math.cos(math.rad(127))) / 2, 0.002, "its distance from the nose")
  tap.near(kt.measure.separation_angle(flow, { from = "rear" }), 180 - angle, 1e-12, "its angle from the rear")
  local sphere = kt.mesh.sphere { edge = 12, radial = 4, first = 0.02, radius = 0.6 }
  tap.near(kt.measure.separation_angle(flow_of(sphere, layer(115))), 115, 0.5, "separation from a sphere")
  tap.equal(kt.measure.separation_angle(flow_of(circle, layer(180))), nil, "an attached layer")
end

do
  local flow = flow_of(circle, function() return 0.1, 0 end)
  tap.equal(kt.measure.wake_length(flow), 0, "no wake")
  tap.equal(kt.measure.vortex_centre(flow), nil, "no vortex")
  tap.raises(function() kt.measure.wake_length(flow_of(circle, function() return -0.1, 0 end)) end,
    "the reversed flow reaches a boundary")
end

local function shock_at(place) -- At Mach 2 the pressure rises 4.5 times.
  return flow_of(circle, function(x) return 2, 0, 0, (2.75 + 1.75 * flows.tanh(4 * (x - place))) / 1.4 end, 2)
end
tap.near(kt.measure.shock_standoff(shock_at(-1.3)), 0.8, 0.002, "shock stand-off")
tap.equal(kt.measure.shock_standoff(shock_at(-9)), nil, "a shock outside the mesh")
tap.equal(kt.measure.shock_standoff(shock_at(1)), nil, "no shock ahead of the body")

tap.done()
