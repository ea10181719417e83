--- Random shapes that tile the plane, and what the tiling itself achieves in a box. It shares no code with the
--- solver: each tiling comes from a formula, and is tried at each quarter turn on a grid of offsets.

local plain = {}

--- Offsets along each of the tiling's two vectors.
local OFFSETS = 12

--- A copy may pass a wall by this much, so that an exact fit counts.
local ROUNDING = 1e-9

local BISECTIONS = 40

---@class snug.Tiling
---@field points number[][] the shape
---@field a number[] with `b`, the moves that map the tiling onto itself
---@field b number[]
---@field opposite? number[] where the origin of the half-turned copy lies, if there is one

local function between(low, high)
  return low + (high - low) * math.random()
end

local function minus(p, q)
  return { p[1] - q[1], p[2] - q[2] }
end

--- Any shape tiles whose outline has four stretches, from corner to corner, that a half turn maps onto themselves.
local function by_half_turns(points, p, q, r, s)
  return { points = points, a = minus(r, p), b = minus(s, q), opposite = { p[1] + q[1], p[2] + q[2] } }
end

local function quadrilateral(third)
  local points = { { 0, 0 }, { between(30, 40), between(-6, 3) }, third, { between(-6, 3), between(20, 30) } }
  return by_half_turns(points, table.unpack(points))
end

plain.NAMES = { "triangle", "quadrilateral", "dart", "L", "T", "hexagon" }

---@type table<string, fun(): snug.Tiling>
plain.SHAPES = {
  triangle = function()
    local p, q, r = { 0, 0 }, { between(25, 40), between(-8, 8) }, { between(0, 30), between(18, 30) }
    return by_half_turns({ p, q, r }, p, q, r, r)
  end,
  quadrilateral = function()
    return quadrilateral { between(25, 40), between(20, 35) }
  end,
  dart = function()
    return quadrilateral { between(7, 10), between(7, 10) }
  end,
  L = function()
    local w, h, s, t = between(30, 60), between(30, 50), between(8, 20), between(8, 20)
    local points = { { 0, 0 }, { w, 0 }, { w, t }, { s, t }, { s, h }, { 0, h } }
    return { points = points, a = { s, t }, b = { w, t - h } }
  end,
  T = function()
    local w, t, l, r = between(40, 55), between(8, 16), between(8, 18), between(24, 34)
    local points = { { 0, 0 }, { w, 0 }, { w, t }, { r, t }, { r, 2 * t }, { l, 2 * t }, { l, t }, { 0, t } }
    return by_half_turns(points, points[1], points[2], points[5], points[6])
  end,
  hexagon = function()
    local p, q = { between(15, 25), between(-20, -12) }, { between(26, 32), between(-4, 4) }
    local r = { between(5, 15), between(14, 22) }
    local points = { p, q, r, { -p[1], -p[2] }, { -q[1], -q[2] }, { -r[1], -r[2] } }
    return { points = points, a = { p[1] + q[1], p[2] + q[2] }, b = { q[1] + r[1], q[2] + r[2] } }
  end,
}

--- The area of one copy.
---@param tiling snug.Tiling
---@return number
function plain.area(tiling)
  return math.abs(tiling.a[1] * tiling.b[2] - tiling.a[2] * tiling.b[1]) / (tiling.opposite and 2 or 1)
end

local function turned(point, quarters)
  return quarters == 0 and point or turned({ -point[2], point[1] }, quarters - 1)
end

local function box_of(points, quarters, origin)
  local box = { math.huge, math.huge, -math.huge, -math.huge }
  for _, point in ipairs(points) do
    for axis, value in ipairs(turned(point, quarters)) do
      box[axis] = math.min(box[axis], origin[axis] + value)
      box[axis + 2] = math.max(box[axis + 2], origin[axis] + value)
    end
  end
  return box
end

--- Narrows a range of i to where `from` + i `step` lies between 0 and `room`.
local function narrowed(low, high, from, step, room)
  if step == 0 then
    return low, from >= -ROUNDING and from <= room + ROUNDING and high or -math.huge
  end
  local one, other = (-ROUNDING - from) / step, (room + ROUNDING - from) / step
  return math.max(low, math.min(one, other)), math.min(high, math.max(one, other))
end

local function count_copies(lattice, width, height)
  local a, b, count = lattice.a, lattice.b, 0
  local rows = math.ceil((math.abs(a[1]) * height + math.abs(a[2]) * width) / math.abs(a[1] * b[2] - a[2] * b[1]))
  for _, box in ipairs(lattice.boxes) do
    for j = -rows - 3, rows + 3 do
      local low, high = narrowed(-math.huge, math.huge, lattice.x + box[1] + j * b[1], a[1], width - box[3] + box[1])
      low, high = narrowed(low, high, lattice.y + box[2] + j * b[2], a[2], height - box[4] + box[2])
      count = count + (low <= high and math.floor(high) - math.ceil(low) + 1 or 0)
    end
  end
  return count
end

--- The tiling at each turn and offset. The first offset puts a copy in the corner.
local function lattices_of(tiling)
  local lattices = {}
  for quarters = 0, tiling.opposite and 1 or 3 do
    local a, b = turned(tiling.a, quarters), turned(tiling.b, quarters)
    local boxes = { box_of(tiling.points, quarters, { 0, 0 }) }
    boxes[2] = tiling.opposite and box_of(tiling.points, quarters + 2, turned(tiling.opposite, quarters))
    for number = 0, OFFSETS * OFFSETS - 1 do
      local i, j = number % OFFSETS / OFFSETS, number // OFFSETS / OFFSETS
      local x, y = i * a[1] + j * b[1] - boxes[1][1], i * a[2] + j * b[2] - boxes[1][2]
      lattices[#lattices + 1] = { a = a, b = b, boxes = boxes, x = x, y = y }
    end
  end
  return lattices
end

--- The most copies in a box.
---@param tiling snug.Tiling
---@param width number
---@param height number
---@return integer
function plain.most_copies(tiling, width, height)
  local most = 0
  for _, lattice in ipairs(lattices_of(tiling)) do
    most = math.max(most, count_copies(lattice, width, height))
  end
  return most
end

--- The least height of a strip for so many copies.
---@param tiling snug.Tiling
---@param width number
---@param copies integer
---@return number
function plain.least_height(tiling, width, copies)
  local least = 3 * copies * plain.area(tiling) / width
  for _, lattice in ipairs(lattices_of(tiling)) do
    local low = 0
    for _ = 1, count_copies(lattice, width, least) >= copies and BISECTIONS or 0 do
      local middle = (low + least) / 2
      if count_copies(lattice, width, middle) >= copies then
        least = middle
      else
        low = middle
      end
    end
  end
  return least
end

return plain
