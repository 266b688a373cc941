-- The block-implicit levels, as primitives.

local api = require "kinetide.api"
local arrays = require "kinetide.flow.arrays"
local implicit = require "kinetide.native.implicit"

--- The options that cycles pass on to these primitives.
local levels = {
  flux = { "flux", "string", "The first-order flux whose Jacobian is taken.",
    choices = { "roe", "kfvs", "lax-friedrichs" }, default = "roe" },
  smoother = { "smoother", "string", "Block ILU, or symmetric block Gauss-Seidel.",
    choices = { "ilu", "gauss-seidel" }, default = "ilu" },
}

api.define("flow:linearise", {
  help = "Builds the matrices V/dt + J of all block-implicit levels, about the present solution.",
  notes = "They serve until the next call, which costs about as much as one evaluation.",
  options = {
    levels.flux,
    { "cfl", "number|array", "Of the local time steps.", above = 0, default = 1000 },
    { "entropy_fix", "number", "Roe's wave speeds stay above this fraction of the sound speed.", min = 0,
      default = 0.01 },
    { "diagonal_boost", "number", "The fraction by which pivots are raised. Sweeps need more at low Mach numbers.",
      alias = "stiffening", min = 0, default = 0.07 },
  },
}, function(self, o) implicit.linearise(self, o.flux, o.cfl, o.entropy_fix, o.diagonal_boost) end)

api.define("flow:set_rhs", {
  alias = "flow:pose",
  help = "Gives the finest block-implicit level the present residual, and a change of zero.",
  returns = { "kt.Level", "the finest level" },
}, implicit.set_rhs)

api.define("flow:correct", {
  help = "Applies the finest level's change to the solution whose residual it was given.",
  options = {
    { "weight", "number|array", "The part of the change that is applied.", min = 0, default = 1 },
    { "limit", "number", "A cell's density and pressure change by at most about this fraction.",
      above = 0, below = 1, default = 0.3 },
    { "gradients", "boolean", "Also moves the gradients towards their new values plus the change's gradient.",
      default = true },
  },
  returns = { "number", "the largest relative change of density or pressure that a cell asked for" },
}, function(self, o) return implicit.correct(self, o.weight, o.limit, o.gradients) end)

api.define("level:smooth", {
  help = "Improves the level's change by forward-backward sweeps.",
  options = { levels.smoother, { "sweeps", "integer", "Their number.", min = 1, max = 10000, default = 1 } },
}, function(self, o) implicit.smooth(self, o.smoother, o.sweeps) end)

api.define("level:restrict", {
  help = "Gives the next coarser level what this one's change leaves of its residual, and a change of zero.",
  returns = { "kt.Level?", "that level, or nil on the coarsest" },
}, implicit.restrict)

api.define("level:prolong", {
  help = "Adds the next coarser level's change to this one's.",
  options = { { "weight", "number|array", "The part of the change that is added.", default = 1 } },
}, function(self, o) implicit.prolong(self, o.weight) end)

api.define("level:linear_residual", {
  alias = "level:remainder",
  help = "How much of its residual the level's change leaves.",
  returns = { "number", "the ratio of the 2-norms: 1 at first, and 0 for an exact solve" },
}, implicit.linear_residual)

arrays.of_levels("level", implicit.array)

api.define("level:info", {
  help = "Which level this is.",
  returns = { "kt.LevelInfo", "a table" },
  fields = {
    { "depth", "integer", "0 for the finest." },
    { "cells", "integer", "About a quarter or an eighth of the finer level's." },
    { "coarsest", "boolean", "Whether it is the last." },
  },
}, implicit.info)

return levels
