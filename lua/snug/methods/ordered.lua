--- `ordered`: raster placement one item at a time, after Serhat (2021). See docs/methods/raster.md.

local check = require "snug.util.check"
local core = require "snug.core"
local order = require "snug.methods.shared.order"
local raster = require "snug.methods.shared.raster"
local refuses = require "snug.methods.shared.refuses"
local tables = require "snug.util.tables"

local function uses_scan(options)
  local active = options.constraints or {}
  local needs_ga -- the name of an option that only the GA has
  if options.ga then
    needs_ga = "ga"
  elseif active.containment == false or active.overlap == false then
    needs_ga = "constraints"
  end
  if needs_ga and options.placer == "scan" then
    check.fail("options." .. needs_ga, 'has no meaning for the scan; it needs placer = "ga"')
  end
  return not needs_ga and options.placer ~= "ga"
end

--- Contact packs densest. The slight pull keeps a layout low even in a box that is far too high.
local CONTACT_THEN_LOW = { adjacent_ones = 1, lowest = 0.1 }

--- The options, with the defaults of the goals other than "fill".
local function for_other_goal(search, options)
  local goal = search.model.goal
  if options.model == "cells" then
    check.fail("options.model", '"cells" needs the goal "fill", not "%s"', goal)
  end
  local resolution = core.ordered_resolution(search.instance, type(options.metric) == "function")
  return tables.merge({ metric = CONTACT_THEN_LOW, order = "area", resolution = resolution }, options)
end

---@type snug.Method
return {
  options = tables.merge(raster.RULES, {
    order = order.rule,
    reverse = check.boolean,
    placer = check.one_of { "scan", "ga" },
  }),

  refuses = function(model)
    return refuses.guillotine(model)
      or refuses.other_goals(model, { "strip", "square", "area", "fill", "bins" })
      or refuses.align(model)
  end,

  solve = function(search, options)
    search:drop_default_effort()
    if search.model.goal ~= "fill" then
      options = for_other_goal(search, options)
    end
    raster.run(search, "ordered", options, {
      scan = uses_scan(options),
      order = order.resolve(options.order or "diagonal", search.model, search.given_items),
      reverse = options.reverse,
    })
  end,
}
