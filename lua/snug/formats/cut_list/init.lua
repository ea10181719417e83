--- Cut lists in CSV or TSV. `header` finds the headings, `columns` decides what each gives, `rows` tells parts
--- from other rows, `cells` reads the values and `entries` puts those steps together. The sheets come from the
--- caller, from `stock` or from PackingSolver's files; `materials` and `grain` then fit the parts to them.

local Notes = require "snug.formats.cut_list.notes"
local container = require "snug.problem.container"
local entries = require "snug.formats.cut_list.entries"
local grain = require "snug.formats.cut_list.grain"
local header = require "snug.formats.cut_list.header"
local materials = require "snug.formats.cut_list.materials"
local packingsolver_csv = require "snug.formats.benchmarks.packingsolver_csv"
local source = require "snug.formats.source"
local stock = require "snug.formats.cut_list.stock"
local tables = require "snug.util.tables"

local cut_list = {}

---@param text string
---@param extension? string
function cut_list.recognises(text, extension)
  local found = header.find(text)
  -- Strip text may name its columns in a comment.
  return found and (extension == "csv" or extension == "tsv" or not text:find("^ *#[^,;]", found.start))
end

--- An empty list is a valid problem, but seldom the one that was meant.
local function note_if_empty(parts, notes)
  if #parts.entries == 0 then
    notes:add(parts.plan.all.line, "list", nil, "it has no parts")
  end
end

local function usual_goal(sheets, context)
  local given = context.container or {}
  local is_closed = context.stock or #sheets > 1 or given[1] or given.height or given.radius or given.points
  return is_closed and "bins" or "strip"
end

--- The sheets as they will be once the caller's container has been applied.
local function final_sheets(sheets, given)
  if container.is_list(given) then
    return given
  end
  return given and { tables.merge(#sheets == 1 and sheets[1] or {}, given) } or sheets
end

---@param text string
---@param context snug.ReadContext
---@return snug.Document
function cut_list.read(text, context)
  packingsolver_csv.refuse_other_files(context.path)
  local notes = Notes.new(context.path)
  local parts = entries.read(text, "items", context, notes)
  note_if_empty(parts, notes)
  local items, unit = parts.entries, parts.unit
  local part_materials = materials.name_all(items)
  local sheets
  if context.stock then
    sheets, unit = stock.read(context, unit, part_materials, grain.is_in(items), notes)
  else
    sheets = packingsolver_csv.bins_beside(context, unit, notes)
  end
  local goal = context.goal or usual_goal(sheets, context)
  if goal ~= "bins" then
    materials.drop(parts, part_materials, notes)
  end
  local has_sheets = (goal == "bins" or goal == "fill") and not context.stock
  grain.lay_parts(parts, has_sheets and final_sheets(sheets, context.container) or {}, notes)
  local problem = { goal = goal, unit = unit, items = items, container = #sheets > 1 and sheets or sheets[1] }
  problem.fractions = parts.has_fractions and (unit == "in" or unit == nil) or nil
  return {
    data = problem,
    locate = source.locator(parts.lines),
    foreign = true,
    skipped = notes:in_order(),
    has_stock = true,
  }
end

return cut_list
