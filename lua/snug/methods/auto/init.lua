--- `auto`: a portfolio of the other methods' solvers. It makes first layouts, and then lets rival solvers
--- take turns to improve the best. stages.lua lists both, and turns.lua shares the budget among the rivals.
--- See docs/methods.md.

local anneal = require "snug.methods.anneal"
local methods = require "snug.methods"
local stages = require "snug.methods.auto.stages"
local turns = require "snug.methods.auto.turns"

---@param stage snug.Stage
---@param search snug.Search
local function applies(stage, search)
  return not methods.get(stage.method).refuses(search.model) and (not stage.suits or stage.suits(search))
end

--- Returns whether the rivals should follow.
local function make_first_layouts(search)
  for _, stage in ipairs(stages.FIRST_LAYOUTS) do
    -- Until some solver has given an outcome, the next one runs even if the budget is spent.
    if search.best and not search:continues() then
      return false
    elseif applies(stage, search) then
      stage.run(search, stage.share or 1, search.options.seed)
      if stage.is_last then
        return false
      end
    end
  end
  return true
end

local function choose_rivals(search)
  local chosen, has_joined = {}, {}
  for _, stage in ipairs(stages.RIVALS) do
    if not has_joined[stage.run] and applies(stage, search) then
      chosen[#chosen + 1], has_joined[stage.run] = stage, true
    end
  end
  return chosen
end

--- The methods that take the most problems, of which the first to take this one is the last resort.
local GENERAL_METHODS = { "nest", "smooth" }

local function last_resort(model)
  for _, name in ipairs(GENERAL_METHODS) do
    if not methods.get(name).refuses(model) then
      return methods.get(name)
    end
  end
end

local function pursue_goal(search)
  if make_first_layouts(search) then
    turns.share(search, choose_rivals(search))
  end
  if not search.best then
    -- Every solver was past its limits, and this call raises the error that says so.
    last_resort(search.model).solve(search, {})
  end
end

local function solve(search)
  if search.objective then
    anneal.solve_with_score(search)
  else
    pursue_goal(search)
  end
end

---@type snug.Method
return {
  options = anneal.options,
  refuses = function(model)
    return model.guillotine and methods.get("guillotine").refuses(model)
  end,
  solve = solve,

  -- This is for `anneal`, which starts from the goal's best layout.
  pursue_goal = pursue_goal,
}
