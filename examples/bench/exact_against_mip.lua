--- `exact` against `mip` with CBC. A family ends at its first instance that CBC does not finish.

local common = require "common"

local FAMILIES = {
  { "gard/GARD%02d.json", false, 8 },
  { "korf/KORF%02d.json", true, 6 },
}

local SETTINGS = {
  { name = "CBC", method = "mip", time = 70 }, -- CBC is given 85% of the time
  { name = "exact", method = "exact", time = 60 },
}

---@param setting snug.BenchSetting
return function(setting)
  local rows, logs = { { "instance", "CBC, s", "exact, s" } }, 0
  for _, family in ipairs(FAMILIES) do
    for number = family[3], 40 do
      local instance =
        common.instance(setting.data .. "/rect/" .. family[1]:format(number), { rotate = family[2] })
      local findings = common.run(setting, "exact_against_mip-" .. instance.name, {
        instances = { instance },
        settings = SETTINGS,
        options = { threads = 2 },
      })
      local slow, fast = table.unpack(findings.records)
      if slow.status ~= "optimal" or slow.seconds > 59 then
        break
      end
      assert(fast.status == "optimal" and slow.objective == fast.objective, "the two methods disagree")
      if slow.seconds >= common.SCALE then
        local name = instance.name .. (family[2] and ", rotated" or "")
        rows[#rows + 1] = { name, common.fixed(slow.seconds, 1), common.fixed(fast.seconds, 4) }
        logs = logs + math.log(slow.seconds / fast.seconds)
      end
    end
  end
  common.show(rows)
  local ratio = common.fixed(rows[2] and math.exp(logs / (#rows - 1)), 0)
  print(("\nGeometric mean over %d instances: %s times as fast"):format(#rows - 1, ratio))
end
