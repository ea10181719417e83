--- How `auto` for rectangles scales with threads and with items.

local common = require "common"
local tables = require "snug.tables"

local CONTAINERS = {
  { "strip", { width = 1009 }, { width = 17000 } },
  { "square", {}, {} },
  { "area", {}, {} },
  { "fill", { width = 1500, height = 1400 }, { width = 12000, height = 12000 } },
  { "bins", { width = 700, height = 620 }, { width = 300, height = 200 } },
}

local function problem_of(goal, container, count, shortest, longest)
  math.randomseed(1)
  local items = {}
  for index = 1, count do
    items[index] = { math.random(shortest, longest), math.random(shortest, longest) }
  end
  return { goal = goal, container = container, items = items, rotate = true }
end

return function()
  common.header("goal", "two threads against one", "10^5 items, s", "density, %")
  for _, entry in ipairs(CONTAINERS) do
    -- One effort is the same work on any number of threads.
    local hard, options = problem_of(entry[1], entry[2], 100, 50, 400), { method = "beam", effort = 3000 }
    local one, two = common.solve(hard, options), common.solve(hard, tables.merge(options, { threads = 2 }))
    local large = common.solve(problem_of(entry[1], entry[3], 100000, 10, 100))
    common.row(
      entry[1],
      { "%.2f", one.seconds / two.seconds },
      { "%.2f", large.seconds },
      { "%.2f", 100 * large.density }
    )
  end
  common.solve(
    problem_of("strip", { width = 1009 }, 30, 50, 400),
    { method = "beam", time = 20, threads = 8 }
  )
  print(("\nPeak memory, with 20 s on eight threads: %.0f MB"):format(common.megabytes("VmHWM")))
end
