-- Results and checkpoints on disk.

local api = require "kinetide.api"
local csv = require "kinetide.csv"
local deferred = require "kinetide.deferred"
local disk = require "kinetide.parallel.disk"
local native = require "kinetide.native.results"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local results = require "kinetide.flow.results"
local session = require "kinetide.session"
local text = require "kinetide.text"
local time = require "kinetide.flow.time"

local files = {
  path_argument = { "path", "string", "The file to write." },
  --- For each extension that flow:write knows, a function of the flow and the path.
  ---@type table<string, function>
  writers = { vtu = native.write, cgns = native.write, csv = native.write_surface },
}

--- The path's extension, which must be a key of `known`.
---@param path string
---@param known table<string, any>
---@param owner string
---@return string
function files.extension(path, known, owner)
  local extension = (path:match("%.([^./]*)$") or ""):lower()
  deferred.load(known, extension)
  if known[extension] then return extension end
  local names = text.keys(known)
  for i, name in ipairs(names) do names[i] = "." .. name end
  options.fail("%s: the name '%s' must end in %s", owner, path, text.list(names, "or"))
end

--- Writes text to a file that must not be the flow's mesh.
---@param flow userdata
---@param path string
---@param contents string
function files.write_text(flow, path, contents)
  disk.write_file(path, contents, object.notes(flow).mesh)
end

api.define("flow:write", {
  help = "Writes results, in the format that the extension names.",
  notes = ".vtu and .cgns hold the whole solution, and .csv the walls' values. .html is a report, and .png and .svg "
    .. "are a picture of the Mach number. A file is replaced only once the new one is complete.",
  arguments = { files.path_argument },
  options = {
    { "old_vtk", "boolean", "Writes prisms for a viewer built on VTK 9.1 or its like, not 9.7.", default = false },
  },
}, function(flow, path, o)
  local writer = files.writers[files.extension(path, files.writers, "flow:write")]
  if not o.old_vtk then return writer(flow, path) end
  if writer ~= native.write then options.fail("flow:write: old_vtk is for .vtu and .cgns files, not '%s'", path) end
  writer(flow, path, true)
end)

api.define("flow:write_surface", {
  help = "Writes the values along some boundaries, as .csv or .vtu.",
  arguments = { files.path_argument, results.names_option },
  exact = true,
}, function(flow, path, names)
  native.write_surface(flow, path, names and results.select(flow, names, "flow:write_surface"))
end)

api.define("flow:write_line", {
  help = "Writes the columns of `flow:line` as .csv.",
  arguments = { files.path_argument },
  options = results.line_options,
  example = 'flow:write_line("wake.csv", { from = { 0.5, 0 }, to = { 5, 0 } })',
}, function(flow, path, o)
  files.extension(path, { csv = true }, "flow:write_line")
  files.write_text(flow, path, csv.table(results.line_columns, results.line_rows(flow, o, "flow:write_line")))
end)

api.define("flow:save", {
  help = "Writes a checkpoint: the solution to the last bit, and the progress of its solve.",
  notes = "After `flow:load`, a solve gives the same bits as one more `kt.solve` of the saved flow would. That is not "
    .. "quite a solve that never stopped: what a cycle remembers within one, such as the default cycle's matrix and "
    .. "Anderson history, is built anew, which costs a few cycles.",
  arguments = { files.path_argument },
}, native.save)

api.define("flow:load", {
  help = "Takes the solution from a checkpoint. One from another mesh is interpolated.",
  notes = "Fields are matched by name, so a laminar solution can start a turbulent flow. What does not match is said.",
  arguments = { { "path", "string", "A relative path is tried in the working directory, then beside the script." } },
  returns = { "boolean", "whether it was interpolated" },
}, function(flow, path)
  local interpolated, remarks = native.load(flow, session.find(path))
  local notes = object.notes(flow)
  notes.is_loaded, notes.result, notes.march = true, nil, nil
  time.follow(flow)
  for line in remarks:gmatch("[^\n]+") do session.say(text.printable(("note: %s %s"):format(path, line))) end
  return interpolated
end)

api.define("kt.check_output", {
  help = "Raises now if a file could not be written after a long solve.",
  arguments = { files.path_argument },
  returns = { "string", "the path" },
}, function(path)
  disk.check_file(path)
  return path
end)

return files
