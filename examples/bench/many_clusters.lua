--- A large sparse problem, and how the cost of a gradient grows.

local budget = require "snug.search.budget"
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

---@param setting snug.BenchSetting
return function(setting)
  local record = common.run(setting, "many_clusters", {
    instances = { { name = "300 ellipses", problem = ellipses(300) } },
    options = { time = 30, threads = 2 },
  }).records[1]
  local by_default = snug.solve(ellipses(300))
  assert(by_default:verify())
  common.show {
    { "300 ellipses in 12 clusters: valid after, s", "clearance at 30 s", "at the default effort" },
    {
      common.fixed(common.first_layout(record), 1),
      common.fixed(record.objective, 3),
      common.fixed(by_default.objective, 3),
    },
  }
  local rows = { { "ellipses", "one gradient, ns for each" } }
  for _, count in ipairs { 120, 480, 1920 } do
    local instance <close> = core.instance(problems.validate(ellipses(count)))
    local seconds = core.smooth_probe(instance, budget.for_solver {}, {}).seconds
    rows[#rows + 1] = { count, common.fixed(1e9 * seconds / count, 0) }
  end
  common.show(rows)
end
