--- `nest`: overlap minimisation with guided local search, for any shapes. See docs/methods/nest.md.

local check = require "snug.util.check"
local core = require "snug.core"
local rectangles = require "snug.methods.shared.rectangles"
local refuses = require "snug.methods.shared.refuses"
local start = require "snug.search.start"

--- A construction runs to its end on any effort, so the boxes always give a layout if there is time.
local BOXES_EFFORT = 0.2

--- The raster first layout's share of the remaining budget: after the boxes, and when it is the only one.
local RASTER_SHARE, SOLE_RASTER_SHARE = 0.3, 0.8

--- Goes on from the best layout so far. Past the solver's limits, or with an `align` that it cannot keep, `beam`
--- packs bounding boxes instead.
---@param search snug.Search
---@param share number of the remaining budget
---@param seed integer
---@return snug.Outcome
local function improve(search, share, seed)
  local outcome = search:try_run("nest", search:going_on { seed = seed }, share)
  if outcome.refusal and rectangles.has_boxes(search.model) then
    return search:try_run("beam", search:going_on { by_boxes = true, seed = seed }, share)
  end
  return outcome
end

--- Makes a layout of the bounding boxes at once, if the containers are boxes too or the goal is "circle".
---@param search snug.Search
local function pack_boxes(search)
  if search.model.goal == "circle" then
    search:try_run("rows", {}, nil, "nest")
  elseif rectangles.has_boxes(search.model) then
    search:try_run("beam", { by_boxes = true, effort = BOXES_EFFORT }, nil, "nest")
  end
end

local function raster_share(search)
  return search.best and RASTER_SHARE or SOLE_RASTER_SHARE
end

--- Makes a first layout of the true shapes on a raster. A raster cannot keep `align`, so then
--- each copy goes to the lowest free place instead, as when an empty start is mended.
---@param search snug.Search
local function pack_on_raster(search)
  if search.model.align then
    search:try_run("mend", { start = core.layout({}, {}), changed = {} }, raster_share(search), "nest")
  else
    search:try_run("first_layout", {}, raster_share(search), "nest")
  end
end

local function make_first_layouts(search, resolution)
  pack_boxes(search)
  if not search:continues() and (search.best or not search.model.align) then
    return
  elseif resolution then
    -- A resolution that the user chose and the solver refuses is an error.
    search:run("first_layout", { resolution = resolution }, raster_share(search), "nest")
  else
    pack_on_raster(search)
  end
end

---@type snug.Method
return {
  options = { resolution = check.positive, start = start.rule },

  refuses = function(model)
    return refuses.guillotine(model)
      or refuses.other_goals(model, { "strip", "square", "area", "fill", "bins", "circle" })
  end,

  solve = function(search, options)
    if options.resolution and search.model.align then
      check.fail("options.resolution", "is for a raster, which is not used with `align`")
    end
    if not search.start or search:continues() then
      make_first_layouts(search, options.resolution)
    end
    if search.model.align then
      if search:continues() and improve(search, 1, search.options.seed).refusal then
        search.stopped = "finished"
      end
    elseif search:continues() or not search.best then
      search:run("nest", search:going_on())
    end
  end,

  -- These steps are for `auto`.
  pack_boxes = pack_boxes,
  pack_on_raster = pack_on_raster,
  improve = improve,
}
