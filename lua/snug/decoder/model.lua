--- The problem as a placer sees it. Each item lists exactly the angles that its turns pick from, and
--- the goals `square` and `area` become a strip, through a limit on the width.

local check = require "snug.util.check"
local core = require "snug.core"
local tables = require "snug.util.tables"

--- A raster tries an item that turns freely at every multiple of this many degrees.
local FREE_STEP = 15

--- The share of a box that the copies' bounding boxes are expected to cover.
local EXPECTED_DENSITY = 0.9

--- The spare width that is given to the widest copy on a raster.
local SPARE_FOR_CELLS = 1.1

--- The same for a box of limited height, in which a poor order would otherwise leave copies out.
local SPARE_FOR_HEIGHT = 1.6

local function angles_for(allowed, on_raster)
  local angles = {}
  if on_raster and allowed.free then
    for angle = 0, 360 - FREE_STEP, FREE_STEP do
      angles[#angles + 1] = angle
    end
    return angles
  end
  for _, angle in ipairs(allowed) do
    angles[#angles + 1] = (on_raster or angle % 90 == 0) and angle or nil
  end
  return angles
end

local function angle_column(model, on_raster)
  local column, known = {}, {}
  for index = 1, model.item_count do
    local allowed, outline = model.columns.angles[index] or model.angles, model.columns.outline[index]
    known[allowed] = known[allowed] or angles_for(allowed, on_raster)
    column[index] = outline and outline.shape == "circle" and { known[allowed][1] } or known[allowed]
  end
  return column
end

--- The area of all copies' least bounding boxes, gaps included, and the greatest width of any.
local function measure_items(model)
  local columns, area, widest = model.columns, 0.0, 0
  for index = 1, model.item_count do
    local shape = columns.outline[index]
      or { shape = "rect", width = columns.width[index], height = columns.height[index] }
    local least = math.huge
    for _, angle in ipairs(columns.angles[index]) do
      local box = core.shape_frame(shape, angle)
      local width, height = box.max_x - box.min_x, box.max_y - box.min_y
      least = math.min(least, (width + model.gap + 0.0) * (height + model.gap))
      widest = math.max(widest, width)
    end
    area = area + least * (columns.count[index] or 1)
  end
  return area, widest
end

--- Rounds up to two digits, since a short decimal keeps the placers' units exact.
local function round_up(length)
  local digits, exponent = ("%.1e"):format(length):match("^(.-)e(.*)$")
  local tenths = tonumber((digits:gsub("%D", "")))
  local nearest = tonumber(("%de%d"):format(tenths, tonumber(exponent) - 1))
  local next_up = tonumber(("%de%d"):format(tenths + 1, tonumber(exponent) - 1))
  local rounded = nearest >= length and nearest or next_up
  return math.tointeger(rounded) or rounded
end

local function power_of_two_from(length)
  local power = 1
  while power < length do
    power = power * 2
  end
  return power
end

--- The longest side that a limit allows. It may be nil.
local function usable(limit, box)
  if limit and box.power_of_two and power_of_two_from(limit) > limit then
    return power_of_two_from(limit) / 2
  end
  return limit
end

--- A width at which the layout comes out about square.
local function default_width(model, box, on_raster)
  local area, widest = measure_items(model)
  area = area / EXPECTED_DENSITY
  local for_height = box.max_height and SPARE_FOR_HEIGHT * area / box.max_height or 0
  local width = math.max(math.sqrt(area), for_height, on_raster and SPARE_FOR_CELLS * widest or widest)
  width = math.max(width + 2 * model.margin, model.item_count == 0 and 1 or 0)
  width = box.power_of_two and power_of_two_from(width) or round_up(width)
  return math.min(width, box.max_width or width)
end

---@param model snug.Model
---@param options snug.DecoderOptions with its `placer`
---@return snug.Model
return function(model, options)
  local on_raster = options.placer == "raster"
  local seen = tables.merge(model)
  seen.columns = tables.merge(model.columns, { angles = angle_column(model, on_raster) })
  if model.goal ~= "square" and model.goal ~= "area" then
    if options.width then
      check.fail("options.width", 'is for the goals "square" and "area"; "%s" has its container', model.goal)
    end
    return seen
  end
  local box = tables.merge(model.containers[1])
  box.max_width, box.max_height = usable(box.max_width, box), usable(box.max_height, box)
  if options.width and options.width > (box.max_width or math.huge) then
    check.expected("options.width", ("at most %s, for max_width"):format(box.max_width), options.width)
  end
  box.max_width = options.width or default_width(seen, box, on_raster)
  seen.containers = { box }
  return seen
end
