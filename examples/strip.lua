--- Packs rectangles into a strip, checks the layout and draws it.
--- Writes strip.svg in the current folder.

local snug = require "snug"

local problem = {
  goal = "strip",
  container = { width = 20 },
  rotate = true,
  items = {
    snug.rect(2, 12, { count = 3, id = "shelf" }),
    snug.rect(8, 6, { count = 2, id = "door", rotate = false }),
    { 5, 5 },
    { 7, 3, count = 3 },
  },
}

local result = snug.solve(problem, { time = 1 })
print(result)
assert(result:verify())
assert(result:save("strip.svg"))
print("Wrote strip.svg in the current folder.")

-- One pass of the skyline method, with an ordering of our own: the longest side first.
print(snug.solve(problem, {
  method = "skyline",
  improve = false,
  order = function(item)
    return math.max(item.width, item.height)
  end,
}))
