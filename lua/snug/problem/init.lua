--- Turns a problem into a model: a validated snapshot that shares nothing with the user's tables
--- but the items' `data`.
---
--- A rule for layouts, such as `gap`, passes through these places, and a new one goes the same way:
---
--- 1. The problem's field is checked by `problem.RULES` below, and `problem.validate` puts it in the
---    model. A field of an item belongs in items.lua instead, and one of a container in container.lua.
--- 2. src/binding/instance.c copies it from the model to the C instance, src/geom/instance.h.
--- 3. The verifier enforces it, before any solver learns it. Rules on where shapes lie are in
---    src/geom/verify.c. The rest, and all the messages, are in lua/snug/result/verify.lua.
--- 4. Each method either keeps the rule in its solver, or names it in its `refuses`, by a function in
---    lua/snug/methods/shared/refuses.lua. `auto` then leaves that method out.

local bulk = require "snug.problem.bulk"
local check = require "snug.util.check"
local container = require "snug.problem.container"
local guillotine = require "snug.problem.guillotine"
local items = require "snug.problem.items"
local rotation = require "snug.problem.rotation"
local tables = require "snug.util.tables"
local units = require "snug.problem.units"

local problem = {}

---@alias snug.Goal "strip"|"square"|"area"|"fill"|"bins"|"sparse"|"circle"

---@class snug.Problem
---@field goal snug.Goal
---@field container? snug.Container|snug.Container[]
---@field items snug.Item[]
---@field rotate? snug.Rotate
---@field gap? number
---@field margin? number
---@field align? number every rectangle's or mask's x and y are multiples of it
---@field guillotine? boolean|snug.Guillotine every cut runs from edge to edge of its piece
---@field nesting? boolean
---@field wall_clearance? boolean
---@field name? string
---@field unit? snug.Unit what the lengths are in; a saved SVG then has true size
---@field fractions? boolean a printed plan writes inches as fractions

---@class snug.Model
---@field goal snug.Goal
---@field name? string
---@field gap number
---@field margin number
---@field align? number absent too when no item is a rectangle or a mask
---@field guillotine? snug.Guillotine with `trim` filled in
---@field nesting boolean
---@field clusters_only boolean the walls do not count towards the clearance
---@field angles snug.Angles for items without their own
---@field containers snug.Container[]
---@field costs number[] of one bin of each container
---@field columns snug.Columns
---@field item_count integer
---@field copies integer the sum of the counts; "any" counts as its `min_count`
---@field endless? boolean some count is "any"
---@field cluster_count? integer
---@field fixed? snug.Placement[] of the fixed items, if there are any
---@field open_bins? integer[] the container of each bin that they open
---@field open_materials? string[] and its material
---@field mixed? snug.Model for a lot (lua/snug/search/lot.lua), the problem with all materials
---@field mixed_index? integer[] for a lot, each item's index there
---@field whole? snug.Model for a remainder (lua/snug/search/remainder.lua), the problem with its fixed items
---@field whole_index? integer[] for a remainder, each item's index there
---@field least_width? number for a remainder, how far the fixed items reach, with the margin
---@field least_height? number
---@field settings table the problem's own fields, all but `items`

problem.GOALS = { "strip", "square", "area", "fill", "bins", "sparse", "circle" }

---@type table<string, snug.Rule>
problem.RULES = {
  goal = check.one_of(problem.GOALS),
  container = check.table,
  items = check.rule("a list", function(value)
    return type(value) == "table"
  end),
  rotate = rotation.rule,
  gap = check.distance,
  margin = check.distance,
  align = check.length,
  guillotine = guillotine.rule,
  nesting = check.boolean,
  wall_clearance = check.boolean,
  name = check.text,
  unit = units.rule,
  fractions = check.boolean,
}

--- Whether any item is of a shape that `align` is about.
local function has_rectangle_or_mask(model)
  for index = 1, model.item_count do
    local outline = model.columns.outline[index]
    if not outline or outline.shape == "mask" then
      return true
    end
  end
  return false
end

--- Raises an error that names the place of the first fault.
---@param value any
---@return snug.Model
function problem.validate(value)
  local settings = check.record(check.table(value, "problem"), "", problem.RULES, { "goal", "items" })
  local used = {}
  bulk.add_containers(used, settings.container)
  local model = {
    goal = settings.goal,
    name = settings.name,
    gap = settings.gap or 0,
    margin = settings.margin or 0,
    nesting = settings.nesting or false,
    clusters_only = settings.wall_clearance == false,
    angles = rotation.angles(settings.rotate or false, {}),
    containers = container.read(settings.container, settings.goal),
    settings = settings,
  }
  model.costs = model.goal == "bins" and container.costs(model.containers) or {}
  items.read(settings.items, model, used)
  settings.items = nil
  if settings.align and (model.goal == "sparse" or model.goal == "circle") then
    check.fail("align", 'the goal "%s" does not take it, since its search moves items by any amount', model.goal)
  elseif settings.align and has_rectangle_or_mask(model) then
    model.align = settings.align
  end
  model.guillotine = guillotine.read(model, container.is_list(settings.container))
  if model.clusters_only and model.cluster_count == 1 then
    check.fail("wall_clearance", "false needs at least two clusters, or there is no clearance to measure")
  end
  -- The user's containers give way to the checked copies, in the form that the user chose.
  if container.is_list(settings.container) then
    settings.container = model.containers
  elseif settings.container then
    settings.container = model.containers[1]
  end
  return model
end

--- A fresh problem table, with every item in the long form.
---@param model snug.Model
---@return snug.Problem
function problem.from_model(model)
  local plain = tables.copy(model.settings)
  plain.items = {}
  for index = 1, model.item_count do
    plain.items[index] = items.get(model.columns, index)
  end
  return plain
end

--- How messages name an item.
---@param model snug.Model
---@param index integer
---@return string
function problem.item_name(model, index)
  local id = model.columns.id[index]
  local given_index = model.whole and model.whole_index[index] or index
  given_index = model.mixed and model.mixed_index[given_index] or given_index
  return ("items[%d]%s"):format(given_index, id == nil and "" or " " .. check.describe(id))
end

return problem
