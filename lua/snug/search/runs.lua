--- The methods of a search that run one solver on a share of the budget, and pass its reports on to
--- `on_progress`. The C half is src/base/run.h.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local restate_objective = require "snug.objective.remainder"
local tables = require "snug.util.tables"

--- What one run of a solver gives.
---@class snug.Outcome
---@field method string
---@field layout? snug.Layout absent when it ended without one
---@field bound? number
---@field optimal boolean proved, for the items that fit
---@field infeasible boolean proved
---@field misfits table<integer, true> the items proved to fit nowhere
---@field refusal? string why the problem is beyond the solver's limits
---@field stopped string
---@field effort number spent
---@field reason? string why items are left over, when the method knows better than the default
---@field grid_bound? number one that holds only for the method's grid
---@field revise? fun(result: snug.Result) has the last word on a result made of this outcome
---@field fields? table further fields for the result
---@field objective? number worked out from the layout
---@field missing? integer the required copies that the layout leaves out
---@field cost? number of its layout, by the search's objective
---@field violation? number likewise

---@class snug.Search
local Search = {}

--- `on_progress` hears unchanged figures at most this often.
local PROGRESS_SECONDS = 0.095

--- The function through which a solver's reports reach `on_progress`, if the user gave one.
local function listener_for(self, name, method, settings)
  local on_progress = self.options.on_progress
  if not on_progress then
    return nil
  end
  local objective_before
  if self.best and self.best.missing == 0 then
    objective_before = self.best.objective
  end
  local scoring, cost_before = self.objective, nil
  if self.by_score and objective_before then
    scoring:measure(self.best)
    cost_before = self.best.cost
  end
  local heard_objective, heard_bound, heard_cost
  return function(objective, bound, cost)
    if self.remainder then
      objective, bound = self.remainder:whole_objective(objective, name), self.remainder:whole_figure(bound)
      cost = cost and cost + settings.objective.offset
    end
    local seconds = self:seconds()
    local unchanged = objective == heard_objective and bound == heard_bound and cost == heard_cost
    if unchanged and seconds < self.reported + PROGRESS_SECONDS then
      return true
    end
    heard_objective, heard_bound, heard_cost, self.reported = objective, bound, cost, seconds
    if settings.by_boxes then
      bound = nil -- A bound for bounding boxes does not hold for the shapes in them.
    end
    local answer = on_progress {
      seconds = seconds,
      -- A better score may come with a worse objective.
      objective = cost and objective or self:better(objective_before, objective),
      score = (cost or cost_before) and scoring:score_of(cost or cost_before),
      score_sense = scoring and scoring.sense,
      bound = self:tighter(self.bound, bound),
      method = method,
    }
    return answer ~= false
  end
end

--- Runs a solver. If the problem is beyond its limits, the outcome has a `refusal` and nothing changes.
---@param name string in `snug.core`
---@param settings table its own options; and perhaps its own `effort` and `seed`, and `fields` for the result
---@param share? number of the remaining budget; all of it if absent
---@param method? string what to call it in reports; `name` if absent
---@return snug.Outcome
function Search:try_run(name, settings, share, method)
  share, method = share or 1, method or name
  local now = core.clock()
  local deadline = self.deadline and now + (self.deadline - now) * share
  local effort = settings.effort
  if self.effort and not effort then
    effort = self.effort * share
  end
  if self.remainder and settings.objective then
    settings = tables.merge(settings, { objective = restate_objective(settings.objective, self.remainder) })
  end
  local listener = listener_for(self, name, method, settings)
  local allowance = budget.for_solver(self.options, deadline, effort, listener)
  allowance.job, allowance.seed = self.job, settings.seed or allowance.seed
  self.running = { method = method, fields = settings.fields }
  local outcome = tables.merge(core[name](self.instance, allowance, settings), self.running)
  if outcome.refusal then
    return outcome
  end
  if self.effort then
    self.effort = self.effort - outcome.effort
  end
  self.stopped = outcome.stopped
  if self.stopped == "callback" and self.job and self.job.stopping then
    self.stopped = "stop" -- The solver cannot tell `job:stop()` from a callback that returned false.
  end
  self:keep(outcome)
  if self.objective and self:best_layout() and self.best.missing == 0 then
    self.objective:try_functions(self.best)
  end
  return outcome
end

--- The same, but a problem beyond the solver's limits is an error.
---@param name string
---@param settings table
---@param share? number
---@param method? string
---@return snug.Outcome
function Search:run(name, settings, share, method)
  local outcome = self:try_run(name, settings, share, method)
  if outcome.refusal then
    check.fail("options.method", '"%s" %s', outcome.method, outcome.refusal)
  end
  return outcome
end

return Search
