--- PackingSolver's set of files. NAME_items.csv is a cut list, NAME_bins.csv has its containers, and
--- NAME_defects.csv has their obstacles.

local check = require "snug.util.check"
local csv = require "snug.formats.csv"
local encoding = require "snug.formats.encoding"
local entries = require "snug.formats.cut_list.entries"
local file = require "snug.formats.file"
local source = require "snug.formats.source"
local tables = require "snug.util.tables"

local packingsolver_csv = {}

--- The path of another file of the set, and its bytes if there is one.
local function partner(path, own, other)
  local other_path, renamed = path:gsub(own .. "(%.%w+)$", other .. "%1")
  return other_path, renamed > 0 and file.read(other_path)
end

---@param path string
function packingsolver_csv.refuse_other_files(path)
  for _, kind in ipairs { "bins", "defects" } do
    if select(2, partner(path, kind, "items")) then
      check.fail("", "holds %s; give the items file beside it, and both are read", kind)
    end
  end
end

--- The bins by the number that a defect gives: the ID, or else the position from 0.
local function by_number(bins)
  local numbered = {}
  for index, bin in ipairs(bins) do
    numbered[bin.id or index - 1] = bin
  end
  return numbered
end

local function add_defects(text, bins)
  local rows, columns, numbered = csv.rows(text), {}, by_number(bins)
  for index, heading in ipairs(rows[1] or {}) do
    columns[heading:upper():gsub("^BIN_TYPE$", "BIN")] = index
  end
  local function number_in(row, heading)
    local cell = row[columns[heading] or source.fail(rows[1].line, "expected a column %s", heading)] or ""
    return tonumber(cell) or source.fail(row.line, "%s: expected a number, got %s", heading, check.describe(cell))
  end
  for index = 2, #rows do
    local row = rows[index]
    local bin = numbered[number_in(row, "BIN")]
      or source.fail(row.line, "BIN: there is no bin %s", check.describe(row[columns.BIN]))
    bin.obstacles = bin.obstacles or {}
    table.insert(bin.obstacles, {
      x = number_in(row, "X"),
      y = number_in(row, "Y"),
      width = number_in(row, "WIDTH"),
      height = number_in(row, "HEIGHT"),
    })
  end
  return bins
end

--- The containers in the files beside an items file; none if there is no bins file.
---@param context snug.ReadContext of the items file
---@param unit? snug.Unit of the items
---@param notes snug.Notes
---@return snug.Container[]
function packingsolver_csv.bins_beside(context, unit, notes)
  local bins_path, bins_bytes = partner(context.path, "items", "bins")
  if not bins_bytes then
    return {}
  end
  local bins = entries.within_file(bins_path, function()
    local own_context = tables.merge(context, { unit = unit })
    return entries.read(encoding.decode(bins_bytes), "bins", own_context, notes:for_file(bins_path)).entries
  end)
  local defects_path, defects_bytes = partner(context.path, "items", "defects")
  if defects_bytes then
    entries.within_file(defects_path, function()
      return add_defects(encoding.decode(defects_bytes), bins)
    end)
  end
  local parameters_path, has_parameters = partner(context.path, "items", "parameters")
  if has_parameters then
    notes:for_file(parameters_path):add(1, "file", nil, "snug does not read it; give its goal and rules yourself")
  end
  return bins
end

return packingsolver_csv
