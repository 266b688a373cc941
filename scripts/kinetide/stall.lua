-- Why a solve makes no headway, and what to try.

local boundary_list = require "kinetide.checks.boundary_list"
local checks = require "kinetide.checks"
local diagnosis = require "kinetide.native.diagnosis"
local divergence = require "kinetide.divergence"
local native = require "kinetide.native.flow"
local native_mesh = require "kinetide.native.mesh"
local object = require "kinetide.native.object"
local text = require "kinetide.text"

local stall = {}

--- The residual is local if this part of the cells, or fewer, holds it.
local LOCAL_CELLS <const> = 0.1
--- In degrees. A mesher's worst triangles have about 30.
local POOR_NON_ORTHOGONALITY <const> = 60
--- Of a cell in a shock: |p - q| / (p + q) to a neighbour, and the least Mach number behind a weak one.
local SHOCK_JUMP <const>, SHOCK_MACH <const> = 0.02, 0.5
--- The non-linear weights' epsilon at which they no longer flicker.
local CALM_EPSILON <const> = 1e-3
--- The lift swings if it spans this part of the forces, and crosses its mean this often, in the last cycles.
local SWING <const>, CROSSINGS <const>, WINDOW <const> = 1e-3, 3, 400
--- A boundary layer is turbulent above about this.
local TRANSITION_REYNOLDS <const> = 5e5
--- Within this factor of its rounding level, a residual may fall no further.
local NEAR_ROUNDING <const> = 100
--- A solve that has not reached this drop is still in its start.
local STARTED_DROP <const> = 0.05
local MOST_CAUSES <const> = 2

--- What is known of a stalled solve.
---@class Stall
---@field flow userdata
---@field settings table
---@field residual table the survey of it
---@field is_local boolean
---@field history table[]

--- Ends a solve as stalled, unless the other scheme has yet to be tried. The solve adds place, cause and remedy.
---@param state table?
---@param symptom string what the residual has done
---@return false
---@return string
function stall.give_up(state, symptom)
  if type(state) == "table" then state.symptom = symptom end
  return false, symptom
end

--- Whether the later half of a long history has not halved the drop of the earlier.
---@param history table[]
---@return boolean
function stall.is_stagnant(history)
  local least = { math.huge, math.huge }
  for i, row in ipairs(history) do
    local half = 2 * i > #history and 2 or 1
    least[half] = math.min(least[half], row.drop)
  end
  return #history >= WINDOW / 2 and least[2] > 0.5 * least[1]
end

--- The span of the lift in the last cycles, if it swings to and fro there.
---@param history table[]
---@return number?
local function lift_swing(history)
  local first, least, most, sum, size = math.max(#history - WINDOW, #history // 2) + 1, math.huge, -math.huge, 0, 0
  for i = first, #history do
    local row = history[i]
    least, most, sum = math.min(least, row.cl), math.max(most, row.cl), sum + row.cl
    size = math.max(size, math.abs(row.cl), math.abs(row.cd))
  end
  local mean, crossings = sum / (#history - first + 1), 0
  for i = first + 1, #history do
    if (history[i].cl > mean) ~= (history[i - 1].cl > mean) then crossings = crossings + 1 end
  end
  return crossings >= CROSSINGS and most - least > SWING * size and most - least or nil
end

--- Each gives a cause and its remedy if it sees signs of one. The likelier come first.
---@type (fun(s: Stall): string?, string?)[]
local causes = {}

causes[#causes + 1] = function(s)
  local r = native.residuals(s.flow)
  if math.max(r.mass, r.momentum, r.energy) > NEAR_ROUNDING * r.rounding then return end
  return "the residual is close to rounding error", "a looser stop criterion; this solution is as good as it gets"
end

causes[#causes + 1] = function(s)
  local scheme = s.settings.scheme
  if scheme.flux ~= "smooth" and scheme.reconstruction ~= "linear" then return end
  if diagnosis.mach(s.flow).supersonic_cells == 0 then return end
  return "the smooth scheme, which was asked for, cannot hold supersonic flow",
    "leaving scheme.flux and scheme.reconstruction automatic"
end

causes[#causes + 1] = function(s)
  for _, boundary in ipairs(boundary_list.of(s.flow, boundary_list.open)) do
    local wanted = boundary.kind == "outlet" and boundary.given.mass_flow
    if type(wanted) == "number" and s.flow:forces(boundary.name).mass_flow < 0.99 * wanted then
      return ("'%s' may be asked for more than the choked mass flow"):format(boundary.name),
        "a smaller mass_flow, or a pressure in its place"
    end
  end
end

causes[#causes + 1] = function(s)
  if s.residual.at_boundary < 0.5 then return end
  for _, boundary in ipairs(boundary_list.of(s.flow, boundary_list.open)) do
    if boundary.index == s.residual.place.boundary then
      return ("the flow at '%s' does not suit the kind '%s'"):format(boundary.name, boundary.kind),
        "moving that boundary away from wakes, shocks and recirculation, or another kind (`kinetide help boundary`)"
    end
  end
end

causes[#causes + 1] = function(s)
  if not s.is_local or s.residual.non_orthogonality < POOR_NON_ORTHOGONALITY then return end
  return ("the mesh is poor there, with skewed cells whose faces are up to %.0f degrees from orthogonal"):format(
    s.residual.non_orthogonality), "a better mesh there (`kinetide mesh FILE` finds the worst cells)"
end

causes[#causes + 1] = function(s)
  for _, row in ipairs(s.history) do
    if row.drop < STARTED_DROP then return end
  end
  return "the solve never got past its start, which is too abrupt for these conditions",
    "a start from a solution at a lower Reynolds number, incidence or pressure ratio, with flow:set"
end

causes[#causes + 1] = function(s)
  local scheme = native.describe(s.flow).conditions.scheme
  local is_shock = s.residual.pressure_jump > SHOCK_JUMP and s.residual.mach > SHOCK_MACH
  if not (is_shock and scheme.reconstruction == "weno") then return end
  if scheme.epsilon >= CALM_EPSILON then
    return "a shock hops between cells", "a mesh that is finer at the shock, or whose faces follow it"
  end
  return "the non-linear weights flicker at a shock", "scheme = { epsilon = 1e-3 }"
end

causes[#causes + 1] = function(s)
  local reynolds = s.settings.freestream.reynolds
  if not reynolds or reynolds < TRANSITION_REYNOLDS or s.settings.turbulence then return end
  return ("a laminar flow at a Reynolds number of %g is seldom steady"):format(reynolds), 'turbulence = "sa"'
end

causes[#causes + 1] = function(s)
  local swing = s.settings.freestream.reynolds and lift_swing(s.history)
  if not swing then return end
  return ("the flow is unsteady and sheds vortices: Cl swings by %.2g"):format(swing),
    "marching in time with kt.advance"
end

causes[#causes + 1] = function(s)
  if native.progress(s.flow).cfl > 0 then return end
  return "this cycle is too slow or unstable for the flow", "the default cycle"
end

--- For a stall that shows none of those signs.
---@param s Stall
---@return string cause
---@return string remedy
local function usual_cause(s)
  if s.settings.freestream.reynolds then
    return "the flow is unsteady, or its shear layers are not resolved",
      "a finer mesh there, or marching in time with kt.advance"
  end
  return "an inviscid flow that separates, as at a corner or behind a blunt body, seldom has a steady state",
    "a Reynolds number, or marching in time with kt.advance"
end

--- The symptom, and where the residual sits.
---@param s Stall
---@param symptom string
---@return string
local function locate(s, symptom)
  local survey, dimension = s.residual, native_mesh.describe(object.notes(s.flow).mesh).dimension
  local extent = survey.cells == 1 and "that cell" or ("%d cells between %s and %s"):format(survey.cells,
    text.point(survey.lower, dimension), text.point(survey.upper, dimension))
  return ("%s%s largest %s.\n%.0f %% of it sits in %s; the field `residual_mass` shows it."):format(symptom,
    symptom:find("^the residual") and ", and is" or "; it is", divergence.describe(s.flow, survey.place),
    100 * survey.share, extent)
end

--- Lines on where the residual sits, the likely cause, and what to try.
---@param flow userdata
---@param history table[]
---@param symptom string what the residual has done
---@return string
function stall.explain(flow, history, symptom)
  local notes, residual = object.notes(flow), diagnosis.residual(flow)
  local s = { flow = flow, settings = notes.settings, residual = residual, history = history,
    is_local = residual.cells <= math.max(LOCAL_CELLS * native_mesh.describe(notes.mesh).cells, 10) }
  local lines = { locate(s, symptom), checks.blame(flow) }
  if lines[2] then return table.concat(lines, "\n") end
  for _, find in ipairs(causes) do
    local cause, remedy = find(s)
    if cause and #lines <= MOST_CAUSES then
      lines[#lines + 1] = ("%s: %s. Try %s."):format(lines[2] and "Also possible" or "Likely cause", cause, remedy)
    end
  end
  lines[2] = lines[2] or ("Likely cause: %s. Try %s."):format(usual_cause(s))
  return table.concat(lines, "\n")
end

return stall
