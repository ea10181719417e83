--- Small measurements of points and rings.

local plane = {}

--- Lengths are kept to nine decimals, which rids them of the rounding that transforms leave.
local STEPS_PER_UNIT = 1e9
plane.GRAIN = 1 / STEPS_PER_UNIT

---@param length number
---@return number
function plane.round(length)
  return (length * STEPS_PER_UNIT + 0.5) // 1 / STEPS_PER_UNIT
end

---@param one snug.Point
---@param other snug.Point
---@return number
function plane.distance(one, other)
  return math.sqrt((one[1] - other[1]) ^ 2 + (one[2] - other[2]) ^ 2)
end

--- Twice the area of a triangle; positive if it runs counter-clockwise.
---@param a snug.Point
---@param b snug.Point
---@param c snug.Point
---@return number
function plane.turn(a, b, c)
  return (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])
end

---@param from snug.Point
---@param to snug.Point
---@param share number
---@return snug.Point
function plane.between(from, to, share)
  return { from[1] + share * (to[1] - from[1]), from[2] + share * (to[2] - from[2]) }
end

--- Where a point lies along a line, as a share of the way between two different points.
---@param from snug.Point
---@param to snug.Point
---@param point snug.Point
---@return number
function plane.share_along(from, to, point)
  local dx, dy = to[1] - from[1], to[2] - from[2]
  return ((point[1] - from[1]) * dx + (point[2] - from[2]) * dy) / (dx * dx + dy * dy)
end

---@param ring snug.Point[]
---@return number area positive if it runs counter-clockwise
---@return number perimeter
function plane.measure(ring)
  local area, perimeter, from = 0, 0, ring[#ring]
  for _, to in ipairs(ring) do
    area, perimeter, from = area + plane.turn(ring[1], from, to) / 2, perimeter + plane.distance(from, to), to
  end
  return area, perimeter
end

--- A polygon's outline and then its holes; none for another shape.
---@param shape snug.Shape
---@return snug.Point[][]
function plane.rings_of(shape)
  return table.move(shape.holes or {}, 1, #(shape.holes or {}), 2, { shape.points })
end

--- How far a point lies inside the rings; negative outside.
---@param rings snug.Point[][]
---@param x number
---@param y number
---@return number
function plane.depth_at(rings, x, y)
  local nearest, inside = math.huge, false
  for _, ring in ipairs(rings) do
    local from = ring[#ring]
    for _, to in ipairs(ring) do
      local dx, dy, px, py = to[1] - from[1] + 0.0, to[2] - from[2] + 0.0, x - from[1], y - from[2]
      local along = math.max(0, math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)))
      nearest = math.min(nearest, (px - along * dx) ^ 2 + (py - along * dy) ^ 2)
      if (from[2] > y) ~= (to[2] > y) and px < py * dx / dy then
        inside = not inside
      end
      from = to
    end
  end
  return inside and math.sqrt(nearest) or -math.sqrt(nearest)
end

---@alias snug.Box {left: number, bottom: number, right: number, top: number}

---@param points snug.Point[]
---@return snug.Box
function plane.box(points)
  local box = { left = math.huge, bottom = math.huge, right = -math.huge, top = -math.huge }
  for _, point in ipairs(points) do
    box.left, box.right = math.min(box.left, point[1]), math.max(box.right, point[1])
    box.bottom, box.top = math.min(box.bottom, point[2]), math.max(box.top, point[2])
  end
  return box
end

---@param outer snug.Box
---@param inner snug.Box
---@param slack number
---@return boolean
function plane.box_holds(outer, inner, slack)
  local across = math.max(outer.left - inner.left, inner.right - outer.right)
  return math.max(across, outer.bottom - inner.bottom, inner.top - outer.top) <= slack
end

--- Whether a ring is a rectangle with level sides.
---@param ring snug.Point[]
---@return boolean
function plane.is_box(ring)
  if #ring ~= 4 then
    return false
  end
  for index = 1, 4 do
    local from, to = ring[index], ring[index % 4 + 1]
    if from[1] ~= to[1] and from[2] ~= to[2] then
      return false
    end
  end
  return true
end

--- Turns a shape a quarter turn counter-clockwise, in place.
---@param shape snug.Shape
function plane.turn_a_quarter(shape)
  shape.width, shape.height = shape.height, shape.width
  for _, ring in ipairs(plane.rings_of(shape)) do
    for _, point in ipairs(ring) do
      -- Subtracting from 0, unlike negating, never gives -0.
      point[1], point[2] = 0 - point[2], point[1]
    end
  end
end

return plane
