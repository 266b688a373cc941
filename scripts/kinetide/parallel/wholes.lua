-- The whole of a mesh that is spread over ranks.

local native = require "kinetide.native.spread"
local object = require "kinetide.native.object"
local ranks = require "kinetide.parallel.ranks"

local wholes = {}

--- Frees the copies that mesh:cell and the like have gathered on every rank.
function wholes.forget()
  for _, handles in next, native.forget() do
    for _, handle in ipairs(handles) do object.close(handle) end
  end
end

--- The whole mesh on rank 0, for it to draw and then close; nil on the other ranks.
---@param mesh userdata
---@return userdata?
function wholes.on_first(mesh)
  local whole = native.gather(mesh)
  return ranks.index == 0 and whole or nil
end

return wholes
