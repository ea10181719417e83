--- The parts from which methods build their `refuses`. Each function stands for one thing that a problem
--- may ask. It returns nil if the problem does not ask it, and otherwise words that follow the method's
--- name in the error. A new rule for layouts gets a function here, which every method that cannot keep
--- the rule then calls.

local refuses = {}

--- For a method that solves only these goals.
---@param model snug.Model
---@param goals string[]
---@return string?
function refuses.other_goals(model, goals)
  for _, goal in ipairs(goals) do
    if goal == model.goal then
      return nil
    end
  end
  local noun = #goals > 1 and "goals" or "goal"
  return ('solves the %s "%s", not "%s"'):format(noun, table.concat(goals, '", "'), model.goal)
end

--- For a method that must place every item itself.
---@param model snug.Model
---@return string?
function refuses.fixed_items(model)
  if model.fixed or model.whole then
    return 'cannot pack around fixed items; the method "auto" can'
  end
end

--- For a method that needs its one container empty.
---@param model snug.Model
---@return string?
function refuses.obstacles(model)
  if #(model.containers[1].obstacles or {}) > 0 then
    return refuses.fixed_items(model) or "cannot pack around obstacles"
  end
  return refuses.fixed_items(model)
end

--- For a method that cannot put rectangles and masks at multiples of `align`.
---@param model snug.Model
---@return string?
function refuses.align(model)
  if model.align then
    return 'cannot keep `align`; "auto" can, as can "beam" for rectangles and "nest" for any shapes'
  end
end

--- For a method whose layouts a saw may not be able to cut.
---@param model snug.Model
---@return string?
function refuses.guillotine(model)
  if model.guillotine then
    return 'cannot keep `guillotine`; the methods "guillotine" and "auto" can'
  end
end

return refuses
