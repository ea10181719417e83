-- Algorithm 1 of Zhao et al. in O(n²), on a plain array of column heights, with no index.

local function lowest_gap(columns)
  local first = 1
  for x, y in ipairs(columns) do
    first = y < columns[first] and x or first
  end
  local y, last = columns[first], first
  while columns[last + 1] == y do
    last = last + 1
  end
  local left, right = columns[first - 1] or math.huge, columns[last + 1] or math.huge
  return { x = first - 1, y = y, width = last - first + 1, left = left - y, right = right - y }
end

local function fitness(gap, width, height)
  local meets_side = height == gap.left or height == gap.right
  if width > gap.width then
    return -1
  elseif width == gap.width and meets_side then
    return gap.left == gap.right and 3 or 2
  end
  return (width == gap.width or meets_side) and 1 or 0
end

local function faces(item)
  if not item.rotate then
    return { { item.width, item.height } }
  end
  local long, short = math.max(item.width, item.height), math.min(item.width, item.height)
  return { { long, short }, { short, long } }
end

local function raise(columns, x, width, top)
  for column = x + 1, x + width do
    columns[column] = top
  end
end

-- Items are taken in the order given, and every one must fit.
return function(strip_width, items)
  local columns, placements, placed = {}, {}, {}
  raise(columns, 0, strip_width, 0)
  while #placements < #items do
    local gap, best = lowest_gap(columns), { fitness = -1 }
    for index, item in ipairs(items) do
      for _, face in ipairs(placed[index] and {} or faces(item)) do
        local value = fitness(gap, face[1], face[2])
        if value > best.fitness then
          best = { fitness = value, item = index, width = face[1], height = face[2] }
        end
      end
    end
    if best.item then
      local at_left = best.height == gap.left or (best.height ~= gap.right and gap.left >= gap.right)
      local x = at_left and gap.x or gap.x + gap.width - best.width
      raise(columns, x, best.width, gap.y + best.height)
      placed[best.item] = true
      placements[#placements + 1] = { best.item, x, gap.y, best.width, best.height }
    else
      raise(columns, gap.x, gap.width, gap.y + math.min(gap.left, gap.right))
    end
  end
  return placements
end
