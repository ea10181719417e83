-- A valid result with every shape, placed by hand.

local snug = require "snug"

return function()
  local problem = {
    name = "every shape",
    goal = "fill",
    container = { width = 30, height = 20, obstacles = { snug.rect(3, 2, { x = 25, y = 1, angle = 20 }) } },
    nesting = true,
    gap = 0.1,
    margin = 0.25,
    items = {
      snug.rect(8, 2, { id = "plank", rotate = { step = 30 }, count = 3, min_count = 1 }),
      snug.circle(4, { id = "pipe", inner_radius = 3, value = 10 }),
      snug.circle(1.2, { count = "any" }),
      snug.ellipse(4, 2, { id = "oval", rotate = "free" }),
      snug.polygon(
        { { 0, 0 }, { 9, 0 }, { 9, 7 }, { 4, 9 }, { 0, 7 } },
        { id = "frame", holes = { { { 3, 1 }, { 8, 1 }, { 8, 6 }, { 3, 6 } } } }
      ),
      snug.mask({ "##...", "##...", "#####", "###.#" }, { id = "mask", rotate = true }),
    },
  }
  return snug.import(problem, {
    placements = {
      { item = 1, x = 1, y = 1, angle = 30 },
      { item = 1, x = 10, y = 1, angle = 90 },
      { item = 3, x = 18, y = 5 },
      { item = 2, x = 17, y = 5 },
      { item = 3, x = 6.5, y = 13.5 },
      { item = 4, x = 16, y = 14, angle = 100 / 3 },
      { item = 5, x = 1, y = 10 },
      { item = 6, x = 23, y = 10, angle = 90 },
    },
  })
end
