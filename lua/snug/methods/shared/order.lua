--- The `order` and `reverse` options of the constructive methods.

local check = require "snug.util.check"
local core = require "snug.core"
local items = require "snug.problem.items"
local problem = require "snug.problem"

local order = {}

---@alias snug.Order "diagonal"|"area"|"perimeter"|"given"|fun(item: snug.Item, index: integer): number

local named = check.one_of { "diagonal", "area", "perimeter", "given" }

---@type snug.Rule
function order.rule(value, place)
  return type(value) == "function" and value or named(value, place)
end

--- What the solvers take: a rule's name, or every item's key.
---@param rule snug.Order
---@param model snug.Model
---@return string|number[]
function order.resolve(rule, model)
  if type(rule) == "string" then
    return rule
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
