--- One shape as the picture needs it: its element, its motion when placed, and room for a label.

local core = require "snug.core"
local markup = require "snug.formats.svg.markup"
local plane = require "snug.formats.plane"

local fill = markup.fill

---@class snug.Figure
---@field shape snug.Shape
---@field rings? snug.Point[][] of a polygon or a mask
---@field boxes table<number, table> its bounding box at each angle met so far
---@field disc? {x: number, y: number, radius: number} the room inside it for a label
local Figure = {}
Figure.__index = Figure

local SET_CELL = ("#"):byte()

--- The sides of a cell, counter-clockwise: the step to the cell beyond each, and its two ends.
local SIDES = {
  { beyond = { 0, -1 }, from = { 0, 0 }, to = { 1, 0 } },
  { beyond = { 1, 0 }, from = { 1, 0 }, to = { 1, 1 } },
  { beyond = { 0, 1 }, from = { 1, 1 }, to = { 0, 1 } },
  { beyond = { -1, 0 }, from = { 0, 1 }, to = { 0, 0 } },
}

--- Chains the bare sides of a mask's cells into rings.
local function rings_of_mask(rows)
  local stride = #rows[1] + 1
  local function is_set(x, y)
    return x >= 0 and rows[#rows - y] ~= nil and rows[#rows - y]:byte(x + 1) == SET_CELL
  end
  local starts, exits = {}, {}
  for y = 0, #rows - 1 do
    for x = 0, stride - 2 do
      for _, side in ipairs(is_set(x, y) and SIDES or {}) do
        if not is_set(x + side.beyond[1], y + side.beyond[2]) then
          local from = (y + side.from[2]) * stride + x + side.from[1]
          starts[#starts + 1], exits[from] = from, exits[from] or {}
          table.insert(exits[from], (y + side.to[2]) * stride + x + side.to[1])
        end
      end
    end
  end
  local rings = {}
  for _, corner in ipairs(starts) do
    local ring, heading = {}, nil
    while exits[corner][1] do
      local following = table.remove(exits[corner])
      if following - corner ~= heading then
        ring[#ring + 1], heading = { corner % stride, corner // stride }, following - corner
      end
      corner = following
    end
    rings[#rings + 1] = ring[1] and ring
  end
  return rings
end

---@param shape snug.Shape
---@return snug.Figure
function Figure.new(shape)
  local rings = shape.rows and rings_of_mask(shape.rows) or shape.points and plane.rings_of(shape)
  return setmetatable({ shape = shape, rings = rings, boxes = {} }, Figure)
end

local function disc_path(radius)
  return fill(
    "M%s 0A%s %s 0 1 0 %s 0A%s %s 0 1 0 %s 0Z",
    radius,
    radius,
    radius,
    -radius,
    radius,
    radius,
    radius
  )
end

--- The shape in its own coordinates.
---@param attributes string
---@return string
function Figure:element(attributes)
  local shape = self.shape
  if shape.shape == "rect" then
    return fill('<rect %s width="%s" height="%s"/>', attributes, shape.width, shape.height)
  elseif shape.shape == "ellipse" then
    return fill('<ellipse %s rx="%s" ry="%s"/>', attributes, shape.a, shape.b)
  elseif shape.shape == "circle" and not self:is_pipe() then
    return fill('<circle %s r="%s"/>', attributes, shape.radius)
  end
  local path = self.rings and {} or { disc_path(shape.radius), disc_path(shape.inner_radius) }
  for _, ring in ipairs(self.rings or {}) do
    for index, point in ipairs(ring) do
      path[#path + 1] = fill("%s%s %s", index == 1 and "M" or "L", point[1], point[2])
    end
    path[#path + 1] = "Z"
  end
  return fill('<path %s fill-rule="evenodd" d="%s"/>', attributes, table.concat(path))
end

---@return boolean
function Figure:is_pipe()
  local inner = self.shape.inner_radius
  return inner ~= nil and inner > 0 and inner < self.shape.radius
end

--- Where the shape's own origin lands.
---@param placement {x: number, y: number, angle: number?}
---@return number x
---@return number y
function Figure:origin(placement)
  local angle, kind = placement.angle or 0, self.shape.shape
  if kind ~= "mask" and (kind ~= "rect" or angle == 0) then
    return placement.x, placement.y
  end
  self.boxes[angle] = self.boxes[angle] or core.shape_frame(self.shape, angle)
  return placement.x - self.boxes[angle].min_x, placement.y - self.boxes[angle].min_y
end

--- The steps of a `transform` that puts the shape in its place.
---@param placement {x: number, y: number, angle: number?}
---@return string
function Figure:motion(placement)
  local turn = (placement.angle or 0) ~= 0 and fill(" rotate(%s)", placement.angle) or ""
  local x, y = self:origin(placement)
  return fill("translate(%s %s)%s", x, y, turn)
end

local CURVE_POINTS = 96

local function own_outline(self)
  local shape, points = self.shape, {}
  if shape.shape == "rect" then
    return { { { 0, 0 }, { shape.width, 0 }, { shape.width, shape.height }, { 0, shape.height } } }
  end
  for index = 1, self.rings and 0 or CURVE_POINTS do
    local angle = 2 * math.pi * index / CURVE_POINTS
    points[index] =
      { (shape.a or shape.radius) * math.cos(angle), (shape.b or shape.radius) * math.sin(angle) }
  end
  return self.rings or { points }
end

--- Adds points along the placed shape's outline to a list.
---@param placement snug.Placement
---@param points snug.Point[]
function Figure:add_outline(placement, points)
  local x, y = self:origin(placement)
  local cos, sin = math.cos(math.rad(placement.angle or 0)), math.sin(math.rad(placement.angle or 0))
  for _, ring in ipairs(own_outline(self)) do
    for _, point in ipairs(ring) do
      points[#points + 1] = { x + point[1] * cos - point[2] * sin, y + point[1] * sin + point[2] * cos }
    end
  end
end

--- The grid on which a disc is sought reaches this many steps each way from its centre.
local GRID_STEPS = 4
--- A box one radius high and this many wide fits in a disc.
local LABEL_WIDTH_IN_RADII = 1.7

--- Roughly the largest disc inside the rings: the best of a coarse grid, then of a finer one there.
local function largest_disc(rings, box)
  local best = { x = (box.min_x + box.max_x) / 2, y = (box.min_y + box.max_y) / 2 }
  best.radius = plane.depth_at(rings, best.x, best.y)
  local cells = 2 * GRID_STEPS + 1
  local step_x, step_y = (box.max_x - box.min_x) / cells, (box.max_y - box.min_y) / cells
  for _ = 1, 2 do
    local centre = best
    for i = -GRID_STEPS, GRID_STEPS do
      for j = -GRID_STEPS, GRID_STEPS do
        local x, y = centre.x + i * step_x, centre.y + j * step_y
        local radius = plane.depth_at(rings, x, y)
        best = radius > best.radius and { x = x, y = y, radius = radius } or best
      end
    end
    step_x, step_y = step_x / GRID_STEPS, step_y / GRID_STEPS
  end
  return best
end

local function label_disc(self)
  local shape = self.shape
  if self.rings then
    return largest_disc(self.rings, core.shape_frame(shape, 0))
  elseif shape.shape == "rect" then
    return { x = shape.width / 2, y = shape.height / 2, radius = math.min(shape.width, shape.height) / 2 }
  elseif self:is_pipe() then
    local wall = (shape.radius - shape.inner_radius) / 2
    return { x = 0, y = shape.radius - wall, radius = wall }
  end
  return { x = 0, y = 0, radius = shape.radius or math.min(shape.a, shape.b) }
end

--- A level box inside the placed shape.
---@param placement snug.Placement
---@return number x its centre
---@return number y
---@return number width
---@return number height
function Figure:label_room(placement)
  self.disc = self.disc or label_disc(self)
  local angle, disc, shape = placement.angle or 0, self.disc, self.shape
  local x, y = self:origin(placement)
  local cos, sin = math.cos(math.rad(angle)), math.sin(math.rad(angle))
  x, y = x + disc.x * cos - disc.y * sin, y + disc.x * sin + disc.y * cos
  if shape.shape == "rect" and angle % 180 == 0 then
    return x, y, shape.width, shape.height
  elseif shape.shape == "rect" and angle % 90 == 0 then
    return x, y, shape.height, shape.width
  end
  return x, y, LABEL_WIDTH_IN_RADII * disc.radius, disc.radius
end

return Figure
