--- CSS colours, in the one spelling that lets two be compared: "#rrggbb".

local colours = {}

local NAMED = {}
for name, digits in ([[
  aliceblue f0f8ff antiquewhite faebd7 aqua 00ffff aquamarine 7fffd4 azure f0ffff beige f5f5dc bisque ffe4c4
  black 000000 blanchedalmond ffebcd blue 0000ff blueviolet 8a2be2 brown a52a2a burlywood deb887 cadetblue 5f9ea0
  chartreuse 7fff00 chocolate d2691e coral ff7f50 cornflowerblue 6495ed cornsilk fff8dc crimson dc143c cyan 00ffff
  darkblue 00008b darkcyan 008b8b darkgoldenrod b8860b darkgray a9a9a9 darkgreen 006400 darkkhaki bdb76b
  darkmagenta 8b008b darkolivegreen 556b2f darkorange ff8c00 darkorchid 9932cc darkred 8b0000 darksalmon e9967a
  darkseagreen 8fbc8f darkslateblue 483d8b darkslategray 2f4f4f darkturquoise 00ced1 darkviolet 9400d3
  deeppink ff1493 deepskyblue 00bfff dimgray 696969 dodgerblue 1e90ff firebrick b22222 floralwhite fffaf0
  forestgreen 228b22 fuchsia ff00ff gainsboro dcdcdc ghostwhite f8f8ff gold ffd700 goldenrod daa520 gray 808080
  green 008000 greenyellow adff2f honeydew f0fff0 hotpink ff69b4 indianred cd5c5c indigo 4b0082 ivory fffff0
  khaki f0e68c lavender e6e6fa lavenderblush fff0f5 lawngreen 7cfc00 lemonchiffon fffacd lightblue add8e6
  lightcoral f08080 lightcyan e0ffff lightgoldenrodyellow fafad2 lightgray d3d3d3 lightgreen 90ee90 lightpink ffb6c1
  lightsalmon ffa07a lightseagreen 20b2aa lightskyblue 87cefa lightslategray 778899 lightsteelblue b0c4de
  lightyellow ffffe0 lime 00ff00 limegreen 32cd32 linen faf0e6 magenta ff00ff maroon 800000 mediumaquamarine 66cdaa
  mediumblue 0000cd mediumorchid ba55d3 mediumpurple 9370db mediumseagreen 3cb371 mediumslateblue 7b68ee
  mediumspringgreen 00fa9a mediumturquoise 48d1cc mediumvioletred c71585 midnightblue 191970 mintcream f5fffa
  mistyrose ffe4e1 moccasin ffe4b5 navajowhite ffdead navy 000080 oldlace fdf5e6 olive 808000 olivedrab 6b8e23
  orange ffa500 orangered ff4500 orchid da70d6 palegoldenrod eee8aa palegreen 98fb98 paleturquoise afeeee
  palevioletred db7093 papayawhip ffefd5 peachpuff ffdab9 peru cd853f pink ffc0cb plum dda0dd powderblue b0e0e6
  purple 800080 rebeccapurple 663399 red ff0000 rosybrown bc8f8f royalblue 4169e1 saddlebrown 8b4513 salmon fa8072
  sandybrown f4a460 seagreen 2e8b57 seashell fff5ee sienna a0522d silver c0c0c0 skyblue 87ceeb slateblue 6a5acd
  slategray 708090 snow fffafa springgreen 00ff7f steelblue 4682b4 tan d2b48c teal 008080 thistle d8bfd8
  tomato ff6347 turquoise 40e0d0 violet ee82ee wheat f5deb3 white ffffff whitesmoke f5f5f5 yellow ffff00
  yellowgreen 9acd32
]]):gmatch("(%a+)%s+(%x+)") do
  NAMED[name], NAMED[name:gsub("gray", "grey")] = "#" .. digits, "#" .. digits
end

local function clamp(share)
  return math.max(0, math.min(1, share))
end

local function from_shares(red, green, blue)
  local function byte(share)
    return math.floor(255 * clamp(share) + 0.5)
  end
  return ("#%02x%02x%02x"):format(byte(red), byte(green), byte(blue))
end

--- The colour with a hue in degrees, and a saturation and a lightness from 0 to 1.
---@param hue number
---@param saturation number
---@param lightness number
---@return string
function colours.from_hsl(hue, saturation, lightness)
  local reach = saturation * math.min(lightness, 1 - lightness)
  local function channel(offset)
    local sector = (offset + hue / 30) % 12
    return lightness - reach * math.max(-1, math.min(sector - 3, 9 - sector, 1))
  end
  return from_shares(channel(0), channel(8), channel(4))
end

--- A number as a share of `whole`, or a percentage as a share of 100.
---@param text? string
---@param whole number
---@return number?
function colours.share(text, whole)
  local amount, percent = (text or ""):match("^([%d.e+-]+)(%%?)$")
  amount = tonumber(amount or "")
  return amount and clamp(amount / (percent == "" and whole or 100))
end

local function from_digits(digits)
  if #digits == 3 or #digits == 4 then
    digits = digits:gsub(".", "%0%0")
  end
  if #digits == 6 or #digits == 8 then
    return "#" .. digits:sub(1, 6), (tonumber(digits:sub(7), 16) or 255) / 255
  end
end

local function from_function(name, arguments)
  local words = {}
  for word in arguments:gmatch("[^%s,/]+") do
    words[#words + 1] = word
  end
  local whole = name == "rgb" and 255 or 100
  local second, third = colours.share(words[2], whole), colours.share(words[3], whole)
  local first = name == "rgb" and colours.share(words[1], whole)
    or name == "hsl" and tonumber((words[1] or ""):match("^[%d.+-]+") or "")
  if first and second and third and math.abs(first) < math.huge then
    return (name == "rgb" and from_shares or colours.from_hsl)(first, second, third), colours.share(words[4], 1) or 1
  end
end

--- Reads a colour, and gives nothing if the text is not one. A printer's colour after it is passed over.
---@param text string
---@return string? colour
---@return number? opacity
function colours.parse(text)
  text = text:lower()
  local digits, name, arguments = text:match("^#(%x+)%f[^%w]"), text:match("^(%a%a%a)a?%(([^)]*)%)")
  if digits then
    return from_digits(digits)
  elseif name then
    return from_function(name, arguments)
  elseif text == "transparent" then
    return NAMED.black, 0
  end
  return NAMED[text], 1
end

return colours
