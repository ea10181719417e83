--- `auto` for n equal circles in a square, up to 5 s each. A run is ended once it is within 0.01% of the record.

local common = require "common"
local snug = require "snug"

local function circles(count, record)
  local function far_from_record(progress)
    return (progress.objective or math.huge) > record * 1.0001
  end
  return {
    name = tostring(count),
    problem = { goal = "square", items = { snug.circle(1, { count = count }) } },
    known = record,
    options = { on_progress = far_from_record },
  }
end

---@param setting snug.BenchSetting
return function(setting)
  local records = common.known_figures(setting.data .. "/circles/square_best_known.csv")
  local rows = { { "n", "within", "%", "worst, %", "missed" } }
  for _, range in ipairs { { 1, 50, 1, 0.01 }, { 60, 200, 10, 1 } } do
    local first, last, step, close_enough = table.unpack(range)
    local instances, worst = {}, 0
    for count = first, last, step do
      instances[#instances + 1] = circles(count, records[tostring(count)])
    end
    local findings = common.run(setting, "equal_circles-" .. last, {
      instances = instances,
      options = { time = 5, threads = 2 },
      success = function(result, run)
        return result.objective and 100 * (result.objective / records[run.instance] - 1) <= close_enough
      end,
    })
    for _, row in ipairs(findings.rows) do
      worst = math.max(worst, row.gap or math.huge)
    end
    rows[#rows + 1] = {
      ("%d to %d"):format(first, last),
      common.successes(findings.totals[1]),
      close_enough,
      common.fixed(worst, 3),
      table.concat(common.missed(findings.rows), " "),
    }
  end
  common.show(rows)
end
