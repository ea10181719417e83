--- The instances of the benchmark `planted`.

local snug = require "snug"

local planted = {}

---@class snug.PlantedCase
---@field name string
---@field problem snug.Problem
---@field score snug.Term to minimise
---@field best number the least score that any layout has
---@field scale number what an excess over `best` is a share of

local function shuffled(list)
  for index = #list, 2, -1 do
    local other = math.random(index)
    list[index], list[other] = list[other], list[index]
  end
  return list
end

--- Each of these fits a square of side 10, and holds the diamond between the middles of its sides. So
--- the centres of any two are at least 10 apart in x and y together, and a mesh can do no better than
--- a square lattice.
local TILES = {
  square = function()
    return snug.rect(10, 10)
  end,
  disc = function()
    return snug.circle(5)
  end,
  octagon = function()
    return snug.polygon { { 3, 0 }, { 7, 0 }, { 10, 3 }, { 10, 7 }, { 7, 10 }, { 3, 10 }, { 0, 7 }, { 0, 3 } }
  end,
  cross = function()
    local points = {}
    for _, quarter in ipairs { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } } do
      local cosine, sine = quarter[1], quarter[2]
      for _, point in ipairs { { 5, -3 }, { 5, 3 }, { 3, 3 } } do
        points[#points + 1] = { point[1] * cosine - point[2] * sine, point[1] * sine + point[2] * cosine }
      end
    end
    return snug.polygon(points)
  end,
}

--- `side` × `side` tiles, each wired to its four neighbours, in a box that is `room` tiles wide.
local function mesh(name, side, room, tiles)
  local items, nets = {}, {}
  for id = 1, side * side do
    items[id] = TILES[tiles[math.random(#tiles)]]()
    items[id].id = id
    nets[#nets + 1] = id % side ~= 0 and { id, id + 1 } or nil
    nets[#nets + 1] = id > side and { id - side, id } or nil
  end
  return {
    name = name,
    problem = { goal = "fill", container = { width = 10 * room, height = 10 * room }, items = shuffled(items) },
    score = snug.terms.wire_length(nets),
    best = 10 * #nets,
    scale = 10 * #nets,
  }
end

---@return snug.PlantedCase[]
function planted.meshes()
  math.randomseed(1)
  local mixed = { "square", "disc", "octagon", "cross" }
  return {
    mesh("squares, no spare room", 6, 6, { "square" }),
    mesh("squares, spare room", 6, 8.5, { "square" }),
    mesh("more squares, no spare room", 10, 10, { "square" }),
    mesh("more squares, spare room", 10, 12.5, { "square" }),
    mesh("discs, spare room", 6, 8.5, { "disc" }),
    mesh("mixed shapes, spare room", 6, 8.5, mixed),
    mesh("more mixed shapes, spare room", 8, 10, mixed),
  }
end

--- Cuts a box into so many, always the largest across its longer side.
local function cut_up(width, height, count)
  local boxes = { { width, height } }
  while #boxes < count do
    local largest = boxes[1]
    for _, box in ipairs(boxes) do
      largest = box[1] * box[2] > largest[1] * largest[2] and box or largest
    end
    local axis, part = largest[1] > largest[2] and 1 or 2, { largest[1], largest[2] }
    part[axis] = math.random(largest[axis] // 3, largest[axis] // 2)
    largest[axis] = largest[axis] - part[axis]
    boxes[#boxes + 1] = part
  end
  return boxes
end

local function crate(width, height)
  return snug.rect(width, height, { rotate = true })
end

local function any_shape(width, height)
  local kind = math.random(4)
  if kind == 1 then
    return snug.ellipse(width / 2, height / 2, { rotate = true })
  elseif kind == 2 then
    return snug.circle(math.min(width, height) / 2)
  elseif kind == 3 then
    local x, y = width / 2, height / 2
    local ell = { { 0, 0 }, { width, 0 }, { width, y }, { x, y }, { x, height }, { 0, height } }
    return snug.polygon(ell, { rotate = true })
  end
  return crate(width, height)
end

--- Half of the deck is cut into boxes, and each box holds a shape that is `share` of its size. The other
--- half is the same after a half turn, so the load balances exactly.
local function load(name, pairs_count, share, make)
  local width, height, items = 600, 240, {}
  for _, box in ipairs(cut_up(width // 2, height, pairs_count)) do
    local item, twin = make(math.floor(share * box[1]), math.floor(share * box[2])), {}
    item.data = box[1] * box[2] * math.random(1, 10)
    for key, value in pairs(item) do
      twin[key] = value
    end
    table.move({ item, twin }, 1, 2, #items + 1, items)
  end
  return {
    name = name,
    problem = { goal = "fill", container = { width = width, height = height }, items = shuffled(items) },
    score = snug.terms.imbalance {
      mass = function(item)
        return item.data
      end,
    },
    best = 0,
    scale = height,
  }
end

---@return snug.PlantedCase[]
function planted.loads()
  math.randomseed(2)
  return {
    load("crates, half full", 10, 0.7, crate),
    load("crates, nine tenths full", 15, 0.96, crate),
    load("mixed shapes", 12, 0.92, any_shape),
  }
end

return planted
