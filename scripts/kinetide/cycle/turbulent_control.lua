-- The fast cycle's CFL control in a turbulent flow. While thin boundary layers still change much, the Jacobian misses
-- how fast gas crosses them, and a lower CFL number does not restrain their cells. So it starts damped.

local api = require "kinetide.api"

--- `calm` is the update below which a start leaves a level for the one before. A start at a high angle separates at
--- the nose, and acceleration would hold it there, so stagnation first leads to plain cycles. A rejection skips those.
local LEVELS <const> = {
  { damping = { trial = 25, plain = 0 } },
  { damping = { entropy_fix = 0.1, trial = 25, plain = 0 }, calm = 0.003 },
  { damping = { weight = 0.5, entropy_fix = 0.3, plain = 0 }, calm = 0.03 },
  { damping = { max_cfl = 1000, weight = 0.8, entropy_fix = 0.05, plain = 50, trial = 60 } },
  { damping = { max_cfl = 200, weight = 0.5, entropy_fix = 0.3, plain = 0 } },
  { damping = { max_cfl = 20, weight = 0.4, entropy_fix = 0.5 } },
}
local FIRST_LEVEL <const>, CALM_CYCLES <const> = 3, 3
--- Rejections at the last level after which it gives up. A cycle that is kept in between raises the CFL number again,
--- so that alone might never end them.
local LAST_CHANCES <const> = 6

---@return CflControl
return function()
  local damping = {}
  for i, level in ipairs(LEVELS) do damping[i] = level.damping end
  local control = api.kt.cfl_control { damping = damping }
  local plain = getmetatable(control)

  control.is_wary = true

  function control:start(flow, cfl, max_cfl)
    plain.start(self, flow, cfl, max_cfl)
    self:set_damping(FIRST_LEVEL)
    self.calm_cycles, self.is_starting, self.chances = 0, true, LAST_CHANCES
  end

  function control:accept(flow, largest_update, residual)
    local level = self.level
    plain.accept(self, flow, largest_update, residual)
    self.is_starting = self.is_starting and self.level <= level
    local is_calm = self.is_starting and self.level == level and largest_update < ((LEVELS[level] or {}).calm or 0)
    self.calm_cycles = is_calm and self.calm_cycles + 1 or 0
    if self.calm_cycles < CALM_CYCLES then return end
    self.calm_cycles = 0
    self:set_damping(level - 1)
  end

  function control:reject(flow)
    self.is_starting, self.chances = false, self.level == #LEVELS and self.chances - 1 or LAST_CHANCES
    if self.level == FIRST_LEVEL then self:set_damping(FIRST_LEVEL + 1) end
    return plain.reject(self, flow) and self.chances > 0
  end

  return control
end
