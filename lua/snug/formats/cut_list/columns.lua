--- Decides which column of a cut list gives which field, and refuses a choice that would be a guess.

local check = require "snug.util.check"
local header = require "snug.formats.cut_list.header"
local source = require "snug.formats.source"

local describe = check.describe

---@class snug.Column: snug.Heading
---@field index integer
---@field field? string what it gives, if it is read

---@class snug.ColumnPlan
---@field all snug.Column[]
---@field sizes snug.Column[]
---@field of table<string, snug.Column> by field

local ROUND = { diameter = true, radius = true, inner_diameter = true, inner_radius = true }

--- What a list of each kind reads, beside sizes.
local TAKEN = {
  items = { id = true, count = true, unit = true, value = true, rotate = true, oriented = true },
  bins = { id = true, count = true, unit = true, cost = true },
}

--- Columns that say the same thing in different ways.
local SAME_AS = { radius = "diameter", inner_radius = "inner_diameter", oriented = "rotate" }

local function choose(plan, column, line)
  local field = SAME_AS[column.meaning] or column.meaning
  local rival = plan.of[field]
  if rival and field ~= "id" and (rival.rank == math.huge) == (column.rank == math.huge) then
    local advice = "the columns %s and %s both give the %s; remove or rename one"
    source.fail(line, advice, describe(rival.text), describe(column.text), (field:gsub("_", " ")))
  elseif not rival or column.rank < rival.rank then
    plan.of[field] = column
  end
end

--- Width stays the width. Length is whichever side is left.
local function name_sides(of, line)
  local sides = {}
  for _, meaning in ipairs { "width", "length", "depth", "height" } do
    sides[#sides + 1], of[meaning] = of[meaning], nil
  end
  if #sides > 2 then
    local advice =
      'the columns %s, %s and %s give three sizes, but a part has two; rename the one to leave out "Thickness"'
    source.fail(line, advice, describe(sides[1].text), describe(sides[2].text), describe(sides[3].text))
  elseif #sides == 1 then
    local advice =
      'the column %s stands beside a diameter with no second side; add one, or rename it "Thickness"'
    source.fail(line, advice, describe(sides[1].text))
  end
  of.width, of.height = sides[1], sides[2]
end

--- Whether a column holds only whole numbers, whether they count up by one, and if it holds two
--- different values, those.
local function survey(column, rows)
  local whole, serial, first, second, previous = true, true, nil, nil, nil
  for _, row in ipairs(rows) do
    local cell = row[column.index] or ""
    if cell ~= "" then
      local number = cell:find("^%d+$") and tonumber(cell)
      whole = whole and number
      serial = serial and number and (previous and number == previous + 1 or not previous and number <= 1)
      first, previous = first or cell, number
      second = second or cell ~= first and cell or nil
    end
  end
  return { whole = first and whole, serial = serial, first = first, second = second }
end

local function account_for(column, plan, rows, line, notes)
  local found, name = survey(column, rows), describe(column.text)
  local is_unknown = not column.meaning or column.meaning == "serial"
  if is_unknown and found.whole and not found.serial and not plan.of.count then
    local advice =
      'the column %s holds whole numbers such as %s, which may be quantities; if so rename it "Qty", else "Notes"'
    source.fail(line, advice, name, found.first)
  elseif column.meaning == "serial" and not plan.of.id then
    plan.of.id, column.field = column, "id"
  elseif column.meaning == "stock" and found.second then
    local reason = "parts with %s and with %s are packed together"
    notes:add(line, "column", column.text, reason:format(describe(found.first), describe(found.second)))
  elseif found.first and (not column.meaning or column.meaning == "count") then
    notes:add(
      line,
      "column",
      column.text,
      column.meaning and "another gives the count" or "snug does not know it"
    )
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
---@param kind "items"|"bins"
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
  name_sides(plan.of, found.line)
  for field, column in pairs(plan.of) do
    column.field = field
  end
  for _, column in ipairs(found) do
    if not column.field then
      account_for(column, plan, rows, found.line, notes)
    elseif header.SIDES[column.field] or ROUND[column.field] then
      plan.sizes[#plan.sizes + 1] = column
    end
  end
  return plan
end
