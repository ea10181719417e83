--- Where an earlier result put its copies, and which copies of another problem those are. The option
--- `start` and `terms.displacement` both match them here, so that they always agree.

local check = require "snug.util.check"
local core = require "snug.core"

local places = {}

---@class snug.Place
---@field item integer
---@field id? string|number
---@field x number
---@field y number
---@field angle number
---@field bin integer
---@field earlier_item? integer once matched, the item's index in the earlier problem

local item_index, bin_number = check.integer(1, math.maxinteger), check.integer(1, 1 << 30)

local function check_place(placement)
  check.table(placement, "")
  return {
    item = item_index(placement.item, "item"),
    id = placement.id and check.label(placement.id, "id"),
    x = check.finite(placement.x, "x"),
    y = check.finite(placement.y, "y"),
    angle = check.finite(placement.angle or 0, "angle"),
    bin = bin_number(placement.bin or 1, "bin"),
  }
end

--- The long form of the items of a result's problem. A user may have edited it into anything.
---@param result snug.Result
---@return table
function places.items_of(result)
  local items = type(result.problem) == "table" and result.problem.items
  return type(items) == "table" and items or {}
end

--- A checked snapshot of a result's placements.
---@param result snug.Result
---@param where string how errors name them
---@return snug.Place[]
function places.read(result, where)
  local list, items = check.list_of(check_place)(result.placements, where), places.items_of(result)
  for _, place in ipairs(list) do
    if place.id == nil and type(items[place.item]) == "table" then
      place.id = items[place.item].id
    end
  end
  return list
end

--- For each id, its items with the first one last, so that those with no copy left can be popped.
local function stack_by_id(model)
  local stacks = {}
  for item = model.item_count, 1, -1 do
    local id = model.columns.id[item]
    if id ~= nil then
      stacks[id] = stacks[id] or {}
      table.insert(stacks[id], item)
    end
  end
  return stacks
end

--- Gives each place to a copy of an item with its id, or else of the item at its index. Among items that
--- share an id, the one at its index comes first. A place for which no copy is left is dropped.
---@param list snug.Place[]
---@param model snug.Model
---@param instance userdata
---@return snug.Place[] matched in the same order, with this model's items
function places.match(list, model, instance)
  local matched, taken, ids, stacks = {}, {}, model.columns.id, stack_by_id(model)
  local function has_copy_left(item)
    return item <= model.item_count and (taken[item] or 0) < core.numbered_count(instance, item)
  end
  local function owner_of(place)
    local stack, id_here = stacks[place.id], ids[place.item]
    local index_decides = id_here == place.id or (not stack and (place.id == nil or id_here == nil))
    if index_decides and has_copy_left(place.item) then
      return place.item
    end
    while stack and stack[1] and not has_copy_left(stack[#stack]) do
      table.remove(stack)
    end
    return stack and stack[#stack]
  end
  for _, place in ipairs(list) do
    local item = owner_of(place)
    if item then
      taken[item] = (taken[item] or 0) + 1
      matched[#matched + 1] =
        { item = item, x = place.x, y = place.y, angle = place.angle, bin = place.bin, earlier_item = place.item }
    end
  end
  return matched
end

return places
