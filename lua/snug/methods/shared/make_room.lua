--- Makes room in a mended start for the copies that found no free place, and moves few of the others. Those
--- copies are *waiting*: they are left out, or lie in bins that mending added. An attempt frees the copies
--- of one bin that are nearest to an empty spot, holds the rest as fixed items, and has `nest` fill
--- that bin with the freed copies and the waiting ones. It counts only if every freed copy is placed again.
--- A sweep makes attempts with ever more copies freed, until none waits. Each sweep begins anew from the
--- start, with other spots and more effort, and the search keeps the best. The layout is always valid.

local container = require "snug.problem.container"
local core = require "snug.core"
local inner_search = require "snug.search.inner"
local items = require "snug.problem.items"
local methods = require "snug.methods"
local renumber = require "snug.methods.shared.renumber"
local tables = require "snug.util.tables"

local make_room = {}

local MOST_SWEEPS = 12

--- An attempt's effort for each pair of copies that it may move: in a quick try, and in the first sweep of a
--- thorough one. It grows by this factor with each sweep.
local QUICK_EFFORT_A_PAIR, THOROUGH_EFFORT_A_PAIR, EFFORT_GROWTH = 0.3, 1, 1.3

--- A copy counts as paired with at most so many others.
local MOST_NEIGHBOURS = 20

--- The effort of stating an attempt's problem: so much, and so much for each copy of the layout.
local SETUP_EFFORT, SETUP_EFFORT_A_COPY = 0.5, 0.02

--- An attempt frees none of the copies that lie in their old places, or from so many to so many.
local LEAST_FREED, MOST_FREED = 4, 64

--- The first attempt of a thorough try frees so many.
local THOROUGH_FREED = 32

--- Any attempt may free so many copies that are new or have moved already.
local MOST_LOOSE = 8

--- The first sweep tries so many of the emptiest bins, and each later one a bin more.
local FIRST_BINS = 1

--- The spot is the emptiest of so many points.
local SPOT_SAMPLES = 12

--- Attempts are numbered, for their spots and seeds. Those of a thorough try begin here.
local THOROUGH_TURN = 1000

--- Steps of these shares of the width and the height spread points evenly, however many there are.
local STEP_X, STEP_Y = 0.7548776662466927, 0.5698402909980532

local function key_of(item, x, y)
  return ("%d %a %a"):format(item, x, y)
end

--- The copies in each bin of a layout, and how many of each item are left out.
local function read_state(search, layout)
  local model, old_keys, matched = search.model, {}, search.start.matched
  for index = 1, matched:size() do
    old_keys[key_of(matched:get(index))] = true
  end
  local bins, left_out = {}, {}
  for index, number in ipairs(model.goal == "bins" and layout:bins() or { 1 }) do
    local is_kept = model.goal == "fill" or number <= #(model.open_bins or {})
    bins[index] = { index = index, container = number, copies = {}, is_kept = is_kept }
  end
  for item = 1, model.item_count do
    left_out[item] = search.misfits[item] and 0 or core.numbered_count(search.instance, item)
  end
  for index = 1, layout:size() do
    local item, x, y, angle, bin = layout:get(index)
    local is_old = old_keys[key_of(item, x, y)]
    table.insert(bins[bin].copies, { item = item, x = x, y = y, angle = angle, bin = 1, is_old = is_old })
    bins[bin].is_kept, left_out[item] = bins[bin].is_kept or is_old, math.max(0, left_out[item] - 1)
  end
  return { bins = bins, left_out = left_out, old_keys = old_keys }
end

local function write_layout(search, state)
  local placements, containers = {}, {}
  for _, bin in ipairs(state.bins) do
    if bin.copies[1] then
      containers[#containers + 1] = bin.container
    end
    for _, copy in ipairs(bin.copies) do
      placements[#placements + 1] = tables.merge(copy, { bin = #containers })
    end
  end
  return core.layout(placements, search.model.goal == "bins" and containers or nil)
end

--- How many copies of each item wait, and how many in all.
local function count_waiting(state)
  local waiting, total = tables.merge(state.left_out), 0
  for _, bin in ipairs(state.bins) do
    for _, copy in ipairs(bin.is_kept and {} or bin.copies) do
      waiting[copy.item] = waiting[copy.item] + 1
    end
  end
  for _, count in ipairs(waiting) do
    total = total + count
  end
  return waiting, total
end

local function stop_waiting(state, item)
  if state.left_out[item] > 0 then
    state.left_out[item] = state.left_out[item] - 1
    return
  end
  for number = #state.bins, 1, -1 do
    local bin = state.bins[number]
    for index, copy in ipairs(bin.is_kept and {} or bin.copies) do
      if copy.item == item then
        table.remove(bin.copies, index)
        return
      end
    end
  end
end

local function emptiest_bins(search, state, most)
  local kept = {}
  for _, bin in ipairs(state.bins) do
    if bin.is_kept then
      local frame = container.frame(search.model.containers[bin.container])
      bin.room = frame.area - core.totals(search.instance, core.layout(bin.copies)).area
      kept[#kept + 1] = bin
    end
  end
  table.sort(kept, function(one, other)
    return one.room > other.room or (one.room == other.room and one.index < other.index)
  end)
  return table.move(kept, 1, math.min(most, #kept), 1, {})
end

local function squared_distance(one, other)
  local x, y = one.x - other.x, one.y - other.y
  return x * x + y * y
end

--- A point far from the centres and the walls. Each `turn` looks at other points.
local function empty_spot(frame, centres, turn)
  local best, most_room = nil, -1
  for sample = turn * SPOT_SAMPLES + 1, (turn + 1) * SPOT_SAMPLES do
    local x, y = sample * STEP_X % 1 * frame.width, sample * STEP_Y % 1 * frame.height
    -- A wall is as much in the way as a centre at twice its distance.
    local to_wall = 2 * math.min(x, y, frame.width - x, frame.height - y)
    local point, room = { x = frame.x + x, y = frame.y + y }, to_wall * to_wall
    for _, centre in ipairs(centres) do
      room = math.min(room, squared_distance(point, centre))
    end
    if room > most_room then
      best, most_room = point, room
    end
  end
  return best
end

--- Returns the copies to free, with `size` old ones among them, and the copies to hold.
local function split(search, bin, size, turn)
  local centres, order, distances = core.centres(search.instance, core.layout(bin.copies)), {}, {}
  local spot = empty_spot(container.frame(search.model.containers[bin.container]), centres, turn)
  for index, centre in ipairs(centres) do
    order[index], distances[index] = index, squared_distance(spot, centre)
  end
  table.sort(order, function(one, other)
    return distances[one] < distances[other] or (distances[one] == distances[other] and one < other)
  end)
  local freed, held, left = {}, {}, { old = size, loose = math.max(size, MOST_LOOSE) }
  for _, index in ipairs(order) do
    local kind = bin.copies[index].is_old and "old" or "loose"
    left[kind] = left[kind] - 1
    table.insert(left[kind] >= 0 and freed or held, bin.copies[index])
  end
  return freed, held
end

--- The problem of filling one bin. Its free items come first, and `indices` has each one's index in the model.
local function bin_problem(model, bin, freed_counts, held, waiting)
  local list, indices = {}, {}
  local function add(item, count, min_count, fixed)
    local entry = items.get(model.columns, item)
    entry.count, entry.min_count, entry.fixed = count, min_count, fixed
    entry.value = model.goal == "fill" and entry.value or nil
    list[#list + 1] = entry
  end
  for item, count in ipairs(waiting) do
    if count > 0 or freed_counts[item] then
      add(item, count + (freed_counts[item] or 0), freed_counts[item])
      indices[#list] = item
    end
  end
  for _, copy in ipairs(held) do
    add(copy.item, 1, nil, { x = copy.x, y = copy.y, angle = copy.angle })
  end
  local walls = tables.merge(model.containers[bin.container])
  walls.count, walls.cost = nil, nil
  return tables.merge(model.settings, { goal = "fill", container = walls, items = list }), indices
end

--- `nest` pushes the freed copies aside from where they lie. Where it cannot, the goal's usual search takes over.
local function push_in(inner)
  local settings = { start = inner:best_layout(), resumes = true }
  if methods.get("nest").refuses(inner.model) or inner:try_run("nest", settings).refusal then
    methods.get("auto").pursue_goal(inner)
  end
end

--- Returns the bin's freed and new copies, unless a freed one is lost or nothing is gained.
local function fill_bin(search, problem, indices, freed, effort, seed)
  local inner <close> = search:subsearch(problem)
  local own_index, placements = {}, {}
  for index, item in ipairs(indices) do
    own_index[item] = index
  end
  for index, copy in ipairs(freed) do
    placements[index] = tables.merge(copy, { item = own_index[copy.item] })
  end
  inner:offer(core.layout(placements), "start")
  inner.options.seed = seed
  inner_search.run(search, inner, effort, push_in)
  local layout, copies = inner:best_layout(), {}
  if inner.best.missing > 0 or layout:size() <= #freed then
    return nil
  end
  for index = 1, layout:size() do
    local item, x, y, angle = layout:get(index)
    copies[index] = { item = indices[item], x = x, y = y, angle = angle, bin = 1 }
  end
  return copies
end

local function attempt(search, state, bin, size, plan)
  local waiting, total = count_waiting(state)
  if total == 0 or search:must_stop() then
    return
  end
  plan.turn = plan.turn + 1
  local freed, held = split(search, bin, size, plan.turn)
  local freed_counts = {}
  for _, copy in ipairs(freed) do
    freed_counts[copy.item] = (freed_counts[copy.item] or 0) + 1
  end
  search:charge(SETUP_EFFORT + SETUP_EFFORT_A_COPY * search.model.copies)
  local problem, indices = bin_problem(search.model, bin, freed_counts, held, waiting)
  local movable = #freed + math.min(total, MOST_LOOSE)
  local effort = plan.effort_a_pair * movable * math.min(movable, MOST_NEIGHBOURS)
  local copies = fill_bin(search, problem, indices, freed, effort, search.options.seed + plan.turn)
  for _, copy in ipairs(copies or {}) do
    freed_counts[copy.item] = (freed_counts[copy.item] or 0) - 1
    if freed_counts[copy.item] < 0 then
      stop_waiting(state, copy.item)
    end
    copy.is_old = state.old_keys[key_of(copy.item, copy.x, copy.y)]
  end
  bin.copies = copies and table.move(copies, 1, #copies, #held + 1, held) or bin.copies
end

--- Returns the number of old copies that its last attempts freed.
local function sweep(search, state, plan)
  local size = plan.first_size
  while true do
    local most_copies = 0
    for _, bin in ipairs(emptiest_bins(search, state, plan.bins)) do
      if size == plan.first_size or size // 2 <= #bin.copies then
        attempt(search, state, bin, size, plan)
      end
      most_copies = math.max(most_copies, #bin.copies)
    end
    if select(2, count_waiting(state)) == 0 or size >= math.min(most_copies, MOST_FREED) then
      return size
    end
    size = math.max(LEAST_FREED, 2 * size)
  end
end

local function sweep_often(search, mended, plan)
  for _ = 1, MOST_SWEEPS do
    local state = read_state(search, mended)
    if select(2, count_waiting(state)) == 0 or search:must_stop() then
      return
    end
    local size = sweep(search, state, plan)
    search:offer_as_start(renumber(search, write_layout(search, state)))
    if size == 0 then
      return
    elseif select(2, count_waiting(state)) == 0 then
      plan.first_size = size > LEAST_FREED and size // 2 or 0
    else
      plan.bins = plan.bins + 1
    end
    plan.effort_a_pair = plan.effort_a_pair * EFFORT_GROWTH
  end
end

--- Short attempts, which are enough where there is ample room.
---@param search snug.Search for "fill" or "bins"
---@param mended snug.Layout its start
function make_room.quickly(search, mended)
  sweep_often(search, mended, { turn = 0, bins = FIRST_BINS, first_size = 0, effort_a_pair = QUICK_EFFORT_A_PAIR })
end

--- Longer attempts, which begin with many copies freed, and free fewer after each success.
---@param search snug.Search for "fill" or "bins"
---@param mended snug.Layout its start
function make_room.thoroughly(search, mended)
  sweep_often(search, mended, {
    turn = THOROUGH_TURN,
    bins = FIRST_BINS,
    first_size = THOROUGH_FREED,
    effort_a_pair = THOROUGH_EFFORT_A_PAIR,
  })
end

return make_room
