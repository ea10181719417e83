--- The form of a result's own fields, for results that were read from a file or edited.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local limits = require "snug.util.limits"
local tables = require "snug.util.tables"

local fields = {}

local position = check.integer(1, limits.copies)

local BIN_RULES = tables.merge(container.RULES, {
  container = position,
  width = check.non_negative,
  height = check.non_negative,
  radius = check.non_negative,
})

--- The same rule, but it checks each table only once.
local function once_a_table(rule)
  local checked = {}
  return function(value, place)
    if type(value) ~= "table" then
      return rule(value, place)
    end
    checked[value] = checked[value] or rule(value, place)
    return checked[value]
  end
end

--- Thousands of bins may share one long list of obstacles or points.
local function bins(list, list_place)
  local rules = tables.merge(BIN_RULES, {
    obstacles = once_a_table(BIN_RULES.obstacles),
    points = once_a_table(BIN_RULES.points),
  })
  return check.list_of(function(value, place)
    return check.record(value, place, rules)
  end)(list, list_place)
end

local UNPLACED_RULES = { item = position, id = check.label, count = position, reason = check.text }

local POINT_RULES = { x = check.coordinate, y = check.coordinate }

local NET_RULES = {
  items = check.list_of(position),
  points = check.list_of(function(value, place)
    return check.record(value, place, POINT_RULES, { "x", "y" })
  end),
  weight = check.non_negative,
}

--- A rule for a list of tables that have all these fields.
local function list_of_complete(rules)
  local required = check.names(rules)
  return check.list_of(function(value, place)
    return check.record(value, place, rules, required)
  end)
end

local finite = check.finite
local CUT_RULES =
  { bin = position, stage = check.integer(1, 1 << 30), x1 = finite, y1 = finite, x2 = finite, y2 = finite }
local OFFCUT_RULES = { bin = position, x = finite, y = finite, width = check.positive, height = check.positive }

--- A score has weights in it, and so may be larger than any other number.
local score = check.rule("a finite number", function(value)
  return type(value) == "number" and math.abs(value) < math.huge
end)

---@type table<string, snug.Rule>
fields.RULES = {
  status = check.one_of { "optimal", "feasible", "infeasible", "unknown" },
  objective = check.finite,
  bound = check.finite,
  bound_scope = check.one_of { "problem", "grid" },
  score = score,
  score_sense = check.one_of { "minimize", "maximize" },
  violation = score,
  nets = check.list_of(function(value, place)
    return check.record(value, place, NET_RULES, { "items", "points" })
  end),
  unplaced = check.list_of(function(value, place)
    return check.record(value, place, UNPLACED_RULES, { "item", "count" })
  end),
  width = check.non_negative,
  height = check.non_negative,
  radius = check.non_negative,
  bins = bins,
  cuts = list_of_complete(CUT_RULES),
  offcuts = list_of_complete(OFFCUT_RULES),
  density = check.non_negative,
  model = check.one_of { "exact", "cells" },
  resolution = check.positive,
  method = check.text,
  seed = check.integer(math.mininteger, math.maxinteger),
  generation = check.integer(1, math.maxinteger),
  seconds = check.non_negative,
  stopped = check.text,
}

local REQUIRED = { "status", "unplaced", "width", "height", "bins" }

--- A checked copy of the fields above. Whatever else the result holds is left out.
---@param result table
---@param unbuilt? table<string, true> fields to leave out too, since reading them would build them
---@return table
function fields.validate(result, unbuilt)
  local own = {}
  for key in pairs(fields.RULES) do
    if not (unbuilt and unbuilt[key]) then
      own[key] = result[key]
    end
  end
  return check.record(own, "", fields.RULES, REQUIRED)
end

return fields
