--- `guillotine`: ruin and recreate over trees of cuts, for rectangles that a saw must cut from edge to edge. The
--- solver is src/rect/guillotine; src/rect/knapsack and src/orders go first where they suit. See
--- docs/methods/guillotine.md.

local core = require "snug.core"
local orders = require "snug.methods.auto.orders"
local patterns = require "snug.result.patterns"
local start = require "snug.search.start"
local tables = require "snug.util.tables"

--- The share of the budget that is kept back to look for a larger offcut and fewer cuts.
local TIDY_SHARE = 0.08

--- The share of the budget for joining blocks on a single sheet, which often ends early with a proof.
local KNAPSACK_SHARE = 0.6

--- The effort of the layout that is made before that.
local SHELVES_EFFORT = 1

--- The most effort that tidying takes, even when the search leaves more: so much a copy, and so much in all.
local TIDY_EFFORT_A_COPY, MOST_TIDY_EFFORT = 4, 400

--- Reasons to stop that come from the caller, and so end the whole search at once.
local BY_CALLER = { callback = true, interrupt = true, stop = true }

local function refuses(model)
  local rule = model.guillotine
  if not rule then
    return "needs a problem with the field `guillotine`"
  elseif model.fixed or model.whole then
    return "cannot cut round fixed items; make them obstacles if a cut may pass through them"
  elseif model.align and rule.stages then
    return "cannot keep `align` in a limited number of stages, since the room that it leaves needs further cuts"
  elseif rule.stages == 1 and not rule.trim and model.goal ~= "bins" and model.goal ~= "fill" then
    return "needs a container of a fixed size for one stage without a trim"
  end
end

--- Looks for the goal's best layout, going on from the best so far.
---@param search snug.Search
---@param share? number of the remaining budget
local function improve(search, share)
  search:run("guillotine", search:going_on(), share)
end

--- Keeps the best layout's cost, and looks for a larger offcut and then for fewer cuts.
---@param search snug.Search
local function tidy(search)
  local best, stopped = search.best, search.stopped
  if not search:best_layout() or best.missing > 0 or BY_CALLER[stopped] or (search.job and search.job.stopping) then
    return
  end
  local effort = math.min(MOST_TIDY_EFFORT, TIDY_EFFORT_A_COPY * best.layout:size(), search.effort or math.huge)
  if effort <= 0 or core.clock() >= (search.deadline or math.huge) then
    return
  end
  local settings = { start = best.layout, tidies = true, effort = effort }
  settings.keeps_repeats = search.model.goal == "bins" and patterns.repeat_often(best.layout)
  local outcome = search:run("guillotine", settings, 1, best.method)
  if outcome.layout and outcome.missing == 0 and outcome.objective == best.objective then
    search.best = tables.merge(best, { layout = outcome.layout })
  end
  if not (BY_CALLER[search.stopped] or search.stopped == "time") then
    search.stopped = stopped
  end
end

--- Shelves come first, since a search of blocks that is cut short may leave most of the sheet empty.
---@param search snug.Search
local function join_blocks(search)
  search:run("guillotine", search:going_on { effort = math.min(SHELVES_EFFORT, search.effort or math.huge) })
  if search:continues() then
    search:try_run("knapsack", {}, KNAPSACK_SHARE, "guillotine")
  end
end

local function solve(search)
  if search.model.goal == "fill" then
    join_blocks(search)
  end
  orders.pack_with_cuts(search)
  if not search:best_layout() or search:continues() then
    improve(search, 1 - TIDY_SHARE)
  end
  tidy(search)
end

---@type snug.Method
return {
  options = { start = start.rule },
  refuses = refuses,
  solve = solve,
}
