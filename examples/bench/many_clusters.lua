--- A large sparse problem, and how the cost of a gradient grows.

local budget = require "snug.budget"
local common = require "common"
local core = require "snug.core"
local problems = require "snug.problem"
local snug = require "snug"

local function ellipses(count)
  math.randomseed(1)
  local items, area = {}, 0
  for index = 1, count do
    local a, b = 0.8 + 0.8 * math.random(), 0.5 + 0.3 * math.random()
    items[index], area = snug.ellipse(a, b, { cluster = index % 12 }), area + math.pi * a * b
  end
  local side = math.sqrt(area / 0.6)
  return { goal = "sparse", container = { width = side, height = side }, rotate = "free", items = items }
end

return function()
  local first
  local result = common.solve(ellipses(300), {
    time = 30,
    threads = 2,
    on_progress = function(progress)
      first = first or progress.objective and progress.seconds
    end,
  })
  print(
    ("\n300 ellipses in 12 clusters: valid after %.1f s, clearance %.3f at 30 s"):format(
      first,
      result.objective
    )
  )
  common.header("ellipses", "one gradient, ns for each")
  for _, count in ipairs { 120, 480, 1920 } do
    local instance <close> = core.instance(problems.validate(ellipses(count)))
    common.row(count, { "%.0f", 1e9 * core.smooth_probe(instance, budget.for_core {}, {}).seconds / count })
  end
end
