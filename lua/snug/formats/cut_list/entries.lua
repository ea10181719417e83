--- The rows of a cut list as items, or as bins.

local Cells = require "snug.formats.cut_list.cells"
local check = require "snug.util.check"
local csv = require "snug.formats.csv"
local header = require "snug.formats.cut_list.header"
local plan_columns = require "snug.formats.cut_list.columns"
local rows = require "snug.formats.cut_list.rows"
local source = require "snug.formats.source"

local function fail_as_misshapen(entry, row, plan)
  local shown = check.describe(table.concat(row, plan.all.separator, 1, math.min(#row, #plan.all)))
  if entry.diameter and (entry.width or entry.height) then
    source.fail(row.line, "%s has both a diameter and a side; empty the cells that do not apply", shown)
  elseif entry.inner_diameter and not entry.diameter then
    source.fail(row.line, "%s has an inner size but no diameter; add it, or empty the cell", shown)
  end
  local missing = plan.of[entry.width and "height" or "width"] or plan.of.diameter
  local advice = "%s has nothing under %s; fill that in, or remove the row if it is a title or a total"
  source.fail(row.line, advice, shown, check.describe(missing.text))
end

local function entry_of(row, cells, plan)
  local entry = cells:read(row)
  local is_box = entry.width and entry.height and not (entry.diameter or entry.inner_diameter)
  local is_round = entry.diameter and not (entry.width or entry.height)
  if not (is_box or is_round) then
    fail_as_misshapen(entry, row, plan)
  end
  entry.radius, entry.diameter = entry.diameter, nil
  entry.inner_radius, entry.inner_diameter = entry.inner_diameter, nil
  return entry
end

---@param text string
---@param kind "items"|"bins"
---@param context snug.ReadContext
---@param notes snug.Notes
---@return table[] entries
---@return integer[] lines
---@return snug.Unit? unit
return function(text, kind, context, notes)
  local found = header.find(text) or header.fail_as_missing(text)
  local all = csv.rows(text, found.separator, found.after)
  local plan = plan_columns(found, all, kind, notes)
  header.check_titles(found, plan.sizes)
  local parts = rows.of_parts(all, plan, notes)
  local cells, entries, lines = Cells.new(plan, parts, found.separator, context), {}, {}
  for _, row in ipairs(parts) do
    local entry = entry_of(row, cells, plan)
    if entry.count == 0 then
      notes:add(row.line, "row", entry.id and tostring(entry.id), "its quantity is 0")
    else
      if kind == "items" then
        entry.shape = entry.radius and "circle" or nil
        if plan.of.count and not entry.count then
          notes:add(row.line, "cell", plan.of.count.text, "it is empty, so the part counts once")
        end
      end
      entries[#entries + 1], lines[#lines + 1] = entry, row.line
    end
  end
  rows.refuse_unnamed_total(entries, lines[#lines])
  return entries, lines, cells:unit()
end
