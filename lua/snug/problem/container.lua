--- Containers: what each goal asks of one, and its measurements.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"
local materials = require "snug.problem.materials"
local shape = require "snug.problem.shape"
local tables = require "snug.util.tables"

local container = {}

---@class snug.Obstacle: snug.Shape
---@field x number
---@field y number
---@field angle? number
---@field id? string|number

---@class snug.Container
---@field width? number
---@field height? number
---@field radius? number a disc whose centre is (radius, radius)
---@field points? snug.Point[]
---@field obstacles? snug.Obstacle[]
---@field max_width? number
---@field max_height? number
---@field power_of_two? boolean
---@field count? integer
---@field cost? number
---@field material? string without one, it stands for a stock of each material
---@field id? string|number

local obstacle = shape.rule(
  { x = check.coordinate, y = check.coordinate, angle = check.finite, id = check.label },
  { "x", "y" }
)

--- Every field of a container. `FIELDS` below says which goals take each.
---@type table<string, snug.Rule>
container.RULES = {
  width = check.length,
  height = check.length,
  radius = check.length,
  points = shape.ring,
  obstacles = check.list_of(obstacle),
  max_width = check.length,
  max_height = check.length,
  power_of_two = check.boolean,
  count = check.integer(1, limits.copies),
  cost = check.non_negative,
  material = materials.rule,
  id = check.label,
}

local ANY_OUTLINE = { width = true, height = true, radius = true, points = true }

--- The fields that each goal takes, beside `obstacles`, `material` and `id`.
local FIELDS = {
  strip = { width = true },
  square = { power_of_two = true },
  area = { max_width = true, max_height = true, power_of_two = true },
  fill = ANY_OUTLINE,
  bins = tables.merge(ANY_OUTLINE, { count = true, cost = true }),
  sparse = { width = true, height = true },
  circle = {},
}

---@param goal string
---@param key any
---@return boolean
function container.takes(goal, key)
  -- The centre of an open circle moves with its radius, so an obstacle would have no place in it.
  return (key == "obstacles" and goal ~= "circle") or key == "id" or key == "material" or FIELDS[goal][key] == true
end

--- Whether `container` in a problem is a list of containers rather than one.
---@param value any
---@return boolean
function container.is_list(value)
  return type(value) == "table" and type(value[1]) == "table"
end

local function read_one(value, place, goal)
  if check.table(value, place)[1] ~= nil then
    check.fail(place, "give its sizes by name, as in {width = 20, height = 10}")
  end
  local clean = check.record(value, place, container.RULES)
  for _, key in ipairs(check.names(clean)) do
    if not container.takes(goal, key) then
      check.fail(check.field(place, key), 'the goal "%s" does not take it', goal)
    end
  end
  local boxed = clean.width or clean.height
  if (boxed and clean.radius) or (boxed and clean.points) or (clean.radius and clean.points) then
    check.fail(place, "give only one of width and height, radius, or points")
  elseif clean.points then
    shape.check_polygon(clean, place)
  elseif not clean.radius then
    for _, key in ipairs { "width", "height" } do
      if FIELDS[goal][key] and not clean[key] then
        check.fail(check.field(place, key), 'is missing; the goal "%s" needs it', goal)
      end
    end
  end
  return clean
end

--- Checks a problem's `container`, and returns a list of one or more.
---@param value any
---@param goal string
---@return snug.Container[]
function container.read(value, goal)
  if not container.is_list(value) then
    return { read_one(value == nil and {} or value, "container", goal) }
  elseif goal ~= "bins" then
    check.fail("container", 'a list of containers needs the goal "bins"')
  end
  return check.list_of(function(element, place)
    return read_one(element, place, goal)
  end)(value, "container")
end

--- The outline of a container whose size is known, as a shape.
---@param bin snug.Container
---@return snug.Obstacle
function container.outline(bin)
  if bin.radius and bin.radius > 0 then
    return { shape = "circle", radius = bin.radius, x = bin.radius, y = bin.radius }
  elseif bin.points then
    return { shape = "polygon", points = bin.points, x = 0, y = 0 }
  end
  return { shape = "rect", width = bin.width, height = bin.height, x = 0, y = 0 }
end

---@class snug.Frame
---@field area number
---@field x number of the bounding box's lower left corner
---@field y number
---@field width number
---@field height number

---@param bin snug.Container whose size is known
---@return snug.Frame
function container.frame(bin)
  local outline = container.outline(bin)
  local box = core.shape_frame(outline, 0)
  return {
    area = box.area,
    x = outline.x + box.min_x,
    y = outline.y + box.min_y,
    width = box.max_x - box.min_x,
    height = box.max_y - box.min_y,
  }
end

--- What one bin of each container costs.
---@param containers snug.Container[]
---@return number[]
function container.costs(containers)
  local costs = {}
  for index, given in ipairs(containers) do
    if given.cost then
      costs[index] = given.cost
    elseif #containers == 1 then
      costs[index] = 1
    else
      costs[index] = container.frame(given).area
    end
  end
  return costs
end

return container
