--- `auto`: the best methods for the problem, each with its share of the budget.

local methods = require "snug.methods"
local rectangles = require "snug.rectangles"

local beam, repair = methods.get("beam"), methods.get("repair")

local MOST_TO_PROVE, PROOF_SHARE = 24, 0.5

local function refuses(model)
  local reason = repair.refuses(model) and beam.refuses(model)
  return reason and 'has no method for this problem: "beam" ' .. reason
end

local function solve(search)
  local model = search.model
  if beam.refuses(model) then
    repair.solve(search, {})
  elseif repair.refuses(model) or rectangles.all_upright(model) then
    search:run("beam", { proof_share = model.copies <= MOST_TO_PROVE and PROOF_SHARE or 0 })
  else
    search:run("beam", {}, 0.4)
    if search:is_open() then
      repair.solve(search, {})
    end
  end
end

---@type snug.Method
return { options = {}, refuses = refuses, solve = solve }
