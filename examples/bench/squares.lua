--- The smallest square for the squares 1..n, and proofs for ngcut.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local known = common.known_figures(setting.data .. "/rect/gard/best_known.csv")
  local function gard(first, last)
    local instances = {}
    for count = first, last do
      local path = ("%s/rect/gard/GARD%02d.json"):format(setting.data, count)
      instances[#instances + 1] = common.instance(path, nil, { known = known[tostring(count)] })
    end
    return instances
  end
  local function ngcut(rotate)
    return common.instances(setting.data .. "/rect/ngcut", { goal = "square", rotate = rotate })
  end

  local auto =
    common.run(setting, "squares-auto", { instances = gard(1, 40), options = { time = 10, threads = 2 } })
  local proved = 0
  for _, record in ipairs(auto.records) do
    proved = proved + (common.is_proved(record) and 1 or 0)
  end
  common.show {
    { "auto on gard, 10 s: best known", "proved", "missed" },
    { auto.totals[1].successes, proved, table.concat(common.missed(auto.rows), " ") },
  }

  local rows = { { "exact on", "proved", "slowest, s" } }
  for index, proof in ipairs {
    { "gard 1 to 20", gard(1, 20), 10 },
    { "gard 24", gard(24, 24), 600 },
    { "ngcut", ngcut(false), 60 },
    { "ngcut, rotated", ngcut(true), 60 },
  } do
    local name, instances, time = table.unpack(proof)
    local total = common.run(setting, "squares-exact-" .. index, {
      instances = instances,
      settings = { { name = "exact", method = "exact", time = time, threads = 2 } },
      success = common.is_proved,
    }).totals[1]
    local _, slowest = common.range(total.records, "seconds")
    rows[index + 1] = { ("%s, %d s"):format(name, time), common.successes(total), common.fixed(slowest, 2) }
  end
  common.show(rows)
end
