--- Makes the runs that an experiment's records still lack.

local Journal = require "snug.experiment.journal"
local Progress = require "snug.experiment.progress"
local core = require "snug.core"
local plans = require "snug.experiment.plan"
local ranking = require "snug.experiment.ranking"
local shards = require "snug.experiment.shards"
local tables = require "snug.util.tables"
local single_run = require "snug.experiment.single_run"

--- The work to do, for whatever makes the runs.
---@class snug.Workload
---@field definition snug.Definition
---@field pending snug.PlannedRun[]
---@field to_beat fun(run: snug.Run): number[]? the costs of the best layout so far of its instance and setting
---@field finish fun(record: snug.Record)
---@field tick fun()

---@class snug.Executor
---@field jobs integer how many runs it makes at once
---@field work fun(workload: snug.Workload)

---@type snug.Executor
local IN_THIS_PROCESS = {
  jobs = 1,
  work = function(workload)
    for _, run in ipairs(workload.pending) do
      workload.finish(single_run.perform(workload.definition, run, workload.to_beat(run), workload.tick))
    end
  end,
}

---@param definition snug.Definition
---@param options {records: string?, shard: integer[]?, redo: string?, progress: boolean?}
---@param executor? snug.Executor
---@return snug.Plan
---@return snug.Record[]
return function(definition, options, executor)
  executor = executor or IN_THIS_PROCESS
  local plan = tables.merge(definition.plan, { shard = options.shard })
  local journal <close> =
    Journal.new(plan.shard and shards.path(options.records, plan.shard) or options.records)
  journal:resume(plan, options.redo)

  local visible = options.progress or options.progress == nil and core.stderr_is_terminal()
  local runs = plans.runs(plan)
  local progress <close> = Progress.new(runs, definition.settings, executor.jobs, visible)
  local done, pending = plans.match(plan, journal.records)
  local bests, run_of_cell = {}, {}
  for _, run in ipairs(runs) do
    run_of_cell[plans.cell(run)] = run
  end
  local function count(record)
    local cell = plans.cell(record)
    local costs = record.layout and ranking.costs(run_of_cell[cell].goal, run_of_cell[cell].criterion, record)
    if costs and ranking.beats(costs, bests[cell]) then
      bests[cell] = costs
    end
    progress:count(record)
  end
  for _, record in ipairs(done) do
    count(record)
  end

  executor.work {
    definition = definition,
    pending = pending,
    to_beat = function(run)
      return bests[plans.cell(run)]
    end,
    finish = function(record)
      journal:add(record)
      count(record)
      progress:draw()
    end,
    tick = function()
      progress:draw()
    end,
  }
  return plan, journal.records
end
