--- How often a search calls a Lua objective that reads every centre of 20 rectangles.

local common = require "common"
local snug = require "snug"

local COPIES, SECONDS = 20, 1

local function measure(goal, container)
  local items, calls = {}, 0
  for index = 1, COPIES do
    items[index] = { 3 + index * 7 % 11, 2 + index * 5 % 9, rotate = true }
  end
  local function spread(layout)
    local sum = 0
    for copy = 1, layout.count do
      local x, y = layout:center(copy)
      sum = sum + (x and copy * (x + y) or 0)
    end
    calls = calls + 1
    return sum
  end
  local problem = { goal = goal, container = container, items = items }
  local result = snug.solve(problem, { minimize = spread, time = SECONDS * common.SCALE })
  assert(result:verify())
  return { goal, common.fixed(calls / result.seconds, 0) }
end

return function()
  common.show {
    { "goal", "calls a second" },
    measure("fill", { width = 40, height = 32 }),
    measure("area"),
  }
end
