-- The two-level cycle of Ji, Shyy and Xu.

local api = require "kinetide.api"
local native = require "kinetide.native.flow"
local options = require "kinetide.options"
local primitives = require "kinetide.flow.primitives"

api.define("kt.cycle.pmultigrid", {
  help = "An explicit third-order step, then implicit first-order steps on its residual.",
  notes = "Where the flow is expected to be supersonic, the CFL number starts at 1 and grows by `ramp` each cycle.",
  options = options.join({
    { "steps", "integer", "Backward Euler steps on the first-order level.", min = 1, default = 6 },
  }, primitives.smoothing, {
    primitives.flux,
    { "ramp", "number|false", "The growth of the CFL number in supersonic flow.", above = 1, default = 1.1 },
  }),
  returns = { "kt.Cycle", "the cycle" },
}, function(o)
  local restriction, smoothing = { flux = o.flux }, { sweeps = o.sweeps, limit = o.limit }
  local calls = 0 -- stands in for the flow's count of cycles when there is no kt.solve to keep that

  return function(flow, state)
    local _, peak_mach = native.glance(flow)
    local ramps = o.ramp and peak_mach > 1
    smoothing.cfl = ramps and math.min(o.cfl, o.ramp ^ (state and flow:progress().cycles or calls)) or o.cfl
    calls = calls + 1

    flow:step()
    local low = flow:restrict(restriction)
    for _ = 1, o.steps do
      low:smooth(smoothing)
    end
    flow:prolong(low)
  end
end)
