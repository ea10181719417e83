--- Comma-separated values: rows in, and a result's placements out.

local check = require "snug.util.check"
local core = require "snug.core"
local lpeg = require "lpeg"
local number = require "snug.util.number"
local size_limits = require "snug.formats.size_limits"
local source = require "snug.formats.source"

local C, Cp, Cs, Ct, P, S = lpeg.C, lpeg.Cp, lpeg.Cs, lpeg.Ct, lpeg.P, lpeg.S

local csv = {}

---@alias snug.Row {[integer]: string, line: integer}

local records = {}

--- A pattern that gives one row's cells, trimmed unless quoted, and the position of the next row.
---@param separator string
---@return userdata pattern
function csv.record(separator)
  if not records[separator] then
    local space = S " \t" + "\u{A0}" - separator
    local quoted = '"' * Cs(((1 - P '"') ^ 1 + P '""' / '"') ^ 0) * '"'
    local bare = -P '"' * C((space ^ 0 * (1 - P(separator) - "\n" - space) ^ 1) ^ 0)
    local field = space ^ 0 * (quoted + bare) * space ^ 0
    records[separator] = Ct(field * (separator * field) ^ 0) * ("\n" + -P(1)) * Cp()
  end
  return records[separator]
end

--- The rows that hold anything, each with its `line`.
---@param text string
---@param separator? string if absent, the first of comma, semicolon and tab in the text
---@param start? integer where the first row begins
---@return snug.Row[]
function csv.rows(text, separator, start)
  separator = separator or text:match("[,;\t]") or ","
  size_limits.check(text, { size_limits.LINES[1], { separator, "file_values", "cells" } })
  local record, rows, position = csv.record(separator), {}, start or 1
  local line = source.line_at(text, position)
  while position <= #text do
    local row, after = record:match(text, position)
    if not row then
      local shown = check.describe(text:match("[^\n]*", position))
      source.fail(
        line,
        'a quote is not closed, or text follows it, in %s; write " as "" within quotes',
        shown
      )
    elseif table.concat(row) ~= "" then
      row.line = line
      rows[#rows + 1] = row
    end
    line, position = line + core.count_marks(text, "\n", position, after - 1), after
  end
  return rows
end

--- A spreadsheet would run text that starts like a formula, so that gets an apostrophe.
---@param value? string|number
---@return string
function csv.cell(value)
  if type(value) ~= "string" then
    return value and number.exact(value) or ""
  end
  local text = (value:find("^%s*[=+%-@]") or value:find("^[\t\r\n']")) and "'" .. value or value
  return text:find('[\0- ",;\127]') and '"' .. text:gsub('"', '""') .. '"' or text
end

local COLUMNS = { "item", "id", "x", "y", "angle", "bin", "width", "height" }

local function has_materials(bins)
  for _, bin in ipairs(bins) do
    if bin.material then
      return true
    end
  end
  return false
end

---@param result snug.Result
---@param write fun(...: string)
function csv.write(result, write)
  local columns = { table.unpack(COLUMNS) }
  columns[#columns + 1] = result.problem.nesting and "inside" or nil
  columns[#columns + 1] = has_materials(result.bins) and "material" or nil
  write(table.concat(columns, ","), "\n")
  for _, placement in ipairs(result.placements) do
    for index, column in ipairs(columns) do
      local owner = column == "material" and result.problem.items[placement.item] or placement
      write(csv.cell(owner[column]), index < #columns and "," or "\n")
    end
  end
end

return csv
