-- What one Lua state knows about its run: where messages go, and how the last solve ended.

local api = require "kinetide.api"
local disk = require "kinetide.parallel.disk"
local errors = require "kinetide.native.errors"
local library = require "kinetide.native.library"
local options = require "kinetide.options"
local ranks = require "kinetide.parallel.ranks"

local session = {
  quiet = false,
  ---@type string? the case that the command runs
  script = nil,
  ---@type string? the case that the innermost kt.run runs
  inner_script = nil,
  --- Whether the last solve diverged or hit a limit before its convergence criterion.
  fell_short = false,
  --- Signals belong to the program, so only the command replaces these.
  host = { signal = function() end, defer_signals = function() end },
  is_terminal = library.is_terminal(2),
}

local line_is_open = false

--- Writes a line to standard error, even in a quiet run.
---@param message string
function session.warn(message)
  if ranks.index > 0 then return end
  io.stderr:write(line_is_open and "\r\27[K" or "", message, "\n")
  line_is_open = false
end

function options.print_warning(line) session.warn(line) end

--- Writes a line of progress.
---@param message string
function session.say(message)
  if not session.quiet then session.warn(message) end
end

--- Shows a line that the next one replaces; nil removes it.
---@param message string?
function session.show(message)
  if ranks.index > 0 or not (message or line_is_open) then return end
  io.stderr:write("\r\27[K", message or "")
  line_is_open = message ~= nil
end

--- The signal that has come to any of the ranks.
---@return integer?
function session.signal() return ranks.first(session.host.signal()) end

--- Ends the script if a signal has come.
function session.check_signal()
  if session.signal() then errors.raise("interrupted") end
end

--- A path to read from: as it is if that exists, else beside the script that asks. One that asks in a tail call
--- has left the stack, so the running scripts are tried too.
---@param path string
---@return string
function session.find(path)
  if path:sub(1, 1) == "/" or disk.stat(path) then return path end
  for _, script in ipairs { errors.users_file() or "", session.inner_script or "", session.script } do
    local beside = (script:match("^.*/") or "") .. path
    if disk.stat(beside) then return beside end
  end
  return path
end

--- The script's file name without its folder and extension.
---@return string
function session.case_name()
  local name = (session.script or errors.users_file() or "kinetide"):match("[^/]*$")
  return (name:gsub("%.lua$", ""))
end

api.define("kt.quiet", {
  help = "Turns the progress on standard error off or on, as `--quiet` does.",
  arguments = { { "quiet", "boolean", "Leave it out to ask only.", optional = true } },
  returns = { "boolean", "whether it was off before" },
}, function(quiet)
  local before = session.quiet
  if quiet ~= nil then session.quiet = quiet end
  return before
end)

api.define("kt.threads", {
  help = "Sets the number of threads, as `--threads` does. Results do not depend on it.",
  arguments = { { "count", "integer", "Leave it out to ask only.", min = 1, max = 1024, optional = true } },
  returns = { "integer", "the number now in use" },
}, library.threads)

api.define("kt.clock", {
  help = "Wall-clock time from an arbitrary start. On several ranks, all get that of the first.",
  returns = { "number", "seconds" },
}, ranks.clock)

api.define("kt.diverged", {
  help = "Tells the error that a primitive raises on an unphysical solution from any other.",
  arguments = { { "problem", "any", "An error that `pcall` caught.", optional = true } },
  returns = { "boolean", "whether it is that error, whose `message` then says where" },
  example = "local ok, problem = pcall(flow.step, flow)\n"
    .. "if not ok and not kt.diverged(problem) then error(problem, 0) end",
}, errors.is_divergence)

api.kt.version = library.version()

return session
