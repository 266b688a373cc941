-- Snapshots and Anderson acceleration, as primitives.

local api = require "kinetide.api"
local native = require "kinetide.native.acceleration"

--- The option that cycles pass on.
local acceleration = {
  depth = { "depth", "integer", "Past cycles to combine; each takes half the memory of a solution.", min = 1, max = 40,
    default = 10 },
}

api.define("flow:snapshot", {
  help = "A copy of the present solution, to roll back to.",
  returns = { "kt.Snapshot", "the copy" },
}, native.snapshot)

api.define("snapshot:take", { help = "Copies the present solution again, into the same storage." }, native.take)
api.define("snapshot:restore", { help = "Puts the copy back into its flow." }, native.restore)
api.closable "snapshot"

api.define("flow:anderson", {
  help = "An Anderson accelerator: call its `begin` before a cycle and its `mix` after.",
  notes = "`kt.cycle.anderson` does that for you.",
  options = { acceleration.depth },
  returns = { "kt.Anderson", "the accelerator" },
}, function(self, o) return native.anderson(self, o.depth) end)

api.define("anderson:begin", { help = "Notes the solution that a cycle starts from." }, native.begin)

api.define("anderson:mix", {
  help = "Replaces the cycle's result by the combination of recent ones whose changes cancel best.",
  returns = { "number", "the RMS change that the cycle made" },
}, native.mix)

api.define("anderson:restart", {
  help = "Forgets the past cycles.",
  notes = "Call it when the cycle has changed much, or when anything else has changed the solution.",
}, native.restart)
api.closable "anderson"

return acceleration
