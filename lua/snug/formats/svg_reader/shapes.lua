--- How each of SVG's shape elements moves the pen.

local check = require "snug.util.check"
local draw_path = require "snug.formats.svg_reader.path"
local values = require "snug.formats.svg_reader.values"

---@type table<string, fun(pen: snug.Pen, given: table<string, string>, length: fun(name: string): number?)>
local shapes = {}

--- Either radius stands in for a missing other.
local function radii(length)
  return length("rx") or length("ry"), length("ry") or length("rx")
end

local function draw_ellipse(pen, length, rx, ry)
  local x, y = length("cx") or 0, length("cy") or 0
  pen:move(x + rx, y)
  for _, to in ipairs { { x, y + ry }, { x - rx, y }, { x, y - ry }, { x + rx, y } } do
    pen:arc(rx, ry, 0, false, true, to[1], to[2])
  end
  pen:close()
end

function shapes.circle(pen, _, length)
  local radius = check.positive(length("r"), "r")
  draw_ellipse(pen, length, radius, radius)
end

function shapes.ellipse(pen, _, length)
  local rx, ry = radii(length)
  draw_ellipse(pen, length, check.positive(rx, "rx"), check.positive(ry, "ry"))
end

function shapes.rect(pen, _, length)
  local width, height = check.positive(length("width"), "width"), check.positive(length("height"), "height")
  local left, top = length("x") or 0, length("y") or 0
  local right, bottom = left + width, top + height
  local rx, ry = radii(length)
  if not (rx and rx > 0 and ry > 0) then
    rx, ry = 0, 0
  end
  rx, ry = math.min(rx, width / 2), math.min(ry, height / 2)
  pen:move(left + rx, top)
  for _, corner in ipairs {
    { right - rx, top, right, top + ry },
    { right, bottom - ry, right - rx, bottom },
    { left + rx, bottom, left, bottom - ry },
    { left, top + ry, left + rx, top },
  } do
    pen:line(corner[1], corner[2])
    pen:arc(rx, ry, 0, false, true, corner[3], corner[4])
  end
  pen:close()
end

function shapes.line(pen, _, length)
  pen:move(length("x1") or 0, length("y1") or 0)
  pen:line(length("x2") or 0, length("y2") or 0)
end

function shapes.polyline(pen, given)
  local numbers = values.numbers(given.points or "", "points")
  if #numbers % 2 == 1 then
    check.fail("points", "expected pairs, got %d numbers", #numbers)
  end
  for index = 1, #numbers, 2 do
    pen[index == 1 and "move" or "line"](pen, numbers[index], numbers[index + 1])
  end
end

function shapes.polygon(pen, given)
  shapes.polyline(pen, given)
  pen:close()
end

--- CSS gives the commands as `path("...")`.
function shapes.path(pen, given)
  local commands = given.d or ""
  draw_path(pen, commands:match("^path%(%s*[\"']([^\"']*)") or commands)
end

return shapes
