-- Exhaustive answers for a few small rectangles with whole sizes.

local brute_force = {}

local function is_clear(placed, x, y, width, height)
  for _, other in ipairs(placed) do
    if
      x < other[1] + other[3]
      and other[1] < x + width
      and y < other[2] + other[4]
      and other[2] < y + height
    then
      return false
    end
  end
  return true
end

-- Tries every position of every item. Items are {width, height, rotate}.
function brute_force.fits(items, box_width, box_height)
  local placed, area = {}, 0
  for _, item in ipairs(items) do
    area = area + item.width * item.height
  end
  local function place(index)
    local item = items[index]
    for turn = 0, item and item.rotate and 1 or 0 do
      if not item then
        return true
      end
      local width = turn == 0 and item.width or item.height
      local height = turn == 0 and item.height or item.width
      for x = 0, box_width - width do
        for y = 0, box_height - height do
          if is_clear(placed, x, y, width, height) then
            placed[#placed + 1] = { x, y, width, height }
            local done = place(index + 1)
            placed[#placed] = nil
            if done then
              return true
            end
          end
        end
      end
    end
    return false
  end
  return area <= box_width * box_height and place(1)
end

function brute_force.strip_height(items, width)
  local height = 1
  while not brute_force.fits(items, width, height) do
    height = height + 1
  end
  return height
end

function brute_force.square_side(items)
  local side = 1
  while not brute_force.fits(items, side, side) do
    side = side + 1
  end
  return side
end

-- The least side, or with `strip_width` the least height, for sizes of any length. Each item tries every place at which
-- it starts at a wall or at the end of an earlier item along both axes, in every order.
function brute_force.least_by_orders(items, strip_width)
  local best, placed, used = math.huge, {}, {}
  local place
  local function try_size(width, height, cost)
    for left = 0, #placed do
      local x = left > 0 and placed[left][1] + placed[left][3] or 0
      for below = 0, #placed do
        local y = below > 0 and placed[below][2] + placed[below][4] or 0
        local grown = math.max(cost, y + height, strip_width and 0 or x + width)
        if grown < best and x + width <= (strip_width or best) and is_clear(placed, x, y, width, height) then
          placed[#placed + 1] = { x, y, width, height }
          place(grown)
          placed[#placed] = nil
        end
      end
    end
  end
  function place(cost)
    best = #placed == #items and cost or best
    for index, item in ipairs(items) do
      if not used[index] then
        used[index] = true
        try_size(item.width, item.height, cost)
        if item.rotate then
          try_size(item.height, item.width, cost)
        end
        used[index] = false
      end
    end
  end
  place(0)
  return best
end

return brute_force
