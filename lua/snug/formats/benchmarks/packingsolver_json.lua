--- The JSON of PackingSolver's solver for irregular shapes, with `bin_types` and `item_types`.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local plane = require "snug.formats.plane"
local source = require "snug.formats.source"

local packingsolver_json = {}

local UNLIMITED = -1
local FULL_TURN = 360

local GOALS = {
  knapsack = "fill",
  ["open-dimension-x"] = "strip",
  ["open-dimension-y"] = "strip",
  ["open-dimension-xy"] = "area",
}

local count = check.integer(1, limits.copies)
local shape_type = check.one_of { "rectangle", "circle", "polygon" }

---@param data table
---@return boolean
function packingsolver_json.recognises(data)
  return data.item_types ~= nil or data.bin_types ~= nil
end

local points = check.list_of(function(vertex, place)
  return { check.coordinate(check.table(vertex, place).x, "x"), check.coordinate(vertex.y, "y") }
end)

local holes = check.list_of(function(hole, place)
  check.one_of { "polygon" }(check.table(hole, place).type, "type")
  return points(hole.vertices, "vertices")
end)

local function outline(entry, place)
  local kind = shape_type(check.table(entry, place).type, "type")
  local inner = holes(entry.holes or {}, "holes")
  if kind == "polygon" then
    return { shape = "polygon", points = points(entry.vertices, "vertices"), holes = inner[1] and inner }
  elseif inner[1] then
    check.fail("holes", "only a polygon may have them")
  elseif kind == "circle" then
    return { shape = "circle", radius = check.length(entry.radius, "radius") }
  end
  return { shape = "rect", width = check.length(entry.width, "width"), height = check.length(entry.height, "height") }
end

--- snug never mirrors a part, so the ranges for mirrored ones are left out.
local function rotate(ranges)
  local angles, is_free = {}, false
  check.each(check.list(ranges, "allowed_rotations"), "allowed_rotations", function(range)
    local first, last = check.finite(check.table(range, "").start, "start"), check.finite(range["end"], "end")
    if range.mirror then
      return
    elseif last - first >= FULL_TURN then
      is_free = true
    elseif first == last then
      angles[#angles + 1] = first
    else
      check.fail("", "expected one angle or a full turn, got the range from %s to %s", first, last)
    end
  end)
  if ranges[1] and not (is_free or angles[1]) then
    check.fail("allowed_rotations", "allows the part only mirrored, and snug does not mirror")
  end
  return is_free and "free" or angles[1] and angles
end

--- PackingSolver writes -1 for a profit or a cost that is the area.
local function amount(value, place)
  return value ~= nil and value ~= -1 and check.non_negative(value, place) or nil
end

local function item(entry, place)
  local pieces = check.table(entry, place).shapes and check.list_of(outline)(entry.shapes, "shapes")
  if pieces and #pieces ~= 1 then
    check.fail("shapes", "has %d shapes, but an item in snug is one piece", #pieces)
  end
  local made = pieces and pieces[1] or outline(entry, place)
  local copies = entry.copies == UNLIMITED and "any" or count(entry.copies or 1, "copies")
  made.count = copies ~= 1 and copies or nil
  made.value = amount(entry.profit, "profit")
  made.rotate = rotate(entry.allowed_rotations or {})
  return made
end

local function defect(entry, place)
  local made = outline(entry, place)
  made.x, made.y = check.coordinate(entry.x or 0, "x"), check.coordinate(entry.y or 0, "y")
  return made
end

local function bin(entry, place)
  local made = outline(entry, place)
  local obstacles = check.list_of(defect)(entry.defects or {}, "defects")
  if made.holes then
    check.fail("holes", "give a bin's holes as defects")
  end
  -- A round bin has its centre at the origin there, and at (radius, radius) here.
  for _, obstacle in ipairs(made.radius and obstacles or {}) do
    obstacle.x = obstacle.x + made.radius - check.coordinate(entry.x or 0, "x")
    obstacle.y = obstacle.y + made.radius - check.coordinate(entry.y or 0, "y")
  end
  made.shape, made.obstacles, made.cost = nil, obstacles[1] and obstacles, amount(entry.cost, "cost")
  made.count = entry.copies ~= UNLIMITED and count(entry.copies or 1, "copies") or nil
  return made
end

--- snug has one margin, so it takes the greatest that any bin asks for.
local function margin_of(data, parameters)
  local key = "item_bin_minimum_spacing"
  local margin = check.distance(parameters[key] or 0, "parameters." .. key)
  check.each(data.bin_types, "bin_types", function(entry)
    margin = math.max(margin, check.distance(entry[key] or 0, key))
  end)
  return margin
end

--- Turns a strip that grows along x into one that grows along y.
local function turn_strip(items, sheet)
  if sheet.obstacles or not sheet.width then
    check.fail("bin_types[1]", 'expected a rectangle without defects, for "open-dimension-x"')
  end
  plane.turn_a_quarter(sheet)
  for _, made in ipairs(items) do
    plane.turn_a_quarter(made)
  end
end

local function convert(data)
  local bins = check.list_of(bin)(data.bin_types, "bin_types")
  local items = check.list_of(item)(data.item_types, "item_types")
  local parameters = check.table(data.parameters or {}, "parameters")
  local gap = check.distance(parameters.item_item_minimum_spacing or 0, "parameters.item_item_minimum_spacing")
  local margin = margin_of(data, parameters)
  if #bins == 0 then
    check.fail("bin_types", "is empty; PackingSolver's JSON needs a bin")
  elseif data.objective == "knapsack" and (#bins > 1 or bins[1].count ~= 1) then
    check.fail("bin_types", 'has several bins, but snug fills only one for the objective "knapsack"')
  elseif data.objective == "open-dimension-x" then
    turn_strip(items, bins[1])
  end
  return {
    goal = GOALS[data.objective] or "bins",
    container = #bins > 1 and bins or bins[1],
    items = items,
    gap = gap > 0 and gap or nil,
    margin = margin > 0 and margin or nil,
  }
end

---@param document snug.Document
---@return snug.Document
function packingsolver_json.convert(document)
  local converted = source.convert(document, convert)
  function converted.locate(place)
    return document.locate((place:gsub("^container", "bin_types"):gsub("^items", "item_types")))
  end
  return converted
end

return packingsolver_json
