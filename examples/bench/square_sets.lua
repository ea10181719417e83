--- `auto` for the smallest square on other sets, 1 s each. A side that is not proved has its bound.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  common.header("set", "proved", "side (bound)")
  for _, set in ipairs { "korf", "cgcut", "gcut", "beng", "c21" } do
    for _, rotate in ipairs { false, true } do
      local sides, proved = {}, 0
      for index, path in ipairs(common.json_files(setting.data .. "/rect/" .. set)) do
        local problem = common.load_shuffled(path, { goal = "square", rotate = rotate })
        local result = common.solve(problem, { time = 1, threads = 2 })
        proved = proved + (result.status == "optimal" and 1 or 0)
        sides[index] = result.objective
          .. (result.status == "optimal" and "" or (" (%s)"):format(result.bound))
      end
      common.row(
        set .. (rotate and ", rotated" or ""),
        { "%d of %d", proved, #sides },
        table.concat(sides, ", ")
      )
    end
  end
end
