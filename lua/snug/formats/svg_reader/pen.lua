--- Takes strokes in an element's own coordinates, and keeps them as exact curves on the page.

local marks = require "snug.formats.drawing.marks"
local transform = require "snug.formats.svg_reader.transform"

local in_range = transform.in_range

---@class snug.Pen
---@field x number where it stands
---@field y number
---@field paths snug.Path[]
local Pen = {}
Pen.__index = Pen

---@param matrix snug.Matrix
---@param on_segment fun() hears of each, so that their number can be limited
---@return snug.Pen
function Pen.new(matrix, on_segment)
  local pen = setmetatable({ matrix = matrix, on_segment = on_segment, paths = {} }, Pen)
  pen:move(0.0, 0.0)
  return pen
end

local function on_page(self, x, y)
  return in_range(transform.point(self.matrix, x, y))
end

local function add(self, segment, x, y)
  self.on_segment()
  if not self.current then
    self.current = { segments = {} }
    self.paths[#self.paths + 1] = self.current
  end
  segment.from, segment.to = on_page(self, self.x, self.y), on_page(self, x, y)
  table.insert(self.current.segments, segment)
  self.x, self.y = x, y
end

function Pen:move(x, y)
  self.x, self.y, self.start_x, self.start_y, self.current = x, y, x, y, nil
end

function Pen:line(x, y)
  add(self, {}, x, y)
end

function Pen:cubic(x1, y1, x2, y2, x, y)
  add(self, { controls = { on_page(self, x1, y1), on_page(self, x2, y2) } }, x, y)
end

function Pen:quadratic(x1, y1, x, y)
  self:cubic((self.x + 2 * x1) / 3, (self.y + 2 * y1) / 3, (x + 2 * x1) / 3, (y + 2 * y1) / 3, x, y)
end

--- Ends this near to opposite are opposite: a square root would magnify their rounding.
local HALF_TURN = 1 - 1e-14

--- SVG's arc, worked out where its ellipse is the unit circle. Radii too small to reach are enlarged.
---@param rx number
---@param ry number
---@param degrees number the tilt of the ellipse
---@param large boolean it takes the longer way round
---@param rising boolean its angle grows
---@param x number
---@param y number
function Pen:arc(rx, ry, degrees, large, rising, x, y)
  if x == self.x and y == self.y then
    return
  elseif rx == 0 or ry == 0 then
    return self:line(x, y)
  end
  rx, ry = math.abs(rx), math.abs(ry)
  local cos, sin = math.cos(math.rad(degrees)), math.sin(math.rad(degrees))
  local dx, dy = (x - self.x) / 2, (y - self.y) / 2
  local half_x, half_y = (dx * cos + dy * sin) / rx, (dy * cos - dx * sin) / ry
  local half_chord = math.sqrt(half_x ^ 2 + half_y ^ 2)
  local along_x, along_y = half_x / half_chord, half_y / half_chord
  if half_chord > HALF_TURN then
    rx, ry, half_chord = rx * half_chord, ry * half_chord, 1
  end
  local aside = math.sqrt(1 - half_chord ^ 2) * (large == rising and -1 or 1)
  local axes = marks.compose(self.matrix, { rx * cos, rx * sin, -ry * sin, ry * cos, x - dx, y - dy })
  local short_way = 2 * math.asin(half_chord)
  local arc = {
    centre = in_range(transform.point(axes, -aside * along_y, aside * along_x)),
    u = in_range { axes[1], axes[2] },
    v = in_range { axes[3], axes[4] },
    start = math.atan(-half_chord * along_y - aside * along_x, -half_chord * along_x + aside * along_y),
    sweep = (large and 2 * math.pi - short_way or short_way) * (rising and 1 or -1),
  }
  add(self, { arc = arc }, x, y)
end

function Pen:close()
  if self.current then
    self.current.closed = true
  end
  self:move(self.start_x, self.start_y)
end

return Pen
