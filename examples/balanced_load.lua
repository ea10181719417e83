--- A lorry's load with its centre of mass over the middle of the bed, and the two drums of chemicals
--- well apart. Sizes are metres, and masses kilograms.
--- Writes balanced_load.svg in the current folder.

local snug = require "snug"
local terms = snug.terms

local function crate(id, width, height, kilograms, count)
  return snug.rect(width, height, { id = id, count = count, rotate = true, data = { mass = kilograms } })
end

local problem = {
  name = "lorry",
  goal = "fill",
  container = { width = 7.2, height = 2.4 },
  gap = 0.05,
  items = {
    crate("press", 1.6, 1.2, 2400),
    crate("lathe", 2, 0.8, 1100),
    crate("bricks", 1.2, 0.8, 900, 2),
    crate("foam", 1.2, 1, 40, 3),
    crate("tools", 0.8, 0.6, 150, 2),
    snug.circle(0.3, { id = "acid", data = { mass = 220 } }),
    snug.circle(0.3, { id = "bleach", data = { mass = 220 } }),
  },
}

local imbalance = terms.imbalance {
  mass = function(item)
    return item.data.mass
  end,
}

-- A centimetre off balance weighs as much as 20 centimetres between the drums.
local result = snug.solve(problem, {
  minimize = 20 * imbalance - terms.separation { "acid", "bleach" },
  effort = 200,
})

print(result)
assert(result:save("balanced_load.svg"))
print("Wrote balanced_load.svg in the current folder.")
