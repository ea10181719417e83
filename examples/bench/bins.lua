--- `auto` on the bin packing classes with rotation, 10 s each.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local folder = setting.data .. "/rect/class"
  local known = common.known_figures(folder .. "/best_known.csv")
  local findings = common.run(setting, "bins", {
    instances = common.instances(folder, { goal = "bins", rotate = true }, function(_, problem)
      return known[problem.name]
    end),
    options = { time = 10, threads = 2 },
    success = common.is_proved,
  })
  local bins, best, bounds, differing = 0, 0, 0, {}
  for _, row in ipairs(findings.rows) do
    local used = row.best or math.huge
    bins, best, bounds = bins + used, best + row.known, bounds + (row.records[1].bound or 0)
    differing[#differing + 1] = used ~= row.known and ("%s %+g"):format(row.instance, used - row.known) or nil
  end
  common.show {
    { "bins", "best known", "bound", "proved", "differing" },
    { common.fixed(bins, 0), best, bounds, findings.totals[1].successes, table.concat(differing, ", ") },
  }
end
