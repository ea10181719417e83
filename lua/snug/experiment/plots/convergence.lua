--- The objective against time: for each setting the median of its runs, and their range.

local Canvas = require "snug.experiment.plots.canvas"
local axis = require "snug.experiment.plots.axis"
local fill = require("snug.formats.svg.markup").fill
local summary = require "snug.experiment.summary"

local LEFT, RIGHT, TOP, BOTTOM = 72, Canvas.WIDTH - 24, 30, 280
local SAMPLES, LEGEND_LINE, SHORTEST_SECONDS = 160, 18, 1e-6

local function value_at(curve, seconds)
  local value
  for _, point in ipairs(curve) do
    value = point[1] <= seconds and point[2] or value
  end
  return value
end

--- Samples from when every run has a layout, since a median of fewer would jump about, to when the last ends.
local function course_of(row)
  local curves, first, last = {}, SHORTEST_SECONDS, SHORTEST_SECONDS
  for _, record in ipairs(row.records) do
    if record.curve and record.curve[1] then
      curves[#curves + 1] = record.curve
      first, last = math.max(first, record.curve[1][1]), math.max(last, record.seconds)
    end
  end
  local course = {}
  for sample = 0, curves[1] and SAMPLES or -1 do
    local seconds, values = sample == SAMPLES and last or first * (last / first) ^ (sample / SAMPLES), {}
    for index, curve in ipairs(curves) do
      values[index] = value_at(curve, seconds) or curve[1][2]
    end
    table.sort(values)
    course[sample + 1] =
      { seconds = seconds, low = values[1], median = summary.quantile(values, 0.5), high = values[#values] }
  end
  return course
end

local function steps(course, key, x, y)
  local corners = {}
  for index, sample in ipairs(course) do
    local before = course[index - 1]
    if before and (before[key] ~= sample[key] or index == #course) then
      corners[#corners + 1] = fill("%s,%s", x.at(sample.seconds), y.at(before[key]))
    end
    if not before or before[key] ~= sample[key] then
      corners[#corners + 1] = fill("%s,%s", x.at(sample.seconds), y.at(sample[key]))
    end
  end
  return corners
end

local function draw_course(canvas, course, index, x, y)
  local colour, dashes = Canvas.style(index)
  local band, upper, last = steps(course, "low", x, y), steps(course, "high", x, y), course[#course]
  for corner = #upper, 1, -1 do
    band[#band + 1] = upper[corner]
  end
  canvas:add('<polygon points="%s" fill="%s" opacity="0.13"/>', table.concat(band, " "), colour)
  canvas:add(
    '<polyline points="%s" fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"/>',
    table.concat(steps(course, "median", x, y), " "),
    colour,
    dashes
  )
  canvas:add('<circle cx="%s" cy="%s" r="3" fill="%s"/>', x.at(last.seconds), y.at(last.median), colour)
end

local function draw_legend(canvas, rows)
  for index, row in ipairs(rows) do
    local left, level = 16 + (index - 1) % 2 * 216, BOTTOM + 52 + (index - 1) // 2 * LEGEND_LINE
    canvas:add(
      '<path d="M%s %sh20" stroke="%s" stroke-dasharray="%s" stroke-width="2"/>',
      left,
      level,
      Canvas.style(index)
    )
    canvas:text(left + 26, level + 4, "start", Canvas.shorten(row.setting), row.setting)
    canvas.height = level + LEGEND_LINE
  end
end

---@param subject snug.PlotSubject
---@return snug.Canvas
return function(subject)
  local courses, first, last = {}, math.huge, 0
  local low, high = subject.known or math.huge, subject.known or -math.huge
  for index, row in ipairs(subject.rows) do
    courses[index] = course_of(row)
    for _, sample in ipairs(courses[index]) do
      first, last = math.min(first, sample.seconds), math.max(last, sample.seconds)
      low, high = math.min(low, sample.low), math.max(high, sample.high)
    end
  end
  local canvas = Canvas.new("Convergence: " .. subject.measure)
  if last == 0 then
    return canvas
  end
  local x, y = axis.logarithmic(first, last, LEFT, RIGHT), axis.linear(low, high, BOTTOM, TOP)
  canvas:across(x, TOP, BOTTOM, "seconds; the median run, and the range of all")
  for _, tick in ipairs(y.ticks) do
    canvas:grid_line(fill("M%s %sH%s", LEFT, y.at(tick.value), RIGHT))
    canvas:text(LEFT - 6, y.at(tick.value) + 4, "end", tick.label)
  end
  if subject.known then
    canvas:known_line(fill("M%s %sH%s", LEFT, y.at(subject.known), RIGHT))
  end
  for index, course in ipairs(courses) do
    if course[1] then
      draw_course(canvas, course, index, x, y)
    end
  end
  draw_legend(canvas, subject.rows)
  return canvas
end
