--- `auto` on the bin packing classes with rotation, 10 s each.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local folder = setting.data .. "/rect/class"
  local known = common.known_figures(folder .. "/best_known.csv")
  local bins, best, bounds, proved, differing = 0, 0, 0, 0, {}
  for _, path in ipairs(common.json_files(folder)) do
    local problem = common.load_shuffled(path, { goal = "bins", rotate = true })
    local result = common.solve(problem, { time = 10, threads = 2 })
    local excess = result.objective - known[problem.name]
    bins, best, bounds = bins + result.objective, best + known[problem.name], bounds + result.bound
    proved = proved + (result.status == "optimal" and 1 or 0)
    differing[#differing + 1] = excess ~= 0 and ("%s %+d"):format(problem.name, excess) or nil
  end
  common.header("bins", "best known", "bound", "proved", "differing")
  common.row(bins, best, bounds, proved, table.concat(differing, ", "))
end
