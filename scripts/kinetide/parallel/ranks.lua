-- The ranks that run this script together, and the values that they share. All of them must make
-- each of these calls; on one rank the calls cost next to nothing.

local library = require "kinetide.native.library"
local native = require "kinetide.native.ranks"
local object = require "kinetide.native.object"

local ranks = {
  index = 0,
  count = 1,
  ---@type userdata? the engine's object
  handle = nil,
  --- Whether these ranks are one of several groups.
  in_group = false,
  --- While the engine calls a function of position, each rank is on its own.
  apart = false,
  ---@type string? an error that this rank has met, and that the others may not know of
  cause = nil,
}

--- Lua source for plain data. Anything else becomes nil.
---@param value any
---@return string
function ranks.encode(value)
  local kind = type(value)
  if kind == "string" or kind == "number" or kind == "boolean" then return ("%q"):format(value) end
  if kind ~= "table" then return "nil" end
  local entries = {}
  for key, item in pairs(value) do entries[#entries + 1] = ("[%s]=%s"):format(ranks.encode(key), ranks.encode(item)) end
  return "{" .. table.concat(entries, ",") .. "}"
end

---@param source string
---@return any
local function decode(source) return assert(load("return " .. source, "=shared", "t", {}))() end

---@param handle userdata?
---@return integer threads this rank's share of its machine
function ranks.use(handle)
  local threads
  local notes = handle and object.notes(handle) or {}
  notes.meshes = notes.meshes or setmetatable({}, { __mode = "v" })
  ranks.handle, ranks.index, ranks.count, threads = handle, native.use(handle)
  return threads
end

---@return boolean
function ranks.are_together() return ranks.count > 1 and not ranks.apart end

--- Waits for all ranks, which must name the same place.
---@param place string
function ranks.meet(place)
  if ranks.are_together() then native.meet(place) end
end

--- Gives every rank the value of one.
---@generic T
---@param value T
---@param from integer? 0 by default
---@return T
function ranks.share(value, from)
  if not ranks.are_together() then return value end
  local is_mine = ranks.index == (from or 0)
  local source = native.broadcast(from or 0, is_mine and ranks.encode(value) or nil)
  if is_mine then return value end
  return decode(source)
end

--- The value of the lowest rank on which it is not false or nil.
---@generic T
---@param value T?
---@return T?
function ranks.first(value)
  if not ranks.are_together() then return value end
  local from = native.first(value)
  return from and ranks.share(value, from)
end

--- Joins the ranks' lists on rank 0, in the order of their items' `number`, with each number once. The others get
--- an empty list.
---@param items { number: integer }[] in that order
---@return table[]
function ranks.join(items)
  if not ranks.are_together() then return items end
  local joined, seen = {}, {}
  for rank = 0, ranks.count - 1 do
    local source = native.broadcast(rank, rank == ranks.index and ranks.encode(items) or nil)
    for _, item in ipairs(ranks.index == 0 and decode(source) or {}) do
      if not seen[item.number] then joined[#joined + 1], seen[item.number] = item, true end
    end
  end
  table.sort(joined, function(a, b) return a.number < b.number end)
  return joined
end

--- Runs `action` on rank 0 alone, and gives all ranks its results or its error.
---@param action function
---@param ... any
---@return any ...
function ranks.once(action, ...)
  if not ranks.are_together() then return action(...) end
  native.meet("once") -- the others may still be reading what it is about to change
  local results = ranks.share(ranks.index == 0 and table.pack(pcall(action, ...)) or nil)
  if not results[1] then error(results[2], 0) end
  return table.unpack(results, 2, results.n)
end

--- Rank 0's wall-clock time, on which all can base the same decision.
---@return number
function ranks.clock() return ranks.share(library.clock()) end

return ranks
