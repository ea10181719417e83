--- `auto` for the smallest square round 5 to 20 rectangles with long sides, up to 60 s each.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local findings = common.run(setting, "square_proofs", {
    instances = common.instances(setting.data .. "/rect/rand", { goal = "square", rotate = false }),
    options = { time = 60, threads = 2 },
    success = common.is_proved,
  })
  local rows = { { "instance", "side", "bound", "s" } }
  for index, record in ipairs(findings.records) do
    rows[index + 1] = {
      record.instance,
      common.fixed(record.objective, 0),
      common.fixed(record.bound, 0),
      common.fixed(record.seconds, 2),
    }
  end
  rows[#rows + 1] = { "proved", common.successes(findings.totals[1]), "", "" }
  common.show(rows)
end
