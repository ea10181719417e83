--- The same eight items under each of the seven goals, all at one scale.

local canvas = require "lib.canvas"
local snug = require "snug"

local COLUMNS, CELL_WIDTH, CELL_HEIGHT = 4, 232, 256 -- a cell holds one goal
local SCALE, EFFORT = 14, 60
local BETWEEN_BINS, BESIDE_WALL = 10, 9 -- pixels

local ITEMS = {
  snug.rect(5, 3, { count = 2, cluster = "a" }),
  snug.circle(1.5, { count = 2, cluster = "b" }),
  snug.polygon({ { 0, 0 }, { 4, 0 }, { 4, 2 }, { 2, 2 }, { 2, 4 }, { 0, 4 } }, { cluster = "c" }),
  snug.rect(2, 2, { cluster = "c" }),
  snug.polygon({ { 0, 0 }, { 3, 0 }, { 0, 3 } }, { count = 2, cluster = "b" }),
}

--- Each goal, with its container, what it seeks, and the lengths to mark as given or as sought.
local GOALS = {
  { "strip", { width = 13 }, "least height", width = canvas.BLUE, height = canvas.ORANGE },
  { "square", {}, "least side", width = canvas.ORANGE, height = canvas.ORANGE },
  { "area", { max_width = 14, max_height = 11 }, "least area", width = canvas.ORANGE, height = canvas.ORANGE },
  { "circle", {}, "least radius" },
  { "fill", { width = 9, height = 6 }, "greatest value placed", width = canvas.BLUE, height = canvas.BLUE },
  { "bins", { width = 6.5, height = 7.5 }, "fewest or cheapest bins", width = canvas.BLUE, height = canvas.BLUE },
  { "sparse", { width = 14, height = 11 }, "clusters furthest apart", width = canvas.BLUE, height = canvas.BLUE },
}

local function draw_goal(card, goal, middle, top)
  local result = snug.solve({ goal = goal[1], container = goal[2], items = ITEMS, rotate = true }, { effort = EFFORT })
  assert(result:verify() and result.objective)
  local width, height = result.width * SCALE, result.height * SCALE
  local left = middle - (#result.bins * (width + BETWEEN_BINS) - BETWEEN_BINS) / 2
  local bottom = top + 150 + height / 2
  for sheet = 1, #result.bins do
    local shift = (sheet - 1) * (width + BETWEEN_BINS)
    card:layout(result, { left = left + shift, bottom = bottom, scale = SCALE, sheet = sheet })
  end
  if result.radius then
    local centre = { middle, bottom - height / 2 }
    card:arrow(centre, { left + width, centre[2] }, canvas.ORANGE)
    card:dot(centre, canvas.ORANGE)
  else
    card:distance({ left, bottom + BESIDE_WALL }, { left + width, bottom + BESIDE_WALL }, goal.width)
    card:distance({ left - BESIDE_WALL, bottom }, { left - BESIDE_WALL, bottom - height }, goal.height)
  end
  card:text(middle, top + 32, goal[1], { code = true, bold = true, size = 17 })
  card:text(middle, top + 53, goal[3], { colour = canvas.ORANGE })
  if result.unplaced[1] then
    card:text(middle, bottom + 34, "the other items are left out", { colour = canvas.GREY, size = 14 })
  end
end

local function draw_key(card, left, top)
  for index, entry in ipairs { { canvas.BLUE, "you give this" }, { canvas.ORANGE, "snug seeks this" } } do
    local y = top + 105 + 30 * index
    card:distance({ left + 34, y }, { left + 74, y }, entry[1])
    card:text(left + 84, y + 5, entry[2], { colour = entry[1], anchor = "start" })
  end
end

return function(folder)
  local card = canvas.new("The same items under each of the seven goals", COLUMNS * CELL_WIDTH + 16, 2 * CELL_HEIGHT)
  for index, goal in ipairs(GOALS) do
    local column, row = (index - 1) % COLUMNS, (index - 1) // COLUMNS
    draw_goal(card, goal, 8 + (column + 0.5) * CELL_WIDTH, row * (CELL_HEIGHT - 10))
  end
  draw_key(card, (COLUMNS - 1) * CELL_WIDTH, CELL_HEIGHT - 10)
  card:save(folder .. "/goals.svg")
end
