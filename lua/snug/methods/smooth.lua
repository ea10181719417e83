--- `smooth`: continuous optimisation of convex shapes, after Romanova et al. (2019). See docs/smooth.md.

local check = require "snug.util.check"

local MOST_STARTS = 1000000000

local function explain(outcome)
  if not outcome.layout then
    outcome.reason = "the search found no valid layout"
  end
  return outcome
end

--- Goes on from the best layout so far.
---@param search snug.Search
---@param share number of the remaining budget
---@param seed integer
---@return snug.Outcome
local function improve(search, share, seed)
  return explain(search:try_run("smooth", { start = search:best_layout(), seed = seed }, share))
end

---@type snug.Method
return {
  options = { starts = check.integer(1, MOST_STARTS) },

  refuses = function() end,

  solve = function(search, options)
    if options.starts then
      search:drop_default_effort()
    end
    explain(search:run("smooth", { starts = options.starts }))
  end,

  -- This step is for `auto`.
  improve = improve,
}
