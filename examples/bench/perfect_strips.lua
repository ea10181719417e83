--- `auto` on generated perfect packings, 2 s each. The search was tuned on seeds up to 100,000.

local common = require "common"
local perfect = require "perfect"

local PACKINGS = 10
local SIZES = { 15, 30, 50, 100, 200, 500, 1000 }

---@param setting snug.BenchSetting
return function(setting)
  local rows, optimal, gaps = { { "items", "optimal", "mean gap, %" } }, 0, 0
  for _, count in ipairs(SIZES) do
    local instances = {}
    for seed = 1, PACKINGS do
      local problem, height = perfect(1000000 + seed, count, seed % 2 == 0)
      instances[seed] = { problem = problem, known = height }
    end
    local fields = { instances = instances, options = { time = 2, threads = 2 } }
    local total = common.run(setting, "perfect_strips-" .. count, fields).totals[1]
    rows[#rows + 1] = { count, common.successes(total), common.fixed(total.gap, 3) }
    optimal, gaps = optimal + total.successes, gaps + (total.gap or math.huge)
  end
  rows[#rows + 1] = { "all", ("%d of %d"):format(optimal, PACKINGS * #SIZES), common.fixed(gaps / #SIZES, 3) }
  common.show(rows)
end
