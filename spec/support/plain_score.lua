-- The terms of snug.terms by their definitions, for rectangles, circles and polygons without holes.
local plain = {}

local function turned(x, y, degrees)
  local cosine, sine = math.cos(math.rad(degrees)), math.sin(math.rad(degrees))
  return x * cosine - y * sine, x * sine + y * cosine
end

-- A placed item's centroid, and how far it reaches right and up.
function plain.locate(item, place)
  if item.radius then
    return place.x, place.y, place.x + item.radius, place.y + item.radius
  elseif not item.points then
    local across, up = turned(1, 0, place.angle)
    local width = item.width * math.abs(across) + item.height * math.abs(up)
    local height = item.width * math.abs(up) + item.height * math.abs(across)
    return place.x + width / 2, place.y + height / 2, place.x + width, place.y + height
  end
  local area, x, y, right, top = 0, 0, 0, -math.huge, -math.huge
  for index, point in ipairs(item.points) do
    local following = item.points[index % #item.points + 1]
    local x1, y1 = turned(point[1], point[2], place.angle)
    local x2, y2 = turned(following[1], following[2], place.angle)
    local cross = x1 * y2 - x2 * y1
    area, x, y = area + cross, x + (x1 + x2) * cross, y + (y1 + y2) * cross
    right, top = math.max(right, x1), math.max(top, y1)
  end
  return place.x + x / (3 * area), place.y + y / (3 * area), place.x + right, place.y + top
end

-- Each placement as {item, id, bin, x, y, right, top}, with x and y its centroid. The list may have holes.
function plain.copies(items, placements)
  local copies = {}
  for number, place in pairs(placements) do
    local item = items[place.item]
    local x, y, right, top = plain.locate(item, place)
    copies[number] = { item = item, id = item.id, bin = place.bin, x = x, y = y, right = right, top = top }
  end
  return copies
end

local function distance(one, other)
  return math.sqrt((one.x - other.x) ^ 2 + (one.y - other.y) ^ 2)
end

local function greatest(points, key, sign)
  local most = -math.huge
  for _, point in pairs(points) do
    most = math.max(most, sign * point[key])
  end
  return most
end

local function with_ids(copies, pins)
  local chosen = {}
  for _, pin in ipairs(pins) do
    chosen[#chosen + 1] = type(pin) == "table" and pin or nil
    for _, copy in pairs(copies) do
      chosen[#chosen + 1] = copy.id == pin and copy or nil
    end
  end
  return chosen
end

function plain.reach(copies)
  return greatest(copies, "right", 1), greatest(copies, "top", 1)
end

function plain.wire_length(copies, nets)
  local length = 0
  for _, net in ipairs(nets) do
    local points = with_ids(copies, net)
    for _, key in ipairs(points[1] and { "x", "y" } or {}) do
      length = length + (net.weight or 1) * (greatest(points, key, 1) + greatest(points, key, -1))
    end
  end
  return length
end

function plain.imbalance(copies, mass_of, point)
  local loads, sum = {}, 0
  for _, copy in pairs(copies) do
    local load, mass = loads[copy.bin] or { mass = 0, x = 0, y = 0 }, mass_of(copy.item)
    loads[copy.bin] = { mass = load.mass + mass, x = load.x + mass * copy.x, y = load.y + mass * copy.y }
  end
  for _, load in pairs(loads) do
    sum = sum + (load.mass > 0 and distance({ x = load.x / load.mass, y = load.y / load.mass }, point) or 0)
  end
  return sum
end

function plain.separation(copies, ids, diagonal)
  local members, least = with_ids(copies, ids), nil
  for index, one in ipairs(members) do
    for _, other in ipairs { table.unpack(members, index + 1) } do
      if one.bin == other.bin then
        least = math.min(least or math.huge, distance(one, other))
      end
    end
  end
  return least or diagonal
end

function plain.displacement(copies, before, diagonal)
  local sum = 0
  for number, copy in pairs(copies) do
    sum = sum + distance(copy, before[number]) + (copy.bin == before[number].bin and 0 or diagonal)
  end
  return sum
end

return plain
