--- Seeded perfect packings: a box cut into pieces by straight cuts and by pinwheels.

local function cut_straight(piece)
  local width, height = piece[1], piece[2]
  if math.random(width + height - 2) < width then
    local at = math.random(width - 1)
    return { { at, height }, { width - at, height } }
  end
  local at = math.random(height - 1)
  return { { width, at }, { width, height - at } }
end

local function two_cuts(length)
  local one, other = math.random(length - 1), math.random(length - 2)
  other = other + (other >= one and 1 or 0)
  return math.min(one, other), math.max(one, other)
end

local function cut_pinwheel(piece)
  local width, height = piece[1], piece[2]
  local x1, x2 = two_cuts(width)
  local y1, y2 = two_cuts(height)
  return {
    { x2, y1 },
    { width - x2, y2 },
    { width - x1, height - y2 },
    { x1, height - y1 },
    { x2 - x1, y2 - y1 },
  }
end

--- Larger pieces are cut more often.
local function choose(pieces, area)
  local left = math.random(area)
  for index, piece in ipairs(pieces) do
    left = left - piece[1] * piece[2]
    if left <= 0 then
      return index
    end
  end
end

local function is_stout(parts, slimmest)
  for _, part in ipairs(parts) do
    if math.max(part[1], part[2]) > slimmest * math.min(part[1], part[2]) then
      return false
    end
  end
  return true
end

--- A strip problem with rotation, and its optimal height.
---@param seed integer
---@param count integer
---@param pinwheels boolean
---@return snug.Problem
---@return integer
return function(seed, count, pinwheels)
  math.randomseed(seed, count)
  local width, height = math.random(80, 500), math.random(80, 500)
  local pieces, slimmest = { { width, height } }, ({ 7, 12, 30 })[math.random(3)]
  while #pieces < count do
    local index = choose(pieces, width * height)
    local piece = pieces[index]
    local wheel = pinwheels and #pieces + 4 <= count and math.min(piece[1], piece[2]) >= 3
    local parts = wheel and cut_pinwheel(piece) or piece[1] + piece[2] > 2 and cut_straight(piece)
    if parts and is_stout(parts, slimmest) then
      table.remove(pieces, index)
      for _, part in ipairs(parts) do
        table.insert(pieces, math.random(#pieces + 1), part)
      end
    end
  end
  return { goal = "strip", container = { width = width }, rotate = true, items = pieces }, height
end
