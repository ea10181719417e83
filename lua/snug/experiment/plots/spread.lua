--- The final objectives of each setting: a dot for each run, over a box of the middle half.

local Canvas = require "snug.experiment.plots.canvas"
local axis = require "snug.experiment.plots.axis"
local fill = require("snug.formats.svg.markup").fill
local labels = require "snug.formats.svg.labels"
local quantile = require("snug.experiment.summary").quantile

local RIGHT, TOP = Canvas.WIDTH - 30, 30
local LEAST_HEIGHT, LEAST_ROW, BOX = 250, 30, 22
local MOST_DOTS, DOT_BAND, GOLDEN = 200, BOX - 6, 0.618034
--- The names of the settings stand in a column on the left, and the axis needs room below.
local NAMES = { least_width = 40, font_size = 12, padding = 10 }
local NOTE_INDENT, AXIS_HEIGHT = 4, 44

local function draw_row(canvas, values, colour, x, level)
  local lower, upper = x.at(quantile(values, 0.25)), x.at(quantile(values, 0.75))
  canvas:add('<g stroke="%s" fill="%s">', colour, colour)
  canvas:add(
    '<path d="M%s %sH%sM%s %sH%s"/>',
    x.at(values[1]),
    level,
    lower,
    upper,
    level,
    x.at(values[#values])
  )
  canvas:add('<path d="M%s %sH%sv%sH%sz" fill-opacity="0.13"/>', lower, level - BOX / 2, upper, BOX, lower)
  canvas:add('<path d="M%s %sv%s" stroke-width="3"/>', x.at(quantile(values, 0.5)), level - BOX / 2, BOX)
  local dots = math.min(#values, MOST_DOTS)
  for dot = 1, dots do
    local value = values[1 + (dot - 1) * (#values - 1) // math.max(dots - 1, 1)]
    -- Equal values are common, so dots are scattered across the row.
    local offset = math.floor(((0.5 + (dot - 1) * GOLDEN) % 1 - 0.5) * DOT_BAND + 0.5)
    canvas:add('<circle cx="%s" cy="%s" r="2.5" stroke="none" opacity="0.6"/>', x.at(value), level + offset)
  end
  canvas:add("</g>")
end

---@param subject snug.PlotSubject
---@return snug.Canvas
return function(subject)
  local low, high, left = subject.known or math.huge, subject.known or -math.huge, NAMES.least_width
  for _, row in ipairs(subject.rows) do
    low, high =
      math.min(low, row.objectives[1] or low), math.max(high, row.objectives[#row.objectives] or high)
    local name_width = NAMES.font_size * labels.text_width(Canvas.shorten(row.setting))
    left = math.max(left, math.ceil(2 * NAMES.padding + name_width))
  end
  local canvas = Canvas.new("Spread: " .. subject.measure)
  local pitch = math.max(LEAST_ROW, LEAST_HEIGHT // #subject.rows)
  local x, bottom = axis.linear(low, high, left, RIGHT, subject.is_whole), TOP + pitch * #subject.rows
  canvas:horizontal_axis(x, TOP, bottom, "a dot for each run; the median, and the middle half")
  if subject.known then
    canvas:known_line(fill("M%s %sV%s", x.at(subject.known), TOP, bottom))
  end
  for index, row in ipairs(subject.rows) do
    local level = TOP + (index - 0.5) * pitch
    local baseline = level + Canvas.MIDDLE_TO_BASELINE
    canvas:text(left - NAMES.padding, baseline, "end", Canvas.shorten(row.setting), row.setting)
    if row.objectives[1] then
      draw_row(canvas, row.objectives, Canvas.style(index), x, level)
    elseif subject.known and x.at(subject.known) < (left + RIGHT) / 2 then
      -- The words keep to the half that the line of the known value is not in.
      canvas:text(RIGHT - NOTE_INDENT, baseline, "end", "no layout")
    else
      canvas:text(left + NOTE_INDENT, baseline, "start", "no layout")
    end
  end
  canvas.height = bottom + AXIS_HEIGHT
  return canvas
end
