--- `snug.solve`: problem, model, instance, search, layout, verifier, result.

local Search = require "snug.search"
local check = require "snug.check"
local core = require "snug.core"
local methods = require "snug.methods"
local problems = require "snug.problem"
local results = require "snug.result"
local scene = require "snug.result.scene"
local validate_options = require("snug.options").validate
local verify = require "snug.result.verify"

local function describe_outcome(search, outcome, layout)
  local infeasible = false
  local measured = scene.new(search.model, search.instance, layout, outcome)
  local fields = scene.figures(measured)
  local unplaced, met = scene.leftovers(measured, function(item)
    if outcome.misfits[item] then
      infeasible = true
      return "it is too large for the container at every allowed angle"
    end
    return outcome.layout and ('the method "%s" found no place for it'):format(outcome.method)
      or "the search stopped before it had a layout"
  end)
  if met then
    fields.status = outcome.optimal and "optimal" or "feasible"
  else
    fields.status = infeasible and "infeasible" or "unknown"
  end
  fields.objective = outcome.layout and fields.objective
  fields.unplaced = unplaced
  fields.bound = outcome.optimal and fields.objective or outcome.bound
  fields.bound_scope = fields.bound and "problem"
  fields.stopped = fields.status == "optimal" and "optimal" or outcome.stopped
  fields.method, fields.seed = outcome.method, search.options.seed
  return fields
end

---@param problem snug.Problem
---@param options? snug.Options
---@return snug.Result
return function(problem, options)
  local started = core.clock()
  local settings = validate_options(options)
  local model = problems.validate(problem)
  local method = methods.get(settings.method)
  local refusal = method.refuses(model)
  if refusal then
    check.fail("options.method", '"%s" %s', settings.method, refusal)
  end

  local instance <close> = core.instance(model)
  local search = Search.new(model, instance, settings, started)
  local outcome = method.solve(search, settings)
  local layout = outcome.layout or core.layout {}
  local fields = describe_outcome(search, outcome, layout)
  local _, violation = check.try(verify, fields, model, instance, layout, 0)
  if violation then
    error(('a fault in snug: the method "%s" made an invalid layout: %s'):format(outcome.method, violation), 0)
  end
  local result = results.new(fields, { model = model, layout = layout })
  result.seconds = search:seconds()
  return result
end
