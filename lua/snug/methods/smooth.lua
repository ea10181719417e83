--- `smooth`: continuous optimisation of convex shapes, after Romanova et al. (2019). See docs/methods/smooth.md.

local check = require "snug.util.check"
local refuses = require "snug.methods.shared.refuses"
local start = require "snug.search.start"

local MOST_STARTS = 1000000000

local function explain(outcome)
  if not outcome.layout then
    outcome.reason = "the search found no valid layout"
  end
  return outcome
end

--- For "sparse" a start that needs mending is mended by the solver, which takes even overlapping copies.
local function going_on(search, settings)
  settings = search:going_on(settings)
  if search.model.goal == "sparse" and search.start then
    local is_whole = search:best_layout() and search.best.missing == 0 and search.best.method ~= "beam"
    settings.start, settings.resumes = is_whole and settings.start or search.start.matched, true
  end
  return settings
end

--- Goes on from the best layout so far.
---@param search snug.Search
---@param share number of the remaining budget
---@param seed integer
---@return snug.Outcome
local function improve(search, share, seed)
  return explain(search:try_run("smooth", going_on(search, { seed = seed }), share))
end

---@type snug.Method
return {
  options = { starts = check.integer(1, MOST_STARTS), start = start.rule },

  refuses = function(model)
    return refuses.guillotine(model) or refuses.align(model)
  end,

  solve = function(search, options)
    if options.starts then
      search:drop_default_effort()
    end
    explain(search:run("smooth", going_on(search, { starts = options.starts })))
  end,

  -- This step is for `auto`.
  improve = improve,
}
