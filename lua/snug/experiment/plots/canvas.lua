--- The marks that both plots are drawn with.

local markup = require "snug.formats.svg.markup"

local escape, fill = markup.escape, markup.fill

---@class snug.Canvas
---@field [integer] string its SVG elements
---@field height number
local Canvas = {
  WIDTH = 450,
  INK = "#26303a",
  MIDDLE_TO_BASELINE = 4, -- Text is lowered by this many pixels to centre it on a line.
}
Canvas.__index = Canvas

--- One instance, as its plots see it.
---@class snug.PlotSubject
---@field rows snug.SummaryRow[] one for each setting
---@field known? number
---@field measure string what the figures are of, and which way is better
---@field is_whole boolean every figure is a whole number

-- The first six are from Okabe and Ito's palette for colour-blind readers.
local COLOURS = { "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#666666" }
local DASHES = { "none", "7 3", "2 3" }
local LONGEST_NAME = 26
--- These are the pixels from a horizontal axis down to the baselines of its texts.
local TICK_DROP, TITLE_DROP = 16, 34

--- The colour of a setting, and the dashes that tell it from others of that colour.
---@param index integer
---@return string colour
---@return string dashes
function Canvas.style(index)
  return COLOURS[(index - 1) % #COLOURS + 1], DASHES[(index - 1) // #COLOURS % #DASHES + 1]
end

--- A name, cut to fit beside a plot.
---@param name string
---@return string
function Canvas.shorten(name)
  return utf8.len(name) > LONGEST_NAME and name:sub(1, utf8.offset(name, LONGEST_NAME) - 1) .. "…" or name
end

---@param format string for `markup.fill`
function Canvas:add(format, ...)
  self[#self + 1] = fill(format, ...)
end

---@param x number
---@param y number
---@param anchor "start"|"middle"|"end"
---@param text string
---@param tooltip? string
function Canvas:text(x, y, anchor, text, tooltip)
  local title = tooltip and "<title>" .. escape(tooltip) .. "</title>" or ""
  self:add('<text x="%s" y="%s" text-anchor="%s">%s%s</text>', x, y, anchor, title, escape(text))
end

---@param path string
function Canvas:grid_line(path)
  self:add('<path d="%s" stroke="#e3e6e8"/>', path)
end

---@param path string
function Canvas:known_line(path)
  self:add('<path d="%s" stroke="%s" stroke-dasharray="4 4"><title>known</title></path>', path, Canvas.INK)
end

--- Draws the ticks and the title of a horizontal axis.
---@param scale snug.Axis
---@param top number
---@param bottom number
---@param title string
function Canvas:horizontal_axis(scale, top, bottom, title)
  for _, tick in ipairs(scale.ticks) do
    self:grid_line(fill("M%s %sV%s", scale.at(tick.value), top, bottom))
    self:text(scale.at(tick.value), bottom + TICK_DROP, "middle", tick.label)
  end
  self:text(Canvas.WIDTH / 2, bottom + TITLE_DROP, "middle", title)
end

---@param title string
---@return snug.Canvas
function Canvas.new(title)
  local self = setmetatable({ height = 0 }, Canvas)
  self:add('<text x="8" y="16" font-weight="bold">%s</text>', escape(title))
  return self
end

return Canvas
