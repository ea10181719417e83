--- The five shapes and the checks of their size fields, for items and obstacles alike.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"
local number = require "snug.util.number"
local tables = require "snug.util.tables"

local shape = {}

---@alias snug.Point [number, number]

---@class snug.Shape
---@field shape? "rect"|"circle"|"ellipse"|"polygon"|"mask" "rect" if absent
---@field width? number
---@field height? number
---@field radius? number
---@field inner_radius? number
---@field a? number
---@field b? number
---@field points? snug.Point[]
---@field holes? snug.Point[][]
---@field rows? string[]
---@field [1] number? a rectangle's width, in the short form {width, height}
---@field [2] number? its height

local FURTHEST = limits.longest_length

local function is_coordinate(value)
  return type(value) == "number" and value >= -FURTHEST and value <= FURTHEST
end

local function has_at_most_two_keys(value)
  local first = next(value)
  local second = next(value, first)
  return next(value, second) == nil
end

local function point(value, place)
  if type(value) == "table" then
    -- There may be millions, and the checks below are only needed to name a fault.
    local x, y = rawget(value, 1), rawget(value, 2)
    if is_coordinate(x) and is_coordinate(y) and has_at_most_two_keys(value) then
      return { x, y }
    end
  end
  if type(value) ~= "table" or #check.list(value, place) ~= 2 then
    check.expected(place, "a point {x, y}", value)
  end
  return { check.coordinate(value[1], place .. "[1]"), check.coordinate(value[2], place .. "[2]") }
end

---@type snug.Rule
shape.point = point

local function same_point(one, other)
  return one[1] == other[1] and one[2] == other[2]
end

--- Repeated points are dropped: many formats close a ring by repeating its first.
---@type snug.Rule
function shape.ring(value, place)
  if #check.list(value, place) > limits.vertices then
    check.fail(place, "has %d points; the limit is %d", #value, limits.vertices)
  end
  local ring = {}
  for _, vertex in ipairs(check.list_of(point)(value, place)) do
    if #ring == 0 or not same_point(vertex, ring[#ring]) then
      ring[#ring + 1] = vertex
    end
  end
  if #ring > 1 and same_point(ring[1], ring[#ring]) then
    ring[#ring] = nil
  end
  if #ring < 3 then
    check.fail(place, "expected at least 3 different points, got %d", #ring)
  end
  return ring
end

local function holes(value, place)
  local total = 0
  return check.list_of(function(hole, hole_place)
    local ring = shape.ring(hole, hole_place)
    total = total + #ring
    if total > limits.vertices then
      check.fail(hole_place, "takes the holes past the limit of %d points", limits.vertices)
    end
    return ring
  end)(value, place)
end

local function rows(value, place)
  local width, any_set
  local copy = check.list_of(function(row, row_place)
    if type(row) ~= "string" or not row:find("^[#.]+$") then
      check.expected(row_place, 'a string of "#" and "."', row)
    end
    width = width or #row
    if #row ~= width then
      check.fail(row_place, "has %d cells, but the first row has %d", #row, width)
    elseif width * #value > limits.mask_cells then
      check.fail(row_place, "makes %d cells; the limit is %d", width * #value, limits.mask_cells)
    end
    any_set = any_set or row:find("#", 1, true)
    return row
  end)(value, place)
  if not any_set then
    check.fail(place, 'has no "#", so the mask is empty')
  end
  return copy
end

local function ring_name(ring)
  return ring == 0 and "points" or ("holes[%d]"):format(ring)
end

--- Checks that a polygon's rings neither cross nor touch, and that its holes lie inside it.
---@param polygon {points: snug.Point[], holes: snug.Point[][]?}
---@param place string
function shape.check_polygon(polygon, place)
  local fault, ring, other, x, y = core.polygon_fault(polygon)
  local ring_place = (place == "" and "" or place .. ".") .. ring_name(ring or 0)
  if fault == "edges meet" then
    local what = ring_name(other)
    if other == ring then
      what = "itself"
    elseif other == 0 then
      what = "the outline"
    end
    local where = ("(%s, %s)"):format(number.short(x), number.short(y))
    check.fail(ring_place, "crosses or touches %s near %s", what, where)
  elseif fault == "hole outside" then
    check.fail(ring_place, "does not lie inside the outline")
  elseif fault == "hole in hole" then
    check.fail(ring_place, "lies inside %s", ring_name(other))
  end
  local frame = core.shape_frame({ shape = "polygon", points = polygon.points }, 0)
  if math.min(frame.max_x - frame.min_x, frame.max_y - frame.min_y) < limits.shortest_length then
    check.fail(ring_place, "is less than %g across", limits.shortest_length)
  end
end

local function check_circle(circle, place)
  if circle.inner_radius and circle.inner_radius > circle.radius then
    local wanted = "at most the radius, " .. number.exact(circle.radius)
    check.expected(check.field(place, "inner_radius"), wanted, circle.inner_radius)
  end
end

--- The rule for each field of each shape, and the fields that it must have.
local SHAPES = {
  rect = { required = { "width", "height" }, width = check.length, height = check.length },
  circle = { required = { "radius" }, radius = check.length, inner_radius = check.distance },
  ellipse = { required = { "a", "b" }, a = check.length, b = check.length },
  polygon = { required = { "points" }, points = shape.ring, holes = holes },
  mask = { required = { "rows" }, rows = rows },
}

--- Checks that need all of a shape's fields.
local WHOLE_CHECKS = { circle = check_circle, polygon = shape.check_polygon }

local shape_name = check.one_of { "rect", "circle", "ellipse", "polygon", "mask" }

local function refuse_foreign_fields(value, place, name)
  for owner, fields in pairs(SHAPES) do
    local field = fields.required[1]
    if owner ~= name and value[field] ~= nil then
      local advice = 'is not a field of a %s; did you mean shape = "%s"?'
      check.fail(check.field(place, field), advice, name, owner)
    end
  end
end

local function expand_short_form(value, place)
  for index, field in ipairs(SHAPES.rect.required) do
    if value[field] ~= nil then
      check.fail(check.field(place, field), "is given twice: by name, and as [%d]", index)
    end
  end
  if value[3] ~= nil then
    check.fail(place, "expected {width, height}, got a third value, %s", check.describe(value[3]))
  end
  local named = tables.merge(value, { width = value[1], height = value[2] })
  named[1], named[2] = nil, nil
  return named
end

--- A rule for a shape that may also have the fields in `extra`. It returns the long form.
---@param extra table<string, snug.Rule>
---@param extra_required? string[]
---@return snug.Rule
function shape.rule(extra, extra_required)
  local rules, required = {}, {}
  for name, fields in pairs(SHAPES) do
    rules[name] = tables.merge(fields, extra, { shape = shape_name })
    rules[name].required = nil
    required[name] = { table.unpack(fields.required) }
    table.move(extra_required or {}, 1, #(extra_required or {}), #fields.required + 1, required[name])
  end
  return function(value, place)
    check.table(value, place)
    local name = value.shape == nil and "rect" or shape_name(value.shape, check.field(place, "shape"))
    refuse_foreign_fields(value, place, name)
    if name == "rect" and (value[1] ~= nil or value[2] ~= nil) then
      value = expand_short_form(value, place)
    end
    local clean = check.record(value, place, rules[name], required[name])
    clean.shape = name
    if WHOLE_CHECKS[name] then
      WHOLE_CHECKS[name](clean, place)
    end
    return clean
  end
end

return shape
