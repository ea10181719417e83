--- `snug.experiment`: instances × settings × seeds. docs/reference/experiments.md describes it.

local Findings = require "snug.experiment.findings"
local check = require "snug.util.check"
local define = require "snug.experiment.definition"
local file = require "snug.formats.file"
local handover = require "snug.experiment.handover"
local records = require "snug.experiment.records"
local run_all = require "snug.experiment.runner"
local shards = require "snug.experiment.shards"
local tabulate = require "snug.experiment.tabulate"

---@class snug.Experiment
---@field definition snug.Definition
local Experiment = { __name = "snug.experiment" }
Experiment.__index = Experiment

--- Call it to define an experiment, which solves every instance under every setting with every seed.
---@class snug.Experiments
---@overload fun(fields: snug.ExperimentFields): snug.Experiment
local experiment = {}

local redo = check.one_of { "failed", "changed", "all" }
local RUN_RULES = { records = file.name, redo = redo, shard = shards.rule, progress = check.boolean }
local MERGE_RULES = { records = file.name, redo = redo }

local function options_of(self, name, given, rules)
  if not experiment.is(self) then
    check.fail(name, "expected an experiment; call it as experiment:%s()", name)
  end
  local options = check.record(given == nil and {} or given, "options", rules)
  options.records = options.records or self.definition.records
  if not options.records and (options.shard or name == "merge") then
    check.expected("records", "a file name, which shards need", nil)
  end
  return options
end

--- Makes every run that the records lack.
---@param options? {records: string?, redo: ("failed"|"changed"|"all")?, shard: string?, progress: boolean?}
---@param executor? snug.Executor private: the command line's worker processes
---@return snug.Findings? findings
---@return string? message why the records cannot be used
function Experiment:run(options, executor)
  local checked = options_of(self, "run", options, RUN_RULES)
  local handler = handover.take()
  if handler then
    return handler(self, options or {})
  end
  return check.try(function()
    return Findings.new(run_all(self.definition, checked, executor))
  end)
end

--- Joins the records of `count` shards.
---@param count integer
---@param options? {records: string?, redo: ("failed"|"changed"|"all")?}
---@return snug.Findings? findings
---@return string? message
function Experiment:merge(count, options)
  options = options_of(self, "merge", options, MERGE_RULES)
  count = shards.count(count, "count")
  local plan = self.definition.plan
  return check.try(function()
    return Findings.new(plan, shards.merge(plan, options.records, count, options.redo))
  end)
end

--- Opens saved records, finished or not, without their experiment.
---@param path string
---@return snug.Findings? findings
---@return string? message
function experiment.load(path)
  file.name(path, "path")
  return check.try(function()
    local contents = records.read(path)
    return Findings.new(contents.plan or check.fail(path, "the file is empty"), contents.records)
  end)
end

---@param value any
---@return boolean
function experiment.is(value)
  return getmetatable(value) == Experiment
end

experiment.tabulate = tabulate

return setmetatable(experiment, {
  __call = function(_, fields)
    return setmetatable({ definition = define(fields) }, Experiment)
  end,
})
