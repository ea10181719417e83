--- The objective against time: for each setting the median of its runs, and their range.

local Canvas = require "snug.experiment.plots.canvas"
local axis = require "snug.experiment.plots.axis"
local fill = require("snug.formats.svg.markup").fill
local summary = require "snug.experiment.summary"

local LEFT, RIGHT, TOP, BOTTOM = 72, Canvas.WIDTH - 24, 30, 280
local SAMPLES, SHORTEST_SECONDS = 160, 1e-6
--- The legend has two columns. These lengths, like the edges above, are in pixels.
local LEGEND = { left = 16, top = BOTTOM + 52, column = 216, line = 18, indent = 26 }
local TICK_LABEL_RIGHT = LEFT - 6

local function value_at(curve, seconds)
  local value
  for _, point in ipairs(curve) do
    value = point[1] <= seconds and point[2] or value
  end
  return value
end

--- Samples from when every run has a layout, since a median of fewer would jump about, to when the last ends.
local function samples_of(row)
  local curves, first, last = {}, SHORTEST_SECONDS, SHORTEST_SECONDS
  for _, record in ipairs(row.records) do
    if record.curve and record.curve[1] then
      curves[#curves + 1] = record.curve
      first, last = math.max(first, record.curve[1][1]), math.max(last, record.seconds)
    end
  end
  local samples = {}
  for sample = 0, curves[1] and SAMPLES or -1 do
    local seconds, values = sample == SAMPLES and last or first * (last / first) ^ (sample / SAMPLES), {}
    for index, curve in ipairs(curves) do
      values[index] = value_at(curve, seconds) or curve[1][2]
    end
    table.sort(values)
    samples[sample + 1] =
      { seconds = seconds, low = values[1], median = summary.quantile(values, 0.5), high = values[#values] }
  end
  return samples
end

local function staircase(samples, key, x, y)
  local corners = {}
  for index, sample in ipairs(samples) do
    local before = samples[index - 1]
    if before and (before[key] ~= sample[key] or index == #samples) then
      corners[#corners + 1] = fill("%s,%s", x.at(sample.seconds), y.at(before[key]))
    end
    if not before or before[key] ~= sample[key] then
      corners[#corners + 1] = fill("%s,%s", x.at(sample.seconds), y.at(sample[key]))
    end
  end
  return corners
end

local function draw_samples(canvas, samples, index, x, y)
  local colour, dashes = Canvas.style(index)
  local band, upper, last = staircase(samples, "low", x, y), staircase(samples, "high", x, y), samples[#samples]
  for corner = #upper, 1, -1 do
    band[#band + 1] = upper[corner]
  end
  canvas:add('<polygon points="%s" fill="%s" opacity="0.13"/>', table.concat(band, " "), colour)
  canvas:add(
    '<polyline points="%s" fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"/>',
    table.concat(staircase(samples, "median", x, y), " "),
    colour,
    dashes
  )
  canvas:add('<circle cx="%s" cy="%s" r="3" fill="%s"/>', x.at(last.seconds), y.at(last.median), colour)
end

local function draw_legend(canvas, rows)
  for index, row in ipairs(rows) do
    local left = LEGEND.left + (index - 1) % 2 * LEGEND.column
    local level = LEGEND.top + (index - 1) // 2 * LEGEND.line
    canvas:add(
      '<path d="M%s %sh20" stroke="%s" stroke-dasharray="%s" stroke-width="2"/>',
      left,
      level,
      Canvas.style(index)
    )
    local baseline = level + Canvas.MIDDLE_TO_BASELINE
    canvas:text(left + LEGEND.indent, baseline, "start", Canvas.shorten(row.setting), row.setting)
    canvas.height = level + LEGEND.line
  end
end

---@param subject snug.PlotSubject
---@return snug.Canvas
return function(subject)
  local samples_by_row, first, last = {}, math.huge, 0
  local low, high = subject.known or math.huge, subject.known or -math.huge
  for index, row in ipairs(subject.rows) do
    samples_by_row[index] = samples_of(row)
    for _, sample in ipairs(samples_by_row[index]) do
      first, last = math.min(first, sample.seconds), math.max(last, sample.seconds)
      low, high = math.min(low, sample.low), math.max(high, sample.high)
    end
  end
  local canvas = Canvas.new("Convergence: " .. subject.measure)
  if last == 0 then
    return canvas
  end
  local x, y = axis.logarithmic(first, last, LEFT, RIGHT), axis.linear(low, high, BOTTOM, TOP, subject.is_whole)
  canvas:horizontal_axis(x, TOP, BOTTOM, "seconds; the median run, and the range of all")
  for _, tick in ipairs(y.ticks) do
    canvas:grid_line(fill("M%s %sH%s", LEFT, y.at(tick.value), RIGHT))
    canvas:text(TICK_LABEL_RIGHT, y.at(tick.value) + Canvas.MIDDLE_TO_BASELINE, "end", tick.label)
  end
  if subject.known then
    canvas:known_line(fill("M%s %sH%s", LEFT, y.at(subject.known), RIGHT))
  end
  for index, samples in ipairs(samples_by_row) do
    if samples[1] then
      draw_samples(canvas, samples, index, x, y)
    end
  end
  draw_legend(canvas, subject.rows)
  return canvas
end
