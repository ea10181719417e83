--- A white card on which layouts are set side by side and labelled. The card keeps a picture legible on
--- a dark page. Layouts are drawn by snug itself; only the labels are added here. Places on the card are
--- in pixels, with y down.

local canvas = {
  INK = "#26303a",
  GREY = "#66707a",
  ORANGE = "#c8400a",
  BLUE = "#1c5fb0",
}

--- In pixels.
local OUTLINE, ARROW_LENGTH, ARROW_HALF_WIDTH, DOT_RADIUS = 0.7, 7, 3, 4.5

local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" }

local function escape(text)
  return (text:gsub("[&<>]", ENTITIES))
end

---@class pictures.Style
---@field colour? string
---@field width? number of a line
---@field dashed? boolean
---@field size? number of a text
---@field anchor? "start"|"middle"|"end"
---@field code? boolean sets a text as code
---@field bold? boolean

---@class pictures.Card
---@field title string
---@field width integer
---@field height integer
---@field elements string[]
local Card = {}
Card.__index = Card

---@param title string
---@param width integer
---@param height integer
---@return pictures.Card
function canvas.new(title, width, height)
  return setmetatable({ title = title, width = width, height = height, elements = {} }, Card)
end

---@param format string SVG, as for `string.format`
function Card:add(format, ...)
  table.insert(self.elements, format:format(...) .. "\n")
end

---@param x number
---@param y number of the baseline
---@param text string
---@param style? pictures.Style
function Card:text(x, y, text, style)
  style = style or {}
  local attributes = (style.colour and (' fill="%s"'):format(style.colour) or "")
    .. (style.size and (' font-size="%g"'):format(style.size) or "")
    .. (style.anchor and (' text-anchor="%s"'):format(style.anchor) or "")
    .. (style.code and ' font-family="Menlo, Consolas, DejaVu Sans Mono, monospace"' or "")
    .. (style.bold and ' font-weight="bold"' or "")
  self:add('<text x="%.1f" y="%.1f"%s>%s</text>', x, y, attributes, escape(text))
end

---@param from number[]
---@param to number[]
---@param style pictures.Style
function Card:line(from, to, style)
  local line = '<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%g"%s/>'
  local dashes = style.dashed and ' stroke-dasharray="4 3"' or ""
  self:add(line, from[1], from[2], to[1], to[2], style.colour or canvas.INK, style.width or 1, dashes)
end

--- A line with a head at `to`.
---@param from number[]
---@param to number[]
---@param colour string
function Card:arrow(from, to, colour)
  local dx, dy = to[1] - from[1], to[2] - from[2]
  local length = math.sqrt(dx * dx + dy * dy)
  local x, y = to[1] - ARROW_LENGTH * dx / length, to[2] - ARROW_LENGTH * dy / length
  local across_x, across_y = -ARROW_HALF_WIDTH * dy / length, ARROW_HALF_WIDTH * dx / length
  self:line(from, { x, y }, { colour = colour, width = 1.5 })
  local head = '<path d="M%.1f %.1fL%.1f %.1fL%.1f %.1fZ" fill="%s"/>'
  self:add(head, to[1], to[2], x + across_x, y + across_y, x - across_x, y - across_y, colour)
end

--- Marks a distance, with a head at each end.
---@param from number[]
---@param to number[]
---@param colour string
function Card:distance(from, to, colour)
  local middle = { (from[1] + to[1]) / 2, (from[2] + to[2]) / 2 }
  self:arrow(middle, from, colour)
  self:arrow(middle, to, colour)
end

---@param point number[]
---@param colour string
function Card:dot(point, colour)
  self:add('<circle cx="%.1f" cy="%.1f" r="%g" fill="%s" stroke="#fff"/>', point[1], point[2], DOT_RADIUS, colour)
end

--- A rectangle between two opposite corners.
---@param one number[]
---@param other number[]
---@param attributes string
function Card:box(one, other, attributes)
  local left, top = math.min(one[1], other[1]), math.min(one[2], other[2])
  local width, height = math.abs(one[1] - other[1]), math.abs(one[2] - other[2])
  self:add('<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s/>', left, top, width, height, attributes)
end

local function picture_of(result)
  local scratch = os.tmpname()
  assert(result:save(scratch .. ".svg"))
  local file <close> = assert(io.open(scratch .. ".svg"))
  os.remove(scratch .. ".svg")
  os.remove(scratch)
  return file:read("a")
end

--- One sheet of snug's own picture, in the problem's units, without labels, tooltips or saw cuts.
local function shapes_of(result, sheet)
  local picture, sheets = picture_of(result), {}
  for body in picture:gmatch("<g transform[^>]*>\n(.-)</g>\n<g text") do
    sheets[#sheets + 1] = body
  end
  local shapes = picture:match("<defs>.-</defs>\n") .. assert(sheets[sheet], "the picture has no such sheet")
  shapes = shapes:gsub("<title>.-</title>", ""):gsub('<line class="cut".-</line>\n', "")
  return (shapes:gsub('(fill="none") stroke%-width="[^"]*"', "%1"):gsub("(%.%d%d%d)%d+([^%de])", "%1%2"))
end

--- Draws a layout with its origin at a pixel, and returns a function from its coordinates to pixels.
---@param result snug.Result
---@param place {left: number, bottom: number, scale: number, sheet: integer?, bare: boolean?} `bare` omits the walls
---@return fun(x: number, y: number): number[]
function Card:layout(result, place)
  local left, bottom, scale = place.left, place.bottom, place.scale
  -- The prefix keeps these ids apart from those of the card's other layouts.
  local shapes = shapes_of(result, place.sheet or 1):gsub("item%-", ("layout%d-"):format(#self.elements))
  if place.bare then
    shapes = shapes:gsub('<%a+ class="container"[^>]*>\n', ""):gsub('<%a+ fill="none"[^>]*>\n', "")
  end
  local group = '<g transform="matrix(%.4f 0 0 %.4f %.1f %.1f)" stroke="%s" stroke-width="%.4f">\n%s</g>'
  self:add(group, scale, -scale, left, bottom, canvas.INK, OUTLINE / scale, shapes)
  return function(x, y)
    return { left + scale * x, bottom - scale * y }
  end
end

local PAGE = [[
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
  width="%d" height="%d" viewBox="0 0 %d %d" stroke-linejoin="round"
  font-family="Helvetica, Arial, sans-serif" font-size="15" text-anchor="middle" fill="%s">
<title>%s</title>
<rect width="100%%" height="100%%" rx="8" fill="#fff"/>
%s</svg>
]]

---@param path string
function Card:save(path)
  local width, height, body = self.width, self.height, table.concat(self.elements)
  local file = assert(io.open(path, "w"))
  assert(file:write(PAGE:format(width, height, width, height, canvas.INK, escape(self.title), body)))
  assert(file:close())
end

return canvas
