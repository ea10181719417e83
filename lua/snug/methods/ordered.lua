--- `ordered`: raster placement one item at a time, after Serhat (2021). See docs/raster.md.

local check = require "snug.util.check"
local order = require "snug.methods.shared.order"
local raster = require "snug.methods.shared.raster"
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

---@type snug.Method
return {
  options = tables.merge(raster.RULES, {
    order = order.rule,
    reverse = check.boolean,
    placer = check.one_of { "scan", "ga" },
  }),

  refuses = raster.refuses,

  solve = function(search, options)
    search:drop_default_effort()
    raster.run(search, "ordered", options, {
      scan = uses_scan(options),
      order = order.resolve(options.order or "diagonal", search.model),
      reverse = options.reverse,
    })
  end,
}
