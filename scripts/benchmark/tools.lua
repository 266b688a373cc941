-- What the parts of the benchmark share: local tools = kt.run "tools.lua"

local text = require "kinetide.text"

local tools = {
  --- This folder, and the command that runs this script.
  folder = debug.getinfo(1, "S").source:match("^@(.-)[^/]*$"),
  command = arg[-1],
}
tools.build = tools.command:match("^(.*)/")

---@param word any
---@return string
function tools.quote(word) return "'" .. tostring(word):gsub("'", "'\\''") .. "'" end

---@param path string
---@return string?
function tools.read(path)
  local file <close> = io.open(path, "rb")
  return file and file:read "a"
end

--- Runs a line of shell, and raises if it fails.
---@param line string
---@return string output
function tools.shell(line)
  local pipe = assert(io.popen(line))
  local output = pipe:read "a"
  if not pipe:close() then error(("failed: %s\n%s"):format(line, output), 0) end
  return output
end

--- The CPU time of a whole process, from its loading to its exit.
---@param line string
---@return number seconds
---@return string output
function tools.timed(line)
  local output = tools.shell("LC_ALL=C bash -c " .. tools.quote("TIMEFORMAT='%3U %3S'; time " .. line) .. " 2>&1")
  local printed, user, system = output:match("^(.-)([%d.]+) ([%d.]+)\n$")
  return user + system, printed
end

--- The command line that runs job.lua with these parameters.
---@param settings table with `threads` and `command` too
---@return string
function tools.job_line(settings)
  local command = settings.command or tools.command
  local words = { command, "-q", "--threads", settings.threads or 1, tools.folder .. "job.lua" }
  for _, name in ipairs(text.keys(settings)) do
    if name ~= "threads" and name ~= "command" then words[#words + 1] = ("%s=%s"):format(name, settings[name]) end
  end
  for i, word in ipairs(words) do words[i] = tools.quote(word) end
  return table.concat(words, " ")
end

--- Runs job.lua in a process of its own.
---@param settings table
---@param prefix string? of the command line
---@return table figures what it printed, and the `cpu` seconds of the process
function tools.job(settings, prefix)
  local cpu, output = tools.timed((prefix or "") .. tools.job_line(settings))
  local figures = assert(load("return " .. output:match("%b{}"), "=job", "t", {}))()
  figures.cpu = cpu
  return figures
end

---@param values number[]
---@return number
function tools.median(values)
  local sorted = table.move(values, 1, #values, 1, {})
  table.sort(sorted)
  return (sorted[(#sorted + 1) // 2] + sorted[#sorted // 2 + 1]) / 2
end

--- Runs two things in turn, so that a busy machine slows both.
---@param rounds integer
---@param first fun(): number
---@param second fun(): number
---@return number first the median
---@return number second
---@return number ratio the median of first over second in each round
function tools.in_turn(rounds, first, second)
  local firsts, seconds, ratios = {}, {}, {}
  for round = 1, rounds do
    firsts[round], seconds[round] = first(), second()
    ratios[round] = firsts[round] / seconds[round]
  end
  return tools.median(firsts), tools.median(seconds), tools.median(ratios)
end

--- Prints a table, with three digits of each float.
---@param rows any[][]
function tools.show(rows)
  for _, row in ipairs(rows) do
    for j, value in ipairs(row) do
      row[j] = (math.type(value) ~= "float" and "%s" or math.abs(value) >= 100 and "%.0f" or "%.3g"):format(value)
    end
  end
  print(text.columns(rows) .. "\n")
end

return tools
