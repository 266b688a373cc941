-- The library's own plain files, which rank 0 alone touches. All ranks get its answers and errors.

local library = require "kinetide.native.library"
local ranks = require "kinetide.parallel.ranks"

local disk = {}

for _, name in ipairs { "stat", "check_file", "write_file", "read_text" } do
  disk[name] = function(...) return ranks.once(library[name], ...) end
end

return disk
