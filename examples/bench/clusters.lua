--- The four examples of Romanova et al. (2019).

local common = require "common"
local quantile = require("snug.experiment.summary").quantile
local snug = require "snug"

local function example(number)
  local path = ("instances/clusters/clusters-%d"):format(number)
  local printed =
    assert(require("snug.formats").load_layout(path .. ".layout.json", snug.load(path .. ".json")))
  assert(printed:verify { tolerance = 1e-5 })
  return common.instance(path .. ".json", nil, { known = printed.objective })
end

--- A run without a layout counts as no clearance.
local function clearance(row, share)
  local values = { table.unpack(row.objectives) }
  while #values < row.runs do
    table.insert(values, 1, 0)
  end
  return quantile(values, share)
end

---@param setting snug.BenchSetting
return function(setting)
  local instances = { example(1), example(2), example(3), example(4) }
  local findings = common.run(setting, "clusters", {
    instances = instances,
    settings = { { name = "1 s", time = 1 }, { name = "10 s", time = 10 } },
    options = { threads = 2 },
    seeds = 10,
  })
  local rows = { { "example", "the paper's layout", "1 s, least of 10", "10 s, median of 10" } }
  for number, instance in ipairs(instances) do
    local least = clearance(findings:row(instance.name, "1 s"), 0)
    local median = clearance(findings:row(instance.name, "10 s"), 0.5)
    rows[number + 1] =
      { number, common.fixed(instance.known, 6), common.fixed(least, 4), common.fixed(median, 4) }
  end
  common.show(rows)
end
