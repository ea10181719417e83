--- The `order` and `reverse` options of the constructive methods.

local check = require "snug.util.check"
local core = require "snug.core"
local items = require "snug.problem.items"
local problem = require "snug.problem"

local order = {}

---@alias snug.OrderEntry string|number|snug.Item an item's id, its index, or its own table
---@alias snug.OrderName "diagonal"|"area"|"perimeter"|"given"
---@alias snug.Order snug.OrderName|snug.OrderEntry[]|fun(item: snug.ItemWithArea, index: integer): number

---@class snug.ItemWithArea: snug.Item
---@field area number

local named = check.one_of { "diagonal", "area", "perimeter", "given" }

local listed = check.list_of(check.rule("an item's id, index or table", function(entry)
  return type(entry) == "string" or type(entry) == "number" or type(entry) == "table"
end))

---@type snug.Rule
function order.rule(value, place)
  if type(value) == "string" then
    return named(value, place)
  elseif type(value) == "table" then
    return listed(value, place)
  elseif type(value) ~= "function" then
    check.expected(place, "a name, a list of items or a function", value)
  end
  return value
end

--- Maps each id and each of the user's tables to the indices of the items that it stands for.
local function index_items(model, given_items)
  local indices = {}
  local function add(name, index)
    if name ~= nil then
      indices[name] = indices[name] or {}
      table.insert(indices[name], index)
    end
  end
  for index = 1, model.item_count do
    add(model.columns.id[index], index)
    add(given_items[index], index)
  end
  return indices
end

--- The indices of the items that one entry of a list stands for.
local function items_named(entry, indices, model)
  local found = indices[entry]
  if type(entry) == "table" then
    return found or indices[entry.id] or check.fail("", "is not one of the problem's items, and has the id of none")
  elseif type(entry) == "string" then
    return found or check.fail("", "no item has the id %s", check.describe(entry))
  end
  local index = math.tointeger(entry)
  if not (index and index >= 1 and index <= model.item_count) then
    return found or check.expected("", ("an item's id, or an index from 1 to %d"):format(model.item_count), entry)
  elseif found and (found[1] ~= index or #found > 1) then
    local other = found[1] ~= index and found[1] or found[2]
    check.fail("", "%d is an index, but also the id of items[%d]; list the item's own table instead", index, other)
  end
  return { index }
end

--- Keys that put the listed items first, and the others after them by index.
local function keys_of_list(list, model, given_items)
  local indices, keys, entry_of, ranked = index_items(model, given_items), {}, {}, 0
  check.each(list, "options.order", function(entry, position)
    for _, index in ipairs(items_named(entry, indices, model)) do
      if entry_of[index] then
        check.fail("", "%s is already listed, at [%d]", problem.item_name(model, index), entry_of[index])
      end
      ranked = ranked + 1
      keys[index], entry_of[index] = -ranked, position
    end
  end)
  for index = 1, model.item_count do
    keys[index] = keys[index] or -(ranked + index)
  end
  return keys
end

--- What the solvers take: a rule's name, or every item's key.
---@param rule snug.Order
---@param model snug.Model
---@param given_items snug.Item[] the user's own list
---@return string|number[]
function order.resolve(rule, model, given_items)
  if type(rule) == "string" then
    return rule
  elseif model.whole or model.mixed then
    -- The user's indices count the fixed items too, and those of other materials.
    local whole_keys, keys = order.resolve(rule, model.whole or model.mixed, given_items), {}
    for index, whole_index in ipairs(model.whole_index or model.mixed_index) do
      keys[index] = whole_keys[whole_index]
    end
    return keys
  elseif type(rule) == "table" then
    return keys_of_list(rule, model, given_items)
  end
  local keys = {}
  for index = 1, model.item_count do
    local item = items.get(model.columns, index)
    item.area = item.width and (item.width + 0.0) * item.height or core.shape_frame(item, 0).area
    local key = rule(item, index)
    if type(key) ~= "number" or key ~= key then
      check.expected("options.order", "a number as the key of " .. problem.item_name(model, index), key)
    end
    keys[index] = key
  end
  return keys
end

return order
