--- The names written on items, where they fit.

local markup = require "snug.formats.svg.markup"
local number = require "snug.util.number"

local labels = {}

local LARGEST_LABEL, SMALLEST_LABEL = 15, 7

--- These are shares of the font size. The widths are generous, since the viewer picks the font.
local GLYPH_WIDTH, MIDDLE_TO_BASELINE = 0.66, 0.35
--- A wide glyph, such as M or a Chinese character, is wider than others by this share.
local WIDE_GLYPH_EXTRA = 0.55
--- A label takes at most these shares of the room in its item.
local SHARE_OF_LENGTH, SHARE_OF_THICKNESS = 0.9, 0.8
--- A label is turned upright when lying level would shrink it below this share.
local TURN_BELOW = 0.75

--- Estimates the width of a text, in font sizes.
---@param text string
---@return number
function labels.text_width(text)
  local wide = select(2, text:gsub("[\227-\244MWmw@]", ""))
  return (utf8.len(text) + WIDE_GLYPH_EXTRA * wide) * GLYPH_WIDTH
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
    local by_length = SHARE_OF_LENGTH * length * scale / labels.text_width(text)
    return math.min(LARGEST_LABEL, by_length, SHARE_OF_THICKNESS * thickness * scale)
  end
  local level, upright = size_along(width, height), size_along(height, width)
  local turned = level < TURN_BELOW * upright and figure.shape.shape == "rect"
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
    number.fixed(MIDDLE_TO_BASELINE * size, 1),
    number.fixed(size, 1),
    markup.escape(text)
  )
end

return labels
