--- `auto` for n equal circles in a square, up to 5 s each. A run is ended once it is within 0.01% of the record.

local common = require "common"
local snug = require "snug"

---@param setting snug.BenchSetting
return function(setting)
  local records = common.known_figures(setting.data .. "/circles/square_best_known.csv")
  local function excess(count, close_enough)
    local record = records[tostring(count)]
    local result = common.solve({ goal = "square", items = { snug.circle(1, { count = count }) } }, {
      time = 5,
      threads = 2,
      on_progress = function(progress)
        return (progress.objective or math.huge) > record * (1 + close_enough / 100)
      end,
    })
    return 100 * (result.objective / record - 1)
  end
  common.header("n", "within", "%", "worst, %", "missed")
  for _, range in ipairs { { 1, 50, 1, 0.01 }, { 60, 200, 10, 1 } } do
    local runs, worst, missed = 0, 0, {}
    for count = range[1], range[2], range[3] do
      local over = excess(count, 0.01)
      runs, worst, missed[#missed + 1] = runs + 1, math.max(worst, over), over > range[4] and count or nil
    end
    common.row(
      { "%d to %d", range[1], range[2] },
      { "%d of %d", runs - #missed, runs },
      range[4],
      { "%.3f", worst },
      table.concat(missed, " ")
    )
  end
end
