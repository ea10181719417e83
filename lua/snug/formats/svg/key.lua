--- The colour key under a picture with pipes, whose walls are mostly too thin for a label.

local Figure = require "snug.formats.svg.figure"
local labels = require "snug.formats.svg.labels"
local markup = require "snug.formats.svg.markup"

local key = {}

--- With more items than this, their colours cannot be told apart.
local MOST_ITEMS = 24
--- These are in pixels.
local FONT_SIZE, ROW_HEIGHT, SWATCH, SPACE = 14, 20, 12, 5

--- The numbers of the placed items, rising, if any of them is a pipe.
local function items_to_show(result)
  local shown, seen, has_pipe = {}, {}, false
  for _, placement in ipairs(result.placements) do
    local index = math.tointeger(placement.item)
    if not seen[index] then
      if #shown == MOST_ITEMS then
        return {}
      end
      shown[#shown + 1], seen[index] = index, true
      local item = result.problem.items[index]
      has_pipe = has_pipe or item.shape == "circle" and Figure.new(item):is_pipe()
    end
  end
  table.sort(shown)
  return has_pipe and shown or {}
end

--- Lays the key out in rows between `left` and `right`, from `top` down.
---@param result snug.Result
---@param left number
---@param top number
---@param right number
---@return string elements
---@return integer height 0 if the picture needs no key
function key.draw(result, left, top, right)
  local elements, x, height = {}, left, 0
  for _, index in ipairs(items_to_show(result)) do
    local name = labels.name_of(result.problem.items[index], index)
    local width = SWATCH + SPACE + math.ceil(FONT_SIZE * labels.text_width(name))
    if height == 0 or x + width > right then
      x, height = left, height + ROW_HEIGHT
    end
    elements[#elements + 1] = markup.fill(
      '<g class="key" transform="translate(%s %s)"><rect y="%s" width="%s" height="%s" fill="%s"/>'
        .. '<text x="%s" font-size="%s">%s</text></g>\n',
      x,
      top + height,
      1 - SWATCH,
      SWATCH,
      SWATCH,
      markup.colour(index),
      SWATCH + SPACE,
      FONT_SIZE,
      markup.escape(name)
    )
    x = x + width + 2 * SPACE
  end
  return table.concat(elements), height > 0 and height + SPACE or 0
end

return key
