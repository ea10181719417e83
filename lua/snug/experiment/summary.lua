--- Statistics of records: a row for each instance under each setting, and a total for each setting.

local plans = require "snug.experiment.plan"
local ranking = require "snug.experiment.ranking"

local summary = {}

---@class snug.Tally
---@field setting string
---@field records snug.Record[]
---@field runs integer
---@field failed integer
---@field successes integer
---@field beat_known integer how many runs were better than the known value
---@field success? number in %
---@field gap? number the mean, in % of the known value; positive is worse
---@field seconds? number the mean
---@field measures table<string, number> the mean of each; true counts as 1

---@class snug.SummaryRow: snug.Tally
---@field instance string
---@field known? number
---@field criterion snug.Criterion
---@field of "objective"|"score" what the figures below are of
---@field objective? number the mean of the goal's objective, if they are of the score
---@field objectives number[] the runs' figures, in rising order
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
local function excess(record, cell)
  local sign, figure = cell.criterion.maximises and -1 or 1, ranking.figure(cell.criterion, record)
  local worse = figure and cell.known and sign * (figure - cell.known)
  return worse and (math.abs(worse) <= TOLERANCE * math.abs(cell.known) and 0 or worse)
end

local function succeeded(record, cell)
  if record.success ~= nil then
    return record.success
  end
  return ranking.figure(cell.criterion, record) ~= nil and (excess(record, cell) or 0) <= 0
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

local function row_of(setting, records, cells)
  local row = { setting = setting, records = records, runs = #records, failed = 0, successes = 0, beat_known = 0 }
  local gaps, seconds = {}, {}
  for _, record in ipairs(records) do
    local cell, failed = cells[plans.cell(record)], record.status == "failed"
    local worse = excess(record, cell)
    row.failed = row.failed + (failed and 1 or 0)
    row.successes = row.successes + (succeeded(record, cell) and 1 or 0)
    row.beat_known = row.beat_known + (worse and worse < 0 and 1 or 0)
    gaps[#gaps + 1] = worse and cell.known ~= 0 and 100 * worse / math.abs(cell.known) or nil
    seconds[#seconds + 1] = not failed and record.seconds or nil
  end
  row.success = row.runs > 0 and 100 * row.successes / row.runs or nil
  row.gap, row.seconds, row.measures = mean_of(gaps), mean_of(seconds), mean_measures(records)
  return row
end

local function add_figures(row, cell)
  local values, objectives, squares = {}, {}, 0
  for _, record in ipairs(row.records) do
    local figure = ranking.figure(cell.criterion, record)
    values[#values + 1], objectives[#objectives + 1] = figure, figure and record.objective
  end
  table.sort(values)
  row.instance, row.known, row.objectives = cell.instance, cell.known, values
  row.criterion, row.of = cell.criterion, cell.criterion.key
  row.objective = row.of == "score" and mean_of(objectives) or nil
  row.mean, row.median = mean_of(values), summary.quantile(values, 0.5)
  row.best, row.worst = values[1], values[#values]
  if cell.criterion.maximises then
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
  local cells, by_cell, by_setting, rows, totals = {}, {}, {}, {}, {}
  for _, record in ipairs(records) do
    add_to(by_cell, plans.cell(record), record)
    add_to(by_setting, record.setting, record)
  end
  for _, instance in ipairs(plan.instances) do
    local main_criterion = ranking.main_criterion(instance, plan.settings)
    for _, setting in ipairs(plan.settings) do
      local key = plans.cell { instance = instance.name, setting = setting.name }
      local criterion = ranking.criterion(instance, setting)
      local known = criterion == main_criterion and instance.known or nil
      cells[key] = { instance = instance.name, criterion = criterion, known = known }
      rows[#rows + 1] = add_figures(row_of(setting.name, by_cell[key] or {}, cells), cells[key])
    end
  end
  for index, setting in ipairs(plan.settings) do
    totals[index] = row_of(setting.name, by_setting[setting.name] or {}, cells)
  end
  return rows, totals
end

return summary
