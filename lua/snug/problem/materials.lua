--- The field `material` of items and containers. See "Materials" in docs/reference/cutting.md.

local check = require "snug.util.check"

local materials = {}

--- The material of the items that name none. They count as one more material, so they share no bin with others.
materials.NONE = ""

---@type snug.Rule
function materials.rule(value, place)
  if check.text(value, place) == materials.NONE then
    check.expected(place, "a name that is not empty", value)
  end
  return value
end

---@param model snug.Model
---@param item integer
---@return string
function materials.of_item(model, item)
  return model.columns.material[item] or materials.NONE
end

--- Whether a container has a stock of a material.
---@param container snug.Container
---@param material string
---@return boolean
function materials.is_stocked(container, material)
  return container.material == nil or container.material == material
end

--- Such as 'the material "oak"', for messages.
---@param material? string
---@return string
function materials.describe(material)
  return (material or materials.NONE) == materials.NONE and "no material" or "the material " .. check.describe(material)
end

--- Whether any item or container names a material.
---@param model snug.Model
---@return boolean
function materials.are_named(model)
  for _, container in ipairs(model.containers) do
    if container.material then
      return true
    end
  end
  return next(model.columns.material) ~= nil
end

--- The first field whose material is not the first item's, if there is one.
---@param model snug.Model
---@return string? place
---@return string? clash in words, which follow the place
function materials.find_second(model)
  if model.item_count == 0 or not materials.are_named(model) then
    return nil
  end
  local first = materials.of_item(model, 1)
  local function clash(material)
    return ("has %s, but items[1] has %s"):format(materials.describe(material), materials.describe(first))
  end
  for item = 2, model.item_count do
    if materials.of_item(model, item) ~= first then
      return ("items[%d]"):format(item), clash(materials.of_item(model, item))
    end
  end
  for number, container in ipairs(model.containers) do
    if not materials.is_stocked(container, first) then
      return #model.containers > 1 and ("container[%d]"):format(number) or "container", clash(container.material)
    end
  end
  return nil
end

--- Raises an error if the problem has more than one material.
---@param model snug.Model
---@param advice string why that will not do, and what will
function materials.expect_one(model, advice)
  local place, clash = materials.find_second(model)
  if place then
    check.fail(place, "%s; %s", clash, advice)
  end
end

--- The material of the first copy in each bin. An empty bin has none, unless fixed items open it.
--- A lot's bins are never shown, and are spared the work.
---@param model snug.Model
---@param layout snug.Layout
---@return table<integer, string>
function materials.of_bins(model, layout)
  local held = {}
  if next(model.columns.material) and not model.mixed then
    for index = 1, layout:size() do
      local item, _, _, _, bin = layout:get(index)
      held[bin] = held[bin] or materials.of_item(model, item)
    end
    for bin, material in ipairs(model.open_materials or {}) do
      held[bin] = held[bin] or material
    end
  end
  return held
end

return materials
