--- `smooth`: continuous optimisation of convex shapes, after Romanova et al. (2019). See docs/smooth.md.

local check = require "snug.util.check"

---@type snug.Method
return {
  options = { starts = check.integer(1, 1000000000) },

  refuses = function() end,

  solve = function(search, options)
    if options.starts then
      search:drop_default_effort()
    end
    local outcome = search:run("smooth", { starts = options.starts })
    outcome.reason = not outcome.layout and "the search found no valid layout" or nil
  end,
}
