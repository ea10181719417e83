--- Loads an order of pipes into as few trucks as it can, small pipes inside large ones. Sizes are mm.
--- Writes pipes.svg in the current folder.

local snug = require "snug"

local function pipe(diameter, wall, count)
  return snug.circle(
    diameter / 2,
    { id = "DN" .. diameter, inner_radius = diameter / 2 - wall, count = count }
  )
end

local result = snug.solve({
  name = "pipe order",
  goal = "bins",
  container = { width = 2440, height = 2600 },
  nesting = true,
  gap = 5,
  items = { pipe(800, 30, 14), pipe(500, 20, 24), pipe(315, 12, 40), pipe(160, 8, 120) },
}, { method = "grid" })

local nested = 0
for _, placement in ipairs(result.placements) do
  nested = nested + (placement.inside and 1 or 0)
end
print(result)
print(("%d pipes ride inside others"):format(nested))
assert(result:save("pipes.svg"))
print("Wrote pipes.svg in the current folder.")
