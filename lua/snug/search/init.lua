--- One call of `snug.solve`, as methods see it. A method runs one solver after another through
--- `Search:run`, which gives each its share of the budget, so that time, effort, seed, threads, progress
--- and stopping work the same for all. This file makes a search and holds its budget; runs.lua runs its
--- solvers, and best.lua keeps what they find.

local Objective = require "snug.objective"
local Remainder = require "snug.search.remainder"
local best_methods = require "snug.search.best"
local check = require "snug.util.check"
local core = require "snug.core"
local last_bin = require "snug.search.last_bin"
local materials = require "snug.problem.materials"
local methods = require "snug.methods"
local problems = require "snug.problem"
local results = require "snug.result"
local run_methods = require "snug.search.runs"
local start = require "snug.search.start"
local tables = require "snug.util.tables"
local validate_options = require("snug.search.options").validate

---@class snug.Search
---@field model snug.Model what is to be solved, which has no fixed items
---@field remainder? snug.Remainder if the problem has fixed items
---@field whole {model: snug.Model, instance: userdata} the problem with them
---@field given_items snug.Item[] the user's own list, only to recognise its tables in an option
---@field instance userdata
---@field options snug.Options
---@field given_seed integer the user's; with a start, `options.seed` is another
---@field start? snug.Start from the option `start`
---@field generation? integer of the result to be made, with that option
---@field reason_for? fun(item: integer): string why an item is left over, in place of reasons.lua's words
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
local Search = tables.merge(best_methods, run_methods)
Search.__index = Search

--- The budget when the user gives neither a time nor an effort.
local DEFAULT_EFFORT = 1000

--- Seconds kept back to verify the layout and to build the result's tables.
local SECONDS_A_COPY, SECONDS_A_CORNER, SECONDS_A_TABLE = 4e-7, 8e-7, 1.6e-6

--- Seconds a copy kept back to find the distinct sheets among bins, for the last-bin step and the result.
local SECONDS_TO_COMPARE = 6.5e-7

--- Seconds a copy kept back under `guillotine`: to verify it, and to list the cuts unless that is put off.
local SECONDS_TO_CHECK_CUTS, SECONDS_TO_LIST_CUTS = 8e-7, 4e-6

local SECONDS_AN_EFFORT = 0.001

local function finishing_time(model)
  local corners = 0
  for index, outline in pairs(model.columns.outline) do
    local count = math.tointeger(model.columns.count[index]) or 1
    corners = corners + count * #(outline.points or outline.rows or {})
  end
  local tables_built = model.copies <= results.EAGER_LIMIT and model.copies + model.item_count or 0
  local seconds_a_copy = SECONDS_A_COPY + (model.goal == "bins" and SECONDS_TO_COMPARE or 0)
  if model.guillotine then
    seconds_a_copy = seconds_a_copy + SECONDS_TO_CHECK_CUTS + (tables_built > 0 and SECONDS_TO_LIST_CUTS or 0)
  end
  return model.copies * seconds_a_copy + corners * SECONDS_A_CORNER + tables_built * SECONDS_A_TABLE
end

--- A search of a whole model, which has no budget yet and has read none of its options.
---@param model snug.Model
---@param options snug.Options validated
---@param given_items snug.Item[]
---@param remainder? snug.Remainder
---@return snug.Search search which the caller should close
function Search.bare(model, options, given_items, remainder)
  local instance = core.instance(remainder and remainder.model or model)
  return setmetatable({
    model = remainder and remainder.model or model,
    remainder = remainder,
    whole = { model = model, instance = remainder and remainder.instance or instance },
    given_seed = options.seed,
    given_items = given_items,
    instance = instance,
    options = options,
    reported = 0,
    misfits = {},
    infeasible = false,
  }, Search)
end

--- A search that lacks only its budget. Raises an error if the options do not suit the model.
---@param whole snug.Model
---@param options snug.Options validated
---@param given_items snug.Item[]
---@return snug.Search search which the caller should close
function Search.of_model(whole, options, given_items)
  materials.expect_one(whole, 'several materials need the goal "bins"')
  local remainder = whole.fixed and Remainder.new(whole)
  Objective.check_rules(options, whole)
  local refusal = methods.get(options.method).refuses(remainder and remainder.model or whole)
  if refusal then
    check.fail("options.method", '"%s" %s', options.method, refusal)
  end
  local self = Search.bare(whole, options, given_items, remainder)
  local earlier = self:read_start()
  self.start = earlier and start.new(earlier, whole, remainder)
  self.objective = Objective.new(options, whole, self.whole.instance, remainder)
  return self
end

--- Raises an error that names the first fault in the problem or the options.
---@param problem any
---@param given any options
---@param make? fun(model: snug.Model, options: snug.Options, items: table): snug.Search in place of `Search.of_model`
---@return snug.Search search which the caller should close
function Search.new(problem, given, make)
  local started = core.clock()
  local options = validate_options(given)
  local whole = problems.validate(problem)
  local self = (make or Search.of_model)(whole, options, problem.items)
  self.started, self.effort = started, options.effort
  if options.time then
    self.deadline = started + options.time - math.min(finishing_time(whole), options.time / 2)
  elseif not options.effort then
    self.effort = DEFAULT_EFFORT
  end
  return self
end

--- Matches the option `start`, if there is one, to the whole problem, and takes its generation and seed.
---@return snug.Earlier?
function Search:read_start()
  local earlier = start.read(self.options, self.whole.model, self.whole.instance)
  if earlier then
    self.generation, self.options.seed = earlier.generation, earlier.seed
  end
  return earlier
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

--- Whether the caller wants an end.
---@return boolean
function Search:is_told_to_stop()
  return self.stopped == "callback" or self.stopped == "interrupt" or (self.job ~= nil and self.job.stopping == true)
end

--- Makes a search that Ctrl-C has cut off ready for its result.
function Search:end_by_interrupt()
  self.stopped, self.best = "interrupt", self.best or { method = self.options.method }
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

--- A search of another problem, with the same seed and deadline. The caller closes its instance.
---@param problem snug.Problem
---@return snug.Search
function Search:subsearch(problem)
  local other = Search.new(problem, { seed = self.options.seed })
  other.deadline = self.deadline
  return other
end

--- The same for a model that needs no checking, and a method that takes it. The caller closes the search.
---@param model snug.Model
---@param method string
---@return snug.Search
function Search:subsearch_of(model, method)
  local other = Search.bare(model, validate_options { seed = self.options.seed, method = method }, {})
  other.started, other.deadline = core.clock(), self.deadline
  return other
end

--- The search as it would stand if the running solver ended with this layout.
---@param draft? snug.Outcome
---@return snug.Search
function Search:preview(draft)
  local preview = setmetatable(tables.merge(self, { misfits = tables.merge(self.misfits) }), Search)
  preview.stopped = nil
  if draft then
    preview:keep(tables.merge(draft, self.running))
  end
  if self.objective then
    preview:rank_by_score()
  end
  return preview
end

--- A value that changes whenever a preview without a draft would.
---@return any
function Search:newest_outcome()
  return self.best
end

--- Whether a preview has a layout for `job:best`. A user's function may count on every required copy being
--- placed, so it is not shown the layouts on the way to that.
---@return boolean
function Search:is_worth_showing()
  return self:best_layout() ~= nil and not (self.objective and self.objective.evaluate and self.best.missing > 0)
end

return Search
