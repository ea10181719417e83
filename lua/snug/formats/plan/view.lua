--- Where a sheet lies on the paper, in millimetres with y down, and which of the paper is written on.

local fill = require("snug.formats.svg.markup").fill

---@class snug.PlanView
---@field frame snug.Frame
---@field is_turned boolean whether the sheet is turned clockwise by a quarter
---@field scale number
---@field width number of the sheet on paper
---@field height number
---@field taken table<integer, snug.PlanSpot[]> the spots that are written on, by the cells that they touch
local View = {}
View.__index = View

---@class snug.PlanSpot
---@field x number its centre
---@field y number
---@field width number
---@field height number

local TURNED_EDGES = { left = "top", top = "right", right = "bottom", bottom = "left" }

--- The side of a cell of `taken`, and more cells than a row has.
local CELL, ROW_STRIDE = 4, 1000

--- Fits a sheet into some room, with their longer sides alike.
---@param frame snug.Frame
---@param room {width: number, height: number}
---@return snug.PlanView
function View.new(frame, room)
  local is_turned = (frame.width - frame.height) * (room.width - room.height) < 0
  local width, height = frame.width, frame.height
  if is_turned then
    width, height = height, width
  end
  local scale = math.min(room.width / width, room.height / height)
  local view = { frame = frame, is_turned = is_turned, scale = scale, taken = {} }
  view.width, view.height = width * scale, height * scale
  return setmetatable(view, View)
end

---@param x number on the sheet
---@param y number
---@return number x on paper
---@return number y
function View:point(x, y)
  x, y = (x - self.frame.x) * self.scale, (y - self.frame.y) * self.scale
  if self.is_turned then
    return y, x
  end
  return x, self.height - y
end

--- The same mapping as `point`, for SVG.
---@return string
function View:transform()
  local x, y = self:point(0, 0)
  if self.is_turned then
    return fill("matrix(0 %s %s 0 %s %s)", self.scale, self.scale, x, y)
  end
  return fill("matrix(%s 0 0 %s %s %s)", self.scale, -self.scale, x, y)
end

--- A box on the sheet, by its centre and size, as it lies on paper.
---@return snug.PlanSpot
function View:spot(x, y, width, height)
  x, y = self:point(x, y)
  if self.is_turned then
    width, height = height, width
  end
  return { x = x, y = y, width = width * self.scale, height = height * self.scale }
end

---@param edge string of a piece on the sheet
---@return string edge as it is drawn
function View:edge(edge)
  return self.is_turned and TURNED_EDGES[edge] or edge
end

---@param degrees number a direction on the sheet
---@return number degrees clockwise on paper, from 0 up to 180
function View:direction(degrees)
  return ((self.is_turned and 90 or 0) - degrees) % 180
end

local function cells_under(spot)
  local cells = {}
  for row = (spot.y - spot.height / 2) // CELL, (spot.y + spot.height / 2) // CELL do
    for column = (spot.x - spot.width / 2) // CELL, (spot.x + spot.width / 2) // CELL do
      cells[#cells + 1] = row * ROW_STRIDE + column
    end
  end
  return cells
end

---@param spot snug.PlanSpot
---@return boolean
function View:is_free(spot)
  for _, cell in ipairs(cells_under(spot)) do
    for _, other in ipairs(self.taken[cell] or {}) do
      local meets_in_x = 2 * math.abs(spot.x - other.x) < spot.width + other.width
      if meets_in_x and 2 * math.abs(spot.y - other.y) < spot.height + other.height then
        return false
      end
    end
  end
  return true
end

---@param spot snug.PlanSpot
function View:take(spot)
  for _, cell in ipairs(cells_under(spot)) do
    self.taken[cell] = self.taken[cell] or {}
    table.insert(self.taken[cell], spot)
  end
end

---@param spot snug.PlanSpot that was taken
function View:release(spot)
  for _, cell in ipairs(cells_under(spot)) do
    local spots = self.taken[cell]
    for index = #spots, 1, -1 do
      if spots[index] == spot then
        table.remove(spots, index)
      end
    end
  end
end

return View
