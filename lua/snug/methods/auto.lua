--- `auto`: the best methods for the problem, each with its share of the budget.

local clusters = require "snug.methods.shared.clusters"
local methods = require "snug.methods"
local rectangles = require "snug.methods.shared.rectangles"

local beam, grid, nest = methods.get("beam"), methods.get("grid"), methods.get("nest")
local repair, smooth = methods.get("repair"), methods.get("smooth")

local MOST_TO_PROVE, PROOF_SHARE = 24, 0.5
local MOST_KINDS_ON_A_GRID = 32

local function has_whole_layout(search)
  return search.best and search.best.layout and search.best.shortfall == 0
end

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

local function finish_by_nesting(search)
  if search.model.goal == "fill" then
    if not search.best then
      nest.pack_boxes(search) -- drawing intricate shapes may take all the time there is
    end
    if continues(search) then
      repair.solve(search, {}, 0.3)
    end
  elseif not has_whole_layout(search) and continues(search) then
    nest.open(search)
  end
  if continues(search) then
    nest.improve(search)
  end
end

--- `smooth` may find nothing, or be past its limits, so a first layout is made before it.
local function finish_smoothly(search)
  if not has_whole_layout(search) and continues(search) then
    nest.open(search, nil, rectangles.has_boxes(search.model))
  end
  if continues(search) then
    search:attempt("smooth", { start = search:best_layout() })
  end
end

local function solve_rectangles(search)
  local model = search.model
  if rectangles.all_upright(model) then
    search:run("beam", { proof_share = model.copies <= MOST_TO_PROVE and PROOF_SHARE or 0 })
  else
    search:run("beam", {}, 0.4)
    finish_by_nesting(search)
  end
end

local function solve_circles(search)
  local model = search.model
  if model.nesting then
    search:attempt("grid", {})
  elseif model.item_count <= MOST_KINDS_ON_A_GRID then
    search:attempt("grid", {}, 0.4)
  end
  if not search.best and model.goal == "fill" then
    repair.solve(search, {}, 0.4)
  end
  finish_smoothly(search)
end

local function solve_clusters(search)
  clusters.place_in_cells(search)
  if not search.best then
    smooth.solve(search, {})
  elseif search:continues() and search:attempt("smooth", {}).refusal then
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
    finish_smoothly(search)
  else
    finish_by_nesting(search)
  end
  if not search.best then
    nest.solve(search, {}) -- every method was past its limits, and this one says so
  end
end

---@type snug.Method
return { options = {}, refuses = function() end, solve = solve }
