--- A records file that is open for more runs. Its errors are raised as failed checks.

local check = require "snug.util.check"
local core = require "snug.core"
local file = require "snug.formats.file"
local plans = require "snug.experiment.plan"
local records = require "snug.experiment.records"

---@class snug.Journal
---@field path? string absent if the records stay in memory
---@field handle? file*
---@field synced number when the file was last synced
---@field records snug.Record[]
local Journal = {}
Journal.__index = Journal

--- Syncing can take longer than a small run, so it is done only this often, and at the end.
local SYNC_SECONDS = 1

function Journal:__close()
  if self.handle then
    core.sync(self.handle)
    self.handle:close()
    self.handle = nil
  end
end

local function open_and_lock(self)
  local kind, refusal = file.writable_kind(self.path)
  if not kind then
    check.fail(self.path, "%s", refusal)
  elseif kind == "stream" then
    check.fail(self.path, "is a pipe or a device, but records need a file that can be read back")
  end
  local handle, message = io.open(self.path, "ab")
  self:__close()
  self.handle = handle or check.fail(self.path, "cannot write: %s", message:match(".*: (.*)$"))
  if not core.lock(handle) then
    check.fail(self.path, "another process is running this experiment")
  end
end

local function append(self, entry)
  local _, failure = self.handle:write(records.encode(entry))
  failure = failure or select(2, self.handle:flush())
  if not failure and core.clock() >= self.synced + SYNC_SECONDS then
    self.synced, failure = core.clock(), select(2, core.sync(self.handle))
  end
  if failure then
    check.fail(self.path, "cannot write: %s", failure)
  end
end

local function rewrite(self, plan)
  local written, reason = file.write(self.path, function(write)
    write(records.encode(plan))
    for _, record in ipairs(self.records) do
      write(records.encode(record))
    end
  end)
  if not written then
    check.fail(self.path, "%s", reason)
  end
  open_and_lock(self)
end

local function keep_what_applies(self, plan, earlier, redo)
  local change_since = plans.change_finder(plan)
  for _, record in ipairs(redo == "all" and {} or earlier) do
    local change, failed = change_since(record), record.status == "failed"
    local is_outdated = plans.version_of(record) ~= plan.snug and (failed or redo == "changed")
    -- A failed run has no result to lose, and the change may well have fixed it.
    if change and not failed and redo ~= "changed" then
      local advice = "add --redo changed to replace the runs that it affects, or --records FILE to keep them"
        .. ' and start another file (in Lua, the options redo = "changed" and records)'
      check.fail(self.path, "%s has changed since these runs were recorded; %s", change, advice)
    elseif not change and not is_outdated and not (failed and redo == "failed") then
      self.records[#self.records + 1] = record
    end
  end
end

--- Locks the file, and takes over the records in it that still apply.
---@param plan snug.Plan
---@param redo? "failed"|"changed"|"all"
function Journal:resume(plan, redo)
  if not self.path then
    return
  end
  open_and_lock(self)
  local contents = records.read(self.path)
  keep_what_applies(self, plan, contents.records, redo)
  local same_plan = contents.plan and records.encode(contents.plan) == records.encode(plan)
  if not (same_plan and contents.is_tidy and #self.records == #contents.records) then
    rewrite(self, plan)
  end
end

---@param record snug.Record
function Journal:add(record)
  if self.path then
    append(self, record)
  end
  self.records[#self.records + 1] = record
end

---@param path? string
---@return snug.Journal
function Journal.new(path)
  return setmetatable({ path = path, records = {}, synced = core.clock() }, Journal)
end

return Journal
