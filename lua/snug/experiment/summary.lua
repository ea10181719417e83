--- Statistics of records: a row for each instance under each setting, and a total for each setting.

local goals = require "snug.problem.goals"
local plans = require "snug.experiment.plan"

local summary = {}

---@class snug.Tally
---@field setting string
---@field records snug.Record[]
---@field runs integer
---@field failed integer
---@field successes integer
---@field success? number in %
---@field gap? number the mean, in % of the known value; positive is worse
---@field seconds? number the mean
---@field measures table<string, number> the mean of each; true counts as 1

---@class snug.SummaryRow: snug.Tally
---@field instance string
---@field known? number
---@field objectives number[] in rising order
---@field mean? number
---@field median? number
---@field best? number
---@field worst? number
---@field spread? number the sample's standard deviation

-- A known value is reached within this share of it.
local TOLERANCE = 1e-9

--- Summing differences from the first value makes the mean of equal values exactly that value.
local function mean_of(values)
  local sum = 0.0
  for _, value in ipairs(values) do
    sum = sum + (value - values[1])
  end
  return values[1] and values[1] + sum / #values
end

---@param sorted number[]
---@param share number from 0 to 1
---@return number?
function summary.quantile(sorted, share)
  local position = 1 + (#sorted - 1) * share
  local below, above = sorted[math.floor(position)], sorted[math.ceil(position)]
  return below and above and below + (above - below) * (position % 1)
end

--- How much worse than the known value a record is, if it has both.
local function excess(record, instance)
  local sign = goals[instance.goal].maximises and -1 or 1
  local worse = record.objective and instance.known and sign * (record.objective - instance.known)
  return worse and (math.abs(worse) <= TOLERANCE * math.abs(instance.known) and 0 or worse)
end

local function succeeded(record, instance)
  if record.success ~= nil then
    return record.success
  end
  return record.objective ~= nil and (excess(record, instance) or 0) <= 0
end

local function mean_measures(records)
  local means = {}
  for _, record in ipairs(records) do
    for name, value in pairs(record.measures or {}) do
      if type(value) ~= "string" then
        means[name] = means[name] or {}
        table.insert(means[name], value == true and 1 or value or 0)
      end
    end
  end
  for name, values in pairs(means) do
    means[name] = mean_of(values)
  end
  return means
end

local function row_of(setting, records, instances)
  local row = { setting = setting, records = records, runs = #records, failed = 0, successes = 0 }
  local gaps, seconds = {}, {}
  for _, record in ipairs(records) do
    local instance, failed = instances[record.instance], record.status == "failed"
    local worse = excess(record, instance)
    row.failed = row.failed + (failed and 1 or 0)
    row.successes = row.successes + (succeeded(record, instance) and 1 or 0)
    gaps[#gaps + 1] = worse and instance.known ~= 0 and 100 * worse / math.abs(instance.known) or nil
    seconds[#seconds + 1] = not failed and record.seconds or nil
  end
  row.success = row.runs > 0 and 100 * row.successes / row.runs or nil
  row.gap, row.seconds, row.measures = mean_of(gaps), mean_of(seconds), mean_measures(records)
  return row
end

local function add_objectives(row, instance)
  local values, squares = {}, 0
  for _, record in ipairs(row.records) do
    values[#values + 1] = record.objective
  end
  table.sort(values)
  row.instance, row.known, row.objectives = instance.name, instance.known, values
  row.mean, row.median = mean_of(values), summary.quantile(values, 0.5)
  row.best, row.worst = values[1], values[#values]
  if goals[instance.goal].maximises then
    row.best, row.worst = row.worst, row.best
  end
  for _, value in ipairs(values) do
    squares = squares + (value - row.mean) ^ 2
  end
  row.spread = #values > 1 and math.sqrt(squares / (#values - 1)) or nil
  return row
end

local function add_to(groups, key, record)
  groups[key] = groups[key] or {}
  table.insert(groups[key], record)
end

---@param plan snug.Plan
---@param records snug.Record[] of that plan's runs
---@return snug.SummaryRow[] rows instance by instance
---@return snug.Tally[] totals
function summary.of(plan, records)
  local instances, by_cell, by_setting, rows, totals = {}, {}, {}, {}, {}
  for _, record in ipairs(records) do
    add_to(by_cell, plans.cell(record), record)
    add_to(by_setting, record.setting, record)
  end
  for _, instance in ipairs(plan.instances) do
    instances[instance.name] = instance
    for _, setting in ipairs(plan.settings) do
      local own = by_cell[plans.cell { instance = instance.name, setting = setting.name }] or {}
      rows[#rows + 1] = add_objectives(row_of(setting.name, own, instances), instance)
    end
  end
  for index, setting in ipairs(plan.settings) do
    totals[index] = row_of(setting.name, by_setting[setting.name] or {}, instances)
  end
  return rows, totals
end

return summary
