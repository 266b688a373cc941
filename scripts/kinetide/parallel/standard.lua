-- Makes Lua's standard library behave, on several ranks, as it does in one process: output appears
-- once, and whatever a script might base a decision on is the same everywhere.

local native = require "kinetide.native.ranks"
local ranks = require "kinetide.parallel.ranks"

local standard = {
  --- A script that has asked which rank it is on sees to its own files and commands.
  knows_rank = false,
}

local rank_variables = {
  OMPI_COMM_WORLD_RANK = true, OMPI_COMM_WORLD_LOCAL_RANK = true, OMPI_COMM_WORLD_NODE_RANK = true,
  PMI_RANK = true, PMIX_RANK = true, SLURM_PROCID = true, SLURM_LOCALID = true,
}

---@param home table
---@param name string
---@param replacement fun(original: function, ...): any
local function replace(home, name, replacement)
  local original = home[name]
  if original then home[name] = function(...) return replacement(original, ...) end end
end

local function once(original, ...)
  if standard.knows_rank then return original(...) end
  return ranks.once(original, ...)
end

local function silence_output()
  local stdout, stderr, output = io.stdout, io.stderr, io.output
  replace(_G, "print", function(print, ...)
    if ranks.index == 0 then print(...) end
  end)
  replace(getmetatable(stdout).__index, "write", function(write, file, ...)
    if ranks.index > 0 and (file == stdout or (file == stderr and not standard.knows_rank)) then return file end
    return write(file, ...)
  end)
  replace(io, "write", function(_, ...) return output():write(...) end)
end

--- A file with these contents that no other process sees.
---@param contents string
---@return file*
local function private_file(contents)
  local file = assert(io.tmpfile())
  file:write(contents):seek("set")
  return file
end

--- What stands for a file that rank 0 writes.
---@param open function
---@param path string
---@param mode string
---@return file*
local function stand_in(open, path, mode)
  if not mode:find("+", 1, true) then return assert(open("/dev/null", "w")) end
  local real <close> = open(path, "rb")
  return private_file(real and real:read("a") or "")
end

--- Opens a file only while no rank can be changing it. If all ranks write to it, rank 0 does.
local function open_file(open, path, mode)
  if standard.knows_rank or not ranks.are_together() then return open(path, mode) end
  local differs = native.first(ranks.share(path) ~= path)
  local file, problem, code
  if differs or not tostring(mode):find("[wa+]") then
    file, problem, code = open(path, mode)
  else
    if ranks.index == 0 then file, problem, code = open(path, mode) end
    problem, code = table.unpack(ranks.share { problem, code })
    if ranks.index > 0 and not problem then file = stand_in(open, path, mode) end
  end
  native.meet("io.open")
  if file then return file end
  return nil, problem, code
end

local function read_after_writers(original, path, ...)
  if standard.knows_rank or not ranks.are_together() or type(path) ~= "string" then return original(path, ...) end
  native.meet("read")
  local results = table.pack(pcall(original, path, ...))
  native.meet("read")
  if not results[1] then error(results[2], 0) end
  return table.unpack(results, 2, results.n)
end

--- How each command that io.popen has run ended, by the file of its output.
local endings = setmetatable({}, { __mode = "k" })

local function open_command(popen, command, mode)
  if standard.knows_rank or not ranks.are_together() then return popen(command, mode) end
  if mode == "w" then return popen(ranks.index == 0 and command or "cat >/dev/null", mode) end
  local output, ending = ranks.once(function()
    local pipe = assert(popen(command, mode))
    return pipe:read("a"), table.pack(pipe:close())
  end)
  local file = private_file(output)
  endings[file] = ending
  return file
end

local function close_file(close, file, ...)
  local ending = endings[file]
  if not ending then return close(file, ...) end
  close(file)
  return table.unpack(ending, 1, ending.n)
end

--- The launcher passes standard input to rank 0 alone.
local function share_input()
  local stdin, input, methods = io.stdin, io.input, getmetatable(io.stdin).__index
  replace(methods, "read", function(read, file, ...)
    if file == stdin then return once(read, file, ...) end
    return read(file, ...)
  end)
  replace(methods, "lines", function(lines, file, ...)
    local next_line = lines(file, ...)
    return file == stdin and function() return once(next_line) end or next_line
  end)
  replace(io, "read", function(_, ...) return input():read(...) end)
  replace(io, "lines", function(lines, path, ...)
    if path == nil then return input():lines(...) end
    return read_after_writers(lines, path, ...)
  end)
end

local function share_files()
  replace(io, "open", open_file)
  replace(io, "popen", open_command)
  replace(getmetatable(io.stdin).__index, "close", close_file)
  replace(io, "output", function(output, file)
    return output(type(file) == "string" and assert(io.open(file, "w")) or file)
  end)
  replace(io, "input", read_after_writers)
  replace(_G, "loadfile", read_after_writers)
  replace(_G, "dofile", function(_, path) return assert(loadfile(path))() end)
  for _, name in ipairs { "execute", "remove", "rename", "tmpname", "time", "date", "clock" } do
    replace(os, name, once)
  end
end

local order_of_types = { number = 1, string = 2, boolean = 3 }

local function precedes(a, b)
  local first, second = order_of_types[type(a)] or 4, order_of_types[type(b)] or 4
  if first ~= second then return first < second end
  if first == 3 then return b and not a end
  return first < 3 and a < b
end

--- Lua seeds its hashes anew in each process, so the ranks would go through a table in different orders.
local function ordered_pairs(pairs, value)
  local step, state, start = pairs(value)
  if step ~= next or type(state) ~= "table" then return step, state, start end
  local keys, place = {}, 0
  for key in next, state do keys[#keys + 1] = key end
  table.sort(keys, precedes)
  return function()
    repeat place = place + 1 until keys[place] == nil or rawget(state, keys[place]) ~= nil
    return keys[place], rawget(state, keys[place])
  end, state, nil
end

function standard.adapt()
  silence_output()
  share_input()
  share_files()
  replace(_G, "pairs", ordered_pairs)
  replace(math, "randomseed", function(seed, ...)
    if ... ~= nil then return seed(...) end
    return seed(table.unpack(ranks.share { seed() }))
  end)
  math.randomseed(ranks.share(math.random(0)))
  replace(os, "getenv", function(getenv, name)
    standard.knows_rank = standard.knows_rank or rank_variables[name] or false
    return getenv(name)
  end)
end

return standard
