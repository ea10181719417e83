--- `skyline`: best-fit strip packing after Zhao et al. (2023). See docs/skyline.md.

local check = require "snug.check"
local order = require "snug.order"
local problem = require "snug.problem"
local rotation = require "snug.problem.rotation"

local function refuses(model)
  if model.goal ~= "strip" then
    return ('solves the goal "strip", not "%s"'):format(model.goal)
  elseif #(model.containers[1].obstacles or {}) > 0 then
    return "cannot pack around obstacles"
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

---@type snug.Method
return {
  options = { order = order.rule, reverse = check.boolean, improve = check.boolean },

  refuses = refuses,

  solve = function(search, options)
    search:run("skyline", {
      order = order.resolve(options.order or "perimeter", search.model),
      reverse = options.reverse,
      improve = options.improve ~= false,
    })
  end,
}
