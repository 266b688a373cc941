-- The kinetide command.

local arguments = require "kinetide.command.arguments"
local canvas = require "kinetide.native.canvas"
local disk = require "kinetide.parallel.disk"
local kt = require "kinetide"
local library = require "kinetide.native.library"
local parallel = require "kinetide.parallel.run"
local params = require "kinetide.params"
local script = require "kinetide.command.script"
local session = require "kinetide.session"
local text = require "kinetide.text"

local DONE <const>, ERROR <const>, USAGE <const>, NOT_CONVERGED <const>, SIGNALLED <const> = 0, 1, 2, 3, 128

--- Each is a module of this folder: a function of its arguments that returns the text to print.
local subcommands = { mesh = { least = 1, most = 1 }, new = { least = 1, most = 1 }, help = { least = 0, most = 2 } }

---@param status integer
---@param message string
---@return integer status
local function complain(status, message)
  session.warn("kinetide: " .. message)
  return status
end

--- On several ranks this ends the run, and does not return.
---@param failure { message: string, diverged: boolean? }
---@return integer status
local function report(failure)
  local signal = session.host.signal()
  local status = signal and SIGNALLED + signal or params.misused and USAGE
    or failure.diverged and NOT_CONVERGED or ERROR
  parallel.fail(failure.message, status)
  return complain(status, failure.message)
end

---@param problem string
---@return integer status
local function wrong_usage(problem)
  return complain(USAGE, problem .. "\nTry 'kinetide --help'.")
end

--- Prints the command's own output, and notices if that fails.
---@param output string
---@return integer status
local function answer(output)
  local ok, problem = io.stdout:write(output, "\n")
  if ok then ok, problem = io.stdout:flush() end
  return ok and DONE or complain(ERROR, "cannot write the output: " .. problem)
end

---@param request Request
---@return integer status
local function run_subcommand(request)
  local name = table.remove(request.words, 1)
  for key, value in pairs(request.overrides) do table.insert(request.words, key .. "=" .. value) end
  if #request.words < subcommands[name].least then return wrong_usage(name .. " needs a mesh file") end
  if #request.words > subcommands[name].most then return wrong_usage("too many arguments for " .. name) end
  local ok, output, problem = script.call(require("kinetide.command." .. name), table.unpack(request.words))
  if not ok then return report(output) end
  return output and answer(output) or complain(USAGE, problem)
end

--- The global `arg`, as Lua's own interpreter makes it, without the command's options.
---@param request Request
---@param program string
---@return table
local function script_arguments(request, program)
  local list = table.move(request.words, 1, #request.words, 0, { [-1] = program })
  for _, name in ipairs(text.keys(request.overrides)) do list[#list + 1] = name .. "=" .. request.overrides[name] end
  return list
end

---@param request Request
local function run_code(request)
  for _, code in ipairs(request.code) do
    local chunk, problem = load(code, "=(command line)", "t")
    if not chunk then error(problem, 0) end
    chunk()
  end
  if not session.script then return end
  package.path = (session.script:match("^[^;?]*/") or "./") .. "?.lua;" .. package.path
  params.load_script(session.script)(table.unpack(request.words, 2))
end

---@param request Request
---@param program string
---@return integer status
local function run_case(request, program)
  local arg, overrides_read = script_arguments(request, program), false
  session.script, params.overrides = request.words[1], request.overrides
  if request.interactive or request.code[1] then rawset(_G, "kt", kt) end
  script.forbid_undefined_globals {
    arg = function()
      overrides_read = true
      return arg
    end,
  }
  session.host.catch_signals()
  local ok, failure = script.call(run_code, request)
  if not ok and not request.interactive then return report(failure) end
  if not ok then complain(ERROR, failure.message) end
  if request.interactive then return require("kinetide.command.interactive")() end
  parallel.finish()
  local signal = session.signal()
  if signal then return SIGNALLED + signal end
  if next(request.overrides) and not (params.values or overrides_read) then
    return complain(USAGE, ("'%s' had no effect: the script does not call kt.params"):format(next(request.overrides)))
  end
  return session.fell_short and NOT_CONVERGED or DONE
end

---@return string
local function version()
  local own, others = library.version(), library.versions()
  local isa = (os.getenv("KINETIDE_ISA") or ""):match(".+") or "best"
  local is_known, name = pcall(library.isa, isa)
  local has_cairo, cairo = pcall(canvas.version)
  return ("kinetide %s\n%s, Cairo %s\ninstruction set %s, %s"):format(own, others, has_cairo and cairo or "missing",
    is_known and name or isa .. " (not available)", text.count(kt.threads(), "thread"))
end

---@param words string[] the command line; the program's name is at 0
---@param host table what lua/main.c offers
---@return integer status
return function(words, host)
  local joined, trouble = pcall(parallel.join)
  if not joined then return complain(ERROR, trouble) end
  local request, problem = arguments.parse(words)
  if not request then return wrong_usage(problem) end
  session.host, session.quiet = host, request.quiet or false
  kt.threads(request.threads)
  if request.help then return answer(arguments.usage) end
  if request.version then return answer(version()) end

  local first = request.words[1]
  if subcommands[first] then return run_subcommand(request) end
  if not (first or request.code[1] or request.interactive) then
    session.warn(arguments.usage)
    return USAGE
  end
  local is_word = first and not first:find("[./]") and not disk.stat(first)
  local meant = is_word and text.nearest(first, text.keys(subcommands))
  if meant then return wrong_usage(("there is no command or file '%s'; did you mean '%s'?"):format(first, meant)) end
  return run_case(request, words[0])
end
