--- The narrowest stock conduit that takes a bundle of cables. Sizes are millimetres.
--- Writes conduit.svg in the current folder.

local snug = require "snug"

local BORES = { 20, 25, 32, 40, 50, 63 }

local function cable(id, diameter, count)
  return snug.circle(diameter / 2, { id = id, count = count })
end

local result = snug.solve {
  name = "conduit",
  goal = "circle",
  gap = 0.3,
  margin = 1,
  items = {
    cable("power", 11.5, 3),
    cable("data", 6.2, 8),
    cable("fibre", 3, 6),
    snug.ellipse(5, 2.6, { id = "twin", count = 2, rotate = "free" }),
  },
}

print(result)
for _, bore in ipairs(BORES) do
  if bore >= 2 * result.radius then
    print(("the narrowest stock bore is %d mm"):format(bore))
    break
  end
end
assert(result:save("conduit.svg"))
print("Wrote conduit.svg in the current folder.")
