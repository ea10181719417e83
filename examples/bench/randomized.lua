--- `randomized` beside `beam`, on the smallest square for the squares 1..n.

local common = require "common"

---@param setting snug.BenchSetting
return function(setting)
  local known, instances = common.known_figures(setting.data .. "/rect/gard/best_known.csv"), {}
  for count = 1, 40 do
    local path = ("%s/rect/gard/GARD%02d.json"):format(setting.data, count)
    instances[count] = common.instance(path, nil, { known = known[tostring(count)] })
  end
  local rows = { { "method", "best known side", "missed" } }
  for _, method in ipairs { "randomized", "beam" } do
    local findings = common.run(setting, "gard-" .. method, {
      instances = instances,
      settings = { { name = method, method = method, effort = 300 } },
    })
    local missed = {}
    for _, record in ipairs(findings.records) do
      local excess = record.objective - known[tostring(tonumber(record.instance:match("%d+")))]
      missed[#missed + 1] = excess > 0 and ("%s (+%d)"):format(record.instance:match("%d+"), excess) or nil
    end
    rows[#rows + 1] = { method, common.successes(findings.totals[1]), table.concat(missed, ", ") }
  end
  common.show(rows)
end
