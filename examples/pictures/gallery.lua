--- Solves six kinds of problem and sets their pictures side by side, for the README.

local canvas = require "lib.canvas"
local paths = require "lib.paths"
local snug = require "snug"

local WIDTH, SPACE, CAPTION = 960, 18, 26 -- pixels

local boards, squares, pipes, sprites = {}, {}, {}, {}
for index = 1, 48 do
  boards[index] = { 4 + index * 7 % 17, 3 + index * 5 % 13 }
end
for side = 1, 21 do
  squares[side] = { side, side }
end
for index, pipe in ipairs { { 40, 6 }, { 27, 9 }, { 16, 18 }, { 8, 44 } } do
  pipes[index] = snug.circle(pipe[1], { inner_radius = 0.88 * pipe[1] - 1, count = pipe[2] })
end
for index, picture in ipairs {
  "..######.. .########. ###....### ##......## ##......## ##......##",
  "...#... ..###.. ..###.. ####### ##...##",
  "##... ##... ##... #####",
  "###..... #.###### ###..#.#",
  ".##.##. ####### ####### .#####. ..###.. ...#...",
  "..#...#.. .#######. ##.###.## ######### #.#...#.#",
  ".#. ### .#.",
} do
  local rows = {}
  for row in picture:gmatch("%S+") do
    rows[#rows + 1] = row
  end
  sprites[index] = snug.mask(rows, { count = 5 })
end

local toys = assert(snug.load(paths.of("instances/desk-toys.svg"), {
  container = { width = 235 },
  rotate = true,
  gap = 1.5,
  margin = 2,
  curve_tolerance = 0.1,
}))
toys.unit = nil -- or it would be saved as bare outlines for a cutter

local strip = { goal = "strip", container = { width = 96 }, rotate = true, items = boards }
local truck = { goal = "fill", container = { width = 300, height = 170 }, nesting = true, items = pipes }
local atlas = { goal = "strip", container = { width = 44 }, items = sprites }

local ROWS = { -- of caption, problem and effort
  {
    { "Rectangles in a strip", strip, 100 },
    { "The smallest square", { goal = "square", items = squares }, 100 },
    { "Pipes inside pipes", truck, 300 },
  },
  {
    { "Concave parts with holes", toys, 900 },
    { "Sprites, by their pixels", atlas, 500 },
    { "Clusters, far apart", assert(snug.load(paths.of("instances/clusters/clusters-1.json"))), 300 },
  },
}

-- The panels of a row share one height, at which they fill the card's width.
return function(folder)
  local card, top = canvas.new("Six layouts made by snug", WIDTH, 0), SPACE
  for _, row in ipairs(ROWS) do
    local results, aspects = {}, 0
    for index, panel in ipairs(row) do
      results[index] = snug.solve(panel[2], { effort = panel[3] })
      assert(results[index]:verify())
      aspects = aspects + results[index].width / results[index].height
    end
    local left, height = SPACE, (WIDTH - (#row + 1) * SPACE) / aspects
    for index, result in ipairs(results) do
      local scale, bottom = height / result.height, top + height
      card:layout(result, { left = left, bottom = bottom, scale = scale })
      card:text(left + scale * result.width / 2, bottom + 20, row[index][1])
      left = left + scale * result.width + SPACE
    end
    top = math.ceil(top + height + CAPTION + SPACE * 2 / 3)
  end
  card.height = top
  card:save(folder .. "/gallery.svg")
end
