--- Checks a problem's items and stores them by column, so that a million plain rectangles cost two
--- arrays rather than a million tables.

local artwork = require "snug.problem.artwork"
local bulk = require "snug.problem.bulk"
local check = require "snug.util.check"
local fixed = require "snug.problem.fixed"
local limits = require "snug.util.limits"
local materials = require "snug.problem.materials"
local rotation = require "snug.problem.rotation"
local shape = require "snug.problem.shape"
local tables = require "snug.util.tables"

local items = {}

---@class snug.ItemOptions
---@field id? string|number
---@field count? integer|"any"
---@field min_count? integer
---@field value? number
---@field cluster? string|number
---@field material? string it goes only in a bin of this material
---@field rotate? snug.Rotate
---@field grain? "width"|"height" the side along which the grain runs; only for a printed plan
---@field fixed? snug.Fixed where its one copy stays
---@field artwork? snug.Mark[] what is drawn on it, with its true outline; only for saved drawings
---@field data? any the user's own; never read, changed or copied

---@class snug.Item: snug.Shape, snug.ItemOptions

--- Each column maps an item's index to a value, and has none where the item gave none.
---@class snug.Columns
---@field width number[] of rectangles
---@field height number[]
---@field outline snug.Shape[] of every other shape
---@field id (string|number)[]
---@field count (integer|"any")[]
---@field min_count integer[]
---@field value number[]
---@field cluster (string|number)[]
---@field material string[]
---@field rotate snug.Rotate[]
---@field grain ("width"|"height")[]
---@field fixed snug.Fixed[]
---@field artwork snug.Mark[][]
---@field data any[] the user's own values, not copies
---@field angles snug.Angles[] what `rotate` allows
---@field cluster_number integer[] the clusters, numbered from 1

local whole_count = check.integer(1, limits.copies)

--- The fields of an item beside its shape. Each becomes a column of the model.
local OPTION_RULES = {
  id = check.label,
  count = function(value, place)
    return value == "any" and value or whole_count(value, place)
  end,
  min_count = check.integer(0, limits.copies),
  value = check.non_negative,
  cluster = check.label,
  material = materials.rule,
  rotate = rotation.rule,
  grain = check.one_of { "width", "height" },
  fixed = fixed.rule,
  artwork = artwork.rule,
  data = function(value)
    return value
  end,
}

--- Checks one item, and returns it in the long form.
items.rule = shape.rule(OPTION_RULES)

local function store_any_item(item, index, columns)
  local clean = items.rule(item, "")
  for key in pairs(OPTION_RULES) do
    columns[key][index], clean[key] = clean[key], nil
  end
  columns.width[index], columns.height[index] = clean.width, clean.height
  if clean.shape ~= "rect" then
    columns.outline[index] = clean
  end
end

local SHORTEST, LONGEST = limits.shortest_length, limits.longest_length
local SIZE_KEYS = { [1] = true, [2] = true, width = true, height = true }
-- Locals are faster than globals, which counts over a million items.
local getmetatable, next, type = getmetatable, next, type

--- The fast path, which makes no garbage. It returns false at anything unusual, and leaves the
--- wording of errors in sizes and keys to the general path.
local function store_plain_rectangle(item, index, columns)
  if type(item) ~= "table" or getmetatable(item) then
    return false
  end
  local width, height, size_fields = item[1], item[2], 0
  if not width then
    width, height = item.width, item.height
  end
  for key, value in next, item do
    if SIZE_KEYS[key] then
      if type(value) ~= "number" or not (value >= SHORTEST and value <= LONGEST) then
        return false
      end
      size_fields = size_fields + 1
    elseif OPTION_RULES[key] then
      columns[key][index] = OPTION_RULES[key](value, key)
    elseif key ~= "shape" or value ~= "rect" then
      return false
    end
  end
  columns.width[index], columns.height[index] = width, height
  return size_fields == 2 and width and height
end

local function count_copies(model)
  local columns = model.columns
  local counts, min_counts, copies = columns.count, columns.min_count, 0
  if not next(counts) and not next(min_counts) then
    return model.item_count
  end
  for index = 1, model.item_count do
    local count, least = counts[index] or 1, min_counts[index] or 0
    if count == "any" then
      if model.goal ~= "fill" then
        check.fail(("items[%d].count"):format(index), '"any" needs the goal "fill"')
      end
      count, model.endless = least, true
    elseif least > count then
      check.expected(("items[%d].min_count"):format(index), "at most the count, " .. count, least)
    end
    copies = copies + count
  end
  if copies > limits.copies then
    check.fail("items", "%d copies in all; the limit is %d", copies, limits.copies)
  end
  return copies
end

local function number_clusters(model)
  local numbers, count = {}, 0
  for index = 1, model.item_count do
    local label = model.columns.cluster[index]
    if label == nil then
      check.fail(("items[%d].cluster"):format(index), 'is missing; the goal "sparse" needs it')
    elseif not numbers[label] then
      count = count + 1
      numbers[label] = count
    end
    model.columns.cluster_number[index] = numbers[label]
  end
  return count
end

--- Adds `columns`, `item_count`, `copies` and, for "sparse", `cluster_count` to the model.
---@param list table
---@param model snug.Model
---@param used table<string, number> how much of each limit the containers take
function items.read(list, model, used)
  if #list > limits.copies then
    check.fail("items", "%d items; the limit is %d", #list, limits.copies)
  end
  bulk.add_items(used, check.list(list, "items"))
  local columns = { width = {}, height = {}, outline = {}, angles = {}, cluster_number = {} }
  for key in pairs(OPTION_RULES) do
    columns[key] = {}
  end
  check.each(list, "items", function(item, index)
    if not store_plain_rectangle(item, index, columns) then
      store_any_item(item, index, columns)
    end
  end)
  local known_angles = {}
  for index, rotate in pairs(columns.rotate) do
    columns.angles[index] = rotation.angles(rotate, known_angles)
  end
  model.columns, model.item_count = columns, #list
  fixed.read(model)
  model.copies = count_copies(model)
  if model.goal == "sparse" then
    model.cluster_count = number_clusters(model)
  end
end

--- A fresh table for one item, in the long form. Its `data` is the user's very value.
---@param columns snug.Columns
---@param index integer
---@return snug.Item
function items.get(columns, index)
  local item = tables.copy(columns.outline[index])
    or { shape = "rect", width = columns.width[index], height = columns.height[index] }
  for key in pairs(OPTION_RULES) do
    local value = columns[key][index]
    item[key] = key == "data" and value or tables.copy(value)
  end
  return item
end

return items
