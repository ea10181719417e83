--- `auto` on five polygon strips of real parts with many corners, at 1, 10 and 60 s, beside sparrow's records.

local common = require "common"

-- The best density in % that sparrow (Gardeyn 2025, github.com/JeroenGar/sparrow) has reached.
local RECORDS = { gardeyn0 = 89.85, gardeyn2 = 89.57, gardeyn4 = 79.92, gardeyn6 = 92.71, gardeyn8 = 90.99 }
local SETTINGS = { { name = "1 s", time = 1 }, { name = "10 s", time = 10 }, { name = "60 s", time = 60 } }

---@param setting snug.BenchSetting
return function(setting)
  local instances = common.instances(setting.data .. "/industrial")
  local findings = common.run(setting, "industrial", {
    instances = instances,
    settings = SETTINGS,
    options = { threads = 2 },
    measure = function(result)
      return { density = common.places_all(result) and 100 * result.density or 0 }
    end,
  })
  local rows, means, sum = { { "instance", "density at 1 s, %", "at 10 s", "at 60 s", "record" } }, { "mean" }, 0
  for _, instance in ipairs(instances) do
    local row = { instance.name }
    for index, options in ipairs(SETTINGS) do
      row[index + 1] = common.fixed(findings:row(instance.name, options.name).measures.density, 2)
      means[index + 1] = common.fixed(findings.totals[index].measures.density, 2)
    end
    row[#row + 1] = common.fixed(RECORDS[instance.name], 2)
    rows[#rows + 1] = row
    sum = sum + RECORDS[instance.name]
  end
  means[#means + 1] = common.fixed(sum / #instances, 2)
  rows[#rows + 1] = means
  common.show(rows)
end
