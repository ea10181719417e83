--- An item's `fixed` place, and the bins that such places open. See "Fixed items" in docs/starting.md.

local check = require "snug.util.check"
local limits = require "snug.util.limits"

local fixed = {}

---@class snug.Fixed
---@field x number
---@field y number
---@field angle? number 0 if absent, whatever `rotate` allows
---@field bin? integer 1 if absent
---@field container? integer which of the problem's containers that bin is

local RULES = {
  x = check.coordinate,
  y = check.coordinate,
  angle = check.finite,
  bin = check.integer(1, limits.fixed_bins),
  container = check.integer(1, limits.copies),
}

---@type snug.Rule
function fixed.rule(value, place)
  return check.record(value, place, RULES, { "x", "y" })
end

local function check_item(model, index)
  local place, count = model.columns.fixed[index], model.columns.count[index] or 1
  local name = ("items[%d]"):format(index)
  if model.goal == "sparse" then
    check.fail(name .. ".fixed", 'the goal "sparse" does not take it')
  elseif model.goal == "circle" then
    check.fail(name .. ".fixed", 'the goal "circle" does not take it, since the centre moves with the radius')
  elseif count ~= 1 then
    check.expected(name .. ".count", "1, since the item is fixed", count)
  elseif model.goal ~= "bins" and (place.bin or 1) ~= 1 then
    check.expected(name .. ".fixed.bin", ('1, since the goal "%s" has one bin'):format(model.goal), place.bin)
  end
  check.integer(1, #model.containers)(place.container or 1, name .. ".fixed.container")
end

--- The container of every bin up to the last that has a fixed item. A bin for which no item names one
--- takes the first that is still in stock.
local function choose_containers(model, placements)
  local chosen, named_by, used, last = {}, {}, {}, placements[1]
  local function in_stock(number)
    return (used[number] or 0) < (model.containers[number].count or math.huge)
  end
  local function choose(bin, number)
    chosen[bin], used[number] = number, (used[number] or 0) + 1
  end
  for _, placement in ipairs(placements) do
    local bin, number = placement.bin, model.columns.fixed[placement.item].container
    local place = ("items[%d].fixed.container"):format(placement.item)
    last = bin > last.bin and placement or last
    if number and not chosen[bin] then
      if not in_stock(number) then
        check.fail(place, "uses container %d more often than its count of %d", number, used[number])
      end
      choose(bin, number)
      named_by[bin] = placement.item
    elseif number and number ~= chosen[bin] then
      check.fail(place, "is %d, but items[%d] makes bin %d container %d", number, named_by[bin], bin, chosen[bin])
    end
  end
  local first = 1
  for bin = 1, last.bin do
    while not chosen[bin] do
      if first > #model.containers then
        local place = ("items[%d].fixed.bin"):format(last.item)
        check.fail(place, "is %d, but the containers' counts allow fewer bins", last.bin)
      elseif in_stock(first) then
        choose(bin, first)
      else
        first = first + 1
      end
    end
  end
  return chosen
end

--- If any item is fixed, adds `fixed` to the model, and for "bins" `open_bins`.
---@param model snug.Model with its items
function fixed.read(model)
  local columns, placements = model.columns, {}
  if not next(columns.fixed) then
    return
  end
  for index = 1, model.item_count do
    local place = columns.fixed[index]
    if place then
      check_item(model, index)
      local angle = place.angle or 0
      placements[#placements + 1] = { item = index, x = place.x, y = place.y, angle = angle, bin = place.bin or 1 }
      columns.angles[index] = { angle }
    end
  end
  model.fixed = placements
  model.open_bins = model.goal == "bins" and choose_containers(model, placements) or nil
end

return fixed
