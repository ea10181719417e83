--- The verifier: checks that a layout keeps every rule of its problem, and that a result's claims about
--- it are true. Every result of a search passes through `check_all`, whichever method made it, so a new
--- rule for layouts is enforced here first. Where shapes lie is checked by its other half, src/geom/verify.c.

local check = require "snug.util.check"
local check_cells = require "snug.result.cells"
local core = require "snug.core"
local fields = require "snug.result.fields"
local goals = require "snug.problem.goals"
local measure = require "snug.result.measure"
local number = require "snug.util.number"
local problem = require "snug.problem"
local stock = require "snug.result.stock"
local tables = require "snug.util.tables"

local short = number.short

--- How far a stated figure may be from the recomputed one, as a share of it.
local AGREEMENT = 1e-9

--- How far rounding may take an open side past its cap, as a share of it.
local ROUNDING = 1e-15

--- The significant digits with which a message gives an overlap.
local OVERLAP_DIGITS = 6

--- A huge result builds these when they are first read. Until then it makes no claim by them.
local CUT_FIELDS = { cuts = true, offcuts = true }

--- A layout from elsewhere is offered as a solution, whatever status its import gave it.
local function claims_goal_met(claims)
  return claims.status == "optimal" or claims.status == "feasible" or claims.method == "import"
end

local function placement_name(measured, index)
  if measured.fixed_alone then
    return "the fixed " .. problem.item_name(measured.model, (measured.layout:get(index)))
  end
  return ("placements[%d] (%s)"):format(index, problem.item_name(measured.model, (measured.layout:get(index))))
end

local function too_near(measured, distance, other)
  if distance < 0 then
    return ("overlaps %s by %s"):format(other, short(-distance, OVERLAP_DIGITS))
  end
  return ("is %s from %s, but the gap is %s"):format(short(distance), other, short(measured.model.gap))
end

--- Such as "2 stages and a trimming cut".
local function stage_limit(rule)
  local first = rule.first_cut and (", of which the first is %s,"):format(rule.first_cut) or ""
  local trim = rule.trim and "and a trimming cut" or "without trimming"
  return ("%d stage%s%s %s"):format(rule.stages, rule.stages == 1 and "" or "s", first, trim)
end

--- The words for each kind of violation that src/binding/verify.c names.
local MESSAGES = {
  angle = function(measured, violation)
    local _, _, _, angle = measured.layout:get(violation.placement)
    return ("the item may not turn to the angle %s"):format(short(angle))
  end,
  align = function(measured, violation)
    local _, x, y = measured.layout:get(violation.placement)
    return ("lies at (%s, %s), but align is %s"):format(short(x), short(y), short(measured.model.align))
  end,
  wall = function(measured, violation)
    local distance = violation.distance
    if distance < 0 then
      return ("reaches outside the container by %s"):format(short(-distance, OVERLAP_DIGITS))
    end
    return ("is %s from the wall, but the margin is %s"):format(short(distance), short(measured.model.margin))
  end,
  item = function(measured, violation)
    return too_near(measured, violation.distance, placement_name(measured, violation.other))
  end,
  guillotine = function(_, violation)
    return ("is one of %d copies that no guillotine cut parts"):format(violation.other)
  end,
  stages = function(measured)
    return "is not freed by guillotine cuts in " .. stage_limit(measured.model.guillotine)
  end,
  obstacle = function(measured, violation)
    return too_near(measured, violation.distance, ("obstacles[%d]"):format(violation.other))
  end,
}

local function check_geometry(measured, tolerance)
  local violation = core.verify(measured.instance, measured.layout, measured.bins, tolerance)
  if violation then
    check.fail(placement_name(measured, violation.placement), "%s", MESSAGES[violation.rule](measured, violation))
  end
end

--- The words for each fault of a cut that src/binding/cuts.c names, if they are always the same.
local CUT_MESSAGES = {
  slants = "is neither horizontal nor vertical",
  edges = "does not run from edge to edge of a piece that the cuts before it leave",
  stage = "has a stage that does not follow from its direction and the cuts before it",
  trim = "is beyond the last stage, but parts two copies rather than a copy from waste",
}

local function check_cuts(measured, claims, tolerance)
  local rule = measured.model.guillotine
  if not rule then
    check.fail("cuts", "needs a problem with `guillotine`")
  end
  for index, cut in ipairs(claims.cuts) do
    if cut.bin > #measured.bins then
      check.expected(("cuts[%d].bin"):format(index), ("at most %d"):format(#measured.bins), cut.bin)
    end
  end
  local fault = core.replay_cuts(measured.instance, measured.layout, measured.bins, tolerance, claims.cuts)
  if not fault then
    return
  end
  local place = ("cuts[%d]"):format(fault.cut)
  if fault.rule == "unfreed" then
    check.fail(placement_name(measured, fault.placement), "is not freed by the result's cuts")
  elseif fault.rule == "crosses" then
    check.fail(place, "crosses %s", placement_name(measured, fault.placement))
  elseif fault.rule == "limit" then
    check.fail(place, "goes beyond %s", stage_limit(rule))
  end
  check.fail(place, CUT_MESSAGES[fault.rule])
end

--- Every fixed item is placed exactly where it was put, and every bin that they open is as it should be.
local function check_fixed(measured)
  local model, layout, placed = measured.model, measured.layout, {}
  for index = 1, layout:size() do
    local item, x, y, _, bin = layout:get(index)
    local place = model.columns.fixed[item]
    if place and (x ~= place.x or y ~= place.y or bin ~= (place.bin or 1)) then
      local words = "is fixed at (%s, %s) in bin %d, but lies at (%s, %s) in bin %d"
      local exact, name = number.exact, placement_name(measured, index)
      check.fail(name, words, exact(place.x), exact(place.y), place.bin or 1, exact(x), exact(y), bin)
    elseif place then
      placed[item] = true
    end
  end
  for _, placement in ipairs(model.fixed) do
    if not placed[placement.item] then
      check.fail(problem.item_name(model, placement.item), "is fixed, but not placed")
    end
  end
  for bin, container in ipairs(model.open_bins or {}) do
    local actual = measured.bins[bin].container
    if actual ~= container then
      check.fail(("bins[%d]"):format(bin), "is container %d, but the fixed items make it %d", actual, container)
    end
  end
end

local function check_counts(measured, claims)
  local model, listed = measured.model, {}
  check.each(claims.unplaced, "unplaced", function(entry)
    check.integer(1, model.item_count)(entry.item, "item")
    listed[entry.item] = (listed[entry.item] or 0) + entry.count
  end)
  local complete = claims_goal_met(claims)
  local items, placed_counts = core.miscounts(measured.instance, measured.layout)
  for index, item in ipairs(items) do
    local count, placed = model.columns.count[item] or 1, placed_counts[index]
    local needed = count
    if goals[model.goal].chooses_items then
      needed = model.columns.min_count[item] or 0
    end
    if count ~= "any" and placed + (listed[item] or 0) ~= count then
      local tally = "has a count of %d, but %d placed and %d listed as unplaced"
      check.fail(problem.item_name(model, item), tally, count, placed, listed[item] or 0)
    elseif complete and placed < needed then
      local tally = 'needs %d placed but has %d, yet the status is "%s"'
      check.fail(problem.item_name(model, item), tally, needed, placed, claims.status)
    end
    listed[item] = nil
  end
  for _, entry in ipairs(claims.unplaced) do
    if listed[entry.item] then
      check.fail(problem.item_name(model, entry.item), "is fully placed, yet listed as unplaced")
    end
  end
end

local EQUAL_SIDES = { square = "a square", circle = "the size of a circle" }

local function check_containers(measured)
  stock.check_counts(measured)
  local bin, enclose = measured.bins[1], goals[measured.model.goal].enclose
  if not enclose then
    return
  end
  local width, height = enclose(measured.model.containers[1], bin.width, bin.height)
  if width ~= bin.width or height ~= bin.height then
    local wanted = bin.width ~= bin.height and EQUAL_SIDES[measured.model.goal] or "made of powers of two"
    check.fail("width", "%s by %s is not %s", short(bin.width), short(bin.height), wanted)
  end
  for _, side in ipairs { "width", "height" } do
    local most = bin["max_" .. side]
    if most and bin[side] > most * (1 + ROUNDING) then
      check.fail(side, "is %s, but max_%s is %s", short(bin[side]), side, short(most))
    end
  end
end

local function check_figures(measured, claims, tolerance)
  local traits, figures = goals[measured.model.goal], measure.figures(measured)
  local objective, bound = claims.objective, claims.bound
  local slack = AGREEMENT * math.abs(figures.objective)
  if measured.model.goal == "sparse" then
    slack = math.max(tolerance, AGREEMENT) * math.max(figures.width, figures.height)
    if figures.objective < -slack then
      check.fail("placements", "two clusters' hulls overlap by %s", short(-figures.objective, OVERLAP_DIGITS))
    end
  end
  if (claims.radius == nil) ~= (figures.radius == nil) then
    check.fail("radius", claims.radius and 'needs the goal "circle"' or "is missing")
  end
  for _, side in ipairs { "width", "height", figures.radius and "radius" } do
    if math.abs(claims[side] - figures[side]) > AGREEMENT * figures[side] then
      check.fail(side, "is %s, but the container's is %s", short(claims[side]), short(figures[side]))
    end
  end
  if objective and math.abs(objective - figures.objective) > slack then
    local actual = short(figures.objective)
    check.fail("objective", "is %s, but the layout's %s is %s", short(objective), traits.noun, actual)
  end
  if claims.density and math.abs(claims.density - figures.density) > AGREEMENT * figures.density then
    check.fail("density", "is %s, but the layout's is %s", short(claims.density), short(figures.density))
  end
  if claims_goal_met(claims) and objective and bound and claims.bound_scope ~= "grid" then
    local beaten_by = traits.maximises and objective - bound or bound - objective
    if beaten_by > slack then
      check.fail("bound", "is %s, but the layout beats it with %s", short(bound), short(objective))
    end
  end
end

local function check_no_surplus(measured)
  local _, _, surplus = core.count_copies(measured.instance, measured.layout, {})
  if surplus > 0 then
    check.fail("placements", "%d copies are beyond their items' counts", surplus)
  end
end

--- `check_copies` is `check_counts` or `check_no_surplus`.
local function check_all(result, model, instance, layout, tolerance, value, check_copies)
  local claims = fields.validate(result, rawget(result, "cuts") == nil and CUT_FIELDS or nil)
  if model.goal ~= "bins" and #claims.bins ~= 1 then
    check.fail("bins", 'has %d entries, but the goal "%s" has one container', #claims.bins, model.goal)
  end
  local measured = measure.as_claimed(model, instance, layout, claims)
  measured.totals.value = value or measured.totals.value
  if claims.model == "cells" and model.goal ~= "fill" then
    check.fail("model", '"cells" needs the goal "fill", not "%s"', model.goal)
  elseif claims.model == "cells" then
    check_cells(measured, check.positive(claims.resolution, "resolution"), function(index)
      return placement_name(measured, index)
    end)
  end
  stock.check_materials(measured, claims.bins, function(index)
    return placement_name(measured, index)
  end)
  if model.fixed then
    check_fixed(measured)
  end
  -- On cells true shapes may overlap slightly. An endless tolerance switches off every rule that uses it.
  check_geometry(measured, claims.model == "cells" and math.huge or tolerance)
  if claims.cuts then
    check_cuts(measured, claims, tolerance)
  end
  check_copies(measured, claims)
  check_containers(measured)
  check_figures(measured, claims, tolerance)
end

local verify = {}

--- Raises a failed check at the first violation.
---@param result table
---@param model snug.Model
---@param instance userdata
---@param layout snug.Layout
---@param tolerance number 0 for the strictest check
---@param value? number the placements' own, in place of their items'
function verify.result(result, model, instance, layout, tolerance, value)
  check_all(result, model, instance, layout, tolerance, value, check_counts)
end

--- The same for a solver's fields, whose `unplaced` is yet to be worked out from the layout.
---@param result table
---@param model snug.Model
---@param instance userdata
---@param layout snug.Layout
function verify.layout(result, model, instance, layout)
  check_all(tables.merge(result, { unplaced = {} }), model, instance, layout, 0, nil, check_no_surplus)
end

--- Raises a failed check, which names the items, if the fixed items alone break a rule.
---@param measured snug.MeasuredLayout of the fixed copies
function verify.fixed_alone(measured)
  measured = tables.merge(measured, { fixed_alone = true })
  check_geometry(measured, 0)
  local bin = measured.bins[1]
  for _, side in ipairs { "width", "height" } do
    local most = bin["max_" .. side]
    for index, placement in ipairs(most and bin[side] > most * (1 + ROUNDING) and measured.model.fixed or {}) do
      local needed = measure.layout(measured.model, measured.instance, core.layout { placement }).bins[1][side]
      if needed > most * (1 + ROUNDING) then
        local words = "needs a %s of %s, but the container's max_%s is %s"
        check.fail(placement_name(measured, index), words, side, short(needed), side, short(most))
      end
    end
  end
end

return verify
