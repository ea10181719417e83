--- What the rectangle methods ask of a problem.

local problem = require "snug.problem"
local refuses = require "snug.methods.shared.refuses"
local rotation = require "snug.problem.rotation"

local rectangles = {}

--- Whether every container is a box.
---@param model snug.Model
---@return boolean
function rectangles.has_boxes(model)
  for _, container in ipairs(model.containers) do
    if container.radius or container.points or model.goal == "circle" then
      return false
    end
  end
  return true
end

--- Why a method for upright rectangles in boxes cannot solve a problem, if it cannot.
---@param model snug.Model
---@param goals string[] those that the method solves
---@return string?
function rectangles.refuses(model, goals)
  local wrong_goal = refuses.other_goals(model, goals)
  if wrong_goal then
    return wrong_goal
  end
  if not rectangles.has_boxes(model) then
    return "needs containers with a width and a height"
  end
  local outlines, own_angles, usable = model.columns.outline, model.columns.angles, {}
  for index = 1, model.item_count do
    local outline, angles = outlines[index], own_angles[index] or model.angles
    if outline then
      local name = problem.item_name(model, index)
      return ('packs rectangles, but the shape of %s is "%s"'):format(name, outline.shape)
    elseif not usable[angles] then
      usable[angles] = rotation.has_quarter_turn(angles)
      if not usable[angles] then
        return ("needs a quarter turn, but %s allows none"):format(problem.item_name(model, index))
      end
    end
  end
end

--- Whether quarter turns and obstacles' bounding boxes lose nothing of a problem of rectangles.
---@param model snug.Model
---@return boolean
function rectangles.all_upright(model)
  for _, container in ipairs(model.containers) do
    for _, obstacle in ipairs(container.obstacles or {}) do
      if obstacle.shape ~= "rect" or (obstacle.angle or 0) % 90 ~= 0 then
        return false
      end
    end
  end
  local own_angles, upright = model.columns.angles, {}
  for index = 1, model.item_count do
    local angles = own_angles[index] or model.angles
    upright[angles] = upright[angles] or not rotation.has_oblique(angles)
    if not upright[angles] then
      return false
    end
  end
  return true
end

return rectangles
