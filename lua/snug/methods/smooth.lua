--- `smooth`: continuous optimisation of convex shapes, after Romanova et al. (2019). See docs/smooth.md.

local check = require "snug.util.check"

local MOST_STARTS = 1000000000

---@type snug.Method
return {
  options = { starts = check.integer(1, MOST_STARTS) },

  refuses = function() end,

  solve = function(search, options)
    if options.starts then
      search:drop_default_effort()
    end
    local outcome = search:run("smooth", { starts = options.starts })
    if not outcome.layout then
      outcome.reason = "the search found no valid layout"
    end
  end,
}
