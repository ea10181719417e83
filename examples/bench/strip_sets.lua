--- Runs sets of strip instances whose files give the optimal height.

local common = require "common"
local snug = require "snug"

--- Prints a row for each set.
---@param setting snug.BenchSetting
---@param sets string[] folders under rect/
---@param rotate boolean
---@param options snug.Options
return function(setting, sets, rotate, options)
  common.header("set", "optimal", "mean gap, %", "mean time, s", "missed")
  for _, set in ipairs(sets) do
    local paths, gaps, seconds, missed = common.json_files(setting.data .. "/rect/" .. set), 0, 0, {}
    for _, path in ipairs(paths) do
      local optimum = assert(snug.load(path, { goal = "fill" })).container.height
      local problem = common.load_shuffled(path, { goal = "strip", rotate = rotate })
      local result = common.solve(problem, options)
      gaps, seconds = gaps + 100 * (result.objective / optimum - 1), seconds + result.seconds
      missed[#missed + 1] = result.objective > optimum and problem.name or nil
    end
    common.row(
      set,
      { "%d of %d", #paths - #missed, #paths },
      { "%.3f", gaps / #paths },
      { "%.2f", seconds / #paths },
      #missed <= 10 and table.concat(missed, " ") or ""
    )
  end
end
