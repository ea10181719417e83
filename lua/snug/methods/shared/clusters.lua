--- A first layout for the goal "sparse", far sooner than `smooth` has one. The container is cut into a
--- cell for each cluster, and the cluster's bounding boxes are packed in the middle of it.

local core = require "snug.core"
local items = require "snug.problem.items"
local limits = require "snug.util.limits"
local nest = require "snug.methods.nest"
local tables = require "snug.util.tables"

local clusters = {}

--- Larger problems get no first layout here.
local MOST_COPIES = 20000

--- How densely a cluster's boxes are expected to pack, for guessing the width of their strip.
local EXPECTED_DENSITY = 0.9

--- The widths to try, each as a share of the way from that guess to the cell's own width.
local WIDENINGS = { 0, 0.3, 0.7, 1 }

--- Room left beyond the gap and the margin, as a share of the cell, so that rounding cannot break them.
local SPARE_BORDER = 1e-6

---@class snug.Cluster
---@field number integer
---@field members integer[] its items
---@field area number of their bounding boxes, with the gap
---@field cell? {x: number, y: number, width: number, height: number}

local function box_area(model, item)
  local columns = model.columns
  local width, height = columns.width[item], columns.height[item]
  if columns.outline[item] then
    local box = core.shape_frame(columns.outline[item], 0)
    width, height = box.max_x - box.min_x, box.max_y - box.min_y
  end
  return (width + model.gap + 0.0) * (height + model.gap)
end

---@return snug.Cluster[] list the largest first
local function list_clusters(model)
  local list = {}
  for item = 1, model.item_count do
    local number = model.columns.cluster_number[item]
    local cluster = list[number] or { number = number, members = {}, area = 0 }
    cluster.members[#cluster.members + 1] = item
    cluster.area = cluster.area + box_area(model, item) * (model.columns.count[item] or 1)
    list[number] = cluster
  end
  table.sort(list, function(one, other)
    if one.area ~= other.area then
      return one.area > other.area
    end
    return one.number < other.number
  end)
  return list
end

--- Gives each of the clusters from `first` to `last` a part of the cell in proportion to its area.
local function divide(list, first, last, cell)
  if first == last then
    list[first].cell = cell
    return
  end
  local total = 0
  for index = first, last do
    total = total + list[index].area
  end
  local middle, taken = first, list[first].area
  while middle + 1 < last and taken + list[middle + 1].area / 2 < total / 2 do
    middle, taken = middle + 1, taken + list[middle + 1].area
  end
  local start, side = "x", "width"
  if cell.height > cell.width then
    start, side = "y", "height"
  end
  local length = cell[side] * (taken / total)
  divide(list, first, middle, tables.merge(cell, { [side] = length }))
  divide(
    list,
    middle + 1,
    last,
    tables.merge(cell, { [start] = cell[start] + length, [side] = cell[side] - length })
  )
end

--- Adds the cluster to `placements` if, packed no wider than `width`, it is no taller than `height`.
local function place(search, cluster, width, height, placements)
  local model, members = search.model, {}
  for index, item in ipairs(cluster.members) do
    members[index] = items.get(model.columns, item)
  end
  local strip = search:subsearch {
    goal = "strip",
    container = { width = width },
    items = members,
    gap = model.gap,
    rotate = model.settings.rotate,
  }
  local instance <close> = strip.instance
  nest.pack_boxes(strip)
  local layout = strip:best_layout()
  if not layout then
    return false
  end
  local _, unplaced = core.count_copies(instance, layout, {})
  local used = core.totals(instance, layout)
  if unplaced > 0 or used.top > height then
    return false
  end
  local cell = cluster.cell
  local left, bottom = cell.x + (cell.width - used.right) / 2, cell.y + (cell.height - used.top) / 2
  for index = 1, layout:size() do
    local member, x, y, angle = layout:get(index)
    placements[#placements + 1] =
      { item = cluster.members[member], x = left + x, y = bottom + y, angle = angle }
  end
  return true
end

--- Tries the width that would leave as much room beside the cluster as above it, and then wider ones.
local function place_in_cell(search, cluster, placements)
  local model, cell = search.model, cluster.cell
  local border = math.max(model.gap, 2 * model.margin) + SPARE_BORDER * math.max(cell.width, cell.height)
  local width, height = cell.width - border, cell.height - border
  local excess = width - height
  local even_width = (excess + math.sqrt(excess ^ 2 + 4 * cluster.area / EXPECTED_DENSITY)) / 2
  for _, widening in ipairs(even_width < width and WIDENINGS or { 1 }) do
    local tried = even_width + widening * (width - even_width)
    if tried >= limits.shortest_length and place(search, cluster, tried, height, placements) then
      return true
    end
  end
  return false
end

--- Offers the search a layout, if every cluster fits its cell.
---@param search snug.Search
function clusters.place_in_cells(search)
  local model, placements = search.model, {}
  local container = model.containers[1]
  if model.item_count == 0 or model.copies > MOST_COPIES or #(container.obstacles or {}) > 0 then
    return
  end
  local list = list_clusters(model)
  divide(list, 1, #list, { x = 0, y = 0, width = container.width, height = container.height })
  for _, cluster in ipairs(list) do
    if not (search:continues() and place_in_cell(search, cluster, placements)) then
      return
    end
  end
  search:offer(core.layout(placements), "beam")
end

return clusters
