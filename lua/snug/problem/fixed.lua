--- An item's `fixed` place, and the bins that such places open. See "Fixed items" in docs/reference/starting.md.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local materials = require "snug.problem.materials"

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
    local words = 'the goal "sparse" does not take it, since it moves every cluster; make the item an obstacle'
    check.fail(name .. ".fixed", words)
  elseif model.goal == "circle" then
    check.fail(name .. ".fixed", 'the goal "circle" does not take it, since the centre moves with the radius')
  elseif count ~= 1 then
    check.expected(name .. ".count", "1, since the item is fixed", count)
  elseif model.goal ~= "bins" and (place.bin or 1) ~= 1 then
    check.expected(name .. ".fixed.bin", ('1, since the goal "%s" has one bin'):format(model.goal), place.bin)
  end
  check.integer(1, #model.containers)(place.container or 1, name .. ".fixed.container")
end

--- For every bin up to the last that has a fixed item, its first such item. An empty bin takes the next one's.
local function first_items(model, placements)
  local firsts, last = {}, 0
  for _, placement in ipairs(placements) do
    local bin, material = placement.bin, materials.of_item(model, placement.item)
    firsts[bin], last = firsts[bin] or placement.item, math.max(last, bin)
    local held = materials.of_item(model, firsts[bin])
    if material ~= held then
      local place, words = ("items[%d].fixed.bin"):format(placement.item), "is %d, but items[%d] gives that bin %s"
      check.fail(place, words, bin, firsts[bin], materials.describe(held))
    end
  end
  for bin = last - 1, 1, -1 do
    firsts[bin] = firsts[bin] or firsts[bin + 1]
  end
  return firsts
end

--- The container and the material of each of those bins. A bin for which no item names a container takes the
--- first that is still in stock.
local function choose_containers(model, placements)
  local firsts, chosen, named_by, held, used = first_items(model, placements), {}, {}, {}, {}
  for bin, item in ipairs(firsts) do
    held[bin] = materials.of_item(model, item)
    used[held[bin]] = used[held[bin]] or {}
  end
  local function in_stock(bin, number)
    local container, taken = model.containers[number], used[held[bin]][number] or 0
    return materials.is_stocked(container, held[bin]) and taken < (container.count or math.huge)
  end
  local function choose(bin, number)
    chosen[bin], used[held[bin]][number] = number, (used[held[bin]][number] or 0) + 1
  end
  for _, placement in ipairs(placements) do
    local bin, number = placement.bin, model.columns.fixed[placement.item].container
    local place, container = ("items[%d].fixed.container"):format(placement.item), model.containers[number]
    if number and not materials.is_stocked(container, held[bin]) then
      local words = "is %d, which has %s, but the item has %s"
      check.fail(place, words, number, materials.describe(container.material), materials.describe(held[bin]))
    elseif number and not chosen[bin] then
      if not in_stock(bin, number) then
        check.fail(place, "uses container %d more often than its count of %d", number, container.count)
      end
      choose(bin, number)
      named_by[bin] = placement.item
    elseif number and number ~= chosen[bin] then
      check.fail(place, "is %d, but items[%d] makes bin %d container %d", number, named_by[bin], bin, chosen[bin])
    end
  end
  local first = {}
  for bin, material in ipairs(held) do
    while not chosen[bin] do
      local number = first[material] or 1
      if number > #model.containers then
        local item = materials.are_named(model) and firsts[bin] or firsts[#firsts]
        local place, given = ("items[%d].fixed.bin"):format(item), model.columns.fixed[item].bin or 1
        local which = materials.are_named(model) and " with " .. materials.describe(material) or ""
        check.fail(place, "is %d, but the containers' counts allow fewer bins%s", given, which)
      elseif in_stock(bin, number) then
        choose(bin, number)
      else
        first[material] = number + 1
      end
    end
  end
  return chosen, held
end

--- If any item is fixed, adds `fixed` to the model, and for "bins" `open_bins` and `open_materials`.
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
  if model.goal == "bins" then
    model.open_bins, model.open_materials = choose_containers(model, placements)
  end
end

return fixed
