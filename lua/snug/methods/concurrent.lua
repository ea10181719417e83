--- `concurrent`: one GA places all the items at once, after Serhat (2021). See docs/methods/raster.md.

local check = require "snug.util.check"
local ga_settings = require "snug.methods.shared.ga_settings"
local problem = require "snug.problem"
local raster = require "snug.methods.shared.raster"
local tables = require "snug.util.tables"

local MOST_RESTARTS = 1000000000

--- Two genes say where a copy lies, and one how it is turned.
local GENES_PER_COPY = 3

local function refuses(model)
  for index = 1, model.item_count do
    if model.columns.count[index] == "any" then
      return ('places every copy, but the count of %s is "any"'):format(problem.item_name(model, index))
    end
  end
  return raster.refuses(model)
end

---@type snug.Method
return {
  options = tables.merge(raster.RULES, { restarts = check.integer(0, MOST_RESTARTS) }),

  refuses = refuses,

  solve = function(search, options)
    ga_settings.check_size(options.ga or {}, GENES_PER_COPY * search.model.copies, "options.ga")
    if options.restarts then
      search:drop_default_effort()
    end
    local outcome =
      raster.run(search, "concurrent", options, { restarts = options.restarts or MOST_RESTARTS })
    if not outcome.layout then
      outcome.reason = "the GA ended without a valid layout: items overlap or leave the container"
    end
  end,
}
