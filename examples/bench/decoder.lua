--- How many orders a second `snug.decoder` packs, called from Lua.

local common = require "common"
local core = require "snug.core"
local snug = require "snug"

--- Each case goes round this many random orders, so that the processor cannot learn one by heart.
local ORDERS = 200

local SECONDS = 0.4

local function rectangles(count)
  local items = {}
  for index = 1, count do
    items[index] = { math.random(10, 100), math.random(10, 100) }
  end
  return items, math.ceil(55 * math.sqrt(count))
end

local function polygons(count)
  local items = {}
  for index = 1, count do
    local points, corners, size = {}, math.random(5, 10), math.random(15, 40)
    for corner = 1, corners do
      local angle, radius = 2 * math.pi * corner / corners, size * (0.5 + math.random() / 2)
      points[corner] = { radius * math.cos(angle), radius * math.sin(angle) }
    end
    items[index] = snug.polygon(points)
  end
  return items, math.ceil(42 * math.sqrt(count))
end

local function random_order(decoder, with_turns)
  local order, turns = {}, {}
  for copy = 1, decoder.count do
    local other = math.random(copy)
    order[copy] = order[other]
    order[other], turns[copy] = copy, math.random(decoder.bounds[copy][2])
  end
  order.turns = with_turns and turns or nil
  return order
end

local function height(view)
  return view.height
end

local function sum_of_centres(view)
  local sum = 0
  for copy = 1, view.count do
    local x, y = view:center(copy)
    sum = sum + x + y
  end
  return sum
end

local function packs_a_second(case, rotate, with_turns)
  math.randomseed(1)
  local items, width = case.make(case.count)
  local problem = { goal = "strip", container = { width = width }, items = items, rotate = rotate }
  local decoder <close> = snug.decoder(problem, { placer = case.placer })
  local orders, read = {}, case.read or height
  for index = 1, ORDERS do
    orders[index] = random_order(decoder, with_turns)
  end
  assert(#decoder:result(orders[1]).unplaced == 0)
  local started, packs = core.clock(), 0
  repeat
    for _, order in ipairs(orders) do
      read(decoder:pack(order))
    end
    packs = packs + ORDERS
  until core.clock() - started >= SECONDS * common.SCALE
  return common.fixed(packs / (core.clock() - started), 0)
end

return function()
  local rows = { { "copies", "placer", "no rotation", "turns given", "placer turns" } }
  for _, case in ipairs {
    { name = "rectangles", make = rectangles, count = 20, placer = "bottom_left" },
    { name = "rectangles", make = rectangles, count = 20, placer = "skyline" },
    { name = "rectangles, centres read", make = rectangles, count = 20, placer = "bottom_left", read = sum_of_centres },
    { name = "rectangles", make = rectangles, count = 1000, placer = "bottom_left" },
    { name = "rectangles", make = rectangles, count = 1000, placer = "skyline" },
    { name = "polygons", make = polygons, count = 20, placer = "raster" },
  } do
    rows[#rows + 1] = {
      case.count .. " " .. case.name,
      case.placer,
      packs_a_second(case, false),
      packs_a_second(case, true, true),
      packs_a_second(case, true),
    }
  end
  common.show(rows)
end
