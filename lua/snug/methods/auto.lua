--- `auto`: the best methods for the problem, each with its share of the budget.

local methods = require "snug.methods"
local rectangles = require "snug.rectangles"

local beam, grid, repair = methods.get("beam"), methods.get("grid"), methods.get("repair")

local MOST_TO_PROVE, PROOF_SHARE = 24, 0.5
local MOST_KINDS_ON_A_GRID = 32

local function refuses(model)
  local reason = repair.refuses(model) and grid.refuses(model) and beam.refuses(model)
  return reason and 'has no method for this problem: "beam" ' .. reason
end

local function solve_rectangles(search)
  local model = search.model
  if repair.refuses(model) or rectangles.all_upright(model) then
    return search:run("beam", { proof_share = model.copies <= MOST_TO_PROVE and PROOF_SHARE or 0 })
  end
  search:run("beam", {}, 0.4)
  return search:is_open() and repair.solve(search, {})
end

local function solve_circles(search)
  local model = search.model
  if repair.refuses(model) or model.nesting then
    return search:run("grid", {})
  elseif model.item_count <= MOST_KINDS_ON_A_GRID then
    search:attempt("grid", {}, 0.6)
  end
  return (not search.best or search:is_open()) and repair.solve(search, {})
end

local function solve(search)
  if not beam.refuses(search.model) then
    solve_rectangles(search)
  elseif not grid.refuses(search.model) then
    solve_circles(search)
  else
    repair.solve(search, {})
  end
end

---@type snug.Method
return { options = {}, refuses = refuses, solve = solve }
