--- The smallest square for the squares 1..n, and proofs for ngcut.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local known = common.known_figures(setting.data .. "/rect/gard/best_known.csv")
  local function gard(count, options)
    return common.solve(
      common.load_shuffled(("%s/rect/gard/GARD%02d.json"):format(setting.data, count)),
      options
    )
  end
  local reached, proved, missed = 0, 0, {}
  for count = 1, 40 do
    local result = gard(count, { time = 10, threads = 2 })
    missed[#missed + 1] = result.objective > known[tostring(count)] and count or nil
    reached, proved = count - #missed, proved + (result.status == "optimal" and 1 or 0)
  end
  common.header("`auto` on gard, 10 s: best known", "proved", "missed")
  common.row(reached, proved, table.concat(missed, " "))

  common.header("`exact` on", "proved", "slowest, s")
  local function prove(name, count, solve)
    local done, slowest = 0, 0
    for index = 1, count do
      local result = solve(index)
      done, slowest = done + (result.status == "optimal" and 1 or 0), math.max(slowest, result.seconds)
    end
    common.row(name, { "%d of %d", done, count }, { "%.2f", slowest })
  end
  prove("gard 1 to 20, 10 s", 20, function(count)
    return gard(count, { method = "exact", time = 10, threads = 2 })
  end)
  prove("gard 24, 600 s", 1, function()
    return gard(24, { method = "exact", time = 600, threads = 2 })
  end)
  for _, rotate in ipairs { false, true } do
    prove(rotate and "ngcut, rotated, 60 s" or "ngcut, 60 s", 12, function(index)
      local path = ("%s/rect/ngcut/ngcut%d.json"):format(setting.data, index)
      local problem = common.load_shuffled(path, { goal = "square", rotate = rotate })
      return common.solve(problem, { method = "exact", time = 60, threads = 2 })
    end)
  end
end
