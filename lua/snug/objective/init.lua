--- The option `minimize` or `maximize`, tied to a problem. The solvers always minimise a cost, so that is
--- the score for `minimize` and the score negated for `maximize`. The C half is src/objective.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local limits = require "snug.util.limits"
local make_catalogue = require "snug.objective.catalogue"
local resolve = require "snug.objective.resolve"
local sum = require "snug.objective.sum"
local tables = require "snug.util.tables"

---@class snug.Objective
---@field sense "minimize"|"maximize"
---@field model snug.Model
---@field instance userdata
---@field remainder? snug.Remainder what the outcomes are layouts of, if the problem has fixed items
---@field catalogue snug.Catalogue
---@field terms table[] those that C computes, each with its weight in the cost
---@field evaluate? fun(layout: snug.View): number, number the cost and violation of all functions together
---@field has_tried_functions? boolean
---@field constant number what the score has beside them
local Objective = {}
Objective.__index = Objective

--- The options of a method that takes an objective.
---@type table<string, snug.Rule>
Objective.RULES = { minimize = sum.rule, maximize = sum.rule }

local SIGNS = { minimize = 1, maximize = -1 }

--- Objectives within this share of each other are equal, since a sum's rounding depends on its order.
local SAME_OBJECTIVE = 1e-12

--- A function's answers are cut off at this size, so that sums and differences of them stay numbers.
local LARGEST = limits.largest_number

local LEFT_OUT_ADVICE = "%s\nThe score function was given a layout that leaves out %d of the %d copies, since no place"
  .. " was found for them. For such a copy, layout:center and layout:get give nil. Make the function allow for that,"
  .. " or give the items more room."

--- The usual cause of an error in a function is a copy that is left out, which Lua's own message does not show.
local function with_advice(failure, layout)
  if type(failure) ~= "string" or failure == "not enough memory" then
    return failure
  end
  local left_out = 0
  for copy = 1, layout.count do
    left_out = left_out + (layout:get(copy) and 0 or 1)
  end
  return left_out > 0 and LEFT_OUT_ADVICE:format(failure, left_out, layout.count) or failure
end

--- It runs for every move of a search, so it makes no garbage.
local function join_functions(functions, weights, place)
  local type, protect, count = type, core.protect, #functions
  return function(layout)
    local cost, total_violation = 0, 0
    for index = 1, count do
      local finished, value, violation, interrupted = protect(functions[index], layout)
      if not finished then
        local failure, raise_again = value, violation
        raise_again(interrupted and failure or with_advice(failure, layout))
      end
      if type(value) ~= "number" or value ~= value then
        check.expected(place, "the function to return a number", value)
      end
      cost = cost + weights[index] * (value > LARGEST and LARGEST or value < -LARGEST and -LARGEST or value)
      if violation ~= nil then
        if type(violation) ~= "number" or violation ~= violation then
          check.expected(place, "a number or nil as the violation", violation)
        end
        total_violation = total_violation + (violation > LARGEST and LARGEST or violation > 0 and violation + 0.0 or 0)
      end
    end
    return cost, total_violation
  end
end

--- Raises an error if the options have a score that no method can pursue under the problem's rules. This comes
--- before a method's own refusal, which would name another method in vain.
---@param options snug.Options validated
---@param model snug.Model
function Objective.check_rules(options, model)
  local place = options.minimize and "options.minimize" or options.maximize and "options.maximize"
  if place and model.goal == "sparse" then
    check.fail(place, 'does not go with the goal "sparse", which has a score of its own, the clearance')
  elseif place and model.guillotine then
    local words = "a search for a score cannot keep `guillotine`, since it moves items freely; leave out one of the two"
    check.fail(place, words)
  end
end

local function check_copies(model, instance, place)
  local copies = model.copies
  if model.endless then
    copies = 0
    for index = 1, model.item_count do
      copies = copies + core.numbered_count(instance, index)
    end
  end
  if copies > limits.scored_copies then
    check.fail(place, "takes at most %d copies, but the problem may have %d", limits.scored_copies, copies)
  end
end

--- Raises an error if the options' objective does not suit the problem.
---@param options snug.Options validated
---@param model snug.Model
---@param instance userdata
---@param remainder? snug.Remainder
---@return snug.Objective? objective nil if the options have none
function Objective.new(options, model, instance, remainder)
  if options.minimize and options.maximize then
    check.fail("options.maximize", "cannot be given with `minimize`; subtract it, as in minimize = a - b")
  end
  local sense = options.minimize and "minimize" or options.maximize and "maximize"
  if not sense then
    return nil
  end
  Objective.check_rules(options, model)
  local place, catalogue = "options." .. sense, make_catalogue(model)
  check_copies(model, instance, place)
  local terms, functions, weights = {}, {}, {}
  for _, summand in ipairs(options[sense].summands) do
    local kind, weight = summand.kind, SIGNS[sense] * (summand.weight + 0.0)
    if kind == "custom" then
      functions[#functions + 1], weights[#weights + 1] = summand.evaluate, weight
    else
      local context = { model = model, instance = instance, catalogue = catalogue, place = place .. ": " .. kind }
      terms[#terms + 1] = tables.merge(resolve[kind](summand, context), { kind = kind, weight = weight })
    end
  end
  return setmetatable({
    sense = sense,
    model = model,
    instance = instance,
    remainder = remainder,
    catalogue = catalogue,
    terms = terms,
    evaluate = functions[1] and join_functions(functions, weights, place),
    constant = options[sense].constant,
  }, Objective)
end

--- The score that a cost stands for.
---@param cost number
---@return number
function Objective:score_of(cost)
  local score = SIGNS[self.sense] * cost + self.constant
  return math.abs(score) < 2 ^ 53 and math.tointeger(score) or score
end

--- Gives an outcome the `cost` and `violation` of its layout, worked out plainly, unless it has them.
---@param outcome snug.Outcome with a layout
function Objective:measure(outcome)
  if not outcome.cost then
    local layout = self.remainder and self.remainder:join(outcome.layout) or outcome.layout
    local measured = core.score(self.instance, budget.for_solver {}, { objective = self, layout = layout })
    outcome.cost, outcome.violation = measured.cost, measured.violation
  end
end

--- Calls the user's functions on the first layout that it is given, so that a faulty one fails early.
---@param outcome snug.Outcome with every required copy
function Objective:try_functions(outcome)
  if self.evaluate and not self.has_tried_functions and outcome.layout:size() > 0 then
    self.has_tried_functions = true
    self:measure(outcome)
  end
end

--- The places that the score wants the copies to keep, if it has a displacement.
---@return snug.Layout?
function Objective:earlier_places()
  for _, term in ipairs(self.terms) do
    if term.kind == "displacement" and term.weight > 0 then
      return term.places
    end
  end
  return nil
end

--- Whether the goal ranks layouts before the score does. If not, the score takes the open size's place.
---@return boolean
function Objective:follows_goal()
  return not goals[self.model.goal].enclose
end

--- Whether the goal ranks first, and two of its objectives differ only by rounding.
---@param one number
---@param other number
---@return boolean
function Objective:ties(one, other)
  return self:follows_goal() and math.abs(one - other) <= SAME_OBJECTIVE * math.min(math.abs(one), math.abs(other))
end

--- Whether one layout is better than another that leaves out as many required copies. The solvers' form
--- of this rule is in src/objective/rank.c.
---@param one snug.Outcome
---@param other snug.Outcome
---@return boolean
function Objective:ranks_before(one, other)
  local lead = (other.objective - one.objective) * (goals[self.model.goal].maximises and -1 or 1)
  if self:follows_goal() and not self:ties(one.objective, other.objective) then
    return lead > 0
  end
  self:measure(one)
  self:measure(other)
  if one.violation ~= other.violation then
    return one.violation < other.violation
  end
  return one.cost < other.cost
end

--- The terms that never shrink as the open size grows, and depend on nothing else, by goal.
local SIZE_TERMS = {
  strip = { width = true, height = true, area = true },
  square = { width = true, height = true, area = true },
  circle = { width = true, height = true, area = true },
  area = { area = true },
}

--- Whether the score only says what the goal says, so that the goal's best layout is the score's too.
---@return boolean
function Objective:restates_goal()
  local size_terms = SIZE_TERMS[self.model.goal] or {}
  for _, term in ipairs(self.terms) do
    if not size_terms[term.kind] or term.weight <= 0 then
      return false
    end
  end
  return not self.evaluate
end

--- Whether the score may gain from a small layout.
---@return boolean
function Objective:may_want_small_size()
  for _, term in ipairs(self.terms) do
    if SIZE_TERMS.square[term.kind] and term.weight > 0 then
      return true
    end
  end
  return self.evaluate ~= nil
end

--- Whether no layout can cost less than this. No term is ever negative, and nothing is known of a function.
---@param cost number
---@return boolean
function Objective:is_least(cost)
  for _, term in ipairs(self.terms) do
    if term.weight < 0 then
      return false
    end
  end
  return cost == 0 and not self.evaluate
end

--- The fields that the objective gives a result.
---@param outcome snug.Outcome with a layout
---@return table
function Objective:result_fields(outcome)
  self:measure(outcome)
  local nets = {}
  for _, term in ipairs(self.terms) do
    table.move(term.nets or {}, 1, #(term.nets or {}), #nets + 1, nets)
  end
  return {
    score = self:score_of(outcome.cost),
    score_sense = self.sense,
    violation = outcome.violation > 0 and outcome.violation or nil,
    nets = nets[1] and tables.copy(nets),
  }
end

return Objective
