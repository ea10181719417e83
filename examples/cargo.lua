--- Cargo on a deck, grouped by customer, with the widest aisles between the groups. Sizes are metres.
--- Writes cargo.svg in the current folder.

local snug = require "snug"

local items = {}

local function ship(customer, item)
  item.cluster, item.id = customer, customer
  items[#items + 1] = item
end

ship("north", snug.rect(1.2, 0.8, { count = 5, rotate = true }))
ship("north", snug.circle(0.3, { count = 4 }))
ship("east", snug.circle(0.45, { count = 7 }))
ship("south", snug.rect(2.4, 1, { count = 2, rotate = true }))
ship("south", snug.ellipse(0.9, 0.5, { count = 2, rotate = "free" }))

local result = snug.solve({
  name = "deck",
  goal = "sparse",
  container = { width = 9, height = 5 },
  wall_clearance = false,
  items = items,
})

print(result)
assert(result:save("cargo.svg"))
print("Wrote cargo.svg in the current folder.")
