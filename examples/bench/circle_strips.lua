--- `auto` for unequal circles in a strip, 60 s each.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local records, sum = common.known_figures(setting.data .. "/circles/strip_best_known.csv", 3), 0
  common.header("instance", "length", "over the record, %")
  for number = 1, 6 do
    local problem = common.load_shuffled(("%s/circles/SY%d.json"):format(setting.data, number))
    local length = common.solve(problem, { time = 60, threads = 2 }).objective
    local over = 100 * (length / records[problem.name] - 1)
    common.row(problem.name, { "%.4f", length }, { "%.2f", over })
    sum = sum + over
  end
  common.row("mean", "", { "%.2f", sum / 6 })
end
