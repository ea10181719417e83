--- The step after a method has packed bins: it empties the last bin as far as it can, and pushes what
--- stays there to one edge. The solver is src/offcut. See docs/methods/last-bin.md.

local circles = require "snug.methods.shared.circles"
local core = require "snug.core"
local patterns = require "snug.result.patterns"
local renest = require "snug.search.renest"
local tables = require "snug.util.tables"

local last_bin = {}

--- The methods that end with this step. The others promise a layout made by their own rule alone.
local FINISHED = { auto = true, beam = true, nest = true, smooth = true, grid = true }

--- The share of the budget that is kept back from the method: as a rule, and when renest.lua needs some too.
local SHARE, RENESTING_SHARE = 0.05, 0.1

--- The most effort for emptying and pushing, even when the method leaves more: so much, and so much a copy.
local MOST_EFFORT, MOST_EFFORT_A_COPY = 200, 0.005

--- With more copies than this, repeated sheets are kept without a try at saving a bin.
local MOST_COPIES_TO_TRY_TWICE = 100000

local SECONDS_AN_EFFORT = 0.001

local function run_solver(search, effort, share, keeps_repeats)
  local best, stopped = search.best, search.stopped
  local settings = { start = best.layout, effort = share * effort, keeps_repeats = keeps_repeats }
  if search.options.method == "grid" then
    settings = tables.merge(circles.settings(search.model, search.options), settings, { on_grid = true })
  end
  local outcome = search:run("offcut", settings, share, best.method)
  -- The layout is no worse, so all that the method said of its own still holds.
  search.best = tables.merge(best, { layout = outcome.layout, objective = outcome.objective })
  if not (search:is_told_to_stop() or search.stopped == "time") then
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
  if search.best.objective == best.objective and not search:is_told_to_stop() then
    search.best, search.stopped = best, stopped
    run_solver(search, effort / 2, 1, true)
  end
end

local function empty_and_push(search, effort)
  if repeats_sheets(search) then
    finish_repeated(search, effort)
  else
    run_solver(search, effort, 1)
  end
end

--- Runs the method without this share of the budget, or without the effort `most` if that is less.
local function solve_keeping_back(search, solve, share, most)
  local deadline, kept = search.deadline, search.effort and math.min(most, share * search.effort)
  if deadline then
    search.deadline = deadline - math.min(most * SECONDS_AN_EFFORT, share * math.max(0, deadline - core.clock()))
  end
  search.effort = kept and search.effort - kept
  solve(search, search.options)
  search.deadline = deadline
  -- What the method overspent does not come out of this step's share.
  search.effort = search.effort and math.max(0, search.effort) + kept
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
  local renests = renest.suits(search)
  local most = MOST_EFFORT + MOST_EFFORT_A_COPY * search.model.copies
  if renests then
    solve_keeping_back(search, solve, RENESTING_SHARE, 2 * most)
  else
    solve_keeping_back(search, solve, SHARE, most)
  end
  if not search:best_layout() or search.best.missing > 0 or search:is_told_to_stop() then
    return
  end
  search:with_share(renests and SHARE / RENESTING_SHARE or 1, function()
    empty_and_push(search, math.min(most, search.effort or most))
  end)
  if renests and not search:is_told_to_stop() then
    renest.run(search)
  end
end

return last_bin
