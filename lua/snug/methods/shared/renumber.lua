--- A displacement tells an item's copies apart by their order, and bins by their numbers. A search for the
--- goal cares for neither, so a layout may look far from the earlier one and only be numbered differently.
--- This numbers the bins, and then each item's copies, to match their earlier places. Nothing moves.

local container = require "snug.problem.container"
local core = require "snug.core"

--- Pairs of an item's moved copies are compared only if there are at most so many, and so many times over.
local MOST_COMPARED, MOST_SWEEPS = 200, 4

--- The effort of listing a copy, and of comparing two.
local EFFORT_A_COPY, EFFORT_A_PAIR = 0.005, 0.0005

--- The placements of each item, in order, each with its `centre`.
local function by_item(instance, layout, own_index)
  local lists = {}
  for index, centre in ipairs(core.centres(instance, layout)) do
    local item, x, y, angle, bin = layout:get(index)
    if own_index then
      item = own_index[item]
    end
    if item then
      lists[item] = lists[item] or {}
      table.insert(lists[item], { item = item, x = x, y = y, angle = angle, bin = bin, centre = centre })
    end
  end
  return lists
end

local function spot_of(copy)
  return ("%a %a"):format(copy.centre.x, copy.centre.y)
end

--- For each key that `key_of` gives, how many of the copies lie in each bin.
local function count_by_bin(copies, key_of)
  local counts = {}
  for _, copy in ipairs(copies) do
    local key = key_of(copy)
    counts[key] = counts[key] or {}
    counts[key][copy.bin] = (counts[key][copy.bin] or 0) + 1
  end
  return counts
end

local function anywhere()
  return true
end

--- Pairs of a bin and an earlier bin, those first that share the most copies. One that lies on the same
--- spot in both counts twice.
local function likely_pairs(search, now, before)
  local list, found = {}, {}
  local function add(bin, earlier, shared)
    local key = bin << 32 | earlier
    if not found[key] then
      found[key] = { bin = bin, earlier = earlier, key = key, shared = 0 }
      list[#list + 1] = found[key]
    end
    found[key].shared = found[key].shared + shared
  end
  for item, copies in pairs(now) do
    for _, key_of in ipairs(#copies <= MOST_COMPARED and { anywhere, spot_of } or {}) do
      local earlier_counts = count_by_bin(before[item] or {}, key_of)
      for key, counts in pairs(count_by_bin(copies, key_of)) do
        for bin, count in pairs(counts) do
          for earlier, earlier_count in pairs(earlier_counts[key] or {}) do
            add(bin, earlier, math.min(count, earlier_count))
          end
        end
      end
    end
  end
  search:charge(EFFORT_A_PAIR * #list)
  table.sort(list, function(one, other)
    return one.shared > other.shared or (one.shared == other.shared and one.key < other.key)
  end)
  return list
end

--- The new number of each bin in the whole problem, where the bins that fixed items open come first.
local function number_bins(search, containers, now, before)
  local open_count, numbers, taken = #(search.model.open_bins or {}), {}, {}
  local last = open_count
  for bin, number in ipairs(containers) do
    numbers[bin] = number <= open_count and number or nil
    last = last + (numbers[bin] and 0 or 1)
  end
  for _, pair in ipairs(likely_pairs(search, now, before)) do
    if not numbers[pair.bin] and not taken[pair.earlier] and pair.earlier > open_count and pair.earlier <= last then
      numbers[pair.bin], taken[pair.earlier] = pair.earlier, true
    end
  end
  local free = open_count
  for bin = 1, #containers do
    while not numbers[bin] do
      free = free + 1
      numbers[bin] = not taken[free] and free or nil
    end
  end
  return numbers
end

--- Gives each copy that has not moved its earlier rank, and the others the ranks that are left, which it lists.
local function rank_unmoved(copies, earlier)
  local ranks_at, ranked, moved, open_ranks = {}, {}, {}, {}
  for rank = math.min(#copies, #earlier), 1, -1 do
    ranks_at[earlier[rank].bin .. " " .. spot_of(earlier[rank])] = rank
  end
  for _, copy in ipairs(copies) do
    local rank = ranks_at[copy.whole_bin .. " " .. spot_of(copy)]
    if rank and not ranked[rank] then
      ranked[rank] = copy
    else
      moved[#moved + 1] = copy
    end
  end
  for rank = 1, #copies do
    if not ranked[rank] then
      open_ranks[#open_ranks + 1] = rank
      ranked[rank] = moved[#open_ranks]
    end
  end
  return ranked, open_ranks
end

--- An item's copies in an order in which no exchange of two brings them nearer to their earlier places.
local function rank_copies(search, copies, earlier, between_bins)
  local ranked, ranks = rank_unmoved(copies, earlier)
  local function distance(copy, rank)
    local place = earlier[rank]
    if not place then
      return 0
    end
    local x, y = copy.centre.x - place.centre.x, copy.centre.y - place.centre.y
    return math.sqrt(x * x + y * y) + (copy.whole_bin == place.bin and 0 or between_bins)
  end
  for _ = 1, #ranks <= MOST_COMPARED and MOST_SWEEPS or 0 do
    for first = 1, #ranks do
      for second = first + 1, #ranks do
        local a, b = ranks[first], ranks[second]
        if distance(ranked[a], b) + distance(ranked[b], a) < distance(ranked[a], a) + distance(ranked[b], b) then
          ranked[a], ranked[b] = ranked[b], ranked[a]
        end
      end
    end
    search:charge(EFFORT_A_PAIR * #ranks * (#ranks - 1) / 2)
  end
  return ranked
end

local function longest_diagonal(model)
  local longest = 0
  for _, given in ipairs(model.goal == "bins" and model.containers or {}) do
    local frame = container.frame(given)
    longest = math.max(longest, math.sqrt(frame.width * frame.width + frame.height * frame.height))
  end
  return longest
end

--- The containers in the order of their bins' new numbers, and each bin's index in that list.
local function sort_bins(containers, numbers)
  local order, sorted, indices = {}, {}, {}
  for bin = 1, #containers do
    order[bin] = bin
  end
  table.sort(order, function(one, other)
    return numbers[one] < numbers[other]
  end)
  for index, bin in ipairs(order) do
    sorted[index], indices[bin] = containers[bin], index
  end
  return sorted, indices
end

---@param search snug.Search whose objective has a displacement
---@param layout snug.Layout
---@return snug.Layout
return function(search, layout)
  local model, own_index = search.model, search.remainder and search.remainder.own_index
  local now = by_item(search.instance, layout)
  local before = by_item(search.whole.instance, search.objective:earlier_places(), own_index)
  local containers = model.goal == "bins" and layout:bins() or {}
  local numbers = model.goal == "bins" and number_bins(search, containers, now, before) or { 1 }
  local sorted, indices = sort_bins(containers, numbers)
  local placements, between_bins = {}, longest_diagonal(model)
  for item = 1, model.item_count do
    for _, copy in ipairs(now[item] or {}) do
      copy.whole_bin, copy.bin = numbers[copy.bin], indices[copy.bin] or 1
    end
    local ranked = rank_copies(search, now[item] or {}, before[item] or {}, between_bins)
    table.move(ranked, 1, #ranked, #placements + 1, placements)
  end
  search:charge(EFFORT_A_COPY * #placements)
  local renumbered, width, height = core.layout(placements, sorted), layout:open_size()
  if width and height then
    renumbered:set_open_size(width, height)
  end
  return renumbered
end
