--- `nest` on the portable kernels and on those for AVX2. One effort gives one layout on both, so the
--- times are of the same work.

local budget = require "snug.search.budget"
local common = require "common"
local snug = require "snug"

local KERNELS = { { name = "portable", vectors = 0 }, { name = "AVX2", vectors = 1 } }
local INSTANCES = { "industrial/gardeyn0", "industrial/gardeyn8", "irregular/shirts" }
local EFFORT, RUNS = 1000, 3

--- The least of a few runs, in processor seconds.
local function seconds_for(problem)
  local least = math.huge
  for _ = 1, RUNS do
    local started = os.clock()
    local result = snug.solve(problem, { method = "nest", effort = EFFORT * common.SCALE, threads = 1 })
    least = math.min(least, os.clock() - started)
    assert(result:verify())
  end
  return least
end

---@param setting snug.BenchSetting
return function(setting)
  local rows, widest = { { "instance", "portable, s", "AVX2, s" } }, budget.vectors
  for _, name in ipairs(INSTANCES) do
    local problem, row = common.load_shuffled(("%s/%s.json"):format(setting.data, name)), { name }
    for _, kernels in ipairs(KERNELS) do
      budget.vectors = kernels.vectors
      row[#row + 1] = common.fixed(seconds_for(problem), 2)
    end
    rows[#rows + 1] = row
  end
  budget.vectors = widest
  common.show(rows)
end
