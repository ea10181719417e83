--- The packer's rule, plainly: it tries every place at which a rectangle could rest. Lengths are whole.

local function is_free(problem, taken, x, y, width, height)
  local gap, margin = problem.gap, problem.margin
  if x + width > problem.container.width - margin or y + height > problem.container.height - margin then
    return false
  end
  for _, box in ipairs(taken) do
    local apart_in_x = x >= box.x + box.width + gap or box.x >= x + width + gap
    if not (apart_in_x or y >= box.y + box.height + gap or box.y >= y + height + gap) then
      return false
    end
  end
  return true
end

local function resting_places(problem, taken, position, length)
  local align, list, seen = problem.align or 1, {}, {}
  for index = 0, #taken do
    local edge = index > 0 and taken[index][position] + taken[index][length] + problem.gap or 0
    local place = -(-math.max(edge, problem.margin) // align) * align
    list[#list + 1], seen[place] = not seen[place] and place or nil, true
  end
  table.sort(list)
  return list
end

local function lowest(problem, taken, width, height, angle)
  local lefts = resting_places(problem, taken, "x", "width")
  for _, y in ipairs(resting_places(problem, taken, "y", "height")) do
    for _, x in ipairs(lefts) do
      if is_free(problem, taken, x, y, width, height) then
        return { x = x, y = y, width = width, height = height, angle = angle }
      end
    end
  end
  return nil
end

--- Where a rectangle goes among the boxes in `held` and the obstacles, or nil.
return function(problem, held, width, height)
  local taken = { table.unpack(problem.container.obstacles) }
  table.move(held, 1, #held, #taken + 1, taken)
  local flat = lowest(problem, taken, width, height, 0)
  local turned = problem.rotate and lowest(problem, taken, height, width, 90) or nil
  return turned and (not flat or turned.y + width < flat.y + height) and turned or flat
end
