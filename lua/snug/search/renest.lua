--- Nests the copies of the last bin afresh, in a strip as wide as that bin. A search for "bins" has no reason
--- to pack its last bin closely, and pushing copies one by one does not make shapes interlock.
--- See docs/methods/last-bin.md.

local core = require "snug.core"
local inner_search = require "snug.search.inner"
local methods = require "snug.methods"
local tables = require "snug.util.tables"

local renest = {}

--- The most effort that the step takes: in all, and for each copy in the last bin.
local MOST_EFFORT, MOST_EFFORT_A_COPY = 800, 25

--- The layout is rebuilt in Lua, which would take too long for more copies.
local MOST_COPIES = 20000

--- Copies that cover this share of the part that they use are close enough.
local CLOSE_ENOUGH = 0.9

--- The methods that pack any shapes in a strip.
local RENESTING = { auto = true, nest = true }

--- Whether the step may gain anything. Pushing does as well for rectangles, and pipes are not cut from a sheet.
---@param search snug.Search
---@return boolean
function renest.suits(search)
  local model = search.model
  local has_shapes = next(model.columns.outline) ~= nil and not model.nesting
  local is_free = RENESTING[search.options.method] == true and not search.remainder
  return has_shapes and is_free and model.copies <= MOST_COPIES
end

--- The placements in the last bin, and those in the others.
local function split(layout)
  local last_bin, last, others = #layout:bins(), {}, {}
  for index = 1, layout:size() do
    local item, x, y, angle, bin = layout:get(index)
    table.insert(bin == last_bin and last or others, { item = item, x = x, y = y, angle = angle, bin = bin })
  end
  return last, others
end

--- The model of a strip for these placements, and the index in `model` of each of its items.
local function strip_for(model, placements, width)
  local items, counts, own_index = {}, {}, {}
  for _, placement in ipairs(placements) do
    if not own_index[placement.item] then
      items[#items + 1] = placement.item
      own_index[placement.item] = #items
    end
    local own = own_index[placement.item]
    counts[own] = (counts[own] or 0) + 1
  end
  local columns = {}
  for key, column in pairs(model.columns) do
    columns[key] = {}
    for own, item in ipairs(items) do
      columns[key][own] = column[item]
    end
  end
  columns.count = counts
  local strip = { goal = "strip", containers = { { width = width } }, costs = {} }
  return tables.merge(model, strip, { columns = columns, item_count = #items, copies = #placements }), items
end

--- The area that one straight cut takes off a bin whose copies reach so far.
local function area_to_spare(container, totals)
  local above, beside = container.height - totals.top, container.width - totals.right
  return math.max(above * container.width, beside * container.height)
end

local function is_plain_box(container)
  return container.width ~= nil and #(container.obstacles or {}) == 0
end

local function repeats_another_bin(layout)
  local firsts = core.patterns(layout, layout:bins())
  return firsts[#firsts] ~= #firsts
end

--- The placements that a search of the strip finds, with the items of `search`, if they fit the container.
local function solve_strip(search, placements, container)
  local model, items = strip_for(search.model, placements, container.width)
  local method = search.options.method
  local strip <close> = search:subsearch_of(model, method)
  inner_search.run(search, strip, math.min(MOST_EFFORT, MOST_EFFORT_A_COPY * #placements), function()
    methods.get(method).solve(strip, strip.options)
  end)
  local layout, found = strip:best_layout(), {}
  if not layout or layout:size() < #placements or strip.best.objective >= container.height then
    return nil
  end
  for index = 1, layout:size() do
    local item, x, y, angle = layout:get(index)
    found[index] = { item = items[item], x = x, y = y, angle = angle, bin = placements[1].bin }
  end
  return found
end

--- Replaces the last bin of the search's best layout, if that leaves more of it to spare.
---@param search snug.Search whose best layout holds every copy
function renest.run(search)
  local layout = search:best_layout()
  local bins = layout:bins()
  local container = search.model.containers[bins[#bins]]
  local has_budget = (search.effort or 1) > 0 and core.clock() < (search.deadline or math.huge)
  if not (has_budget and container and is_plain_box(container)) or repeats_another_bin(layout) then
    return
  end
  local last, others = split(layout)
  local totals = core.totals(search.instance, core.layout(last, bins))
  local spare = area_to_spare(container, totals)
  if totals.area >= CLOSE_ENOUGH * (container.width * container.height - spare) then
    return
  end
  local found = solve_strip(search, last, container)
  if found and area_to_spare(container, core.totals(search.instance, core.layout(found, bins))) > spare then
    table.move(found, 1, #found, #others + 1, others)
    search.best = tables.merge(search.best, { layout = core.layout(others, bins) })
  end
end

return renest
