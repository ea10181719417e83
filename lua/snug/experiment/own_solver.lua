--- Runs a setting's own `solve` function. Only what the verifier confirms of its result is kept.

local check = require "snug.util.check"
local Objective = require "snug.objective"
local circles = require "snug.methods.shared.circles"
local core = require "snug.core"
local fields = require "snug.result.fields"
local measure = require "snug.result.measure"
local placements = require "snug.result.placements"
local problems = require "snug.problem"
local results = require "snug.result"
local search_options = require "snug.search.options"
local snapshot = require "snug.experiment.snapshot"
local tables = require "snug.util.tables"

local own_solver = {}

local PLACE = "solve()"

--- Nothing can check a claim that a layout is the best, or that there is none.
local CONFIRMED_STATUS = { optimal = "feasible", feasible = "feasible", infeasible = "unknown", unknown = "unknown" }

local function long_form(problem)
  return problems.from_model(problems.validate(problem))
end

local function equal(one, other)
  if type(one) ~= "table" or type(other) ~= "table" then
    return one == other
  end
  for key in pairs(tables.merge(one, other)) do
    if not equal(one[key], other[key]) then
      return false
    end
  end
  return true
end

--- The first field in which two problems in the long form differ. Names and `data` bear on no layout.
local function first_difference(ours, theirs)
  for _, key in ipairs(check.names(tables.merge(ours, theirs))) do
    if key ~= "items" and key ~= "name" and not equal(ours[key], theirs[key]) then
      return key
    end
  end
  if #ours.items ~= #theirs.items then
    return "items"
  end
  local without_data = { data = false }
  for index, item in ipairs(ours.items) do
    if not equal(tables.merge(item, without_data), tables.merge(theirs.items[index], without_data)) then
      return ("items[%d]"):format(index)
    end
  end
end

--- The verifier takes the values that placements state on trust, so they are worked out again here.
local function check_values(result, options)
  if options.value == nil then
    check.fail("placements", "state values of their own, but the setting has no `value`")
  end
  local value_of = circles.settings(problems.validate(result.problem), options).value
  check.each(result.placements, "placements", function(placement)
    local value = value_of(placement.item, placement.x, placement.y)
    if placement.value ~= value then
      check.expected("value", check.describe(value), placement.value)
    end
  end)
end

--- A result of our own making, with the checkable claims of the one returned.
local function confirmed(returned, problem, options)
  local claims = fields.validate(returned)
  claims.problem, claims.placements = long_form(problem), returned.placements
  local difference = first_difference(claims.problem, long_form(returned.problem))
  if difference then
    check.fail("problem." .. difference, "differs from the experiment's instance")
  end
  claims.status, claims.bound, claims.bound_scope = CONFIRMED_STATUS[claims.status], nil, nil
  claims.stopped = claims.stopped ~= "optimal" and claims.stopped or nil
  claims.score, claims.score_sense, claims.violation, claims.nets = nil, nil, nil, nil
  local result = results.new(claims)
  local valid, violation = result:verify()
  if not valid then
    return nil, violation
  elseif result.model == "cells" and options.model ~= "cells" then
    check.fail("model", '"cells" lets shapes overlap, so the setting must have model = "cells"')
  elseif placements.stated_value(result.placements) then
    check_values(result, options)
  end
  if result.status == "feasible" then
    check.finite(result.objective, "objective")
  end
  return result
end

local function add_score(result, options)
  local model, containers = problems.validate(result.problem), {}
  local instance <close> = core.instance(model)
  for index, bin in ipairs(measure.as_claimed(model, instance, core.layout {}, result).bins) do
    containers[index] = bin.container
  end
  local scoring = search_options.validate { minimize = options.minimize, maximize = options.maximize }
  local outcome = { layout = core.layout(result.placements, containers) }
  for key, value in pairs(Objective.new(scoring, model, instance):result_fields(outcome)) do
    result[key] = value
  end
end

--- Raises a failed check unless `solve` returns a valid result of this very problem.
---@param solve fun(problem: snug.Problem, options: table): snug.Result
---@param problem snug.Problem
---@param options table
---@return snug.Result
function own_solver.run(solve, problem, options)
  local own_problem, own_options = snapshot.problem(problem), snapshot.options(options)
  local started = core.clock()
  local returned, reason = solve(own_problem, own_options)
  local seconds = core.clock() - started
  if returned == nil and type(reason) == "string" then
    check.fail(PLACE, "%s", reason)
  elseif not results.is(returned) then
    check.expected(PLACE, "a result, as from snug.solve, decoder:result or snug.import", returned)
  end
  local result, fault = check.try(confirmed, returned, problem, options)
  if not result then
    check.fail(PLACE, "its result is not valid: %s", fault)
  end
  result.seconds = seconds
  if result.status == "feasible" and (options.minimize or options.maximize) then
    add_score(result, options)
  end
  return result
end

return own_solver
