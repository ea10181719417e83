--- `auto` for the smallest square on other sets, 1 s each. A side that is not proved has its bound.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "set", "proved", "side (bound)" } }
  for _, set in ipairs { "korf", "cgcut", "gcut", "beng", "c21" } do
    for _, rotate in ipairs { false, true } do
      local findings = common.run(setting, "square_sets-" .. set .. (rotate and "-rotated" or ""), {
        instances = common.instances(setting.data .. "/rect/" .. set, { goal = "square", rotate = rotate }),
        options = { time = 1, threads = 2 },
        success = common.is_proved,
      })
      local sides = {}
      for index, record in ipairs(findings.records) do
        sides[index] = common.fixed(record.objective, 0)
          .. (record.success and "" or (" (%s)"):format(common.fixed(record.bound, 0)))
      end
      rows[#rows + 1] = {
        set .. (rotate and ", rotated" or ""),
        common.successes(findings.totals[1]),
        table.concat(sides, ", "),
      }
    end
  end
  common.show(rows)
end
