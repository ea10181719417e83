--- The step after a method has packed bins: it empties the last bin as far as it can, and pushes what
--- stays there to one edge. The solver is src/offcut. See docs/methods/last-bin.md.

local circles = require "snug.methods.shared.circles"
local core = require "snug.core"
local patterns = require "snug.result.patterns"
local tables = require "snug.util.tables"

local last_bin = {}

--- The methods that end with this step. The others promise a layout made by their own rule alone.
local FINISHED = { auto = true, beam = true, nest = true, smooth = true, grid = true }

--- The share of the budget that is kept back from the method.
local SHARE = 0.05

--- The most effort that the step takes, even when the method leaves more: so much, and so much a copy.
local MOST_EFFORT, MOST_EFFORT_A_COPY = 200, 0.005

--- With more copies than this, repeated sheets are kept without a try at saving a bin.
local MOST_COPIES_TO_TRY_TWICE = 100000

local SECONDS_AN_EFFORT = 0.001

--- Reasons to stop that come from the caller, and so end the whole search at once.
local BY_CALLER = { callback = true, interrupt = true, stop = true }

local function run_solver(search, effort, share, keeps_repeats)
  local best, stopped = search.best, search.stopped
  local settings = { start = best.layout, effort = share * effort, keeps_repeats = keeps_repeats }
  if search.options.method == "grid" then
    settings = tables.merge(circles.settings(search.model, search.options), settings, { on_grid = true })
  end
  local outcome = search:run("offcut", settings, share, best.method)
  -- The layout is no worse, so all that the method said of its own still holds.
  search.best = tables.merge(best, { layout = outcome.layout, objective = outcome.objective })
  if not (BY_CALLER[search.stopped] or search.stopped == "time") then
    search.stopped = stopped
  end
end

local function repeats_sheets(search)
  return search.options.method == "auto" and patterns.repeat_often(search:best_layout())
end

--- Copies that move into repeated sheets make each a sheet of its own, which only a lower cost is worth.
local function finish_repeated(search, effort)
  local best, stopped = search.best, search.stopped
  if search.model.copies > MOST_COPIES_TO_TRY_TWICE then
    return run_solver(search, effort, 1, true)
  end
  run_solver(search, effort, 0.5)
  if search.best.objective == best.objective and not BY_CALLER[search.stopped] then
    search.best, search.stopped = best, stopped
    run_solver(search, effort / 2, 1, true)
  end
end

--- Runs the method on most of the budget, and then this step, if the goal and the method call for it.
---@param search snug.Search
---@param solve fun(search: snug.Search, options: table) the method's
function last_bin.solve_and_finish(search, solve)
  -- With an objective, the score says where the copies in the last bin should lie. Moving them one by one
  -- would break guillotine cuts.
  local keeps_places = search.objective or search.model.guillotine
  if search.model.goal ~= "bins" or not FINISHED[search.options.method] or keeps_places then
    return solve(search, search.options)
  end
  local most = MOST_EFFORT + MOST_EFFORT_A_COPY * search.model.copies
  local deadline, kept = search.deadline, search.effort and math.min(most, SHARE * search.effort)
  if deadline then
    search.deadline = deadline - math.min(most * SECONDS_AN_EFFORT, SHARE * math.max(0, deadline - core.clock()))
  end
  search.effort = kept and search.effort - kept
  solve(search, search.options)
  search.deadline = deadline
  -- What the method overspent does not come out of this step's share.
  search.effort = search.effort and math.max(0, search.effort) + kept
  local told_to_stop = BY_CALLER[search.stopped] or (search.job and search.job.stopping)
  if search:best_layout() and search.best.missing == 0 and not told_to_stop then
    local effort = math.min(most, search.effort or most)
    if repeats_sheets(search) then
      finish_repeated(search, effort)
    else
      run_solver(search, effort, 1)
    end
  end
end

return last_bin
