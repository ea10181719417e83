--- Tells a cut list's parts from its other rows: units, remarks, totals and rows that have slipped.

local check = require "snug.util.check"
local numerals = require "snug.formats.cut_list.numerals"
local source = require "snug.formats.source"

local describe = check.describe

local rows = {}

local TOTALS = {}
for word in ("total totals subtotal grandtotal sum summe gesamt totale totaal"):gmatch("%S+") do
  TOTALS[word] = true
end

--- A row with nothing but one of these is a title, such as "Oak" above the parts of oak.
local IN_TITLES = { material = true, material_type = true, thickness = true, grain = true, enabled = true }

local function filled_cells(row)
  local filled = {}
  for index, cell in ipairs(row) do
    filled[#filled + 1] = cell ~= "" and index or nil
  end
  return filled
end

local function refuse_total(row, cell)
  if cell and #cell < 20 and TOTALS[cell:lower():gsub("[ :.-]", "")] then
    source.fail(row.line, "%s looks like a row of totals; remove it or rename it", describe(cell))
  end
end

--- A comma within a number, or a stray quote, moves values from under their headings.
local function refuse_slips(row, found)
  local last = found[#found]
  for index, cell in ipairs(row) do
    local spilled = index == #found and #row > #found and not last.field
    if cell ~= "" and index > #found or spilled and found.separator == "," and cell:find("^%d+$") then
      local advice =
        "has %d cells under %d headings, up to %s; add a heading, or quote the cell that holds a %s"
      source.fail(row.line, advice, #row, #found, describe(cell), describe(found.separator))
    elseif cell:find("\n", 1, true) and #found > 1 then
      local _, separators = cell:gsub("%" .. found.separator, "")
      if separators >= #found - 1 and cell:find("%d *%" .. found.separator .. " *%d") then
        source.fail(
          row.line,
          "the quoted cell %s seems to take in the next row; remove the stray quote",
          describe(cell)
        )
      end
    end
  end
end

local function repeats_headings(row, plan)
  for _, column in ipairs(plan.sizes) do
    if row[column.index] ~= column.text then
      return false
    end
  end
  return true
end

--- Takes the units from a row that has nothing else under the sizes.
local function take_units(row, plan)
  local found = {}
  for index, column in ipairs(plan.sizes) do
    found[index] = numerals.unit_named((row[column.index] or ""):lower():gsub("[()%[%]]", ""))
    if not found[index] then
      return false
    end
  end
  for index, column in ipairs(plan.sizes) do
    column.unit = found[index]
  end
  return true
end

--- The rows that should each be a part.
---@param all snug.Row[]
---@param plan snug.ColumnPlan
---@param notes snug.Notes
---@return snug.Row[]
function rows.of_parts(all, plan, notes)
  local parts = {}
  for index, row in ipairs(all) do
    local filled = filled_cells(row)
    local first, column = row[filled[1]], plan.all[filled[1]]
    refuse_total(row, first)
    refuse_total(row, plan.of.id and row[plan.of.id.index])
    refuse_slips(row, plan.all)
    if repeats_headings(row, plan) then
      source.fail(
        row.line,
        "repeats the headings, so a second table may begin; remove the row, or split the file"
      )
    elseif #filled == 1 and (first:find("^#%D") or not column.field or IN_TITLES[column.field]) then
      notes:add(row.line, "row", first, "it has no size")
    elseif not (index == 1 and take_units(row, plan)) then
      parts[#parts + 1] = row
    end
  end
  return parts
end

local function is_sum(entries, field)
  local sum, last = 0, entries[#entries][field]
  for index = 1, #entries - 1 do
    sum = sum + (tonumber(entries[index][field]) or 0)
  end
  return type(last) == "number" and math.abs(last - sum) <= 1e-9 * sum
end

--- Fails if the last row has no name, and adds up the rows above it.
---@param entries table[]
---@param line integer of the last
function rows.refuse_unnamed_total(entries, line)
  local last = entries[#entries]
  local stands_out = #entries > 2 and last.id == nil and (entries[1].id ~= nil or is_sum(entries, "count"))
  if stands_out and (is_sum(entries, "width") and is_sum(entries, "height") or is_sum(entries, "radius")) then
    source.fail(
      line,
      "the sizes are the sums of those above, like a row of totals; remove it, or give it a name"
    )
  end
end

return rows
