--- `nest`: overlap minimisation with guided local search, for any shapes. See docs/nest.md.

local check = require "snug.util.check"
local rectangles = require "snug.methods.shared.rectangles"
local refuses = require "snug.methods.shared.refuses"

--- A construction runs to its end on any effort, so the boxes always give a layout if there is time.
local BOXES_EFFORT = 0.2

--- The raster first layout's share of the remaining budget: after the boxes, and when it is the only one.
local RASTER_SHARE, SOLE_RASTER_SHARE = 0.3, 0.8

--- Goes on from the best layout so far. Past the solver's limits, `beam` packs bounding boxes instead.
---@param search snug.Search
local function improve(search)
  local outcome = search:try_run("nest", { start = search:best_layout() })
  if outcome.refusal and rectangles.has_boxes(search.model) then
    search:try_run("beam", { by_boxes = true })
  end
end

--- Makes a layout of the bounding boxes at once, if the containers are boxes too.
---@param search snug.Search
local function pack_boxes(search)
  if rectangles.has_boxes(search.model) then
    search:try_run("beam", { by_boxes = true, effort = BOXES_EFFORT }, nil, "nest")
  end
end

--- Makes a first layout of the bounding boxes, and then one of the true shapes on a raster.
---@param search snug.Search
---@param options {resolution: number?, boxes_suffice: boolean?}
local function make_first_layouts(search, options)
  pack_boxes(search)
  if (options.boxes_suffice and search.best) or not search:continues() then
    return
  end
  local share = search.best and RASTER_SHARE or SOLE_RASTER_SHARE
  if options.resolution then
    -- A resolution that the user chose and the solver refuses is an error.
    search:run("first_layout", { resolution = options.resolution }, share, "nest")
  else
    search:try_run("first_layout", {}, share, "nest")
  end
end

---@type snug.Method
return {
  options = { resolution = check.positive },

  refuses = function(model)
    return refuses.other_goals(model, { "strip", "square", "area", "fill", "bins" })
  end,

  solve = function(search, options)
    make_first_layouts(search, { resolution = options.resolution })
    if search:continues() or not search.best then
      search:run("nest", { start = search:best_layout() })
    end
  end,

  -- These steps are for `auto`.
  pack_boxes = pack_boxes,
  make_first_layouts = make_first_layouts,
  improve = improve,
}
