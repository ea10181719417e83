--- Why copies are unplaced, in the words of a result's `unplaced`.

local core = require "snug.core"
local materials = require "snug.problem.materials"

local reasons = {}

--- What ended a search that might have gone on.
local CUT_SHORT_BY = {
  time = "the time ran out",
  effort = "the effort ran out",
  callback = "a callback stopped the search",
  interrupt = "the search was interrupted",
  stop = "the search was stopped",
}

--- A total value must pass the bound by this share of it, so that rounding alone never does.
local ROUNDING = 1e-9

local function value_of(columns, item)
  local outline = columns.outline[item]
  return columns.value[item]
    or outline and core.shape_frame(outline, 0).area
    or (columns.width[item] + 0.0) * columns.height[item]
end

--- Whether the goal is `fill`, and the items that fit singly are together worth more than any layout can be.
local function must_choose(search)
  local model, own_index = search.whole.model, search.remainder and search.remainder.own_index
  if model.goal ~= "fill" or not search.bound or search.options.value or search.best.missing > 0 then
    return false
  end
  local total = 0.0
  for item = 1, model.item_count do
    local own = not own_index and item or own_index[item]
    if not (own and search.misfits[own]) then
      local count = model.columns.count[item] or 1
      total = total + (count == "any" and 1.0 or count + 0.0) * value_of(model.columns, item)
      if total > search.bound * (1 + ROUNDING) then
        return true
      end
    end
  end
  return false
end

local function usual_reason(search, stopped, is_running)
  local best = search.best or {}
  local cut_short = not search:meets_bound() and CUT_SHORT_BY[stopped]
  if best.reason then
    return cut_short and ("%s (%s)"):format(best.reason, cut_short) or best.reason
  elseif search.infeasible and search.model.goal == "bins" and not next(search.misfits) then
    -- No longer search would place everything, so the budget is not to blame.
    return "the containers in stock cannot hold all the items"
  elseif is_running then
    return "the search has not placed it yet"
  elseif not best.layout then
    return (cut_short or "the search stopped") .. " before there was a layout"
  elseif cut_short and must_choose(search) then
    return "the container cannot hold all the items, and the best layout found leaves it out"
  elseif cut_short then
    return cut_short .. " before a place was found for it"
  end
  return ('the method "%s" found no place for it'):format(best.method)
end

--- The reason for each item of a search's whole problem.
---@param search snug.Search
---@param outer? snug.Search that it is part of
---@return fun(item: integer): string
function reasons.of_search(search, outer)
  outer = outer or search
  local stopped = outer:is_told_to_stop() and outer.stopped or search.stopped
  local misfits, usual = search.misfits, usual_reason(search, stopped, outer.job and not stopped)
  local own_index = search.remainder and search.remainder.own_index
  return function(item)
    item = own_index and own_index[item] or item
    return misfits[item] and "it is too large for the container at every allowed angle" or usual
  end
end

--- The reason for the items of a material that no container stocks.
---@param material string
---@return fun(item: integer): string
function reasons.no_container(material)
  local reason = "no container has " .. materials.describe(material)
  if material == materials.NONE then
    reason = "it has no material, but every container has one"
  end
  return function()
    return reason
  end
end

return reasons
