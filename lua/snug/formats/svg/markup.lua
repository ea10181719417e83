--- What SVG text is made of: escaping, numbers and colours.

local colours = require "snug.formats.svg_reader.colours"
local number = require "snug.util.number"

local markup = {}

markup.FONT = "Helvetica, Arial, sans-serif"

local SIGNIFICANT_DIGITS = 12

--- Items' colours are chosen by hue, in degrees, and by lightness, which goes through three steps.
local FIRST_HUE, GOLDEN_ANGLE, SATURATION = 205, 137.508, 0.52
local MIDDLE_LIGHTNESS, LIGHTNESS_STEP = 0.78, 0.06

local ENTITIES = {
  ["&"] = "&amp;",
  ["<"] = "&lt;",
  [">"] = "&gt;",
  ['"'] = "&quot;",
  ["\t"] = "&#9;",
  ["\n"] = "&#10;",
  ["\r"] = "&#13;",
}

--- Text made safe for an element or an attribute. What XML cannot hold becomes U+FFFD.
---@param text string
---@return string
function markup.escape(text)
  return (
    text:gsub("\239\191[\190\191]", "\u{FFFD}"):gsub('[\0-\31&<>"]', function(character)
      return ENTITIES[character] or "\u{FFFD}"
    end)
  )
end

--- `string.format` with `%s` alone, in which numbers are the same in every locale.
---@param format string
---@return string
function markup.fill(format, ...)
  local values = { ... }
  for index, value in ipairs(values) do
    values[index] = type(value) == "number" and number.short(value, SIGNIFICANT_DIGITS) or value
  end
  return format:format(table.unpack(values))
end

--- A light colour for each index. Hues step by the golden angle, so that no two are alike.
---@param index integer
---@return string
function markup.colour(index)
  local hue = (FIRST_HUE + (index - 1) * GOLDEN_ANGLE) % 360
  local lightness = MIDDLE_LIGHTNESS + ((index // 3) % 3 - 1) * LIGHTNESS_STEP
  return colours.from_hsl(hue, SATURATION, lightness)
end

return markup
