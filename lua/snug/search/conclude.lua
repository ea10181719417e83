--- Makes the result of a search, and verifies it.

local check = require "snug.util.check"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local measure = require "snug.result.measure"
local reasons = require "snug.search.reasons"
local results = require "snug.result"
local tables = require "snug.util.tables"
local verify = require "snug.result.verify"

--- A function that lists the unplaced copies. It may be called after the search's instance is closed,
--- and then makes one of its own.
local function unplaced_lister(search, layout)
  local model, reason_for = search.whole.model, search.reason_for or reasons.of_search(search)
  return function(instance)
    if instance then
      return measure.unplaced(model, instance, layout, reason_for)
    end
    local own <close> = core.instance(model)
    return measure.unplaced(model, own, layout, reason_for)
  end
end

local function status_of(search, layout)
  local model = search.whole.model
  local missing, unplaced = core.count_copies(search.whole.instance, layout, {})
  if not search.best.layout or missing > 0 then
    return search.infeasible and "infeasible" or "unknown"
  end
  local nothing_to_add = goals[model.goal].chooses_items and unplaced == 0 and not model.endless
  if search:is_optimal() or (nothing_to_add and not search.objective) then
    return "optimal"
  end
  return "feasible"
end

local function result_fields(search, layout)
  local best = search.best
  local measured = measure.layout(search.whole.model, search.whole.instance, layout)
  local fields = tables.merge(measure.figures(measured), best.fields)
  fields.status = status_of(search, layout)
  if not best.layout then
    fields.objective = nil
  end
  fields.bound = search.bound
  if search:meets_bound() or (fields.status == "optimal" and not search.objective) then
    fields.bound = fields.objective
  end
  if fields.bound then
    fields.bound_scope = "problem"
  end
  fields.stopped = fields.status == "optimal" and "optimal" or search.stopped
  fields.method, fields.seed = best.method, search.given_seed
  fields.generation = search.generation
  if search.objective and best.layout then
    return tables.merge(fields, search.objective:result_fields(best))
  end
  return fields
end

---@param search snug.Search
---@return snug.Result
return function(search)
  if search.objective then
    search:rank_by_score() -- The search may have been stopped before it turned to the score.
  end
  local layout = search:whole_layout(search.best.layout or core.layout {})
  local fields = result_fields(search, layout)
  local _, violation = check.try(verify.layout, fields, search.whole.model, search.whole.instance, layout)
  if violation then
    error(('a fault in snug: the method "%s" made an invalid layout: %s'):format(fields.method, violation), 0)
  end
  local source = { model = search.whole.model, layout = layout, list_unplaced = unplaced_lister(search, layout) }
  if search.whole.model.item_count <= results.EAGER_LIMIT then
    fields.unplaced = source.list_unplaced(search.whole.instance)
  end
  local result = results.new(fields, source)
  if search.best.revise then
    search.best.revise(result)
  end
  result.seconds = search:seconds()
  return result
end
