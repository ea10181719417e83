--- PackingSolver's pair of files, NAME_items.csv and NAME_bins.csv.

local check = require "snug.check"
local csv = require "snug.formats.csv"
local encoding = require "snug.formats.encoding"
local file = require "snug.formats.file"
local source = require "snug.formats.source"

local packingsolver = {}

local SIZE_COLUMNS = { id = "id", width = "width", height = "height", copies = "count" }
local ITEM_COLUMNS = setmetatable({ profit = "value", oriented = "oriented" }, { __index = SIZE_COLUMNS })
local BIN_COLUMNS = setmetatable({ cost = "cost" }, { __index = SIZE_COLUMNS })

local TOTALS = { total = true, totals = true, subtotal = true, ["grand total"] = true, sum = true }

local function read_cell(text, field, row, heading)
  if field == "id" and TOTALS[text:lower():match("^(.-):?$")] then
    source.fail(row.line, "%s looks like a row of totals; remove it or rename it", check.describe(text))
  elseif field == "id" then
    return text:find("^%d+$") and tostring(tonumber(text)) == text and tonumber(text) or text
  end
  return text:find("^[%d.eE+-]+$") and tonumber(text)
    or source.fail(row.line, "%s: expected a number, got %s", heading, check.describe(text))
end

--- One table for each row under the header, and the rows' lines.
local function read_table(text, columns)
  local rows = csv.rows(text)
  local header, fields, seen = rows[1] or { line = 1 }, {}, {}
  for index, heading in ipairs(header) do
    local field = columns[heading:lower()]
    if heading ~= "" and (not field or seen[field]) then
      local fault = field and "is given twice" or "is not one that snug knows"
      source.fail(header.line, "the column %s %s", check.describe(heading), fault)
    end
    fields[index], seen[field or ""] = field, true
  end
  if not (seen.width and seen.height) then
    source.fail(header.line, "expected a header with the columns WIDTH and HEIGHT")
  end
  local entries, lines = {}, {}
  for index = 2, #rows do
    local row, entry = rows[index], {}
    for column, cell in ipairs(row) do
      if cell ~= "" and not fields[column] then
        source.fail(row.line, "the value %s is under no heading", check.describe(cell))
      elseif cell ~= "" then
        entry[fields[column]] = read_cell(cell, fields[column], row, header[column])
      end
    end
    entries[index - 1], lines[index - 1] = entry, row.line
  end
  return entries, lines
end

--- The containers in the bins file beside an items file, if there is one.
local function read_bins(items_path)
  local bins_path, renamed = items_path:gsub("items(%.%w+)$", "bins%1")
  local bytes = renamed > 0 and file.read(bins_path)
  if not bytes then
    return {}
  end
  local bins, message = check.try(function()
    return read_table(encoding.decode(bytes), BIN_COLUMNS)
  end)
  return bins or check.fail("", "%s:%s", bins_path, message)
end

---@param text string
function packingsolver.recognises(text)
  local header = text:match("^[%s,;]*([^\n]*)"):lower()
  return header:find("width", 1, true) and header:find("[,;\t]") and not header:find("[={]")
end

---@param text string
---@param context {path: string}
---@return snug.Document
function packingsolver.read(text, context)
  if context.path:find("[_/]bins%.%w+$") then
    check.fail("", "holds bins; give the items file beside it, and both are read")
  end
  local items, lines = read_table(text, ITEM_COLUMNS)
  for index, item in ipairs(items) do
    if item.oriented and item.oriented ~= 0 and item.oriented ~= 1 then
      source.fail(lines[index], "ORIENTED: expected 0 or 1, got %s", check.describe(item.oriented))
    elseif item.oriented then
      item.rotate, item.oriented = item.oriented == 0, nil
    end
  end
  local bins = read_bins(context.path)
  local problem = { goal = #bins > 1 and "bins" or "strip", container = #bins > 1 and bins or bins[1] }
  problem.items = items
  return { data = problem, locate = source.locator(lines), foreign = true }
end

return packingsolver
