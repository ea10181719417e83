--- `exact` against `mip` with CBC. A family ends at its first instance that CBC does not finish.

local common = require "common"

local FAMILIES = {
  { "gard/GARD%02d.json", false, 8 },
  { "korf/KORF%02d.json", true, 6 },
}

---@param setting snug.BenchSetting
return function(setting)
  common.header("instance", "CBC, s", "`exact`, s")
  local logs, count = 0, 0
  for _, family in ipairs(FAMILIES) do
    for number = family[3], 40 do
      local path = setting.data .. "/rect/" .. family[1]:format(number)
      local problem = common.load_shuffled(path, { rotate = family[2] })
      -- CBC is given 85% of the time.
      local slow = common.solve(problem, { method = "mip", time = 70, threads = 2 })
      if slow.status ~= "optimal" or slow.seconds > 59 then
        break
      end
      local fast = common.solve(problem, { method = "exact", time = 60, threads = 2 })
      assert(fast.status == "optimal" and slow.objective == fast.objective)
      if slow.seconds >= 1 then
        common.row(
          problem.name .. (family[2] and ", rotated" or ""),
          { "%.1f", slow.seconds },
          { "%.4f", fast.seconds }
        )
        logs, count = logs + math.log(slow.seconds / fast.seconds), count + 1
      end
    end
  end
  print(("\nGeometric mean over %d instances: %.0f times as fast"):format(count, math.exp(logs / count)))
end
