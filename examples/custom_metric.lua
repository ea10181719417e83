--- A metric written in Lua, for the least square: hot parts keep their distance from each other, the
--- memory stays near the processor, and otherwise every part seeks contact.
--- Writes custom_metric.svg in the current folder.

local snug = require "snug"

local HOT_DISTANCE = 30

local function distance(candidate, placed, copy)
  local x, y = candidate:center()
  local other_x, other_y = placed:center(copy)
  return math.sqrt((x - other_x) ^ 2 + (y - other_y) ^ 2)
end

local function metric(board, candidate)
  local placed, part = board:placed(), candidate.data
  if part.hot then
    for copy = 1, placed.count do
      if placed:item(copy).data.hot and distance(candidate, placed, copy) < HOT_DISTANCE then
        return false
      end
    end
  end
  local partner = part.near and placed:find(part.near)
  return board:adjacent_ones() - (partner and 5 * distance(candidate, placed, partner) or 0)
end

local result = snug.solve({
  goal = "square",
  rotate = true,
  items = {
    snug.rect(16, 16, { id = "cpu", data = { hot = true } }),
    snug.rect(12, 10, { id = "power", count = 3, data = { hot = true } }),
    snug.rect(14, 6, { id = "ram", count = 4, data = { near = "cpu" } }),
    snug.circle(4, { id = "cap", count = 8, data = {} }),
  },
}, { method = "ordered", order = { "cpu", "power", "ram", "cap" }, metric = metric })

print(result)
assert(result:save("custom_metric.svg"))
print("Wrote custom_metric.svg in the current folder.")
