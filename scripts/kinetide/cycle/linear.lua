-- The fast cycle's rough solve of (V/dt + J) change = residual. With each new matrix it finds out how much work that
-- takes, and then repeats just that, because acceleration needs the same map in every cycle.

local constants = require "kinetide.cycle.constants"
local implicit = require "kinetide.native.implicit"
local multigrid = require "kinetide.cycle.multigrid"
local object = require "kinetide.native.object"

---@class LinearSolver
---@field flux string
---@field shape string
---@field smoother string
---@field sweeps integer
---@field finest_sweeps integer in a multigrid cycle
---@field diagonal_boost number
---@field enough number the linear residual that needs no further work
---@field cycles integer of multigrid in a solve; 0 for sweeps on the finest level alone
local Solver = {}
Solver.__index = Solver

---@param o { flux: string, shape: string?, smoother: string, sweeps: integer }
---@param flow userdata
---@return LinearSolver
function Solver.new(o, flow)
  local shape = o.shape or object.notes(flow).mesh:info().cells < constants.few_cells and "w" or "vw"
  return setmetatable({ flux = o.flux, shape = shape, smoother = o.smoother, sweeps = o.sweeps,
    finest_sweeps = o.sweeps, diagonal_boost = constants.diagonal_boost, cycles = 1 }, Solver)
end

---@param level userdata the finest
function Solver:multigrid_cycle(level)
  multigrid.cycle(level, self.shape, self)
  if self.finest_sweeps > self.sweeps then implicit.smooth(level, self.smoother, self.finest_sweeps - self.sweeps) end
end

--- With the present matrix.
---@param flow userdata
---@return userdata level the finest
function Solver:solve(flow)
  local level = implicit.set_rhs(flow)
  local passes = self.cycles == 0 and constants.single_grid_sweeps or 1 -- a rough residual misleads the coarse levels
  implicit.smooth(level, self.smoother, passes * self.finest_sweeps)
  for _ = 1, self.cycles do self:multigrid_cycle(level) end
  return level
end

--- Solves with as many multigrid cycles as it takes, unless they diverge.
---@param flow userdata
---@return number linear_residual
function Solver:try_multigrid(flow)
  self.cycles = 1
  local level = self:solve(flow)
  local left = implicit.linear_residual(level)
  while left > (self.cycles == 1 and constants.good_first_cycle or self.enough) and left < 2
    and self.cycles < constants.most_multigrid_cycles do
    self:multigrid_cycle(level)
    self.cycles, left = self.cycles + 1, implicit.linear_residual(level)
  end
  return left == left and left or math.huge
end

--- A flow that converges undamped gains less from more sweeps on the coarse levels than they cost.
---@param sweeps integer
---@param is_damped boolean?
function Solver:set_sweeps(sweeps, is_damped)
  self.finest_sweeps = sweeps
  if is_damped then self.sweeps = sweeps end
end

--- Doubles the sweeps while that helps a weak solve: in a stack of thin simplices one reaches only a few layers.
---@param flow userdata
---@param left number the linear residual
---@param is_damped boolean?
---@return number linear_residual
function Solver:try_more_sweeps(flow, left, is_damped)
  local most = is_damped and constants.most_damped_sweeps or constants.most_undamped_sweeps
  while left > self.enough and self.finest_sweeps < most do
    local with_fewer = left
    self:set_sweeps(2 * self.finest_sweeps, is_damped)
    left = self:try_multigrid(flow)
    if left > with_fewer then
      self:set_sweeps(self.finest_sweeps // 2, is_damped)
      return self:try_multigrid(flow)
    end
  end
  return left
end

--- Coarse cells that straddle a strong shock do more harm than good. On a fine mesh they also leave a large linear
--- residual, but a rough and harmless one, so sweeps alone must do clearly better.
---@param flow userdata
---@param left number the linear residual of multigrid
function Solver:try_single_grid(flow, left)
  local cycles = self.cycles
  self.cycles = 0
  if implicit.linear_residual(self:solve(flow)) <= left / 2 then return end
  self.cycles = cycles
  self:solve(flow)
end

--- With a new matrix.
---@param flow userdata
---@param control CflControl
---@return boolean altered whether this took another kind of solve than the last
function Solver:renew(flow, control)
  local was_single_grid, boost, sweeps = self.cycles == 0, self.diagonal_boost, self.finest_sweeps
  local entropy_fix = control.entropy_fix or constants.entropy_fix
  local function linearise_and_solve()
    implicit.linearise(flow, self.flux, control.cfl, entropy_fix, self.diagonal_boost)
    return self:try_multigrid(flow)
  end
  self.enough = control.is_damped and constants.good_damped_solve or constants.good_solve
  self:set_sweeps(sweeps, control.is_damped)
  local left = linearise_and_solve()
  local is_poor = left > (boost == constants.diagonal_boost and constants.poor_solve or 1)
  if is_poor and boost < constants.most_diagonal_boost then
    self.diagonal_boost = 2 * boost
    left = linearise_and_solve()
  end
  if left > constants.wild_solve and entropy_fix < constants.safe_entropy_fix then
    entropy_fix = constants.safe_entropy_fix
    left = linearise_and_solve()
  end
  left = self:try_more_sweeps(flow, left, control.is_damped)
  if left > 1 then self:try_single_grid(flow, left) end
  return was_single_grid ~= (self.cycles == 0) or boost ~= self.diagonal_boost or sweeps ~= self.finest_sweeps
end

return Solver
