--- `auto` on the raster paper's instances: 2 s on one thread, over 100 seeds.

local common = require "common"

local NAMES = "split-4 split-5 split-6 split-7 split-8 split-9 pinwheel diamond diagonal corners"

---@param setting snug.BenchSetting
return function(setting)
  local instances = {}
  for name in NAMES:gmatch("%S+") do
    instances[#instances + 1] = common.instance(("instances/raster/%s.json"):format(name))
  end
  local findings = common.run(setting, "raster_auto", {
    instances = instances,
    options = { time = 2 },
    seeds = 100,
    success = common.places_all,
  })
  local rows = { { "instance", "runs that place everything", "least density, %", "longest run, s" } }
  for index, row in ipairs(findings.rows) do
    local least, longest =
      common.range(row.records, "density"), select(2, common.range(row.records, "seconds"))
    rows[index + 1] =
      { row.instance, row.successes, common.fixed(least and 100 * least, 2), common.fixed(longest, 3) }
  end
  common.show(rows)
end
