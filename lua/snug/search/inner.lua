--- Runs a search of its own as one stage of another, so that the outer one's budget, threads,
--- progress and stopping hold for it. The user never sees its layouts or its figures.

local tables = require "snug.util.tables"

local inner_search = {}

--- `on_progress` hears of the outer search this often meanwhile.
local PROGRESS_SECONDS = 0.1

local function progress_for(search)
  return search.options.on_progress
    and function()
      local seconds = search:seconds()
      if seconds < search.reported + PROGRESS_SECONDS then
        return true
      end
      search.reported = seconds
      return search.options.on_progress {
        seconds = seconds,
        objective = search.best and search.best.missing == 0 and search.best.objective or nil,
        score_sense = search.objective and search.objective.sense,
        bound = search.bound,
        method = search.objective and "anneal" or search.best.method,
      }
    end
end

---@param search snug.Search
---@param inner snug.Search from `search:subsearch`, `search:subsearch_of` or `search:preview`
---@param effort number the most that it may spend
---@param solve fun(inner: snug.Search)
function inner_search.run(search, inner, effort, solve)
  effort = math.min(effort, search.effort or effort)
  inner.effort = effort
  inner.options = tables.merge(inner.options, {
    threads = search.options.threads,
    on_interrupt = search.options.on_interrupt,
    on_progress = progress_for(search),
  })
  inner.job = search.job and setmetatable({ wants_draft = false }, { __index = search.job })
  solve(inner)
  search:charge(effort - (inner.effort or effort))
  if inner.stopped == "callback" or inner.stopped == "interrupt" then
    search.stopped = inner.stopped
  end
end

return inner_search
