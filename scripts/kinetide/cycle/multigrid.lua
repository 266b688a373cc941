-- The classic multigrid cycles over the block-implicit levels.

local api = require "kinetide.api"
local implicit = require "kinetide.native.implicit"
local levels = require "kinetide.flow.levels"

--- The shapes of the visits that each shape pays to the next coarser level.
local visits = { v = { "v" }, w = { "w", "w" }, f = { "f", "v" }, vw = { "w" } }

local multigrid = {
  options = {
    { "shape", "string", "Of the multigrid cycle; vw visits the next level once, with a W-cycle.",
      choices = { "v", "w", "f", "vw" }, default = "w" },
    levels.smoother,
    { "sweeps", "integer", "After each return from the coarser level.", min = 1, max = 10000, default = 1 },
  },
}

--- A W-cycle makes hundreds of calls, so this skips the checks of options that are known to be good.
---@param level userdata
---@param shape string
---@param o { smoother: string, sweeps: integer }
function multigrid.cycle(level, shape, o)
  local coarse = implicit.restrict(level)
  if coarse then
    for _, inner in ipairs(visits[shape]) do multigrid.cycle(coarse, inner, o) end
    implicit.prolong(level, 1)
  end
  implicit.smooth(level, o.smoother, o.sweeps)
end

api.define("level:multigrid", {
  help = "Improves the level's change by one V-, W- or F-cycle, which smooths on the way up.",
  options = multigrid.options,
}, function(self, o) multigrid.cycle(self, o.shape, o) end)

return multigrid
