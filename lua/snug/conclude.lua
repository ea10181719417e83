--- Makes the result of a search, and verifies it.

local check = require "snug.check"
local core = require "snug.core"
local goals = require "snug.goals"
local results = require "snug.result"
local scene = require "snug.result.scene"
local tables = require "snug.tables"
local verify = require "snug.result.verify"

local function reason_for(search, item)
  local best = search.best
  if search.misfits[item] then
    return "it is too large for the container at every allowed angle"
  end
  return best.reason
    or best.layout and ('the method "%s" found no place for it'):format(best.method)
    or "the search stopped before it had a layout"
end

local function describe(search, layout)
  local best = search.best
  local measured = scene.new(search.model, search.instance, layout, best)
  local fields = tables.merge(scene.figures(measured), best.fields)
  fields.unplaced = scene.leftovers(measured, function(item)
    return reason_for(search, item)
  end)
  if best.layout and scene.shortfall(measured, {}) == 0 then
    local nothing_more = goals[search.model.goal].chooses
      and #fields.unplaced == 0
      and not search.model.endless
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
  local _, violation = check.try(verify, fields, search.model, search.instance, layout, 0)
  if violation then
    error(('a fault in snug: the method "%s" made an invalid layout: %s'):format(fields.method, violation), 0)
  end
  local result = results.new(fields, { model = search.model, layout = layout })
  if search.best.revise then
    search.best.revise(result)
  end
  result.seconds = search:seconds()
  return result
end
