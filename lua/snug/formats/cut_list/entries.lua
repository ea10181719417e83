--- The rows of a cut list as items, or as containers.

local Cells = require "snug.formats.cut_list.cells"
local check = require "snug.util.check"
local csv = require "snug.formats.csv"
local header = require "snug.formats.cut_list.header"
local plan_columns = require "snug.formats.cut_list.columns"
local rows = require "snug.formats.cut_list.rows"
local source = require "snug.formats.source"

local entries = {}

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
  local is_box = entry.width and (entry.height or not plan.of.height) and not (entry.diameter or entry.inner_diameter)
  local is_round = entry.diameter and not (entry.width or entry.height)
  if not (is_box or is_round) then
    fail_as_misshapen(entry, row, plan)
  end
  entry.radius, entry.diameter = entry.diameter, nil
  entry.inner_radius, entry.inner_diameter = entry.inner_diameter, nil
  return entry
end

--- An entry is an item or a container, but for its `material`, `thickness` and `grain`, which are still as
--- its row gave them. materials.lua and grain.lua settle those.
---@class snug.List
---@field entries table[]
---@field lines integer[] of each entry
---@field plan snug.ColumnPlan
---@field unit? snug.Unit
---@field has_fractions? boolean

--- What an empty cell under the quantity means.
local WITHOUT_COUNT = { items = "the part counts once", stock = "there is no limit to this sheet" }

local function complete(entry, row, kind, plan, notes)
  if plan.of.count and not entry.count and WITHOUT_COUNT[kind] then
    notes:add_empty_cell(row.line, plan.of.count.text, WITHOUT_COUNT[kind])
  end
  if not plan.of.material then
    entry.material = entry.material_type
  end
  entry.material_type = nil
  if kind == "items" then
    entry.shape = entry.radius and "circle" or nil
  elseif entry.count == "any" then
    entry.count = nil
  end
end

---@param text string
---@param kind snug.ListKind
---@param context snug.ReadContext
---@param notes snug.Notes
---@return snug.List
function entries.read(text, kind, context, notes)
  local found = header.find(text) or kind == "bins" and header.find(text, 1) or header.fail_as_missing(text)
  local all = csv.rows(text, found.separator, found.after)
  local plan = plan_columns(found, all, kind, notes)
  header.check_titles(found, plan.sizes)
  local parts = rows.of_parts(all, plan, notes)
  local cells = Cells.new(plan, parts, found.separator, context, kind == "items" and notes or nil)
  local kept, lines = {}, {}
  for _, row in ipairs(parts) do
    local reason = cells:reason_to_omit(row)
    local entry = not reason and entry_of(row, cells, plan)
    if reason or entry.count == 0 then
      local name = plan.of.id and row[plan.of.id.index]
      notes:add(row.line, "row", name ~= "" and name or nil, reason or "its quantity is 0")
    else
      complete(entry, row, kind, plan, notes)
      kept[#kept + 1], lines[#lines + 1] = entry, row.line
    end
  end
  rows.refuse_unnamed_total(kept, lines[#lines])
  return { entries = kept, lines = lines, plan = plan, unit = cells:unit(), has_fractions = cells.has_fractions }
end

--- Runs `action` on a second file, so that a failed check names that file.
---@generic T
---@param path string
---@param action fun(): T
---@return T
function entries.within_file(path, action)
  local value, message = check.try(action)
  return value or check.fail("", "%s%s", path, (message:gsub("^[^:]", message:find("^%d") and ":%0" or ": %0")))
end

return entries
