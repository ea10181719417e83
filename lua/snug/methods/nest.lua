--- `nest`: overlap minimisation with guided local search, for any shapes. See docs/nest.md.

local check = require "snug.util.check"
local problem = require "snug.problem"
local rectangles = require "snug.methods.shared.rectangles"

-- A construction runs to its end on any effort, so the boxes always give a layout if there is time.
local BOXES_EFFORT, OPENING_SHARE = 0.2, 0.3

--- Carries on from the best layout so far. A problem beyond its limits goes on by its boxes.
---@param search snug.Search
local function improve(search)
  if search:attempt("nest", { start = search:best_layout() }).refusal and rectangles.has_boxes(search.model) then
    search:attempt("beam", { by_boxes = true })
  end
end

--- Makes a layout of the bounding boxes at once, if the containers are boxes too.
---@param search snug.Search
local function pack_boxes(search)
  if rectangles.has_boxes(search.model) then
    search:attempt("beam", { by_boxes = true, effort = BOXES_EFFORT }, nil, "nest")
  end
end

--- Makes first layouts: of the bounding boxes at once, and then by `ordered`.
---@param search snug.Search
---@param resolution? number
---@param boxes_only? boolean
local function open(search, resolution, boxes_only)
  pack_boxes(search)
  if not (boxes_only and search.best) and search:continues() then
    local run = resolution and search.run or search.attempt
    run(search, "first_layout", { resolution = resolution }, search.best and OPENING_SHARE or 0.8, "nest")
  end
end

---@type snug.Method
return {
  options = { resolution = check.positive },

  refuses = function(model)
    return problem.refuses_goal(model, { "strip", "square", "area", "fill", "bins" })
  end,

  solve = function(search, options)
    open(search, options.resolution)
    if search:continues() or not search.best then
      search:run("nest", { start = search:best_layout() })
    end
  end,

  pack_boxes = pack_boxes,
  open = open,
  improve = improve,
}
