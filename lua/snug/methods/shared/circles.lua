--- What the methods for circles on a grid share. See docs/methods/grid.md.

local check = require "snug.util.check"
local items = require "snug.problem.items"
local problem = require "snug.problem"
local refuses = require "snug.methods.shared.refuses"

local circles = {}

---@alias snug.ValueFunction fun(item: snug.Item, x: number, y: number, index: integer): number

---@class snug.GridOptions
---@field grid? [integer, integer]|{columns: integer, rows: integer} for "grid" and "mip": how many nodes there are
---@field value? "area"|"count"|snug.ValueFunction for "grid" and "mip", in place of the items' own values

local MOST_NODES_ALONG_A_SIDE = 1 << 23

local node_count = check.integer(1, MOST_NODES_ALONG_A_SIDE)

local function grid(value, place)
  if type(value) == "table" and value[1] ~= nil then
    local pair = check.list_of(node_count)(value, place)
    if #pair ~= 2 then
      check.expected(place, "{columns, rows}", value)
    end
    return { columns = pair[1], rows = pair[2] }
  end
  return check.record(value, place, { columns = node_count, rows = node_count }, { "columns", "rows" })
end

local value_name = check.one_of { "area", "count" }

---@type table<string, snug.Rule>
circles.RULES = {
  grid = grid,
  value = function(value, place)
    return type(value) == "function" and value or value_name(value, place)
  end,
}

--- Why a method for circles cannot solve a problem, if it cannot.
---@param model snug.Model
---@param goals string[]
---@return string?
function circles.refuses(model, goals)
  for index = 1, model.item_count do
    local shape = (model.columns.outline[index] or {}).shape or "rect"
    if shape ~= "circle" then
      return ('packs circles, but the shape of %s is "%s"'):format(problem.item_name(model, index), shape)
    end
  end
  return refuses.other_goals(model, goals)
end

local NAMED_VALUES = {
  area = function(item)
    return math.pi * item.radius ^ 2
  end,
  count = function()
    return 1
  end,
}

local function value_function(model, given)
  local value, known = NAMED_VALUES[given] or given, {}
  return function(index, x, y)
    known[index] = known[index] or items.get(model.columns, index)
    return check.finite(value(known[index], x, y, index), "options.value's result")
  end
end

--- What the solvers take.
---@param model snug.Model
---@param options table
---@return table
function circles.settings(model, options)
  if options.value and model.goal ~= "fill" then
    check.fail("options.value", 'needs the goal "fill"')
  elseif options.value and model.whole then
    check.fail("options.value", "does not go with fixed items; make them obstacles")
  end
  local nodes = options.grid or {}
  return {
    columns = nodes.columns,
    rows = nodes.rows,
    value = options.value and value_function(model, options.value),
    -- A job shows no drafts then, because they would be measured by the items' own values.
    no_drafts = options.value ~= nil,
  }
end

--- Runs a solver as the user's chosen method, so that the result carries the grid's bound.
---@param search snug.Search
---@param name string in `snug.core`
---@param settings table
---@param method string
function circles.run(search, name, settings, method)
  local outcome = search:run(name, settings, nil, method)
  if settings.value then
    search:forget_proofs()
  end
  function outcome.revise(result)
    if settings.value and result.objective then
      result.objective, result.bound, result.bound_scope = 0, nil, nil
      if result.status == "optimal" then
        result.status = "feasible"
      end
      result.stopped = search.stopped
      for _, placement in ipairs(result.placements) do
        placement.value = settings.value(placement.item, placement.x, placement.y)
        result.objective = result.objective + placement.value
      end
    end
    if outcome.grid_bound and result.status ~= "optimal" then
      result.bound, result.bound_scope = outcome.grid_bound, "grid"
    end
  end
end

return circles
