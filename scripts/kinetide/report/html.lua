-- The pieces of a page that needs no other file. Every piece escapes the text that it is given.

local library = require "kinetide.native.library"
local options = require "kinetide.options"
local plot = require "kinetide.draw.plot"
local text = require "kinetide.text"

local html = {}

local style = [[
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 70em; margin: 2em auto;
  padding: 0 1em; }
h2 { border-bottom: 1px solid #ddd; margin-top: 1.6em; }
img { max-width: 100%; }
.plots { display: flex; flex-wrap: wrap; gap: 1em; }
.plots img { height: 320px; object-fit: contain; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; margin: 0.6em 0; }
th, td { padding: 0.2em 1.2em 0.2em 0; text-align: left; vertical-align: top; border-bottom: 1px solid #eee; }
th, .figures td { white-space: nowrap; }
.figures { font-size: 0.9em; }
.good, .bad, .warning { padding: 0.5em 1em; border-left: 4px solid #009e73; background: #f0f9f5;
  white-space: pre-line; }
.warning { border-color: #e69f00; background: #fdf7e7; }
.bad { border-color: #d55e00; background: #fdf3ec; }
footer { color: #666; margin-top: 2em; }
]]

local entities = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

---@param words string
---@return string
local function escape(words)
  return (text.printable(words):gsub("[&<>\"']", entities))
end

local alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
local digits = { [0] = alphabet:byte(1), alphabet:byte(2, 64) }

---@param bytes string
---@return string
local function base64(bytes)
  local padding = -#bytes % 3
  local encoded = (bytes .. ("\0"):rep(padding)):gsub("...", function(three)
    local n = (">I3"):unpack(three)
    return string.char(digits[n >> 18], digits[n >> 12 & 63], digits[n >> 6 & 63], digits[n & 63])
  end)
  return encoded:sub(1, #encoded - padding) .. ("="):rep(padding)
end

---@param words string
---@return string
function html.heading(words)
  return "<h2>" .. escape(words) .. "</h2>"
end

--- A paragraph that stands out as good or bad news.
---@param words string
---@param is_good boolean
---@return string
function html.verdict(words, is_good)
  return ('<p class="%s">%s</p>'):format(is_good and "good" or "bad", escape(words))
end

---@param words string
---@return string
function html.warning(words)
  return '<p class="warning">Warning: ' .. escape(words) .. "</p>"
end

---@param words string
---@return string
function html.paragraph(words)
  return "<p>" .. escape(words) .. "</p>"
end

---@param rows string[][]
---@param has_header boolean whether the first row names the columns, or the first column the rows
---@return string
function html.table(rows, has_header)
  local lines = {}
  for i, row in ipairs(rows) do
    local cells = {}
    for j, cell in ipairs(row) do
      local tag = (has_header and i or j) == 1 and "th" or "td"
      cells[j] = ("<%s>%s</%s>"):format(tag, escape(cell), tag)
    end
    lines[i] = "<tr>" .. table.concat(cells) .. "</tr>"
  end
  return ('<div class="%s"><table>\n%s\n</table></div>'):format(has_header and "table figures" or "table",
    table.concat(lines, "\n"))
end

---@param format "png"|"svg"
---@param bytes string
---@param description string
---@return string
function html.image(format, bytes, description)
  local media = format == "svg" and "svg+xml" or format
  return ('<img alt="%s" src="data:image/%s;base64,%s">'):format(escape(description), media, base64(bytes))
end

---@param charts table[] each the options of kt.plot
---@return string
function html.plots(charts)
  local images = {}
  for i, chart in ipairs(charts) do
    -- Two fit side by side with their legends, at one pixel to a point.
    images[i] = html.image("svg", plot.render("svg", options.merge(chart, { width = 400, height = 320 })), chart.title)
  end
  return '<div class="plots">\n' .. table.concat(images, "\n") .. "\n</div>"
end

---@param title string
---@param pieces string[]
---@return string
function html.page(title, pieces)
  return table.concat({
    '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    '<link rel="icon" href="data:,">',
    "<title>" .. escape(title) .. "</title>\n<style>\n" .. style .. "</style>\n</head>\n<body>",
    "<h1>" .. escape(title) .. "</h1>",
    table.concat(pieces, "\n"),
    ("<footer>Kinetide %s, %s</footer>\n</body>\n</html>\n"):format(library.version(), os.date("%Y-%m-%d %H:%M")),
  }, "\n")
end

return html
