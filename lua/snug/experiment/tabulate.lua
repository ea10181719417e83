--- Rows of cells as a table for a terminal, Markdown, CSV or HTML. In each, text stays text.

local check = require "snug.util.check"
local csv = require "snug.formats.csv"
local markup = require "snug.formats.svg.markup"
local number = require "snug.util.number"

local function text_of(cell)
  return type(cell) == "number" and number.short(cell) or cell
end

--- Which columns hold only numbers below the header, and so are set flush right.
local function numeric_columns(rows)
  local numeric = {}
  for column = 1, #rows[1] do
    numeric[column] = true
    for index = 2, #rows do
      local cell = rows[index][column]
      numeric[column] = numeric[column] and (type(cell) == "number" or not cell:find("[^-+.%de]"))
    end
  end
  return numeric
end

local function lines_of(rows, open, separator, close, show)
  local lines = {}
  for index, row in ipairs(rows) do
    local cells = {}
    for column, cell in ipairs(row) do
      cells[column] = show(cell, column, index)
    end
    lines[index] = open .. table.concat(cells, separator) .. close
  end
  return lines
end

--- Control characters are spelled out, since a terminal would obey them.
local function printable(cell)
  local function spell(control)
    return control == "\n" and "\\n" or ("\\x%02X"):format(control:byte(-1))
  end
  return (text_of(cell):gsub("[\0-\31\127]", spell):gsub("\194[\128-\159]", spell))
end

local STYLES = {}

function STYLES.text(rows)
  local numeric, widths = numeric_columns(rows), {}
  for _, row in ipairs(rows) do
    for column, cell in ipairs(row) do
      widths[column] = math.max(widths[column] or 0, utf8.len(printable(cell)))
    end
  end
  local lines = lines_of(rows, "", "  ", "", function(cell, column)
    local text = printable(cell)
    local padding = (" "):rep(widths[column] - utf8.len(text))
    return numeric[column] and padding .. text or text .. (column < #widths and padding or "")
  end)
  return table.concat(lines, "\n")
end

function STYLES.markdown(rows)
  local lines = lines_of(rows, "| ", " | ", " |", function(cell)
    local text = text_of(cell):gsub("[\\`*_%[%]<>|&~$]", "\\%0")
    text = text:gsub("([A-Za-z0-9])\\_%f[A-Za-z0-9]", "%1_")
    return printable((text:gsub("\r\n?", "\n"):gsub("\n", "<br>")))
  end)
  table.insert(lines, 2, ("|---"):rep(#rows[1]) .. "|")
  return table.concat(lines, "\n")
end

function STYLES.csv(rows)
  return table.concat(lines_of(rows, "", ",", "", csv.cell), "\n")
end

function STYLES.html(rows)
  local numeric = numeric_columns(rows)
  local lines = lines_of(rows, "<tr>", "", "</tr>", function(cell, column, index)
    local tag, class = index == 1 and "th" or "td", numeric[column] and ' class="number"' or ""
    return ("<%s%s>%s</%s>"):format(tag, class, markup.escape(text_of(cell)), tag)
  end)
  return "<table>\n" .. table.concat(lines, "\n") .. "\n</table>"
end

---@param rows (string|number)[][] the header first
---@param style? "text"|"markdown"|"csv"|"html"
---@return string
return function(rows, style)
  local cells = check.list_of(function(row, place)
    local own = check.list_of(check.label)(row, place)
    return #own == #rows[1] and own or check.fail(place, "expected %d cells, got %d", #rows[1], #own)
  end)(rows, "rows")
  local write = STYLES[check.one_of(check.names(STYLES))(style or "text", "style")]
  return write(cells[1] and cells or check.fail("rows", "is empty"))
end
