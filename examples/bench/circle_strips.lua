--- `auto` for unequal circles in a strip, 60 s each on two threads.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local records = common.known_figures(setting.data .. "/circles/strip_best_known.csv", 3)
  local findings = common.run(setting, "circle_strips", {
    instances = common.instances(setting.data .. "/circles", nil, function(_, problem)
      return records[problem.name]
    end),
    options = { time = 60, threads = 2 },
  })
  local rows = { { "instance", "length", "over the record, %" } }
  for index, row in ipairs(findings.rows) do
    rows[index + 1] = { row.instance, common.fixed(row.best, 4), common.fixed(row.gap, 2) }
  end
  rows[#rows + 1] = { "mean", "", common.fixed(findings.totals[1].gap, 2) }
  common.show(rows)
end
