--- Runs sets of strip instances whose files give the optimal height.

local common = require "common"
local snug = require "snug"

local function optimal_height(path)
  return assert(snug.load(path, { goal = "fill" })).container.height
end

--- Prints a row for each set.
---@param setting snug.BenchSetting
---@param name string
---@param sets string[] folders under rect/
---@param rotate boolean
---@param options table a setting of the experiment
return function(setting, name, sets, rotate, options)
  local rows = { { "set", "optimal", "mean gap, %", "mean time, s", "missed" } }
  for index, set in ipairs(sets) do
    local findings = common.run(setting, name .. "-" .. set, {
      instances = common.instances(
        setting.data .. "/rect/" .. set,
        { goal = "strip", rotate = rotate },
        optimal_height
      ),
      settings = { options },
    })
    local total, missed = findings.totals[1], common.missed(findings.rows)
    rows[index + 1] = {
      set,
      common.successes(total),
      common.fixed(total.gap, 3),
      common.fixed(total.seconds, 2),
      #missed <= 10 and table.concat(missed, " ") or "",
    }
  end
  common.show(rows)
end
