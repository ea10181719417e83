--- The names written on items, where they fit.

local markup = require "snug.formats.svg.markup"
local number = require "snug.util.number"

local labels = {}

local LARGEST_LABEL, SMALLEST_LABEL = 15, 7
local GLYPH_WIDTH = 0.66 -- of the font size; generous, since the viewer picks the font

--- In font sizes.
---@param text string
---@return number
function labels.text_width(text)
  local wide = select(2, text:gsub("[\227-\244MWmw@]", ""))
  return (utf8.len(text) + 0.55 * wide) * GLYPH_WIDTH
end

---@param item snug.Item
---@param index? integer
---@return string
function labels.name_of(item, index)
  return type(item.id) == "string" and item.id or number.exact(item.id or index)
end

--- A text element in pixels, or "" if the name would be too small to read.
---@param figure snug.Figure
---@param placement snug.Placement
---@param frame {left: number, bottom: number} the pixel at the bin's origin
---@param scale number pixels to a unit
---@return string
function labels.element(figure, placement, frame, scale)
  local text = labels.name_of(figure.shape, placement.item)
  local x, y, width, height = figure:label_room(placement)
  local function size_along(length, thickness)
    return math.min(LARGEST_LABEL, 0.9 * length * scale / labels.text_width(text), 0.8 * thickness * scale)
  end
  local level, upright = size_along(width, height), size_along(height, width)
  local turned = level < 0.75 * upright and figure.shape.shape == "rect"
  local size = turned and upright or level
  if size < SMALLEST_LABEL or text == "" then
    return ""
  end
  local place = markup.fill(
    "translate(%s %s)%s",
    number.fixed(frame.left + x * scale, 1),
    number.fixed(frame.bottom - y * scale, 1),
    turned and " rotate(-90)" or ""
  )
  return markup.fill(
    '<text transform="%s" y="%s" font-size="%s">%s</text>\n',
    place,
    number.fixed(0.35 * size, 1),
    number.fixed(size, 1),
    markup.escape(text)
  )
end

return labels
