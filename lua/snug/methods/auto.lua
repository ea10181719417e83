--- `auto`: the best methods for the problem, each with its share of the budget.

local methods = require "snug.methods"
local rectangles = require "snug.rectangles"

local beam, grid, repair = methods.get("beam"), methods.get("grid"), methods.get("repair")

local MOST_TO_PROVE, PROOF_SHARE = 24, 0.5
local MOST_KINDS_ON_A_GRID = 32

local function is_open(search)
  return not search.best or search:is_open()
end

--- Carries on from the best layout so far. Without one, a problem beyond its limits is an error.
local function finish_smoothly(search)
  if not search.best then
    methods.get("smooth").solve(search, {})
  elseif search:is_open() then
    search:attempt("smooth", { earlier = search.best.layout })
  end
end

local function solve_rectangles(search)
  local model = search.model
  if rectangles.all_upright(model) then
    search:run("beam", { proof_share = model.copies <= MOST_TO_PROVE and PROOF_SHARE or 0 })
    return
  end
  search:run("beam", {}, model.goal == "fill" and 0.4 or 0.7)
  if model.goal ~= "fill" then
    finish_smoothly(search)
  elseif search:is_open() then
    repair.solve(search, {})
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
  if is_open(search) then
    finish_smoothly(search)
  end
end

local function solve_shapes(search)
  if rectangles.has_boxes(search.model) and search.model.goal ~= "sparse" then
    search:run("beam", { by_boxes = true }, search.model.goal == "bins" and 0.2 or 0.01)
  end
  finish_smoothly(search)
end

local function solve(search)
  local model = search.model
  if not beam.refuses(model) then
    solve_rectangles(search)
  elseif not grid.refuses(model) then
    solve_circles(search)
  elseif model.goal == "fill" then
    repair.solve(search, {})
  else
    solve_shapes(search)
  end
end

---@type snug.Method
return { options = {}, refuses = function() end, solve = solve }
