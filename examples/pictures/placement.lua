--- Where a placement's x and y are on each shape, upright and turned. Each shape is placed at the dot
--- and drawn by snug, so the picture shows what the library really does with these numbers.

local canvas = require "lib.canvas"
local snug = require "snug"

local SCALE, FIRST_COLUMN, COLUMN_WIDTH = 20, 190, 162
local ROWS = { { angle = 0, middle = 140 }, { angle = 30, middle = 280 } }

--- Any point with room round it will do, since the walls are not drawn.
local ROOM, X, Y = { width = 20, height = 20 }, 10, 10

--- `shift` moves the dot from the middle of its column and row, in pixels, so that the shape is centred.
local SHAPES = {
  { snug.rect(5, 3), "lower left of its", "bounding box", shift = { -54, 46 }, guides = "box" },
  {
    snug.mask { "##...", "##...", "#####" },
    "lower left of the",
    "box round its # cells",
    shift = { -54, 46 },
    guides = "box",
  },
  { snug.circle(2), "the centre", "", shift = { 0, 0 } },
  { snug.ellipse(2.8, 1.5), "the centre", "", shift = { 0, 0 } },
  {
    snug.polygon { { 1, 0.7 }, { 4.5, 0.7 }, { 4, 2.5 }, { 2, 3.5 } },
    "the point (0, 0) of",
    "its own coordinates",
    shift = { -36, 46 },
    guides = "axes",
  },
}

local function draw_guides(card, at, degrees)
  local cos, sin = math.cos(math.rad(degrees)), math.sin(math.rad(degrees))
  local style = { colour = canvas.ORANGE, dashed = true }
  card:line(at(X, Y), at(X + 5.6 * cos, Y + 5.6 * sin), style)
  card:line(at(X, Y), at(X - 4.4 * sin, Y + 4.4 * cos), style)
end

local function draw_shape(card, shape, middle, row)
  local problem = { goal = "fill", container = ROOM, items = { shape[1] }, rotate = { row.angle } }
  local result = snug.import(problem, { placements = { { item = 1, x = X, y = Y, angle = row.angle } } })
  assert(result:verify())
  local left, bottom = middle + shape.shift[1] - SCALE * X, row.middle + shape.shift[2] + SCALE * Y
  local at = card:layout(result, { left = left, bottom = bottom, scale = SCALE, bare = true })
  if shape.guides then
    draw_guides(card, at, shape.guides == "axes" and row.angle or 0)
  end
  card:dot(at(X, Y), canvas.ORANGE)
end

local function draw_axes(card, x, y)
  card:arrow({ x, y }, { x + 40, y }, canvas.GREY)
  card:arrow({ x, y }, { x, y - 40 }, canvas.GREY)
  card:text(x + 50, y + 4, "x", { colour = canvas.GREY })
  card:text(x + 12, y - 32, "y", { colour = canvas.GREY })
end

return function(folder)
  local card = canvas.new("Where a placement's x and y are on each shape", 930, 384)
  for index, shape in ipairs(SHAPES) do
    local middle = FIRST_COLUMN + (index - 1) * COLUMN_WIDTH
    card:text(middle, 32, shape[1].shape, { code = true, bold = true, size = 17 })
    card:text(middle, 53, shape[2], { colour = canvas.ORANGE })
    card:text(middle, 71, shape[3], { colour = canvas.ORANGE })
    for _, row in ipairs(ROWS) do
      draw_shape(card, shape, middle, row)
    end
  end
  for _, row in ipairs(ROWS) do
    card:text(18, row.middle + 5, "angle = " .. row.angle, { code = true, size = 14, anchor = "start" })
  end
  draw_axes(card, 28, 66)
  card:text(card.width / 2, 366, "The dot is the placement's (x, y). Angles are degrees, counter-clockwise.")
  card:save(folder .. "/placement.svg")
end
