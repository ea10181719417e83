--- What an experiment found: its records, their summary, and the files made of them.

local caveats = require "snug.experiment.caveats"
local check = require "snug.util.check"
local columns = require "snug.experiment.columns"
local file = require "snug.formats.file"
local plans = require "snug.experiment.plan"
local ranking = require "snug.experiment.ranking"
local records = require "snug.experiment.records"
local summary = require "snug.experiment.summary"
local tabulate = require "snug.experiment.tabulate"

---@class snug.Findings
---@field plan snug.Plan
---@field records snug.Record[]
---@field rows snug.SummaryRow[]
---@field totals snug.Tally[]
---@field failed integer runs that ended in an error
---@field missing integer runs still to make
local Findings = { __name = "snug.findings" }
Findings.__index = Findings

local MOST_ERRORS_SHOWN = 10

local function position_of(entries, name, place)
  local names = {}
  for index, entry in ipairs(entries) do
    if entry.name == name then
      return index
    end
    names[index] = entry.name
  end
  check.one_of(names)(name, place)
end

local function expect_findings(self, name)
  if getmetatable(self) ~= Findings then
    check.fail(name, "expected an experiment's findings; call it as findings:%s()", name)
  end
end

---@param instance string
---@param setting? string the first if absent
---@return snug.SummaryRow
function Findings:row(instance, setting)
  expect_findings(self, "row")
  local before = (position_of(self.plan.instances, instance, "instance") - 1) * #self.plan.settings
  return self.rows[before + (setting == nil and 1 or position_of(self.plan.settings, setting, "setting"))]
end

--- The best layout that was kept of an instance.
---@param instance string
---@param setting? string any if absent, but only those with a score if some have one
---@return snug.Result? result
---@return snug.Record? record
function Findings:best(instance, setting)
  expect_findings(self, "best")
  local position, settings = position_of(self.plan.instances, instance, "instance"), self.plan.settings
  local planned, best, least = self.plan.instances[position], {}, nil
  local criterion = setting == nil and ranking.main_criterion(planned, settings)
    or self:row(instance, setting).criterion
  local competes = {}
  for _, entry in ipairs(settings) do
    competes[entry.name] = entry.name == (setting or entry.name) and ranking.criterion(planned, entry) == criterion
  end
  for _, record in ipairs(self.records) do
    if record.instance == instance and competes[record.setting] and record.layout and record.objective then
      local costs = ranking.costs(planned.goal, criterion, record)
      if ranking.beats(costs, least) then
        best, least = record, costs
      end
    end
  end
  return best.layout and records.result(best), best.layout and best
end

--- A header and a row for each error of each setting, with the first run that met it. Once the table is long,
--- only a setting's first error is added.
---@return (string|number)[][]?
function Findings:errors()
  local rows, by_setting = { { "failed runs", "first instance", "setting", "seed", "error" } }, {}
  for _, record in ipairs(self.records) do
    local message, by_message = record.error, by_setting[record.setting] or {}
    if by_message[message] then
      by_message[message][1] = by_message[message][1] + 1
    elseif message and (#rows <= MOST_ERRORS_SHOWN or not next(by_message)) then
      by_message[message] = { 1, record.instance, record.setting, record.seed, message }
      rows[#rows + 1], by_setting[record.setting] = by_message[message], by_message
    end
  end
  return rows[2] and rows
end

local function tables_as(self, style)
  local parts, rows = {}, {}
  for _, row in ipairs(self.rows) do
    rows[#rows + 1] = row.runs > 0 and row or nil
  end
  parts[1] = rows[1] and tabulate(columns.readable(rows), style)
  if rows[1] and #self.plan.instances > 1 then
    parts[#parts + 1] = tabulate(columns.readable(self.totals), style)
    parts[#parts + 1] = caveats.partial_gap(self)
  end
  local beaten = caveats.beaten(self)
  if beaten then
    parts[#parts + 1] = caveats.BEATEN_ADVICE
    parts[#parts + 1] = tabulate(beaten, style)
  end
  parts[#parts + 1] = self:errors() and tabulate(self:errors(), style)
  local versions = plans.versions_of(self.records)
  if #versions > 1 then
    local note = 'The runs were made by snug %s; --redo changed (in Lua, redo = "changed") makes those of other'
      .. " versions again."
    parts[#parts + 1] = note:format(table.concat(versions, " and "))
  end
  if self.missing > 0 or not rows[1] then
    parts[#parts + 1] = ("%d of %d runs are still to make."):format(
      self.missing,
      self.missing + #self.records
    )
  end
  return table.concat(parts, "\n\n")
end

function Findings:__tostring()
  return tables_as(self, "text")
end

local WRITERS = {
  csv = function(self)
    return tabulate(columns.data(self.rows), "csv")
  end,
  md = function(self)
    return tables_as(self, "markdown")
  end,
  svg = function(self, options)
    return require("snug.experiment.plots").sheet(self, options.instance, options.plot)
  end,
  html = function(self)
    return require("snug.experiment.report")(self)
  end,
}

local PLOT_RULES = { instance = check.text, plot = check.one_of { "convergence", "spread" } }

--- Raises unless `path` names a format that findings are saved in.
---@param path string
---@return function writer
function Findings.writer_for(path)
  return WRITERS[file.extension(file.name(path, "path"))]
    or check.expected("path", "a name that ends in .html, .csv, .md or .svg", path)
end

--- Writes .html, .csv, .md or .svg, atomically.
---@param path string
---@param options? {instance: string?, plot: ("convergence"|"spread")?} which plots an SVG has
---@return true? saved
---@return string? message
function Findings:save(path, options)
  expect_findings(self, "save")
  local writer = Findings.writer_for(path)
  options = check.record(options == nil and {} or options, "options", PLOT_RULES)
  if next(options) and writer ~= WRITERS.svg then
    check.fail("options." .. next(options), "applies only to an SVG")
  elseif options.instance then
    position_of(self.plan.instances, options.instance, "options.instance")
  end
  local written, reason = file.write(path, function(write)
    write(writer(self, options), "\n")
  end)
  return written, reason and ("%s: %s"):format(path, reason)
end

---@param plan snug.Plan
---@param all snug.Record[] those outside the plan are left out
---@return snug.Findings
function Findings.new(plan, all)
  local done, pending = plans.match(plan, all)
  local self = { plan = plan, records = done, missing = #pending, failed = 0 }
  self.rows, self.totals = summary.of(plan, done)
  for _, total in ipairs(self.totals) do
    self.failed = self.failed + total.failed
  end
  return setmetatable(self, Findings)
end

return Findings
