--- `auto` on the raster paper's instances: 2 s on one thread, over 100 seeds.

local common = require "common"

local SEEDS = 100
local NAMES = "split-4 split-5 split-6 split-7 split-8 split-9 pinwheel diamond diagonal corners"

return function()
  common.header("instance", "runs that place everything", "least density, %", "longest run, s")
  for name in NAMES:gmatch("%S+") do
    local problem = common.load_shuffled(("instances/raster/%s.json"):format(name))
    local complete, least, longest = 0, 1, 0
    for seed = 1, SEEDS do
      local result = common.solve(problem, { time = 2, seed = seed })
      complete = complete + (#result.unplaced == 0 and 1 or 0)
      least, longest = math.min(least, result.density), math.max(longest, result.seconds)
    end
    common.row(name, complete, { "%.2f", 100 * least }, { "%.3f", longest })
  end
end
