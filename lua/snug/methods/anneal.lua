--- `anneal`: the goal's best layout first, and then simulated annealing on the score that `minimize` or
--- `maximize` gives. See docs/methods/scores.md.

local Objective = require "snug.objective"
local check = require "snug.util.check"
local in_discs = require "snug.methods.shared.discs"
local inner_search = require "snug.search.inner"
local make_room = require "snug.methods.shared.make_room"
local methods = require "snug.methods"
local refuses = require "snug.methods.shared.refuses"
local renumber = require "snug.methods.shared.renumber"
local start = require "snug.search.start"
local tables = require "snug.util.tables"

--- The share of the budget for the goal: where it ranks before the score; where the score may gain from a
--- small layout; and where any complete layout will do. The goal's search hands back what it does not need.
local GOAL_FIRST_SHARE, SMALL_SIZE_SHARE, ANY_LAYOUT_SHARE = 0.5, 0.2, 0.05

--- If the goal's share leaves required copies out, it gets this share of the rest.
local SECOND_TRY_SHARE = 0.6

--- The shares for making room in a start whose copies should stay: before the goal's search, which keeps its
--- own share of the whole, and of what is left after it.
local QUICK_ROOM_SHARE, THOROUGH_ROOM_SHARE = 0.15, 0.85

--- If the goal's search has placed more than so many further copies, making room will not catch up with it.
local MOST_TO_CATCH_UP = 16

--- The effort of the layout on which a function is first tried.
local TRIAL_EFFORT = 1

local function goal_share(objective)
  if objective:follows_goal() then
    return GOAL_FIRST_SHARE
  end
  return objective:may_want_small_size() and SMALL_SIZE_SHARE or ANY_LAYOUT_SHARE
end

local function lacks_copies(search)
  return not search:best_layout() or search.best.missing > 0
end

--- The goal's first solver may take its whole share, so a function is first shown a quick layout of boxes.
local function try_functions(search)
  if search.objective.evaluate and not search.objective.has_tried_functions and not search:must_stop() then
    inner_search.run(search, search:preview(), TRIAL_EFFORT, methods.get("nest").pack_boxes)
  end
end

--- The mended start, if the score wants its copies to stay and the goal may want them to move.
local function start_to_keep(search)
  local objective = search.objective
  return objective:follows_goal() and objective:earlier_places() and search:start_leads() and search:best_layout()
end

--- Returns whether there is a layout that annealing might improve.
local function solve_goal(search, mended)
  local objective, pursue_goal = search.objective, methods.get("auto").pursue_goal
  if objective:restates_goal() then
    pursue_goal(search)
    return false
  end
  local share = goal_share(objective)
  try_functions(search)
  if mended then
    search:with_share(QUICK_ROOM_SHARE, function()
      make_room.quickly(search, mended)
    end)
    share = share / (1 - QUICK_ROOM_SHARE)
  end
  -- A start that holds every copy is such a layout already.
  if share ~= ANY_LAYOUT_SHARE or lacks_copies(search) then
    search:with_share(share, pursue_goal)
  end
  if lacks_copies(search) and not search.infeasible and search:continues() then
    search:with_share(SECOND_TRY_SHARE, pursue_goal)
  end
  return search:best_layout() ~= nil and search:best_layout():size() > 0
end

--- Numbers the best layout's bins and copies as they were before, if that improves its score.
local function match_earlier_places(search)
  if search.objective:earlier_places() and not lacks_copies(search) and not search:is_optimal() then
    local best, layout = search.best, renumber(search, search:best_layout())
    local renumbered = tables.merge(best, { layout = layout })
    renumbered.cost = nil
    if search.objective:ranks_before(renumbered, best) then
      search.best = renumbered
    end
  end
end

--- Returns the solver's refusal, if the problem is beyond it. The goal's layout then stands.
---@param search snug.Search with an objective
---@return string?
local function solve_with_score(search)
  local mended = start_to_keep(search)
  local may_improve = solve_goal(search, mended)
  search:rank_by_score()
  match_earlier_places(search)
  if mended and search:continues() and search:best_layout():size() <= mended:size() + MOST_TO_CATCH_UP then
    search:with_share(THOROUGH_ROOM_SHARE, function()
      make_room.thoroughly(search, mended)
    end)
  end
  if may_improve and search:continues() then
    local outcome = search.model.goal == "circle" and in_discs(search)
      or search:try_run("anneal", { start = search:best_layout(), objective = search.objective })
    if outcome.refusal then
      search.stopped = "finished"
    end
    return outcome.refusal
  end
end

---@type snug.Method
return {
  options = tables.merge(Objective.RULES, { start = start.rule }),

  refuses = function(model)
    return refuses.guillotine(model)
      or refuses.other_goals(model, { "strip", "square", "area", "fill", "bins", "circle" })
  end,

  solve = function(search)
    if not search.objective then
      check.fail("options.method", '"anneal" needs a score to improve; give `minimize` or `maximize`')
    end
    local refusal = solve_with_score(search)
    if refusal then
      check.fail("options.method", '"anneal" %s', refusal)
    end
  end,

  -- This is for `auto`.
  solve_with_score = solve_with_score,
}
