--- Jigsaws made by cutting sheets at random, so that the least number of bins is known.

local snug = require "snug"

local cut_sheets = {}

cut_sheets.SIDE = 1000

local function area(points)
  local sum = 0
  for index, a in ipairs(points) do
    local b = points[index % #points + 1]
    sum = sum + a[1] * b[2] - a[2] * b[1]
  end
  return sum / 2
end

--- The parts of a convex polygon on either side of a line through a point near its middle.
local function cut(points, oblique_share)
  local x, y, weights = 0, 0, 0
  for _, point in ipairs(points) do
    local weight = 0.1 + math.random()
    x, y, weights = x + weight * point[1], y + weight * point[2], weights + weight
  end
  x, y = x // weights, y // weights
  local normal = math.random(2) == 1 and { 1, 0 } or { 0, 1 }
  if math.random() < oblique_share then
    local angle = math.pi * math.random()
    normal = { math.cos(angle), math.sin(angle) }
  end
  local function offset(point)
    return (point[1] - x) * normal[1] + (point[2] - y) * normal[2]
  end
  local left, right = {}, {}
  for index, a in ipairs(points) do
    local b = points[index % #points + 1]
    left[#left + 1], right[#right + 1] = offset(a) <= 0 and a or nil, offset(a) >= 0 and a or nil
    if offset(a) * offset(b) < 0 then
      local share = offset(a) / (offset(a) - offset(b))
      local crossing = { a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2]) }
      left[#left + 1], right[#right + 1] = crossing, crossing
    end
  end
  return left, right
end

local function cut_sheet(count, oblique_share)
  local side = cut_sheets.SIDE
  local parts = { { { 0, 0 }, { side, 0 }, { side, side }, { 0, side } } }
  while #parts < count do
    local largest = 1
    for index, part in ipairs(parts) do
      largest = area(part) > area(parts[largest]) and index or largest
    end
    parts[largest], parts[#parts + 1] = cut(parts[largest], oblique_share)
  end
  return parts
end

--- The part with its first corner at the origin, so that nothing tells where it lay.
local function moved_home(part)
  local points = {}
  for index, point in ipairs(part) do
    points[index] = { point[1] - part[1][1], point[2] - part[1][2] }
  end
  return points
end

--- A problem for `bins` with its items shuffled. It draws on `math.random`.
---@param sheets integer
---@param parts_a_sheet integer
---@param oblique_share number of the cuts; the others are level or upright
---@return snug.Problem
function cut_sheets.problem(sheets, parts_a_sheet, oblique_share)
  local items = {}
  for _ = 1, sheets do
    for _, part in ipairs(cut_sheet(parts_a_sheet, oblique_share)) do
      table.insert(items, math.random(#items + 1), snug.polygon(moved_home(part)))
    end
  end
  return { goal = "bins", container = { width = cut_sheets.SIDE, height = cut_sheets.SIDE }, items = items }
end

return cut_sheets
