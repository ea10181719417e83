--- One call of `snug.solve`, as methods see it. Every core runs through here, so time, effort,
--- seed, threads, progress and stopping work the same for all, and the best outcome is kept. Its C
--- half is src/base/run.h.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local methods = require "snug.methods"
local problems = require "snug.problem"
local results = require "snug.result"
local scene = require "snug.result.scene"
local tables = require "snug.util.tables"
local validate_options = require("snug.search.options").validate

--- What one run of a core gives.
---@class snug.Outcome
---@field method string
---@field layout? snug.Layout absent when it ended without one
---@field bound? number
---@field optimal boolean proved, for the items that fit
---@field infeasible boolean proved
---@field misfits table<integer, true> the items proved to fit nowhere
---@field refusal? string why the problem is beyond the core's limits
---@field stopped string
---@field effort number spent
---@field reason? string why items are left over, when the method knows better than the default
---@field grid_bound? number one that holds only for the method's grid
---@field revise? fun(result: snug.Result) has the last word on a result made of this outcome
---@field fields? table further fields for the result
---@field objective? number worked out from the layout
---@field shortfall? integer the required copies that the layout lacks

---@class snug.Search
---@field model snug.Model
---@field instance userdata
---@field options snug.Options
---@field started number
---@field reported number the seconds at the last call of `on_progress`
---@field deadline? number
---@field effort? number what is left
---@field best? snug.Outcome
---@field bound? number the tightest so far
---@field misfits table<integer, true>
---@field infeasible boolean
---@field stopped? string why it ended, or else its last run
---@field job? snug.JobControl when the cores run beside the caller
---@field running? table what the outcome of the running core is to have
local Search = {}
Search.__index = Search

local DEFAULT_EFFORT = 1000
local PROGRESS_SECONDS = 0.095

-- Seconds kept back to verify the layout and to build the result's tables.
local SECONDS_A_COPY, SECONDS_A_CORNER, SECONDS_A_TABLE = 4e-7, 8e-7, 1.6e-6

local function finishing_time(model)
  local corners = 0
  for index, outline in pairs(model.columns.outline) do
    local count = math.tointeger(model.columns.count[index]) or 1
    corners = corners + count * #(outline.points or outline.rows or "")
  end
  local tables_built = model.copies <= results.EAGER_LIMIT and model.copies + model.item_count or 0
  return model.copies * SECONDS_A_COPY + corners * SECONDS_A_CORNER + tables_built * SECONDS_A_TABLE
end

--- Raises an error that names the first fault in the problem or the options.
---@param problem any
---@param given any options
---@return snug.Search search whose instance the caller should close
function Search.new(problem, given)
  local started = core.clock()
  local options = validate_options(given)
  local model = problems.validate(problem)
  local refusal = methods.get(options.method).refuses(model)
  if refusal then
    check.fail("options.method", '"%s" %s', options.method, refusal)
  end
  return setmetatable({
    model = model,
    instance = core.instance(model),
    options = options,
    started = started,
    deadline = options.time and started + options.time - math.min(finishing_time(model), options.time / 2),
    effort = options.effort or not options.time and DEFAULT_EFFORT or nil,
    reported = 0,
    misfits = {},
    infeasible = false,
  }, Search)
end

--- Runs the method that the options name.
function Search:solve()
  methods.get(self.options.method).solve(self, self.options)
end

---@return number
function Search:seconds()
  return core.clock() - self.started
end

--- For a method that ends by itself: only a budget that the user gave may cut it short.
function Search:drop_default_effort()
  self.effort = self.options.effort and self.effort
end

--- For an outside solver, whose work cannot be counted: a unit of effort becomes a millisecond.
function Search:count_effort_as_time()
  if self.effort then
    self.deadline = math.min(self.deadline or math.huge, core.clock() + self.effort / 1000)
    self.effort = nil
  end
end

--- The better of two objectives, or with `worse` the tighter of two bounds. Either may be nil.
local function pick(self, one, other, worse)
  if not (one and other) then
    return one or other
  end
  return (goals[self.model.goal].maximises or false) ~= (worse or false) and math.max(one, other)
    or math.min(one, other)
end

--- The best layout so far. A solver goes on from it when it is given as the setting `start`.
---@return snug.Layout?
function Search:best_layout()
  return self.best and self.best.layout
end

--- Whether the best layout meets the bound.
---@return boolean
function Search:is_optimal()
  local best = self.best
  if not (best and best.layout) or best.shortfall > 0 then
    return false
  end
  return best.optimal or (self.bound ~= nil and pick(self, best.objective, self.bound) == best.objective)
end

local function reason_to_stop(self)
  if self.stopped == "callback" or self.stopped == "interrupt" then
    return self.stopped
  elseif self.job and self.job.stopping then
    return "stop"
  elseif core.clock() >= (self.deadline or math.huge) then
    return "time"
  end
  return (self.effort or 1) <= 0 and "effort" or nil
end

--- Whether the method may begin another stage. If not, the reason becomes the search's, since the
--- last stage only knows that its own share ran out.
---@return boolean
function Search:continues()
  local reason = reason_to_stop(self)
  self.stopped = reason or self.stopped
  return not (reason or self:is_optimal())
end

--- Drops what was proved about the true shapes, for a layout that is not held to them.
function Search:forget_proofs()
  self.bound, self.infeasible, self.misfits, self.best.optimal = nil, false, {}, false
end

--- Whether one measured outcome with a layout should take the place of another.
---@param outcome snug.Outcome
---@param best snug.Outcome
---@return boolean
function Search:improves(outcome, best)
  if outcome.shortfall ~= best.shortfall then
    return outcome.shortfall < best.shortfall
  end
  return outcome.optimal or pick(self, outcome.objective, best.objective) ~= best.objective
end

local function keep(self, outcome)
  for item in pairs(outcome.misfits) do
    self.misfits[item] = true
  end
  self.infeasible = self.infeasible or outcome.infeasible
  self.bound = pick(self, self.bound, outcome.bound, true)
  local best = self.best
  if outcome.layout then
    local measured = scene.new(self.model, self.instance, outcome.layout)
    if goals[self.model.goal].enclose then
      -- A solver may leave the size to be worked out, but one that starts from the layout needs it.
      outcome.layout:set_open_size(measured.bins[1].width, measured.bins[1].height)
    end
    outcome.objective = goals[self.model.goal].objective(measured)
    outcome.shortfall = core.tally(self.instance, outcome.layout, self.misfits)
  end
  if not (best and best.layout) or outcome.layout and self:improves(outcome, best) then
    self.best = outcome
  end
  if outcome.fields and outcome.fields.model == "cells" then
    -- Cells may let in more than true shapes do, so what is proved of those does not hold here.
    self:forget_proofs()
  end
end

--- Takes a layout that no core made, if it is the best so far.
---@param layout userdata
---@param method string what to call it in the result
function Search:offer(layout, method)
  keep(self, { method = method, layout = layout, misfits = {}, optimal = false, infeasible = false })
end

--- A search of another problem, with the same seed and deadline. The caller closes its instance.
---@param problem snug.Problem
---@return snug.Search
function Search:beside(problem)
  local other = Search.new(problem, { seed = self.options.seed })
  other.deadline = self.deadline
  return other
end

--- The search as it would stand if the running core ended with this layout.
---@param draft? snug.Outcome
---@return snug.Search
function Search:preview(draft)
  local preview = setmetatable(tables.merge(self, { misfits = tables.merge(self.misfits) }), Search)
  preview.stopped = nil
  if draft then
    keep(preview, tables.merge(draft, self.running))
  end
  return preview
end

local function listener_for(self, method, by_boxes)
  local on_progress, best = self.options.on_progress, self.best
  local standing = best and best.shortfall == 0 and best.objective or nil
  local heard_objective, heard_bound
  return on_progress
    and function(objective, bound)
      local seconds = self:seconds()
      if
        objective == heard_objective
        and bound == heard_bound
        and seconds < self.reported + PROGRESS_SECONDS
      then
        return true
      end
      heard_objective, heard_bound, self.reported = objective, bound, seconds
      return on_progress {
        seconds = seconds,
        objective = pick(self, standing, objective),
        bound = pick(self, self.bound, not by_boxes and bound or nil, true),
        method = method,
      } ~= false
    end
end

--- Runs one of the C cores. A problem beyond its limits is not an error here.
---@param name string in `snug.core`
---@param settings table its own options; and perhaps an `effort` of its own, and `fields` for the result
---@param share? number of the remaining budget; all of it if absent
---@param method? string what to call it in reports; `name` if absent
---@return snug.Outcome
function Search:attempt(name, settings, share, method)
  share, method = share or 1, method or name
  local now = core.clock()
  local deadline = self.deadline and now + (self.deadline - now) * share
  local limits = budget.for_core(
    self.options,
    deadline,
    settings.effort or self.effort and self.effort * share,
    listener_for(self, method, settings.by_boxes)
  )
  limits.job, self.running = self.job, { method = method, fields = settings.fields }
  local outcome = tables.merge(core[name](self.instance, limits, settings), self.running)
  if not outcome.refusal then
    self.effort = self.effort and self.effort - outcome.effort
    self.stopped = self.job and self.job.stopping and outcome.stopped == "callback" and "stop"
      or outcome.stopped
    keep(self, outcome)
  end
  return outcome
end

--- The same, but a problem beyond the core's limits is an error.
---@param name string
---@param settings table
---@param share? number
---@param method? string
---@return snug.Outcome
function Search:run(name, settings, share, method)
  local outcome = self:attempt(name, settings, share, method)
  if outcome.refusal then
    check.fail("options.method", '"%s" %s', outcome.method, outcome.refusal)
  end
  return outcome
end

return Search
