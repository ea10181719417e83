--- `auto` for circles in the smallest circle, up to 10 s each. A run is ended once it is close enough to the record.
--- BENCH_N="20 73 500" in the environment runs only those numbers of circles, in each set that has them.

local common = require "common"
local snug = require "snug"

local function equal(count)
  return { snug.circle(1, { count = count }) }
end

local function rising(count)
  local items = {}
  for radius = 1, count do
    items[radius] = snug.circle(radius)
  end
  return items
end

local function range(first, last)
  local counts = {}
  for count = first, last do
    counts[#counts + 1] = count
  end
  return counts
end

--- A run ends within this share of the record.
local AT_RECORD = 1e-4

--- `within` is the target, in percent over the record.
local SETS = {
  { name = "equal", file = "equal", items = equal, counts = range(1, 100), within = 0.01 },
  { name = "many", file = "equal", items = equal, counts = { 500, 1000, 2000 }, within = 2 },
  { name = "rising", file = "1_to_n", items = rising, counts = range(5, 30), within = 1 },
}

local function is_chosen(count)
  local chosen = os.getenv "BENCH_N"
  return not chosen or (" " .. chosen .. " "):find("%D" .. count .. "%D") ~= nil
end

local function instances_of(set, records)
  local instances = {}
  for _, count in ipairs(set.counts) do
    local record = records[tostring(count)]
    local function far_from_record(progress)
      return (progress.objective or math.huge) > record * (1 + AT_RECORD)
    end
    if is_chosen(count) then
      instances[#instances + 1] = {
        name = tostring(count),
        problem = { goal = "circle", items = set.items(count) },
        known = record,
        options = { on_progress = far_from_record },
      }
    end
  end
  return instances
end

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "set", "within", "%", "worst, %", "missed" } }
  for _, set in ipairs(SETS) do
    local records = common.known_figures(("%s/circles/circle_%s_best_known.csv"):format(setting.data, set.file))
    local instances, worst = instances_of(set, records), 0
    if instances[1] then
      local findings = common.run(setting, "enclosing_circles-" .. set.name, {
        instances = instances,
        options = { time = 10, threads = 2 },
        success = function(result, run)
          return result.objective and 100 * (result.objective / records[run.instance] - 1) <= set.within
        end,
      })
      for _, row in ipairs(findings.rows) do
        worst = math.max(worst, row.gap or math.huge)
      end
      local missed = table.concat(common.missed(findings.rows), " ")
      rows[#rows + 1] = { set.name, common.successes(findings.totals[1]), set.within, common.fixed(worst, 3), missed }
    end
  end
  common.show(rows)
end
