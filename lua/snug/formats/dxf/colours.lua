--- DXF's 255 numbered colours, and the way between them and "#rrggbb".

local colours = {}

--- Colour 7 is white on a dark screen and black on paper.
colours.DEFAULT = 7

local FIRST_NINE = { 0xff0000, 0xffff00, 0x00ff00, 0x00ffff, 0x0000ff, 0xff00ff, 0x000000, 0x808080, 0xc0c0c0 }
local FIRST_GREY, GREYS = 250, { 0x333333, 0x505050, 0x696969, 0x828282, 0xbebebe, 0xffffff }

--- The colours between come in tens, one for each hue. A ten has five brightnesses, each pure and then pale.
local DEGREES_PER_TEN, BRIGHTNESSES = 15, { 255, 165, 127, 76, 38 }

local function rgb_of(index)
  if index < 10 or index >= FIRST_GREY then
    return FIRST_NINE[index] or GREYS[index - FIRST_GREY + 1]
  end
  local hue, brightness = (index // 10 - 1) * DEGREES_PER_TEN, BRIGHTNESSES[index % 10 // 2 + 1]
  local saturation = index % 2 == 0 and 1 or 0.5
  -- This is the usual conversion from HSV to RGB.
  local function channel(offset)
    local sector = (offset + hue / 60) % 6
    return math.floor(brightness * (1 - saturation * math.max(0, math.min(sector, 4 - sector, 1))))
  end
  return channel(5) << 16 | channel(3) << 8 | channel(1)
end

---@param rgb integer
---@return string
function colours.of_rgb(rgb)
  return ("#%06x"):format(rgb & 0xffffff)
end

---@param index integer one outside 1 to 255 gives the default
---@return string
function colours.of_index(index)
  return colours.of_rgb(rgb_of(index >= 1 and index <= 255 and index or colours.DEFAULT))
end

--- The nearest numbered colour, and the true colour if that differs from it.
---@param colour string "#rrggbb"
---@return integer index
---@return integer? rgb
function colours.nearest(colour)
  local rgb = tonumber(colour:match("^#(%x%x%x%x%x%x)$") or "0", 16)
  local best, least = colours.DEFAULT, math.huge
  for index = 1, 255 do
    local other, distance = rgb_of(index), 0
    for shift = 0, 16, 8 do
      distance = distance + ((rgb >> shift & 255) - (other >> shift & 255)) ^ 2
    end
    if distance < least then
      best, least = index, distance
    end
  end
  return best, least > 0 and rgb or nil
end

return colours
