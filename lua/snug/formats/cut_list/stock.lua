--- The sheets and offcuts on hand, read from a list like that of the parts and matched to their materials.

local Notes = require "snug.formats.cut_list.notes"
local check = require "snug.util.check"
local encoding = require "snug.formats.encoding"
local entries = require "snug.formats.cut_list.entries"
local file = require "snug.formats.file"
local grain = require "snug.formats.cut_list.grain"
local materials = require "snug.formats.cut_list.materials"
local source = require "snug.formats.source"
local tables = require "snug.util.tables"
local units = require "snug.problem.units"

local describe = materials.describe

local stock = {}

--- Every row is compared with every material of the parts, so this bounds the time and the containers.
local MOST_COMPARISONS = 1000000

--- Where some sheets have a cost, those without one are offcuts that are already paid for.
local function complete_costs(list, notes)
  local has_costs = false
  for _, sheet in ipairs(list.entries) do
    has_costs = has_costs or sheet.cost ~= nil
  end
  for index, sheet in ipairs(has_costs and list.entries or {}) do
    if not sheet.cost then
      sheet.cost = 0
      notes:add_empty_cell(list.lines[index], list.plan.of.cost.text, "the sheet costs nothing")
    end
  end
end

--- The containers for one material of the parts. `taken_by` has the material that each row last served.
local function sheets_for(wanted, list, of_row, taken_by)
  local sheets, first_offered = {}, nil
  for index, sheet in ipairs(list.entries) do
    local offered, line = of_row[index], list.lines[index]
    if materials.agree(offered, wanted) then
      if offered.label and first_offered and not materials.agree(offered, first_offered) then
        local advice = "parts with %s could be cut from %s or from %s; give them a material and a thickness"
        source.fail(line, advice, describe(wanted), describe(first_offered), describe(offered))
      elseif offered.label and sheet.count and taken_by[index] then
        local advice = "the sheet could serve parts with %s or with %s; give both lists a material and a thickness"
        source.fail(line, advice, describe(taken_by[index]), describe(wanted))
      end
      first_offered, taken_by[index] = first_offered or offered.label and offered, wanted
      sheets[#sheets + 1] = tables.merge(sheet)
      sheets[#sheets].material = wanted.label
    end
  end
  return sheets
end

--- One note for all the rows that serve no part, since a mistyped material would otherwise pass unseen.
local function note_unused(list, of_row, taken_by, notes)
  local unused = {}
  for index in ipairs(list.entries) do
    unused[#unused + 1] = not taken_by[index] and index or nil
  end
  if unused[1] then
    local more = #unused > 1 and (", nor that of %d more of the rows"):format(#unused - 1) or ""
    notes:add(list.lines[unused[1]], "row", nil, "no part has the material " .. describe(of_row[unused[1]]) .. more)
  end
end

local function match(list, part_materials, notes)
  if #list.entries * #part_materials > MOST_COMPARISONS then
    check.fail("", "has too many rows, %d, for parts of %d materials", #list.entries, #part_materials)
  end
  local offered, of_row = materials.name_all(list.entries)
  if #offered == 1 and not offered[1].label then
    return list.entries
  end
  local sheets, taken_by = {}, {}
  for _, wanted in ipairs(part_materials) do
    local found = sheets_for(wanted, list, of_row, taken_by)
    if #found == 0 then
      local advice = "has no sheet for the parts with %s; add a row for it, like that for %s"
      check.fail("", advice, describe(wanted), describe(offered[1]))
    end
    table.move(found, 1, #found, #sheets + 1, sheets)
  end
  note_unused(list, of_row, taken_by, notes)
  return sheets
end

--- Reads the list that `context.stock` names.
---@param context snug.ReadContext
---@param unit? snug.Unit of the parts, to which the sheets are converted
---@param part_materials snug.ListedMaterial[]? if absent, the sheets keep the materials that their rows give
---@param has_grain boolean some part has a grain, so each sheet is turned until its grain runs along y
---@param notes snug.Notes
---@return snug.Container[]
---@return snug.Unit? unit of the problem
function stock.read(context, unit, part_materials, has_grain, notes)
  if context.container then
    check.fail("", "takes its sheets from the stock, so give no container, width or height with it")
  elseif context.goal and context.goal ~= "bins" then
    check.fail("", 'a stock needs the goal "bins", got %s', check.describe(context.goal))
  end
  local own_notes = notes:for_file(context.stock)
  local sheets = entries.within_file(context.stock, function()
    local bytes, reason = file.read(context.stock)
    local text = encoding.decode(bytes or check.fail("", "%s", reason))
    local list = entries.read(text, "stock", tables.merge(context, { unit = unit }), own_notes)
    if #list.entries == 0 then
      source.fail(list.plan.all.line, "the stock has no sheets")
    end
    unit = list.unit
    complete_costs(list, own_notes)
    for _, sheet in ipairs(list.entries) do
      if has_grain then
        grain.lay_sheet(sheet, list.plan)
      end
      sheet.grain = nil
    end
    if part_materials then
      return match(list, part_materials, own_notes)
    end
    materials.name_all(list.entries)
    return list.entries
  end)
  return sheets, unit
end

local function any_has_material(items)
  for _, item in ipairs(type(items) == "table" and items or {}) do
    if type(item) == "table" and item.material then
      return true
    end
  end
  return false
end

--- Gives the stock to a problem that is not from a cut list, in place of its containers.
---@param problem table not yet validated
---@param context snug.ReadContext
---@return snug.Skipped[]?
function stock.give_to(problem, context)
  local notes, unit = Notes.new(context.stock), context.unit or problem.unit
  local one_material = not any_has_material(problem.items) and { {} } or nil
  local sheets = stock.read(context, unit and units.rule(unit, "unit"), one_material, false, notes)
  problem.goal, problem.container = "bins", #sheets > 1 and sheets or sheets[1]
  return notes:in_order()
end

return stock
