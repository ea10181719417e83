--- The colours of the sheets and labels in a cutter's file. A cutter's software often picks its work by colour,
--- and rounds each to a small palette, so these must differ clearly from every colour of the parts.

--- What stands in for a colour that is taken, best first. Each is one of DXF's numbered colours.
local SPARES = { "#ff00ff", "#00ffff", "#808080", "#7f00ff", "#007f7f", "#7f7f00", "#7f0000", "#ff7fbf" }

--- Colours differ clearly if their red, green or blue differs by this much, out of 255.
local CLEAR_DIFFERENCE = 100

local function difference(one, other)
  local largest = 0
  for first = 2, 6, 2 do
    local channel, other_channel = tonumber(one:sub(first, first + 1), 16), tonumber(other:sub(first, first + 1), 16)
    largest = math.max(largest, math.abs(channel - other_channel))
  end
  return largest
end

--- Takes the first colour that differs clearly from all that are taken, or else the one that differs most.
local function take(usual, taken)
  local best, best_difference = usual, -1
  for _, colour in ipairs { usual, table.unpack(SPARES) } do
    local least = CLEAR_DIFFERENCE
    for other in pairs(taken) do
      least = math.min(least, difference(colour, other))
    end
    if least > best_difference then
      best, best_difference = colour, least
    end
  end
  taken[best] = true
  return best
end

--- All the items count, placed or not, so that every sheet of a job gets the same colours.
---@param items snug.Item[]
---@param usual_sheet string "#rrggbb"
---@param usual_label string
---@return string sheet
---@return string label
return function(items, usual_sheet, usual_label)
  local taken = {}
  for _, item in ipairs(items) do
    for _, mark in ipairs(item.artwork or {}) do
      for _, paint in ipairs { "stroke", "fill" } do
        if mark[paint] then
          taken[mark[paint]] = true
        end
      end
    end
  end
  local sheet = take(usual_sheet, taken)
  return sheet, take(usual_label, taken)
end
