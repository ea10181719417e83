--- One call of `snug.solve`, as methods see it. A method runs one solver after another through
--- `Search:run`, which gives each its share of the budget, so that time, effort, seed, threads, progress
--- and stopping work the same for all. The search holds what is left of the budget, the best outcome and
--- the tightest bound, and neither of those gets worse from one run to the next. The C half is
--- src/base/run.h.

local Objective = require "snug.objective"
local Remainder = require "snug.search.remainder"
local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local last_bin = require "snug.search.last_bin"
local measure = require "snug.result.measure"
local methods = require "snug.methods"
local problems = require "snug.problem"
local restate_objective = require "snug.objective.remainder"
local results = require "snug.result"
local start = require "snug.search.start"
local tables = require "snug.util.tables"
local validate_options = require("snug.search.options").validate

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
---@field model snug.Model what is to be solved, which has no fixed items
---@field remainder? snug.Remainder if the problem has fixed items
---@field whole {model: snug.Model, instance: userdata} the problem with them
---@field given_items snug.Item[] the user's own list, only to recognise its tables in an option
---@field instance userdata
---@field options snug.Options
---@field given_seed integer the user's; with a start, `options.seed` is another
---@field start? snug.Start from the option `start`
---@field has_own_outcome? boolean it has an outcome that is not the start's
---@field started number
---@field reported number the seconds at the last call of `on_progress`
---@field deadline? number
---@field effort? number what is left
---@field best? snug.Outcome
---@field bound? number the tightest so far
---@field misfits table<integer, true>
---@field infeasible boolean
---@field stopped? string why it ended, or else its last run
---@field job? snug.JobControl when the solvers run on a thread of their own, under `snug.start`
---@field objective? snug.Objective from the option `minimize` or `maximize`
---@field by_score? boolean layouts are ranked by that objective, and no longer by the goal alone
---@field running? table the `method` and `fields` for the outcome of the running solver
local Search = {}
Search.__index = Search

--- The budget when the user gives neither a time nor an effort.
local DEFAULT_EFFORT = 1000

--- `on_progress` hears unchanged figures at most this often.
local PROGRESS_SECONDS = 0.095

--- Seconds kept back to verify the layout and to build the result's tables.
local SECONDS_A_COPY, SECONDS_A_CORNER, SECONDS_A_TABLE = 4e-7, 8e-7, 1.6e-6

--- Seconds a copy kept back to find the distinct sheets among bins, for the last-bin step and the result.
local SECONDS_TO_COMPARE = 6.5e-7

local SECONDS_AN_EFFORT = 0.001

local function finishing_time(model)
  local corners = 0
  for index, outline in pairs(model.columns.outline) do
    local count = math.tointeger(model.columns.count[index]) or 1
    corners = corners + count * #(outline.points or outline.rows or {})
  end
  local tables_built = model.copies <= results.EAGER_LIMIT and model.copies + model.item_count or 0
  local seconds_a_copy = SECONDS_A_COPY + (model.goal == "bins" and SECONDS_TO_COMPARE or 0)
  return model.copies * seconds_a_copy + corners * SECONDS_A_CORNER + tables_built * SECONDS_A_TABLE
end

--- Raises an error that names the first fault in the problem or the options.
---@param problem any
---@param given any options
---@return snug.Search search which the caller should close
function Search.new(problem, given)
  local started = core.clock()
  local options = validate_options(given)
  local whole = problems.validate(problem)
  local remainder = whole.fixed and Remainder.new(whole)
  local model = remainder and remainder.model or whole
  local refusal = methods.get(options.method).refuses(model)
  if refusal then
    check.fail("options.method", '"%s" %s', options.method, refusal)
  end
  local deadline, effort = nil, options.effort
  if options.time then
    deadline = started + options.time - math.min(finishing_time(whole), options.time / 2)
  elseif not effort then
    effort = DEFAULT_EFFORT
  end
  local instance = core.instance(model)
  local whole_instance = remainder and remainder.instance or instance
  local given_seed, earlier = options.seed, start.new(options, whole, whole_instance, remainder)
  options.seed = earlier and earlier.seed or given_seed
  return setmetatable({
    model = model,
    remainder = remainder,
    whole = { model = whole, instance = whole_instance },
    given_seed = given_seed,
    start = earlier,
    given_items = problem.items,
    instance = instance,
    objective = Objective.new(options, whole, whole_instance, remainder),
    options = options,
    started = started,
    deadline = deadline,
    effort = effort,
    reported = 0,
    misfits = {},
    infeasible = false,
  }, Search)
end

function Search:__close()
  local _ <close> = self.instance
  local _ <close> = self.whole.instance
end

--- A layout with the fixed items, if there are any, in their places.
---@param layout snug.Layout
---@return snug.Layout
function Search:whole_layout(layout)
  return self.remainder and self.remainder:join(layout) or layout
end

--- Runs the method that the options name.
function Search:solve()
  if self.start then
    start.mend(self)
  end
  last_bin.solve_and_finish(self, methods.get(self.options.method).solve)
end

---@return number
function Search:seconds()
  return core.clock() - self.started
end

--- For a method that ends by itself: only a budget that the user gave may cut it short.
function Search:drop_default_effort()
  if not self.options.effort then
    self.effort = nil
  end
end

--- For an outside solver, whose work cannot be counted: a unit of effort becomes a millisecond.
function Search:count_effort_as_time()
  if self.effort then
    self.deadline = math.min(self.deadline or math.huge, core.clock() + self.effort * SECONDS_AN_EFFORT)
    self.effort = nil
  end
end

--- Runs some stages as if this share of the remaining budget were all of it. What they leave is kept.
---@param share number
---@param stages fun(search: snug.Search)
function Search:with_share(share, stages)
  local deadline, kept = self.deadline, self.effort and (1 - share) * self.effort
  self.deadline = deadline and deadline - (1 - share) * math.max(0, deadline - core.clock())
  self.effort = kept and self.effort - kept
  stages(self)
  self.deadline, self.effort = deadline, kept and (self.effort or 0) + kept
end

--- Takes work that was done outside the solvers from the budget.
---@param effort number
function Search:charge(effort)
  self.effort = self.effort and self.effort - effort
end

--- The better of two objectives. Either may be nil.
local function better(self, one, other)
  if not (one and other) then
    return one or other
  elseif goals[self.model.goal].maximises then
    return math.max(one, other)
  end
  return math.min(one, other)
end

--- Whether one objective is as good as another. Where a score decides among equals, rounding does not count.
local function is_as_good(self, one, other)
  return better(self, one, other) == one or (self.objective ~= nil and self.objective:ties(one, other))
end

--- The tighter of two bounds, which is the one that would be the worse objective. Either may be nil.
local function tighter(self, one, other)
  if one and other and better(self, one, other) == one then
    return other
  end
  return one or other
end

--- The best layout so far. A solver goes on from it when it is given as the setting `start`.
---@return snug.Layout?
function Search:best_layout()
  return self.best and self.best.layout
end

--- The settings with which a solver goes on from the best layout so far. With `resumes`, that layout
--- stems from the user's start and may have had a long search already, so it deserves most of the work.
---@param settings? table the solver's others
---@return table
function Search:going_on(settings)
  return tables.merge(settings, { start = self:best_layout(), resumes = self:start_leads() })
end

--- Whether the best layout so far is the user's start, as it was mended.
---@return boolean
function Search:start_leads()
  return self.start ~= nil and self.best == self.start.outcome and self:best_layout() ~= nil
end

--- Whether the best layout meets the goal's bound.
---@return boolean
function Search:meets_bound()
  local best = self.best
  if not (best and best.layout) or best.missing > 0 then
    return false
  end
  return best.optimal or (self.bound ~= nil and is_as_good(self, best.objective, self.bound))
end

--- Whether no layout is better than the best: by the goal, or by the score once that ranks them.
---@return boolean
function Search:is_optimal()
  if not self.by_score then
    return self:meets_bound()
  elseif not self:best_layout() or self.best.missing > 0 then
    return false
  elseif self.objective:restates_goal() then
    return self:meets_bound()
  end
  self.objective:measure(self.best)
  return self.objective:is_least(self.best.cost) and (self:meets_bound() or not self.objective:follows_goal())
end

--- From now on the objective ranks layouts. What is proved of the goal stays, as its bound.
function Search:rank_by_score()
  if self.best and self.best.layout and self.best.missing == 0 then
    local layout, model = self.best.layout, self.model
    local holds_all = model.goal == "fill" and not model.endless and layout:size() == model.copies
    if self.best.optimal or holds_all then
      self.bound = self.best.objective
    end
  end
  self.by_score = true
  -- The start may have lost by the goal, and yet have the better score.
  local mended = self.start and self.start.outcome
  if mended and mended ~= self.best and mended.missing == 0 and self:improves(mended, self.best) then
    self.best = mended
  end
end

local function reason_to_stop(self)
  if self.stopped == "callback" or self.stopped == "interrupt" then
    return self.stopped
  elseif self.job and self.job.stopping then
    return "stop"
  elseif core.clock() >= (self.deadline or math.huge) then
    return "time"
  elseif self.effort and self.effort <= 0 then
    return "effort"
  end
  return nil
end

--- Whether the budget is spent or the caller wants an end. If so, the reason becomes the search's, since
--- the last stage only knows that its own share ran out.
---@return boolean
function Search:must_stop()
  local reason = reason_to_stop(self)
  self.stopped = reason or self.stopped
  return reason ~= nil
end

--- Whether the method may begin another stage.
---@return boolean
function Search:continues()
  return not (self:must_stop() or self:is_optimal())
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
  if outcome.missing ~= best.missing then
    return outcome.missing < best.missing
  elseif self.by_score then
    return not self.objective:ranks_before(best, outcome)
  end
  return outcome.optimal or not is_as_good(self, best.objective, outcome.objective)
end

--- An optimal layout may still be worse than the start by rounding, and then must not take its place.
local function is_proof_of_start(self, outcome)
  local best = self.best
  if not (outcome.optimal and self:start_leads()) or self.by_score or outcome.missing ~= best.missing then
    return false
  end
  return is_as_good(self, best.objective, outcome.objective)
end

--- Takes in what an outcome proves, and makes it the best if it is.
local function keep(self, outcome)
  if self.remainder then
    self.remainder:translate(outcome)
  end
  for item in pairs(outcome.misfits) do
    self.misfits[item] = true
  end
  if self:start_leads() and next(outcome.misfits) then
    -- This solver may prove more misfits than mending did, and the start is not the worse for lacking them.
    self.best.missing = core.count_copies(self.instance, self.best.layout, self.misfits)
  end
  self.has_own_outcome = self.has_own_outcome or outcome.method ~= "start"
  self.infeasible = self.infeasible or outcome.infeasible
  self.bound = tighter(self, self.bound, outcome.bound)
  if outcome.layout then
    local measured = measure.layout(self.whole.model, self.whole.instance, self:whole_layout(outcome.layout))
    if goals[self.model.goal].enclose then
      -- A solver may leave the size to be worked out, but one that starts from the layout needs it.
      outcome.layout:set_open_size(measured.bins[1].width, measured.bins[1].height)
    end
    outcome.objective = goals[self.model.goal].objective(measured)
    outcome.missing = core.count_copies(self.instance, outcome.layout, self.misfits)
  end
  if is_proof_of_start(self, outcome) then
    self.best.optimal = true
  elseif not self:best_layout() or (outcome.layout and self:improves(outcome, self.best)) then
    self.best = outcome
  end
  if outcome.fields and outcome.fields.model == "cells" then
    -- Cells may let in more than true shapes do, so what is proved of those does not hold here.
    self:forget_proofs()
  end
end

--- Takes a layout that no solver made, if it is the best so far.
---@param layout snug.Layout
---@param method string what to call it in the result
function Search:offer(layout, method)
  keep(self, { method = method, layout = layout, misfits = {}, optimal = false, infeasible = false })
end

--- Takes a layout in place of the mended start, if it is better by the goal, or else by the score.
---@param layout snug.Layout
function Search:offer_as_start(layout)
  local by_score = self.by_score
  self.by_score = self.best.missing == 0
  self:offer(layout, "start")
  self.by_score, self.start.outcome = by_score, self.best
end

--- A search of another problem, with the same seed and deadline. The caller closes its instance.
---@param problem snug.Problem
---@return snug.Search
function Search:subsearch(problem)
  local other = Search.new(problem, { seed = self.options.seed })
  other.deadline = self.deadline
  return other
end

--- The search as it would stand if the running solver ended with this layout.
---@param draft? snug.Outcome
---@return snug.Search
function Search:preview(draft)
  local preview = setmetatable(tables.merge(self, { misfits = tables.merge(self.misfits) }), Search)
  preview.stopped = nil
  if draft then
    keep(preview, tables.merge(draft, self.running))
  end
  if self.objective then
    preview:rank_by_score()
  end
  return preview
end

--- Whether a preview has a layout for `job:best`. A user's function may count on every required copy being
--- placed, so it is not shown the layouts on the way to that.
---@return boolean
function Search:is_worth_showing()
  return self:best_layout() ~= nil and not (self.objective and self.objective.evaluate and self.best.missing > 0)
end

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
      objective = cost and objective or better(self, objective_before, objective),
      score = (cost or cost_before) and scoring:score_of(cost or cost_before),
      score_sense = scoring and scoring.sense,
      bound = tighter(self, self.bound, bound),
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
  keep(self, outcome)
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
