--- Time and memory of each method with the default effort, at its usual size and at ten times that.

local common = require "common"
local sizes = require "sizes"

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "", "copies", "s", "MB", "ten times: s", "MB", "status" } }
  for number, case in ipairs(sizes.CASES) do
    local seconds, peak = sizes.measure(setting, number, case.usual, "effort", 1000 * common.SCALE)
    local longer, higher, status =
      sizes.measure(setting, number, 10 * case.usual, "effort", 1000 * common.SCALE)
    rows[#rows + 1] = {
      sizes.name(case),
      case.usual,
      common.fixed(seconds, 2),
      common.fixed(peak, 0),
      common.fixed(longer, 2),
      common.fixed(higher, 0),
      status,
    }
  end
  common.show(rows)
end
