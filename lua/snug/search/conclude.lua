--- Makes the result of a search, and verifies it.

local check = require "snug.util.check"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local results = require "snug.result"
local scene = require "snug.result.scene"
local tables = require "snug.util.tables"
local verify = require "snug.result.verify"

--- A function that lists the copies left over. It may be called after the search has gone.
local function leftovers(search, layout)
  local model, misfits, best = search.model, search.misfits, search.best
  local usual = best.reason
    or best.layout and ('the method "%s" found no place for it'):format(best.method)
    or "the search stopped before it had a layout"
  local function reason_for(item)
    return misfits[item] and "it is too large for the container at every allowed angle" or usual
  end
  return function(instance)
    local own <close> = not instance and core.instance(model) or nil
    return scene.leftovers({ model = model, instance = instance or own, layout = layout }, reason_for)
  end
end

local function describe(search, layout)
  local best = search.best
  local measured = scene.new(search.model, search.instance, layout)
  local fields = tables.merge(scene.figures(measured), best.fields)
  local lacking, left = core.tally(search.instance, layout, {})
  if best.layout and lacking == 0 then
    local nothing_more = goals[search.model.goal].chooses and left == 0 and not search.model.endless
    fields.status = (search:is_optimal() or nothing_more) and "optimal" or "feasible"
  else
    fields.status = search.infeasible and "infeasible" or "unknown"
  end
  fields.objective = best.layout and fields.objective
  fields.bound = (fields.status == "optimal" or search:is_optimal()) and fields.objective or search.bound
  fields.bound_scope = fields.bound and "problem"
  fields.stopped = fields.status == "optimal" and "optimal" or search.stopped
  fields.method, fields.seed = best.method, search.options.seed
  return fields
end

---@param search snug.Search
---@return snug.Result
return function(search)
  local layout = search.best.layout or core.layout {}
  local fields = describe(search, layout)
  local _, violation = check.try(verify.layout, fields, search.model, search.instance, layout)
  if violation then
    error(('a fault in snug: the method "%s" made an invalid layout: %s'):format(fields.method, violation), 0)
  end
  local source = { model = search.model, layout = layout, leftovers = leftovers(search, layout) }
  fields.unplaced = search.model.item_count <= results.EAGER_LIMIT and source.leftovers(search.instance)
    or nil
  local result = results.new(fields, source)
  if search.best.revise then
    search.best.revise(result)
  end
  result.seconds = search:seconds()
  return result
end
