-- Functions of position on several ranks.
--
-- Each rank calls them for its own cells. If one of them turns out to use a flow, which takes all
-- ranks, the sampling is done over: the places are noted, and all ranks evaluate all of them together.

local errors = require "kinetide.native.errors"
local native = require "kinetide.native.ranks"
local ranks = require "kinetide.parallel.ranks"

local sampling = {}

local NEEDS_ALL <const> = "kinetide: this function needs all ranks"

---@class Sampler
---@field at function
---@field known table<string, any[]>? by packed arguments, once all ranks evaluate together
---@field missed string[]

--- Gives the error of the lowest rank whose function has raised one, and the results of pcall.
---@param action function
---@param failure { problem: any } where the functions of position leave their error
---@return any problem
---@return table results
local function attempt(action, failure)
  failure.problem = nil
  local results = table.pack(pcall(action))
  if results[1] then return nil, results end
  if ranks.first(failure.problem == NEEDS_ALL) then return NEEDS_ALL, results end
  return ranks.first(failure.problem and tostring(failure.problem)) or results[2], results
end

--- Evaluates, on all ranks, the places that each has missed. Returns whether there were any.
---@param sampler Sampler
---@return boolean
local function fill_in(sampler)
  local any = false
  for rank = 0, ranks.count - 1 do
    for _, key in ipairs(ranks.share(sampler.missed, rank)) do
      local value = sampler.at(table.unpack({ ("n"):rep(#key // 8):unpack(key) }, 1, #key // 8))
      if rank == ranks.index then sampler.known[key] = { value } end
      any = true
    end
  end
  sampler.missed = {}
  return any
end

---@param sampler Sampler
---@param stand_in any the answer, for now, at a place that has not been evaluated
---@param failure table
---@return function
local function watched(sampler, stand_in, failure)
  return function(...)
    if sampler.known then
      local key = ("n"):rep(select("#", ...)):pack(...)
      if sampler.known[key] then return sampler.known[key][1] end
      table.insert(sampler.missed, key)
      return stand_in
    end
    ranks.apart = true
    local ok, value = pcall(sampler.at, ...)
    ranks.apart = false
    if ok then return value end
    failure.problem = value
    error(value, 0)
  end
end

--- Calls `action(watch)`, which calls the engine with each function of position `at` replaced by
--- `watch(at, stand_in)`. All ranks get the same error, wherever it arose.
---@param action fun(watch: fun(at: function, stand_in: any): function): any
---@return any
function sampling.run(action)
  if not ranks.are_together() then return action(function(at) return at end) end
  local samplers, by_function, failure, is_together = {}, {}, {}, false
  local function watch(at, stand_in)
    if not by_function[at] then
      by_function[at] = { at = at, missed = {} }
      samplers[#samplers + 1] = by_function[at]
    end
    by_function[at].known = by_function[at].known or is_together and {} or nil
    return watched(by_function[at], stand_in, failure)
  end
  while true do
    local problem, results = attempt(function() return action(watch) end, failure)
    local again = problem == NEEDS_ALL
    for _, sampler in ipairs(is_together and samplers or {}) do again = fill_in(sampler) or again end
    if not again then
      if not results[1] then error(problem, 0) end
      return results[2]
    end
    is_together = true
  end
end

--- Refuses the use of a flow that not all of its ranks can be taking part in.
---@param is_on_these_ranks boolean
local function check_use(is_on_these_ranks)
  if not is_on_these_ranks then
    errors.raise("a point of a study that has `ranks` cannot use a flow from outside it")
  end
  if ranks.apart then error(NEEDS_ALL, 0) end
end

native.guard(check_use)

return sampling
