--- One call of `snug.solve`, as methods see it. Every core runs through here, so time, effort,
--- seed, threads, progress and stopping work the same for all. Its C half is src/base/run.h.

local core = require "snug.core"
local results = require "snug.result"

--- What a method returns.
---@class snug.Outcome
---@field method string
---@field layout? userdata absent when it was stopped before it had one
---@field width? number the size used, where the goal leaves it open
---@field height? number
---@field kinds? integer[] for "bins", each bin's index among the containers
---@field bound? number
---@field optimal boolean proved, for the items that fit
---@field misfits table<integer, true> the items proved to fit nowhere
---@field stopped string

---@class snug.Search
---@field model snug.Model
---@field instance userdata
---@field options snug.Options
---@field started number
---@field deadline? number
---@field effort? number
local Search = {}
Search.__index = Search

local DEFAULT_EFFORT = 1000

-- Seconds kept back for each copy, to verify the layout and to build the result's tables.
local VERIFY_SECONDS, TABLE_SECONDS = 4e-7, 1.2e-6

local function finishing_time(model)
  local as_tables = model.copies <= results.EAGER_LIMIT
  return model.copies * (VERIFY_SECONDS + (as_tables and TABLE_SECONDS or 0))
end

---@param model snug.Model
---@param instance userdata
---@param options snug.Options
---@param started number when the call began, on `core.clock`
---@return snug.Search
function Search.new(model, instance, options, started)
  return setmetatable({
    model = model,
    instance = instance,
    options = options,
    started = started,
    deadline = options.time and started + options.time - finishing_time(model),
    effort = options.effort or not options.time and DEFAULT_EFFORT or nil,
  }, Search)
end

---@return number
function Search:seconds()
  return core.clock() - self.started
end

--- Runs one of the C cores.
---@param method string its name in `snug.core`, and in progress reports
---@param settings table its own options
---@return snug.Outcome
function Search:run(method, settings)
  local on_progress = self.options.on_progress
  local outcome = core[method](self.instance, {
    seed = self.options.seed,
    threads = self.options.threads,
    deadline = self.deadline,
    effort = self.effort,
    stop_on_interrupt = self.options.on_interrupt == "stop",
    listener = function(objective, bound)
      local progress = { seconds = self:seconds(), objective = objective, bound = bound, method = method }
      return not on_progress or on_progress(progress) ~= false
    end,
  }, settings)
  outcome.method = method
  return outcome
end

return Search
