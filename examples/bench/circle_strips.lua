--- `auto` for unequal circles in a strip, at 10 s and at 60 s on two threads.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local records = common.known_figures(setting.data .. "/circles/strip_best_known.csv", 3)
  local findings = common.run(setting, "circle_strips", {
    instances = common.instances(setting.data .. "/circles", nil, function(_, problem)
      return records[problem.name]
    end),
    settings = { { name = "10 s", time = 10 }, { name = "60 s", time = 60 } },
    options = { threads = 2 },
  })
  local rows = { { "instance", "time", "length", "over the record, %" } }
  for _, row in ipairs(findings.rows) do
    rows[#rows + 1] = { row.instance, row.setting, common.fixed(row.best, 4), common.fixed(row.gap, 2) }
  end
  for _, total in ipairs(findings.totals) do
    rows[#rows + 1] = { "mean", total.setting, "", common.fixed(total.gap, 2) }
  end
  common.show(rows)
end
