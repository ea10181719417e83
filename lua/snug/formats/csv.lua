--- Comma-separated values: rows in, and a result's placements out.

local check = require "snug.check"
local lpeg = require "lpeg"
local number = require "snug.number"
local source = require "snug.formats.source"

local C, Cp, Cs, Ct, P, S = lpeg.C, lpeg.Cp, lpeg.Cs, lpeg.Ct, lpeg.P, lpeg.S

local csv = {}

local function record_pattern(separator)
  local blank = (S " \t" + "\u{A0}" - separator) ^ 0
  local stop = P(separator) + "\n" + -P(1)
  local quoted = '"' * Cs((P '""' / '"' + (1 - P '"')) ^ 0) * '"'
  local bare = -P '"' * C((blank * (1 - stop - S " \t" - "\u{A0}") ^ 1) ^ 0)
  local field = blank * (quoted + bare) * blank
  return Ct(field * (separator * field) ^ 0) * ("\n" + -P(1)) * Cp()
end

--- The rows that hold anything, each with its `line`. The separator is the first of comma,
--- semicolon and tab in the text.
---@param text string
---@return {[integer]: string, line: integer}[]
function csv.rows(text)
  local record = record_pattern(text:match("[,;\t]") or ",")
  local rows, position, line = {}, 1, 1
  while position <= #text do
    local row, after = record:match(text, position)
    if not row then
      local shown = check.describe(text:match("[^\n]*", position))
      source.fail(line, "a quote is not closed, or text follows it, in %s", shown)
    elseif table.concat(row) ~= "" then
      row.line = line
      rows[#rows + 1] = row
    end
    line = line + source.line_at(text:sub(position, after - 1), after - position + 1) - 1
    position = after
  end
  return rows
end

--- A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
local function cell(value)
  if type(value) ~= "string" then
    return value and number.exact(value) or ""
  end
  local text = value:find("^[=+%-@\t\r']") and "'" .. value or value
  return text:find('[",;\t\r\n ]') and '"' .. text:gsub('"', '""') .. '"' or text
end

local COLUMNS = { "item", "id", "x", "y", "angle", "bin", "width", "height" }

---@param result snug.Result
---@param write fun(...: string)
function csv.write(result, write)
  local columns = { table.unpack(COLUMNS) }
  columns[#columns + 1] = result.problem.nesting and "inside" or nil
  write(table.concat(columns, ","), "\n")
  for _, placement in ipairs(result.placements) do
    for index, column in ipairs(columns) do
      write(cell(placement[column]), index < #columns and "," or "\n")
    end
  end
end

return csv
