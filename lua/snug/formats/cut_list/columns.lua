--- Decides which column of a cut list gives which field, and refuses a choice that would be a guess.

local check = require "snug.util.check"
local header = require "snug.formats.cut_list.header"
local numerals = require "snug.formats.cut_list.numerals"
local source = require "snug.formats.source"
local tables = require "snug.util.tables"

local describe = check.describe

---@class snug.Column: snug.Heading
---@field index integer
---@field field? string what it gives, if it is read

---@class snug.ColumnPlan
---@field all snug.Column[]
---@field sizes snug.Column[]
---@field of table<string, snug.Column> by field

local ROUND = { diameter = true, radius = true, inner_diameter = true, inner_radius = true }

--- `bins` is PackingSolver's file of containers, and `stock` is a user's list of the sheets on hand.
---@alias snug.ListKind "items"|"bins"|"stock"

local COMMON = { id = true, count = true, unit = true }
local WORKSHOP = { material = true, material_type = true, thickness = true, grain = true, enabled = true }

--- What a list of each kind reads, beside sizes.
local TAKEN = {
  items = tables.merge(COMMON, WORKSHOP, { value = true, rotate = true, oriented = true }),
  bins = tables.merge(COMMON, { cost = true }),
  stock = tables.merge(COMMON, WORKSHOP, { cost = true, price = true }),
}

--- Columns that say the same thing in different ways.
local SAME_AS = { radius = "diameter", inner_radius = "inner_diameter", oriented = "rotate", price = "cost" }

--- Fields for which several columns may offer themselves without an error. The surest heading wins.
local MAY_REPEAT = tables.merge(WORKSHOP, { id = true })

--- Of three sizes, one is the thickness if both others are at least this many times as large on every row.
local THIN_RATIO = 2.5

local function choose(plan, column, line)
  local field = SAME_AS[column.meaning] or column.meaning
  local rival = plan.of[field]
  if not rival then
    plan.of[field] = column
  elseif rival.is_raw ~= column.is_raw and field ~= "count" and field ~= "id" then
    plan.of[field] = column.is_raw and column or rival
  elseif not MAY_REPEAT[field] and (rival.rank == math.huge) == (column.rank == math.huge) then
    local advice = "the columns %s and %s both give the %s; remove or rename one"
    source.fail(line, advice, describe(rival.text), describe(column.text), (field:gsub("_", " ")))
  elseif column.rank < rival.rank then
    plan.of[field] = column
  end
end

--- The number in a cell, and its unit or "".
local function size_in(row, column)
  local cell = row[column.index] or ""
  local amount, suffix = numerals.read(cell, numerals.mark_shown_by(cell) or ".")
  return amount, numerals.unit_named(suffix) or column.unit or ""
end

local function is_far_the_least(column, sides, rows)
  local has_sizes = false
  for _, row in ipairs(rows) do
    local least, unit = size_in(row, column)
    for _, other in ipairs(least and sides or {}) do
      local size, other_unit = size_in(row, other)
      if other ~= column and not (size and other_unit == unit and size >= THIN_RATIO * least) then
        return false
      end
      has_sizes = true
    end
  end
  return has_sizes
end

--- Takes the thickness out of three sides, if one of them clearly is it.
local function take_thickness(sides, rows, line, notes)
  for position, column in ipairs(sides) do
    if is_far_the_least(column, sides, rows) then
      notes:add(line, "column", column.text, "it is far the least size, so it is taken as the thickness")
      return table.remove(sides, position)
    end
  end
end

--- Width stays the width. Length is whichever side is left.
local function name_sides(plan, rows, kind, notes)
  local of, line, sides = plan.of, plan.all.line, {}
  for _, meaning in ipairs { "width", "length", "depth", "height" } do
    sides[#sides + 1], of[meaning] = of[meaning], nil
  end
  if #sides == 3 and TAKEN[kind].thickness and not of.thickness then
    of.thickness = take_thickness(sides, rows, line, notes)
  end
  local is_strip = kind == "bins" and #sides == 1 and sides[1].meaning == "width" and not of.diameter
  if #sides > 2 then
    local advice =
      'the columns %s, %s and %s give three sizes, but a part has two; rename the one to leave out "Thickness"'
    source.fail(line, advice, describe(sides[1].text), describe(sides[2].text), describe(sides[3].text))
  elseif #sides == 1 and not is_strip then
    local advice = 'the column %s stands %s no second side; add one, or rename it "Thickness"'
    source.fail(line, advice, describe(sides[1].text), of.diameter and "beside a diameter with" or "with")
  end
  of.width, of.height = sides[1], sides[2]
end

--- A column's first value, whether it holds only whole numbers, and whether they count up from 0 or 1.
local function survey(column, rows)
  local first, previous
  local whole, serial = true, true
  for _, row in ipairs(rows) do
    local cell = row[column.index] or ""
    if cell ~= "" then
      local number = cell:find("^%d+$") and tonumber(cell)
      whole = whole and number
      serial = serial and number and (previous and number == previous + 1 or not previous and number <= 1)
      first, previous = first or cell, number
    end
  end
  return { whole = first and whole, serial = serial, first = first }
end

--- Decides what becomes of a column that gives no field: an error, the id, a note or nothing.
local function account_for(column, plan, rows, notes)
  local found, line, meaning = survey(column, rows), plan.all.line, column.meaning
  local is_unknown = not meaning or meaning == "serial"
  if is_unknown and found.whole and not found.serial and not plan.of.count then
    local advice =
      'the column %s holds whole numbers such as %s, which may be quantities; if so rename it "Qty", else "Notes"'
    source.fail(line, advice, describe(column.text), found.first)
  elseif meaning == "serial" and not plan.of.id then
    plan.of.id, column.field = column, "id"
  elseif not found.first then
    return
  elseif meaning == "rule" then
    notes:add(line, "column", column.text, "snug does not keep this rule, so the layout may break it")
  elseif meaning == "count" or meaning == "grain" and plan.of.grain then
    notes:add(line, "column", column.text, "another gives the " .. meaning)
  elseif meaning == "enabled" and plan.of.enabled then
    notes:add(line, "column", column.text, "another says which rows to cut")
  elseif not meaning then
    notes:add_unknown_column(line, column.text)
  end
end

local function refuse_lookalikes(named, line)
  if named.x and named.y and named.angle then
    source.fail(line, "the columns x, y and angle are a layout's; to load a result, save it as JSON")
  elseif named.od and named.id then
    local advice = 'the column %s beside %s may be a name or a size; rename it "Name" or "Inner diameter"'
    source.fail(line, advice, describe(named.id.text), describe(named.od.text))
  end
end

---@param found snug.Header
---@param rows snug.Row[]
---@param kind snug.ListKind
---@param notes snug.Notes
---@return snug.ColumnPlan
return function(found, rows, kind, notes)
  local plan, named = { all = found, sizes = {}, of = {} }, {}
  for index, column in ipairs(found) do
    column.index, named[column.name or ""] = index, column
    if header.SIDES[column.meaning] or ROUND[column.meaning] or TAKEN[kind][column.meaning] then
      choose(plan, column, found.line)
    end
  end
  refuse_lookalikes(named, found.line)
  name_sides(plan, rows, kind, notes)
  for field, column in pairs(plan.of) do
    column.field = field
  end
  for _, column in ipairs(found) do
    if not column.field then
      account_for(column, plan, rows, notes)
    elseif header.SIDES[column.field] or ROUND[column.field] then
      plan.sizes[#plan.sizes + 1] = column
    end
  end
  notes.lacks_names = not plan.of.id
  return plan
end
