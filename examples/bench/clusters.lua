--- The four examples of Romanova et al. (2019).

local common = require "common"
local snug = require "snug"

local SEEDS = 10

local function clearances(problem, time)
  local found = {}
  for seed = 1, SEEDS do
    found[seed] = common.solve(problem, { time = time, seed = seed, threads = 2 }).objective or 0
  end
  table.sort(found)
  return found
end

return function()
  common.header("example", "the paper's layout", "1 s, least of 10", "10 s, median of 10")
  for number = 1, 4 do
    local path = ("instances/clusters/clusters-%d"):format(number)
    local printed =
      assert(require("snug.formats").load_layout(path .. ".layout.json", snug.load(path .. ".json")))
    assert(printed:verify { tolerance = 1e-5 })
    local problem = common.load_shuffled(path .. ".json")
    local least, long = clearances(problem, 1)[1], clearances(problem, 10)
    common.row(number, { "%.6f", printed.objective }, { "%.4f", least }, { "%.4f", (long[5] + long[6]) / 2 })
  end
end
