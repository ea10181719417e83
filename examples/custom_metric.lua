--- A metric written in Lua: keep heavy items low, and otherwise seek contact.

local snug = require "snug"

local weights = { crate = 5, drum = 3, ball = 0.2 }

local result = snug.solve({
  goal = "fill",
  container = { width = 60, height = 50 },
  items = {
    snug.rect(20, 12, { id = "crate", count = 4, rotate = true }),
    snug.circle(7, { id = "drum", count = 4 }),
    snug.circle(3.5, { id = "ball", count = 8 }),
  },
}, {
  method = "ordered",
  resolution = 1,
  metric = function(board, candidate)
    return board:adjacent_ones() - weights[candidate.id] * candidate.y
  end,
})

print(result)
assert(result:save("custom_metric.svg"))
