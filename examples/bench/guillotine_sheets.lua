--- `auto` with guillotine cuts on single sheets and on large orders, 5 s each.

local common = require "common"
local snug = require "snug"

local OPTIONS = { time = 5, threads = 2 }

--- `column` is that of the known figures, whose first cuts are horizontal.
local ORDERS = { { stages = 3, column = 2 }, { stages = 2, column = 3 } }

local function instances_of(folder, column, goal, guillotine)
  local instances = {}
  for name, known in pairs(common.known_figures(folder .. "/best_known.csv", column)) do
    local problem = assert(snug.load(("%s/%s_items.csv"):format(folder, name), { goal = goal, rotate = false }))
    problem.guillotine = guillotine
    instances[#instances + 1] = { name = name, problem = problem, known = known }
  end
  table.sort(instances, function(one, other)
    return one.name < other.name
  end)
  return instances
end

local function run_sheets(setting)
  local instances = instances_of(setting.data .. "/cutting/knapsack", 2, "fill", true)
  local fields = { instances = instances, options = OPTIONS, success = common.is_proved }
  local proved, missed = 0, {}
  for _, row in ipairs(common.run(setting, "guillotine_knapsack", fields).rows) do
    local short = 100 * (1 - (row.best or 0) / row.known)
    proved = proved + row.successes
    missed[#missed + 1] = short > 0 and ("%s %.2f%%"):format(row.instance, short) or nil
  end
  common.show {
    { "sheets", "reach the known value", "proved", "short of it" },
    { #instances, #instances - #missed, proved, table.concat(missed, ", ") },
  }
end

local function count_patterns(result)
  return { patterns = #result.patterns }
end

local function run_orders(setting, set)
  local rule = { stages = set.stages, first_cut = "horizontal" }
  local instances = instances_of(setting.data .. "/cutting/cintra", set.column, "bins", rule)
  local fields = { instances = instances, options = OPTIONS, measure = count_patterns }
  local bins, known, patterns = 0, 0, 0
  for _, row in ipairs(common.run(setting, "guillotine_cintra_" .. set.stages, fields).rows) do
    bins, known = bins + (row.best or math.huge), known + row.known
    patterns = patterns + (common.range(row.records, "patterns") or 0)
  end
  return { set.stages, common.fixed(bins, 0), known, patterns }
end

---@param setting snug.BenchSetting
return function(setting)
  run_sheets(setting)
  local rows = { { "stages", "bins", "best known", "patterns" } }
  for _, set in ipairs(ORDERS) do
    rows[#rows + 1] = run_orders(setting, set)
  end
  common.show(rows)
end
