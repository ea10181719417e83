--- Objectives whose best score is known, because the generator plants a layout that has it.

local common = require "common"
local planted = require "planted_instances"

local SEEDS = 2

--- Shows each instance's mean and worst excess over its best score, in percent of its `scale`.
local function run(setting, name, heading, cases)
  local rows = { { "instance", "copies", heading .. ", mean", "worst" } }
  for _, case in ipairs(cases) do
    local findings = common.run(setting, ("planted_%s_%d"):format(name, #rows), {
      instances = { { name = case.name, problem = case.problem } },
      options = { minimize = case.score, time = 5, threads = 2 },
      seeds = SEEDS,
      measure = function(result)
        assert(common.places_all(result), "copies were left out")
        return { excess = 100 * (result.score - case.best) / case.scale }
      end,
    })
    local sum = 0
    for _, record in ipairs(findings.records) do
      sum = sum + (record.measures and record.measures.excess or math.huge)
    end
    local _, worst = common.range(findings.records, "excess")
    rows[#rows + 1] =
      { case.name, #case.problem.items, common.fixed(sum / #findings.records, 4), common.fixed(worst, 4) }
  end
  common.show(rows)
end

---@param setting snug.BenchSetting
return function(setting)
  run(setting, "mesh", "% over the least wire length", planted.meshes())
  run(setting, "load", "off balance, % of the shorter side", planted.loads())
end
