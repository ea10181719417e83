--- Marks are what a drawing shows: paths of exact curves, and text. They are plain data, in the drawing's
--- true unit with y up. An item's `artwork` is a list of marks in the item's own coordinates.
---
--- A reader makes a `Ledger`, gathers a `snug.Drawing`, and returns `document(drawing, context, ledger)`,
--- from drawing/document.lua. It hands over all that shows, open or closed, and joins and flattens nothing.
--- It reports what it leaves out with `ledger:skip(origin, reason)`, or by failing a check within
--- `ledger:attempt`, and what it assumes, such as a scale, with `ledger:note(origin, text)`. It calls
--- `ledger:spend` with "drawing_points" for each segment, and with "drawing_elements" for each copy.
---
--- A writer draws `marks.transformed(mark, matrix)` for each mark of an item's artwork. The outline and the
--- holes are among those marks, so the item's polygon is not drawn as well.

local plane = require "snug.formats.plane"

local marks = {}

--- The images of the two axes, and then of the origin, as in SVG.
---@alias snug.Matrix [number, number, number, number, number, number]

--- An arc is centre + u cos t + v sin t, for t from `start` to `start + sweep`, in radians. The sweep has
--- either sign and is at most a full turn. `u` and `v` need not be at right angles.
---@alias snug.Arc {centre: snug.Point, u: snug.Point, v: snug.Point, start: number, sweep: number}

--- A line; or a cubic Bézier curve if it has two `controls`; or an arc. Each has both of its ends.
---@alias snug.Segment {from: snug.Point, to: snug.Point, controls: snug.Point[]?, arc: snug.Arc?}

---@class snug.Path
---@field segments snug.Segment[] at least one; each starts where the one before it ends
---@field closed? boolean a line leads from the last end back to the start, unless they are the same

--- A mark has either `paths` or `text`. A colour is "#rrggbb", in lower case.
---@class snug.Mark
---@field paths? snug.Path[] at least one; they are filled together
---@field text? string one line
---@field matrix? snug.Matrix of text: from its anchor, with x along the baseline and y up
---@field size? number of text: the height of its em, before the matrix
---@field font? string of text: names of families, in letters, digits, spaces and `,._-`
---@field anchor? "start"|"middle"|"end" of text; "start" if absent
---@field stroke? string the colour of the line; absent if it has none
---@field stroke_width? number absent for a hairline
---@field fill? string the colour inside; absent if it is not filled
---@field fill_rule? "nonzero"|"evenodd" "nonzero" if absent
---@field layer? string

--- Where in a file something stands. An XML element serves as one.
---@alias snug.Origin {line: integer, tag: string, id: string?}

--- A mark as a reader gives it. These fields do not go into artwork.
---@class snug.DrawnMark: snug.Mark
---@field origin snug.Origin
---@field name? string the id for a part that it outlines
---@field group? any marks that share one are a part that snug placed, which is no hole in what lies around it

---@class snug.Drawing
---@field marks snug.DrawnMark[] in the order that they are painted
---@field unit? snug.Unit absent if the file states none
---@field width? number of the page, if there is one
---@field height? number
---@field line? integer where the drawing starts in its file

local function mapped_vector(matrix, vector)
  local x, y = vector[1], vector[2]
  return { matrix[1] * x + matrix[3] * y, matrix[2] * x + matrix[4] * y }
end

local function mapped_point(matrix, point)
  local x, y = point[1], point[2]
  return { matrix[1] * x + matrix[3] * y + matrix[5], matrix[2] * x + matrix[4] * y + matrix[6] }
end

---@type fun(matrix: snug.Matrix, point: snug.Point): snug.Point
marks.mapped_point = mapped_point

--- The map that does `inner` first.
---@param outer snug.Matrix
---@param inner snug.Matrix
---@return snug.Matrix
function marks.compose(outer, inner)
  local u, v = mapped_vector(outer, inner), mapped_vector(outer, { inner[3], inner[4] })
  local origin = mapped_point(outer, { inner[5], inner[6] })
  return { u[1], u[2], v[1], v[2], origin[1], origin[2] }
end

local function transformed_segment(segment, matrix)
  local arc, controls = segment.arc, segment.controls
  return {
    from = mapped_point(matrix, segment.from),
    to = mapped_point(matrix, segment.to),
    controls = controls and { mapped_point(matrix, controls[1]), mapped_point(matrix, controls[2]) },
    arc = arc and {
      centre = mapped_point(matrix, arc.centre),
      u = mapped_vector(matrix, arc.u),
      v = mapped_vector(matrix, arc.v),
      start = arc.start,
      sweep = arc.sweep,
    },
  }
end

--- A copy of a mark under any affine map. The width of its stroke follows the map's mean scale.
---@generic M: snug.Mark
---@param mark M
---@param matrix snug.Matrix
---@return M
function marks.transformed(mark, matrix)
  local copy = {}
  for key, value in pairs(mark) do
    copy[key] = value
  end
  local scale = math.sqrt(math.abs(matrix[1] * matrix[4] - matrix[2] * matrix[3]))
  copy.stroke_width = mark.stroke_width and mark.stroke_width * scale
  copy.matrix = mark.matrix and marks.compose(matrix, mark.matrix)
  copy.paths = mark.paths and {}
  for index, path in ipairs(mark.paths or {}) do
    local segments = {}
    for position, segment in ipairs(path.segments) do
      segments[position] = transformed_segment(segment, matrix)
    end
    copy.paths[index] = { segments = segments, closed = path.closed }
  end
  return copy
end

--- The point of an arc's ellipse at an angle, or one `reach` times as far from the centre.
---@param arc snug.Arc
---@param angle number
---@param reach? number
---@return snug.Point
function marks.arc_point(arc, angle, reach)
  local cos, sin = (reach or 1) * math.cos(angle), (reach or 1) * math.sin(angle)
  return { arc.centre[1] + cos * arc.u[1] + sin * arc.v[1], arc.centre[2] + cos * arc.u[2] + sin * arc.v[2] }
end

--- The semi-axes of an arc's ellipse, the longer first.
---@param arc snug.Arc
---@return number
---@return number
function marks.semi_axes(arc)
  local u, v = arc.u, arc.v
  local sum, difference = plane.distance(u, { -v[2], v[1] }), plane.distance(u, { v[2], -v[1] })
  return (sum + difference) / 2, math.abs(sum - difference) / 2
end

--- The point at a share of a segment's parameter, from 0 to 1.
---@param segment snug.Segment
---@param share number
---@return snug.Point
function marks.point_at(segment, share)
  local arc, controls, between = segment.arc, segment.controls, plane.between
  if arc then
    return marks.arc_point(arc, arc.start + share * arc.sweep)
  elseif controls then
    local middle = between(controls[1], controls[2], share)
    local before = between(between(segment.from, controls[1], share), middle, share)
    return between(before, between(middle, between(controls[2], segment.to, share), share), share)
  end
  return between(segment.from, segment.to, share)
end

--- However fine the tolerance, one curve is cut into no more chords than this.
local MOST_CHORDS = 1000

--- A chord strays from its curve by at most an eighth of the curve's second derivative.
local function chord_count(segment, tolerance)
  local arc, controls, bend = segment.arc, segment.controls, 0
  if arc then
    bend = marks.semi_axes(arc) * arc.sweep ^ 2
  elseif controls then
    local first = plane.distance(controls[1], plane.between(segment.from, controls[2], 0.5))
    bend = 12 * math.max(first, plane.distance(controls[2], plane.between(controls[1], segment.to, 0.5)))
  end
  return bend > 0 and math.ceil(math.min(math.sqrt(bend / (8 * tolerance)) + 1, MOST_CHORDS)) or 1
end

--- How many chords `marks.flattened` makes of a path, so that they can be counted against a limit first.
---@param path snug.Path
---@param tolerance number
---@return integer
function marks.chord_count(path, tolerance)
  local count = 0
  for _, segment in ipairs(path.segments) do
    count = count + chord_count(segment, tolerance)
  end
  return count
end

--- Points on a path, whose chords keep within `tolerance` of it. A closed path ends with its start.
---@param path snug.Path
---@param tolerance number
---@return snug.Point[]
function marks.flattened(path, tolerance)
  local points = { path.segments[1].from }
  for _, segment in ipairs(path.segments) do
    local count = chord_count(segment, tolerance)
    for index = 1, count - 1 do
      points[#points + 1] = marks.point_at(segment, index / count)
    end
    points[#points + 1] = segment.to
  end
  if path.closed and plane.distance(points[1], points[#points]) > 0 then
    points[#points + 1] = points[1]
  end
  return points
end

--- The length of a path, measured along chords that keep within `tolerance` of it.
---@param path snug.Path
---@param tolerance number
---@return number
function marks.length(path, tolerance)
  local points, length = marks.flattened(path, tolerance), 0
  for index = 2, #points do
    length = length + plane.distance(points[index - 1], points[index])
  end
  return length
end

return marks
