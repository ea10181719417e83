--- Placements as Lua tables: made from a C layout, and checked before they go back into one.

local check = require "snug.util.check"
local core = require "snug.core"
local number = require "snug.util.number"

local placements = {}

---@class snug.Placement
---@field item integer
---@field id? string|number
---@field x number
---@field y number
---@field angle number
---@field bin integer
---@field width? number of a rectangle's bounding box
---@field height? number
---@field inside? integer the placement of the circle that holds this one
---@field value? number when a method was given values of its own

--- How far the stated size of a rectangle at an oblique angle may be from the true one, as a share of it.
local TURNED_SIZE_TOLERANCE = 1e-6

local function placed_size(columns, item, angle)
  local width, height = columns.width[item], columns.height[item]
  if not width or angle % 180 == 0 then
    return width, height
  elseif angle % 90 == 0 then
    return height, width
  end
  local box = core.shape_frame({ shape = "rect", width = width, height = height }, angle)
  return box.max_x - box.min_x, box.max_y - box.min_y
end

---@param model snug.Model
---@param layout snug.Layout
---@return snug.Placement[]
function placements.from_layout(model, layout)
  local list, columns, get = {}, model.columns, layout.get
  for index = 1, layout:size() do
    local item, x, y, angle, bin = get(layout, index)
    local width, height = placed_size(columns, item, angle)
    list[index] = {
      item = item,
      id = columns.id[item],
      x = x,
      y = y,
      angle = angle,
      bin = bin,
      width = width,
      height = height,
    }
  end
  if model.nesting then
    local instance <close> = core.instance(model)
    for index, holder in pairs(core.holders(instance, layout)) do
      list[index].inside = holder
    end
  end
  return list
end

local REQUIRED = { "item", "x", "y" }

--- Checks the form of each placement, and returns the list itself.
---@param list any
---@param model snug.Model
---@param bins any
---@return snug.Placement[]
function placements.validate(list, model, bins)
  local rules = {
    item = check.integer(1, model.item_count),
    id = check.label,
    x = check.finite,
    y = check.finite,
    angle = check.finite,
    bin = check.integer(1, #check.list(bins, "bins")),
    width = check.positive,
    height = check.positive,
    inside = check.integer(1, #check.list(list, "placements")),
    value = check.finite,
  }
  check.each(list, "placements", function(placement)
    for key, value in pairs(check.table(placement, "")) do
      if not rules[key] then
        check.unknown_key("", key, rules)
      end
      rules[key](value, key)
    end
    for _, key in ipairs(REQUIRED) do
      rules[key](placement[key], key)
    end
    rules.bin(placement.bin or 1, "bin")
  end)
  return list
end

local function check_size(placement, key, size, slack)
  local stated = placement[key]
  if stated and size and math.abs(stated - size) > slack * size then
    check.fail(key, "is %s, but the item as placed has %s", number.exact(stated), number.exact(size))
  end
end

--- Checks that what placements repeat of their items, the id and the size, is true.
---@param list snug.Placement[] validated
---@param model snug.Model
function placements.check_descriptions(list, model)
  check.each(list, "placements", function(placement)
    local angle, id = placement.angle or 0, model.columns.id[placement.item]
    local width, height = placed_size(model.columns, placement.item, angle)
    local slack = angle % 90 == 0 and 0 or TURNED_SIZE_TOLERANCE
    check_size(placement, "width", width, slack)
    check_size(placement, "height", height, slack)
    if placement.id ~= nil and placement.id ~= id then
      check.fail("id", "is %s, but the item's is %s", check.describe(placement.id), check.describe(id))
    end
  end)
end

--- Checks each stated `inside` against the geometry.
---@param list snug.Placement[] validated
---@param holders table<integer, integer>
function placements.check_holders(list, holders)
  check.each(list, "placements", function(placement, index)
    if placement.inside and placement.inside ~= holders[index] then
      local truth = holders[index] and ("placements[%d]"):format(holders[index]) or "nothing"
      check.fail("inside", "is %d, but %s holds it", placement.inside, truth)
    end
  end)
end

--- The sum of the values that the placements state, if any does.
---@param list snug.Placement[] validated
---@return number?
function placements.stated_value(list)
  local sum
  for _, placement in ipairs(list) do
    if placement.value then
      sum = (sum or 0) + placement.value
    end
  end
  return sum
end

return placements
