--- What `auto` asks of a search, to tell which stages suit it.

local rectangles = require "snug.methods.shared.rectangles"

local traits = {}

local EFFORT_A_SECOND = 1000

--- The threads that `smooth` can keep busy.
local SMOOTH_SEARCHERS = 4

local RECTANGLE = { shape = "rect" }

local function is_circle(outline)
  return outline.shape == "circle"
end

local function is_curved(outline)
  return is_circle(outline) or outline.shape == "ellipse"
end

local function is_convex(outline)
  local points = outline.points
  if not points then
    return outline.shape ~= "mask"
  end
  local turns_left, turns_right = false, false
  for index, a in ipairs(points) do
    local b, c = points[index % #points + 1], points[(index + 1) % #points + 1]
    local turn = (b[1] - a[1] + 0.0) * (c[2] - b[2]) - (b[2] - a[2] + 0.0) * (c[1] - b[1])
    turns_left, turns_right = turns_left or turn > 0, turns_right or turn < 0
  end
  return not (turns_left and turns_right) and #(outline.holes or {}) == 0
end

local function all_items(model, test)
  for index = 1, model.item_count do
    if not test(model.columns.outline[index] or RECTANGLE) then
      return false
    end
  end
  return true
end

--- Whether every item is a circle.
---@param search snug.Search
---@return boolean
function traits.all_circles(search)
  return all_items(search.model, is_circle)
end

--- Whether every item is a circle or an ellipse.
---@param search snug.Search
---@return boolean
function traits.all_curved(search)
  return all_items(search.model, is_curved)
end

--- Whether every item is convex. A mask never counts, since it should stay on whole cells.
---@param search snug.Search
---@return boolean
function traits.all_convex(search)
  return all_items(search.model, is_convex)
end

--- Whether a problem of rectangles needs no angle but quarter turns, nor has an obstacle that does.
---@param search snug.Search
---@return boolean
function traits.all_upright(search)
  return rectangles.all_upright(search.model)
end

--- Whether the best layout so far holds every copy that the goal requires.
---@param search snug.Search
---@return boolean
function traits.has_complete_layout(search)
  return search:best_layout() ~= nil and search.best.missing == 0
end

--- About how many copies a layout holds.
---@param search snug.Search
---@return number
function traits.copies_placed(search)
  local layout, model = search:best_layout(), search.model
  if layout and model.goal == "fill" then
    return layout:size()
  end
  return model.copies
end

--- The budget as an effort, even if it was given as a time.
---@param search snug.Search
---@return number
function traits.effort(search)
  local options = search.options
  return search.effort or options.time * EFFORT_A_SECOND * math.min(options.threads or 1, SMOOTH_SEARCHERS)
end

--- The budget over the square of the number of copies, which is how the work of `smooth` grows.
---@param search snug.Search
---@return number
function traits.effort_a_pair(search)
  return traits.effort(search) / math.max(traits.copies_placed(search), 1) ^ 2
end

return traits
