-- Slow, obvious geometry on outlines, to hold the verifier against.

local geometry = {}

geometry.CURVE_POINTS = 72

local function own_rings(item)
  if item.shape == "polygon" then
    return { item.points, table.unpack(item.holes or {}) }
  elseif item.shape == "rect" then
    return { { { 0, 0 }, { item.width, 0 }, { item.width, item.height }, { 0, item.height } } }
  end
  local rings = {}
  for row, cells in ipairs(item.rows or {}) do
    for column in cells:gmatch("()#") do
      local x, y = column - 1, #item.rows - row
      rings[#rings + 1] = { { x, y }, { x + 1, y }, { x + 1, y + 1 }, { x, y + 1 } }
    end
  end
  for step = 1, item.rows and 0 or geometry.CURVE_POINTS do
    local angle = 2 * math.pi * step / geometry.CURVE_POINTS
    rings[1] = rings[1] or {}
    rings[1][step] = { (item.a or item.radius) * math.cos(angle), (item.b or item.radius) * math.sin(angle) }
  end
  return rings
end

function geometry.rings(item, placement)
  local cos, sin = math.cos(math.rad(placement.angle or 0)), math.sin(math.rad(placement.angle or 0))
  local rings, left, bottom = {}, math.huge, math.huge
  for index, ring in ipairs(own_rings(item)) do
    rings[index] = {}
    for step, point in ipairs(ring) do
      local x, y = point[1] * cos - point[2] * sin, point[1] * sin + point[2] * cos
      rings[index][step], left, bottom = { x, y }, math.min(left, x), math.min(bottom, y)
    end
  end
  local by_corner = item.shape == "rect" or item.shape == "mask"
  for _, ring in ipairs(rings) do
    for _, point in ipairs(ring) do
      point[1] = point[1] + placement.x - (by_corner and left or 0)
      point[2] = point[2] + placement.y - (by_corner and bottom or 0)
    end
  end
  return rings
end

local function edges(rings)
  local list = {}
  for _, ring in ipairs(rings) do
    for index, point in ipairs(ring) do
      list[#list + 1] = { point, ring[index % #ring + 1] }
    end
  end
  return list
end

local function turn(a, b, c)
  return (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1])
end

function geometry.holds(rings, point)
  local inside = false
  for _, edge in ipairs(edges(rings)) do
    local a, b = edge[1], edge[2]
    if (a[2] > point[2]) ~= (b[2] > point[2]) and (turn(a, b, point) > 0) == (b[2] > a[2]) then
      inside = not inside
    end
  end
  return inside
end

local function to_segment(point, a, b)
  local dx, dy, px, py = b[1] - a[1], b[2] - a[2], point[1] - a[1], point[2] - a[2]
  local along = math.max(0, math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)))
  return math.sqrt((px - along * dx) ^ 2 + (py - along * dy) ^ 2)
end

-- Between the outlines alone; 0 when they cross.
function geometry.outline_distance(one, other)
  local least, other_edges = math.huge, edges(other)
  for _, edge in ipairs(edges(one)) do
    local a, b = edge[1], edge[2]
    for _, other_edge in ipairs(other_edges) do
      local c, d = other_edge[1], other_edge[2]
      if turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0 then
        return 0
      end
      least = math.min(least, to_segment(a, c, d), to_segment(c, a, b))
    end
  end
  return least
end

-- Between the filled shapes; 0 when they overlap.
function geometry.distance(one, other)
  for _, pair in ipairs { { one, other }, { other, one } } do
    for _, ring in ipairs(pair[1]) do
      if geometry.holds(pair[2], ring[1]) then
        return 0
      end
    end
  end
  return geometry.outline_distance(one, other)
end

function geometry.star(corners, inner, outer)
  local points = {}
  for index = 1, corners do
    local angle = 2 * math.pi * (index + 0.6 * math.random()) / corners
    local radius = inner + (outer - inner) * math.random()
    points[index] = { radius * math.cos(angle), radius * math.sin(angle) }
  end
  return points
end

-- Any of the five shapes, a few units across.
function geometry.random_shape()
  local kind = math.random(5)
  local a, b = 0.5 + 2 * math.random(), 0.5 + 2 * math.random()
  if kind == 1 then
    return { shape = "rect", width = 2 * a, height = b }
  elseif kind == 2 then
    return { shape = "circle", radius = a }
  elseif kind == 3 then
    return { shape = "ellipse", a = a, b = b }
  elseif kind == 4 then
    local holes = math.random(2) == 1 and { geometry.star(4, 0.2, 0.6) } or nil
    return { shape = "polygon", points = geometry.star(math.random(6, 10), 1, 3), holes = holes }
  end
  local rows = { "#" }
  for row = 1, 3 do
    rows[row] = (row == 2 and "#" or ".")
      .. ("..."):gsub(".", function()
        return math.random(2) == 1 and "#" or "."
      end)
  end
  return { shape = "mask", rows = rows }
end

return geometry
