--- `auto`: the best methods for the problem, each with its share of the budget. It refuses nothing, so
--- `solve` below must lead every problem to solvers that keep all of its rules.

local clusters = require "snug.methods.shared.clusters"
local methods = require "snug.methods"
local rectangles = require "snug.methods.shared.rectangles"

local beam, grid, nest = methods.get("beam"), methods.get("grid"), methods.get("nest")
local repair, smooth = methods.get("repair"), methods.get("smooth")

--- With at most so many rectangles, this share of the budget goes to proving a layout optimal.
local MOST_TO_PROVE, PROOF_SHARE = 24, 0.5

--- With more items than this, circles skip the grid.
local MOST_ITEMS_ON_A_GRID = 32

--- The share of the remaining budget for a solver that only makes a start for `nest` or `smooth`.
local START_SHARE = 0.4

--- The same for `repair` before `nest`.
local REPAIR_SHARE = 0.3

local function has_complete_layout(search)
  return search:best_layout() and search.best.missing == 0
end

--- Until some solver has given an outcome, the next one runs even if the budget is spent.
local function continues(search)
  return not search.best or search:continues()
end

local function all_curved(model)
  for index = 1, model.item_count do
    local shape = (model.columns.outline[index] or {}).shape
    if shape ~= "circle" and shape ~= "ellipse" then
      return false
    end
  end
  return true
end

local function finish_with_nest(search)
  if search.model.goal == "fill" then
    if not search.best then
      -- Boxes come first, because drawing intricate shapes may take all the time there is.
      nest.pack_boxes(search)
    end
    if continues(search) then
      repair.run_on_first_grid(search, REPAIR_SHARE)
    end
  elseif not has_complete_layout(search) and continues(search) then
    nest.make_first_layouts(search, {})
  end
  if continues(search) then
    nest.improve(search)
  end
end

--- `smooth` may find nothing, or be past its limits, so a first layout is made before it.
local function finish_with_smooth(search)
  if not has_complete_layout(search) and continues(search) then
    nest.make_first_layouts(search, { boxes_suffice = rectangles.has_boxes(search.model) })
  end
  if continues(search) then
    search:try_run("smooth", { start = search:best_layout() })
  end
end

local function solve_rectangles(search)
  local model = search.model
  if rectangles.all_upright(model) then
    search:run("beam", { proof_share = model.copies <= MOST_TO_PROVE and PROOF_SHARE or 0 })
  else
    search:run("beam", {}, START_SHARE)
    finish_with_nest(search)
  end
end

local function solve_circles(search)
  local model = search.model
  if model.nesting then
    search:try_run("grid", {})
  elseif model.item_count <= MOST_ITEMS_ON_A_GRID then
    search:try_run("grid", {}, START_SHARE)
  end
  if not search.best and model.goal == "fill" then
    repair.run_on_first_grid(search, START_SHARE)
  end
  finish_with_smooth(search)
end

local function solve_clusters(search)
  clusters.place_in_cells(search)
  if not search.best then
    smooth.solve(search, {})
  elseif search:continues() and search:try_run("smooth", {}).refusal then
    search.stopped = "finished"
  end
end

local function solve(search)
  local model = search.model
  if model.goal == "sparse" then
    solve_clusters(search)
  elseif not beam.refuses(model) then
    solve_rectangles(search)
  elseif not grid.refuses(model) then
    solve_circles(search)
  elseif all_curved(model) and not model.nesting and model.goal ~= "fill" and model.goal ~= "bins" then
    finish_with_smooth(search)
  else
    finish_with_nest(search)
  end
  if not search.best then
    -- Every solver was past its limits, and this call raises the error that says so.
    nest.solve(search, {})
  end
end

---@type snug.Method
return { options = {}, refuses = function() end, solve = solve }
