--- A plan is an experiment as its records know it: names and fingerprints, and no code.

local check = require "snug.util.check"
local digest = require "snug.experiment.digest"
local ranking = require "snug.experiment.ranking"

local plans = {}

---@class snug.Plan
---@field name? string
---@field snug string the version that made it
---@field digest string of what all runs share, followed by the version
---@field instances {name: string, digest: string, goal: snug.Goal, known: number?, sense: snug.Sense?}[]
---@field settings {name: string, digest: string, sense: snug.Sense?}[]
---@field seeds integer[]
---@field shard? [integer, integer]

---@class snug.Run
---@field instance string
---@field setting string
---@field seed integer

---@class snug.PlannedRun: snug.Run
---@field digests [string, string, string] of the instance, the setting and the plan
---@field goal snug.Goal
---@field criterion snug.Criterion

--- This release wrote no version after its digests, but mixed it into them. Later ones mix in the same
--- text, so that its records still match.
local FIRST_VERSION = "0.1.0"

--- The fingerprint of what all runs share. The version of snug follows it after a space, so that each
--- record says what made it.
---@param fields snug.ExperimentFields
---@param version string
---@return string
function plans.shared_digest(fields, version)
  return digest { FIRST_VERSION, fields.revision, fields.success, fields.measure } .. " " .. version
end

--- The version of snug that made a run.
---@param record snug.Record
---@return string
function plans.version_of(record)
  return record.digests[3]:match(" (.*)") or FIRST_VERSION
end

--- The versions of snug that made some runs, each once.
---@param records snug.Record[]
---@return string[]
function plans.versions_of(records)
  local versions = {}
  for _, record in ipairs(records) do
    versions[plans.version_of(record)] = true
  end
  return check.names(versions)
end

--- Names an instance under a setting.
---@param run {instance: string, setting: string}
---@return string
function plans.cell(run)
  return ("s4s4"):pack(run.instance, run.setting)
end

---@param run snug.Run
---@return string
function plans.key(run)
  return plans.cell(run) .. run.seed
end

--- The runs of a plan, or of its shard. They go seed by seed, so that an unfinished experiment is
--- still a fair one, but are dealt to shards setting by setting, so that each gets its share of a slow one.
---@param plan snug.Plan
---@return snug.PlannedRun[]
function plans.runs(plan)
  local runs, shard = {}, plan.shard or { 1, 1 }
  for seed_index, seed in ipairs(plan.seeds) do
    for instance_index, instance in ipairs(plan.instances) do
      for setting_index, setting in ipairs(plan.settings) do
        local cell = (setting_index - 1) * #plan.instances + instance_index - 1
        if (cell * #plan.seeds + seed_index - 1) % shard[2] + 1 == shard[1] then
          runs[#runs + 1] = {
            instance = instance.name,
            setting = setting.name,
            seed = seed,
            goal = instance.goal,
            criterion = ranking.criterion(instance, setting),
            digests = { instance.digest, setting.digest, plan.digest },
          }
        end
      end
    end
  end
  return runs
end

--- Gives a function that says what has changed in the plan since a record was made, if anything.
--- Another version of snug is no change of the plan.
---@param plan snug.Plan
---@return fun(record: snug.Record): string?
function plans.change_finder(plan)
  local digests = { instance = {}, setting = {} }
  for kind, by_name in pairs(digests) do
    for _, entry in ipairs(plan[kind .. "s"]) do
      by_name[entry.name] = entry.digest
    end
  end
  return function(record)
    for index, kind in ipairs { "instance", "setting" } do
      local now = digests[kind][record[kind]]
      if now and now ~= record.digests[index] then
        return ("the %s %s"):format(kind, check.describe(record[kind]))
      end
    end
    local is_same = record.digests[3]:match("^[^ ]*") == plan.digest:match("^[^ ]*")
    return not is_same and "`success`, `measure` or `revision`" or nil
  end
end

--- Pairs a plan's runs with records. Of two records of one run, the first counts.
---@param plan snug.Plan
---@param records snug.Record[]
---@return snug.Record[] done in the plan's order
---@return snug.PlannedRun[] pending
function plans.match(plan, records)
  local by_key, done, pending = {}, {}, {}
  for index = #records, 1, -1 do
    by_key[plans.key(records[index])] = records[index]
  end
  for _, run in ipairs(plans.runs(plan)) do
    local record = by_key[plans.key(run)]
    table.insert(record and done or pending, record or run)
  end
  return done, pending
end

return plans
