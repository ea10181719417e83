--- Which figures of a summary are shown, and how.

local check = require "snug.util.check"
local number = require "snug.util.number"
local tables = require "snug.util.tables"

local columns = {}

local function digits(count)
  return function(value)
    return math.abs(value) >= 10 ^ count and number.fixed(value, 0) or number.short(value, count)
  end
end

local function decimals(count)
  return function(value)
    return number.fixed(value, count)
  end
end

local COLUMNS = {
  { key = "instance" },
  { key = "setting" },
  { key = "runs" },
  { key = "failed", hides_zero = true },
  { key = "success", title = "success, %", show = digits(3) },
  { key = "of", title = "figures of", only_scores = true },
  { key = "mean", show = digits(6) },
  { key = "median", only_data = true },
  { key = "best", show = digits(6) },
  { key = "worst", only_data = true },
  { key = "spread", show = digits(3) },
  { key = "objective", title = "mean objective", show = digits(6), only_scores = true },
  { key = "known", only_data = true },
  { key = "gap", title = "gap, %", show = decimals(3) },
  { key = "seconds", title = "time, s", show = decimals(3) },
}

local function with_measures(rows)
  local all, measures, has_scores = {}, {}, false
  for _, row in ipairs(rows) do
    measures = tables.merge(measures, row.measures)
    has_scores = has_scores or row.of == "score"
  end
  for _, column in ipairs(COLUMNS) do
    all[#all + 1] = (has_scores or not column.only_scores) and column or nil
  end
  for _, name in ipairs(check.names(measures)) do
    all[#all + 1] = { key = name, is_measure = true, show = digits(6) }
  end
  return all
end

local function value_of(row, column)
  return (column.is_measure and row.measures or row)[column.key]
end

local function lines_of(rows, chosen, rounded)
  local lines = { {} }
  for position, column in ipairs(chosen) do
    lines[1][position] = rounded and column.title or column.key
    for index, row in ipairs(rows) do
      local value = value_of(row, column)
      lines[index + 1] = lines[index + 1] or {}
      lines[index + 1][position] = value and rounded and column.show and column.show(value) or value or ""
    end
  end
  return lines
end

--- A header and rows, with every column and every digit.
---@param rows snug.Tally[]
---@return (string|number)[][]
function columns.data(rows)
  return lines_of(rows, with_measures(rows), false)
end

--- A header and rows for reading: rounded, and without the columns that say nothing.
---@param rows snug.Tally[]
---@param without? string a further column to leave out
---@return (string|number)[][]
function columns.readable(rows, without)
  local chosen = {}
  for _, column in ipairs(with_measures(rows)) do
    local has_values = false
    for _, row in ipairs(rows) do
      local value = value_of(row, column)
      has_values = has_values or (value ~= nil and not (column.hides_zero and value == 0))
    end
    local wanted = column.is_measure or not (column.only_data or column.key == without)
    chosen[#chosen + 1] = has_values and wanted and column or nil
  end
  return lines_of(rows, chosen, true)
end

return columns
