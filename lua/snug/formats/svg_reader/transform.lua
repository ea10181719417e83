--- Affine maps: the `transform` attribute, and the fitting of a `viewBox` into its viewport.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local marks = require "snug.formats.drawing.marks"
local values = require "snug.formats.svg_reader.values"

local transform = {}

--- Fails a check for a point that is too far out to be packed, or is not a number.
---@param point snug.Point
---@return snug.Point
function transform.in_range(point)
  local fits = math.abs(point[1]) + math.abs(point[2]) <= limits.longest_length / 4
  return fits and point or check.fail("", "it has a coordinate that is out of range")
end

---@param matrix snug.Matrix
---@param x number
---@param y number
---@return snug.Point
function transform.point(matrix, x, y)
  return { matrix[1] * x + matrix[3] * y + matrix[5], matrix[2] * x + matrix[4] * y + matrix[6] }
end

---@param x number
---@param y? number
---@return snug.Matrix
function transform.shift(x, y)
  return { 1.0, 0.0, 0.0, 1.0, x, y or 0.0 }
end

local function rotate(degrees, x, y)
  local cos, sin = math.cos(math.rad(degrees)), math.sin(math.rad(degrees))
  x, y = x or 0, y or 0
  return marks.compose({ cos, sin, -sin, cos, x, y }, transform.shift(-x, -y))
end

local function scale(x, y)
  return { x, 0, 0, y or x, 0, 0 }
end

--- Each step by its name and the number of its arguments.
local STEPS = {
  translate = { transform.shift, transform.shift },
  scale = { scale, scale },
  rotate = { [1] = rotate, [3] = rotate },
  matrix = { [6] = table.pack },
  skewX = {
    function(degrees)
      return { 1, 0, math.tan(math.rad(degrees)), 1, 0, 0 }
    end,
  },
  skewY = {
    function(degrees)
      return { 1, math.tan(math.rad(degrees)), 0, 1, 0, 0 }
    end,
  },
}

--- `matrix` with an element's `transform` attribute done first.
---@param matrix snug.Matrix
---@param text? string
---@return snug.Matrix
function transform.within(matrix, text)
  local position = 1
  while text and text ~= "none" and text:find("[^%s,]", position) do
    local name, arguments, after = text:match("^[%s,]*(%a+)%s*%(([^)]*)%)()", position)
    local numbers = STEPS[name] and values.numbers(arguments, "transform")
    local step = numbers and STEPS[name][#numbers]
      or check.expected("transform", "steps such as translate(1 2) or rotate(30)", text:sub(position))
    matrix, position = marks.compose(matrix, step(table.unpack(numbers))), after
  end
  return matrix
end

---@param element snug.XmlElement
---@return {x: number, y: number, width: number, height: number}?
function transform.view_box(element)
  local text = element.attributes.viewBox
  local box = text and values.numbers(text, "viewBox")
  if box and not (#box == 4 and box[3] > 0 and box[4] > 0 and box[3] + box[4] < math.huge) then
    check.expected("viewBox", "x, y, and a positive width and height", text)
  end
  return box and { x = box[1], y = box[2], width = box[3], height = box[4] }
end

local SLACK_BEFORE = { Min = 0, Mid = 0.5, Max = 1 }

--- The map from an element's `viewBox` into a viewport at the origin, and the size of its user space.
---@param element snug.XmlElement
---@param width? number
---@param height? number
---@return snug.Matrix
---@return {width: number?, height: number?}
function transform.fit(element, width, height)
  local box = transform.view_box(element)
  if not (box and width and height) then
    return transform.shift(0), width and height and { width = width, height = height } or {}
  end
  local aspect = element.attributes.preserveAspectRatio or ""
  local scale_x, scale_y = width / box.width, height / box.height
  if not aspect:find("none") then
    scale_x = (aspect:find("slice") and math.max or math.min)(scale_x, scale_y)
    scale_y = scale_x
  end
  local along_x, along_y = aspect:match("x(M..)Y(M..)")
  local x = (SLACK_BEFORE[along_x] or 0.5) * (width - scale_x * box.width) - scale_x * box.x
  local y = (SLACK_BEFORE[along_y] or 0.5) * (height - scale_y * box.height) - scale_y * box.y
  return { scale_x, 0, 0, scale_y, x, y }, box
end

return transform
