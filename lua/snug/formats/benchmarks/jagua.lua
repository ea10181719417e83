--- The JSON of jagua-rs and sparrow. Their strip grows along x and snug's along y, so a strip's items
--- are all turned a quarter turn counter-clockwise, which leaves each allowed angle its meaning.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local plane = require "snug.formats.plane"
local shape = require "snug.problem.shape"
local source = require "snug.formats.source"

local jagua = {}

local count = check.integer(1, limits.copies)
local quality = check.integer(0, 1 << 30)
local shape_type = check.one_of { "rectangle", "simple_polygon", "polygon", "multi_polygon" }

---@param data table
---@return boolean
function jagua.recognises(data)
  local first = type(data.items) == "table" and data.items[1]
  local typed = type(first) == "table" and type(first.shape) == "table"
  return data.goal == nil and data.format == nil and (typed or data.strip_height ~= nil)
end

local function polygon(data, place)
  local made = { shape = "polygon", points = shape.ring(check.table(data, place).outer, place .. ".outer") }
  local holes = check.list_of(shape.ring)(data.inner or {}, place .. ".inner")
  made.holes = holes[1] and holes
  return made
end

--- Returns the shape, and where its own origin lies.
local function outline(value)
  local kind, data = shape_type(check.table(value, "shape").type, "shape.type"), value.data
  if kind == "rectangle" then
    local width = check.length(check.table(data, "shape.data").width, "shape.data.width")
    return { shape = "rect", width = width, height = check.length(data.height, "shape.data.height") },
      check.coordinate(data.x_min or 0, "shape.data.x_min"),
      check.coordinate(data.y_min or 0, "shape.data.y_min")
  elseif kind == "simple_polygon" then
    return { shape = "polygon", points = shape.ring(data, "shape.data") }, 0, 0
  elseif kind == "polygon" then
    return polygon(data, "shape.data"), 0, 0
  elseif #check.list(data, "shape.data") ~= 1 then
    check.fail("shape.data", "has %d polygons, but a shape in snug is one piece", #data)
  end
  return polygon(data[1], "shape.data[1]"), 0, 0
end

local function rotate(angles)
  if angles == nil then
    return "free"
  end
  angles = check.list_of(check.finite)(angles, "allowed_orientations")
  return angles[1] ~= nil and angles
end

local function item(entry, place)
  local made = outline(check.table(entry, place).shape)
  local demand = entry.demand == nil and 1 or count(entry.demand, "demand")
  made.id, made.count = entry.id, demand ~= 1 and demand or nil
  made.rotate = rotate(entry.allowed_orientations)
  return made
end

--- The least and the greatest quality that the items ask for. One that does not say avoids every zone.
local function quality_range(entries)
  local least, greatest = math.huge, 0
  check.each(entries, "items", function(entry)
    local wanted = entry.min_quality == nil and math.huge or quality(entry.min_quality, "min_quality")
    least, greatest = math.min(least, wanted), math.max(greatest, wanted)
  end)
  return least, greatest
end

local function bin(entry, place, least_quality, greatest_quality)
  local made, left, bottom = outline(check.table(entry, place).shape)
  local obstacles = {}
  for index, hole in ipairs(made.holes or {}) do
    obstacles[index] = { shape = "polygon", points = hole, x = 0, y = 0 }
  end
  check.each(check.list(entry.zones or {}, "zones"), "zones", function(zone)
    local grade = quality(check.table(zone, "").quality, "quality")
    if grade < least_quality then
      local obstacle, x, y = outline(zone.shape)
      obstacle.x, obstacle.y = x - left, y - bottom
      obstacles[#obstacles + 1] = obstacle
    elseif grade < greatest_quality then
      check.fail("quality", "suits some items only, but an obstacle in snug keeps out all")
    end
  end)
  return {
    id = entry.id,
    width = made.width,
    height = made.height,
    points = made.points,
    obstacles = obstacles[1] and obstacles,
    count = entry.stock ~= nil and count(entry.stock, "stock") or nil,
    cost = entry.cost,
  }
end

local function convert(data)
  local problem = { name = data.name, items = check.list_of(item)(data.items, "items") }
  if (data.strip_height == nil) == (data.bins == nil) then
    check.fail("strip_height", "expected either this or bins, got %s", data.bins and "both" or "neither")
  elseif data.strip_height ~= nil then
    problem.goal, problem.container = "strip", { width = check.length(data.strip_height, "strip_height") }
    for _, made in ipairs(problem.items) do
      plane.turn_a_quarter(made)
    end
    return problem
  end
  local least, greatest = quality_range(data.items)
  local bins = check.list_of(function(entry, place)
    return bin(entry, place, least, greatest)
  end)(data.bins, "bins")
  problem.goal, problem.container = "bins", #bins > 1 and bins or bins[1] or check.fail("bins", "is empty")
  return problem
end

---@param document snug.Document
---@return snug.Document
function jagua.convert(document)
  local converted = source.convert(document, convert)
  function converted.locate(place)
    return document.locate((place:gsub("^container", "bins")))
  end
  return converted
end

return jagua
