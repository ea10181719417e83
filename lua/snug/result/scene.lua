--- Works out what a layout uses and achieves, from the layout alone.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local tables = require "snug.util.tables"

local scene = {}

local function same_outline(bin, kind)
  local points, kind_points = bin.points or {}, kind.points or {}
  for index, point in ipairs(kind_points) do
    if not points[index] or points[index][1] ~= point[1] or points[index][2] ~= point[2] then
      return false
    end
  end
  return bin.width == kind.width
    and bin.height == kind.height
    and bin.radius == kind.radius
    and #points == #kind_points
end

--- Which of the problem's containers each bin is, by its `container` or else by its outline.
---@param model snug.Model
---@param bins snug.Container[]
---@return integer[]
function scene.kinds_of(model, bins)
  local kinds = {}
  check.each(bins, "bins", function(bin, index)
    local bare = not (bin.width or bin.height or bin.radius or bin.points)
    for number = bin.container or 1, bin.container or #model.containers do
      local kind = model.containers[number]
      if kind and (same_outline(bin, kind) or bare and bin.container) then
        kinds[index] = number
        return
      end
    end
    check.fail("", "is none of the problem's containers")
  end)
  return kinds
end

--- What fixes the containers in use. For open goals it is the size, by default the least that holds
--- the layout; for "bins" it is each bin's index among the problem's containers.
---@alias snug.Usage {width: number?, height: number?, kinds: integer[]?}

---@param model snug.Model
---@param instance userdata
---@param layout userdata
---@param usage snug.Usage
---@return snug.Scene
function scene.new(model, instance, layout, usage)
  local totals, bins = core.totals(instance, layout), {}
  for index, kind in ipairs(model.goal == "bins" and (usage.kinds or {}) or { 1 }) do
    bins[index] = tables.merge(tables.copy(model.containers[kind]), { container = kind })
    bins[index].count = nil
  end
  local enclose = goals[model.goal].enclose
  if enclose then
    local margin = layout:size() > 0 and model.margin or 0
    local width, height = enclose(model.containers[1], totals.right + margin, totals.top + margin)
    bins[1].width = model.containers[1].width or usage.width or width
    bins[1].height = usage.height or height
  end
  return { model = model, instance = instance, layout = layout, bins = bins, totals = totals }
end

--- The result's fields that follow from a scene. With several bins, the size is the largest.
---@param from snug.Scene
---@return table
function scene.figures(from)
  local width, height, area, frames = 0, 0, 0, {}
  for _, bin in ipairs(from.bins) do
    local frame = frames[bin.container] or container.frame(bin)
    frames[bin.container] = frame
    width, height = math.max(width, frame.width), math.max(height, frame.height)
    area = area + (frame.area + 0.0)
  end
  local covered = from.totals.area
  for index in pairs(from.model.nesting and core.holders(from.instance, from.layout) or {}) do
    covered = covered - math.pi * from.model.columns.outline[from.layout:get(index)].radius ^ 2
  end
  return {
    objective = goals[from.model.goal].objective(from),
    width = width,
    height = height,
    bins = from.bins,
    density = area > 0 and covered / area or 0,
    model = "exact",
  }
end

--- The items with copies left over.
---@param from {model: snug.Model, instance: userdata, layout: userdata}
---@param reason_for fun(item: integer): string
---@return snug.Unplaced[]
function scene.leftovers(from, reason_for)
  local columns, unplaced = from.model.columns, {}
  local items, placed = core.miscounts(from.instance, from.layout)
  for index, item in ipairs(items) do
    local count = columns.count[item] or 1
    local left = (count == "any" and (columns.min_count[item] or 0) or count) - placed[index]
    if left > 0 then
      unplaced[#unplaced + 1] =
        { item = item, id = columns.id[item], count = left, reason = reason_for(item) }
    end
  end
  return unplaced
end

return scene
