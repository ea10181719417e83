--- How far past `time` each method and feature returns, and how soon it answers Ctrl-C, on small and
--- very large problems.

local common = require "common"
local sizes = require "sizes"

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "", "copies", "ms past 0.1 s", "copies", "ms past 1 s", "status", "Ctrl-C, worst ms" } }
  for number, case in ipairs(sizes.ALL_CASES) do
    local small = sizes.measure(setting, number, case.usual, "time", 0.1)
    local large, _, status = sizes.measure(setting, number, case.large, "time", 1)
    local worst = sizes.measure(setting, number, case.usual, "interrupt", 0.11)
    for _, moment in ipairs { 0.11, 0.45, 0.8 } do
      worst = math.max(worst, (sizes.measure(setting, number, case.large, "interrupt", moment)))
    end
    rows[#rows + 1] = {
      sizes.name(case),
      case.usual,
      common.fixed(1000 * (small - 0.1), 0),
      case.large,
      common.fixed(1000 * (large - 1), 0),
      status,
      common.fixed(1000 * worst, 0),
    }
  end
  common.show(rows)
end
