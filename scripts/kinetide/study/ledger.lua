-- A sweep's CSV file, which is also its memory of the points that are done.

local csv = require "kinetide.csv"
local library = require "kinetide.native.library"
local object = require "kinetide.native.object"
local options = require "kinetide.options"
local points = require "kinetide.study.points"
local session = require "kinetide.session"
local stop = require "kinetide.stop"
local studies = require "kinetide.study.table"
local text = require "kinetide.text"

local ledger = {}

--- A short name for everything about a sweep that its points do not change, as far as that can be
--- seen: the mesh, the conditions, and the drop that is asked for.
---@param o table the sweep's options
---@param names string[] of the parameters
---@return string
function ledger.fingerprint(o, names)
  local facts = {}
  for _, criterion in ipairs(type(o.solve.stop) == "table" and o.solve.stop or { o.solve.stop }) do
    facts.drop = facts.drop or (stop.about[criterion] or {}).drop
  end
  if type(o.flow) ~= "function" then
    local notes = object.notes(o.flow)
    local mesh = notes.mesh:info()
    facts.mesh, facts.boundaries = { mesh.cells, mesh.nodes, ("%.12g"):format(mesh.volume) }, o.flow:info().boundaries
    for _, group in ipairs { "freestream", "gas", "reference", "scheme" } do
      facts[group] = options.merge(notes.settings[group])
      for _, name in ipairs(names) do facts[group][name] = nil end
    end
  end
  local hash = 0x811c9dc5 -- FNV-1a
  for byte in text.value(facts, 6):gmatch(".") do hash = (hash ~ byte:byte()) * 0x01000193 & 0xffffffff end
  return ("k%08x"):format(hash)
end

--- Equal for two rows of the same point, also after a spreadsheet has cut their digits to 15.
---@param row table
---@param names string[]
---@return string
local function key_of(row, names)
  local parts = {}
  for i, name in ipairs(names) do
    local number = tonumber(row[name])
    parts[i] = number and ("%.14g"):format(number) or tostring(row[name])
  end
  return table.concat(parts, "\0")
end

---@class Ledger
---@field path string?
---@field names string[]
---@field rows table[] of earlier runs and of this one
---@field places table<string, integer>

--- Opens the file, and keeps those of its rows that are finished points of the same case.
---@param path string?
---@param names string[]
---@param case string
---@return Ledger
function ledger.open(path, names, case)
  local book, stale = { path = path, names = names, rows = {}, places = {} }, 0
  for _, row in ipairs(path and library.stat(path) and csv.read(path, "evaluations") or {}) do
    if row.case ~= case then
      stale = stale + 1
    elseif row.ok == true and type(row.cd) == "number" and type(row.seconds) == "number" then
      ledger.enter(book, row)
    end
  end
  if stale > 0 then
    session.say(("note: %s: %s of another case will be replaced"):format(path, text.count(stale, "row")))
  end
  return book
end

--- The row of the point, if it is finished.
---@param book Ledger
---@param point table
---@return table?
function ledger.finished(book, point)
  local row = book.rows[book.places[key_of(point, book.names)]]
  return book.path and row and row.ok and options.merge(row, point) or nil
end

---@param book Ledger
---@param row table
function ledger.enter(book, row)
  local key = key_of(row, book.names)
  book.places[key] = book.places[key] or #book.rows + 1
  book.rows[book.places[key]] = row
end

--- Writes the study's rows, and after them the finished ones that it has not come to.
---@param book Ledger
---@param study Study
function ledger.save(book, study)
  if not book.path then return end
  local rows, written = options.join(study.rows), {}
  for _, row in ipairs(rows) do written[key_of(row, book.names)] = true end
  for _, row in ipairs(book.rows) do
    if not written[key_of(row, book.names)] then rows[#rows + 1] = row end
  end
  studies.write_text(study, book.path, csv.table(points.columns(rows, book.names), rows))
end

return ledger
