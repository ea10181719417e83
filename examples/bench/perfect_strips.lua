--- `auto` on generated perfect packings, 2 s each. The search was tuned on seeds up to 100,000.

local common = require "common"
local perfect = require "perfect"

local SEEDS = 10

return function()
  common.header("items", "optimal", "mean gap, %")
  local sizes, all = { 15, 30, 50, 100, 200, 500, 1000 }, 0
  for _, count in ipairs(sizes) do
    local optimal, gaps = 0, 0
    for seed = 1, SEEDS do
      local problem, height = perfect(1000000 + seed, count, seed % 2 == 0)
      local result = common.solve(problem, { time = 2, threads = 2 })
      optimal, gaps =
        optimal + (result.objective == height and 1 or 0), gaps + 100 * (result.objective / height - 1)
    end
    common.row(count, { "%d of %d", optimal, SEEDS }, { "%.3f", gaps / SEEDS })
    all = all + gaps / SEEDS
  end
  common.row("all", "", { "%.3f", all / #sizes })
end
