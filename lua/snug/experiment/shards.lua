--- An experiment split among machines: where each part is recorded, and the parts joined again.

local Journal = require "snug.experiment.journal"
local check = require "snug.util.check"
local plans = require "snug.experiment.plan"
local records = require "snug.experiment.records"
local tables = require "snug.util.tables"

local shards = {}

local MOST_SHARDS, MOST_FAULTS_SHOWN = 100000, 10

shards.count = check.integer(1, MOST_SHARDS)

--- Reads "I/N".
---@type snug.Rule
function shards.rule(value, place)
  local index, count = tostring(value):match("^(%d+)/(%d+)$")
  index, count = tonumber(index), tonumber(count)
  if not (index and index >= 1 and index <= count and count <= MOST_SHARDS) then
    check.expected(place, 'I/N with I from 1 to N, such as "2/8"', value)
  end
  return { index, count }
end

---@param path string of the whole experiment's records
---@param shard [integer, integer]
---@return string
function shards.path(path, shard)
  return ("%s.shard-%d-of-%d.jsonl"):format(path:gsub("%.jsonl$", ""), shard[1], shard[2])
end

local function finished_shard(plan, path)
  local contents, change_since = records.read(path), plans.change_finder(plan)
  local shard = contents.plan and contents.plan.shard or {}
  if contents.plan and (shard[1] ~= plan.shard[1] or shard[2] ~= plan.shard[2]) then
    check.fail(path, "holds %s", shard[1] and "shard " .. table.concat(shard, "/") or "no shard")
  end
  for _, record in ipairs(contents.records) do
    if change_since(record) then
      check.fail(path, "is of another experiment: %s differs", change_since(record))
    end
  end
  local done, pending = plans.match(plan, contents.records)
  if #pending > 0 then
    check.fail(path, "lacks %d of its %d runs", #pending, #done + #pending)
  end
  return done
end

--- Adds the shards' runs to the records at `path`. Unless every shard is whole and of this plan, it
--- changes nothing and raises a failed check that lists the faults.
---@param plan snug.Plan
---@param path string
---@param count integer
---@param redo? string
---@return snug.Record[]
function shards.merge(plan, path, count, redo)
  local gathered, faults = {}, {}
  for index = 1, count do
    local shard = { index, count }
    local done, message =
      check.try(finished_shard, tables.merge(plan, { shard = shard }), shards.path(path, shard))
    faults[#faults + 1] = message and ("shard %d/%d: %s"):format(index, count, message)
    table.move(done or {}, 1, #(done or {}), #gathered + 1, gathered)
  end
  if #faults > 0 then
    local shown = table.concat(faults, "\n  ", 1, math.min(#faults, MOST_FAULTS_SHOWN))
    check.fail(path, "%d of %d shards cannot be merged\n  %s", #faults, count, shown)
  end
  local journal <close> = Journal.new(path)
  journal:resume(plan, redo or "failed")
  local present = {}
  for _, record in ipairs(journal.records) do
    present[plans.key(record)] = true
  end
  for _, record in ipairs(gathered) do
    if not present[plans.key(record)] then
      journal:add(record)
    end
  end
  return journal.records
end

return shards
