--- Replaces curves by straight edges that stay off the material: a curve that bulges out of it gets
--- tangents, and one that bulges into it gets chords. `side` is 1 if the material lies to the left of
--- the way that the outline runs, and -1 if to the right.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local marks = require "snug.formats.drawing.marks"
local plane = require "snug.formats.plane"

local between, distance, turn = plane.between, plane.distance, plane.turn

local flatten = {}

--- However loose the tolerance, a small curve keeps a likeness of its shape.
local WIDEST_ARC_STEP = math.pi / 4
local STEEPEST_CONTROL = 1 / 6 -- its distance from the chord, over the chord's length

--- A loop whose controls are within this many tolerances of its ends is within one of their triangle.
local TINY_LOOP = 1.25

local function add(points, point)
  if #points >= 2 * limits.vertices then -- up to half of them are dropped later, as lying in line
    flatten.fail_as_too_fine()
  end
  points[#points + 1] = point
end

function flatten.fail_as_too_fine()
  check.fail("", "an outline needs more than %d points; try a larger curve_tolerance", limits.vertices)
end

local function add_arc(points, arc, side, tolerance)
  local radius = marks.semi_axes(arc)
  local widest = 2 * math.atan(math.sqrt(tolerance * (2 * radius + tolerance)), radius)
  local count = radius > 0 and math.ceil(math.abs(arc.sweep) / math.min(widest, WIDEST_ARC_STEP) - 1e-9) or 0
  local step = arc.sweep / math.max(count, 1)
  local bulges_out = turn({ 0, 0 }, arc.u, arc.v) * step * side > 0
  for index = 1, bulges_out and count or count - 1 do
    local angle = arc.start + (bulges_out and index - 0.5 or index) * step
    add(points, marks.arc_point(arc, angle, bulges_out and 1 / math.cos(step / 2) or 1))
  end
end

--- A cubic curve lies in the hull of its four points. This gives that hull's corners on the side away
--- from the material, and a bound on their distance from the curve; or nothing if it is not flat yet.
local function outer_controls(from, first, second, to, side)
  local chord = distance(from, to)
  local first_share, second_share = plane.share_along(from, to, first), plane.share_along(from, to, second)
  local first_out, second_out = side * turn(from, first, to) / chord, side * turn(from, second, to) / chord
  local farthest = math.max(math.abs(first_out), math.abs(second_out))
  local advances = first_share >= -1e-9 and first_share <= second_share + 1e-9 and second_share <= 1 + 1e-9
  if not (advances and farthest <= STEEPEST_CONTROL * chord) then
    return nil
  elseif first_out <= 0 and second_out <= 0 then
    return {}, 0.75 * farthest
  end
  local thickness = math.max(first_out, second_out) - math.min(first_out, second_out, 0)
  if first_out <= 0 or second_out > 0 and side * turn(from, first, second) <= 0 then
    return { second }, thickness
  elseif second_out <= 0 or side * turn(first, second, to) <= 0 then
    return { first }, thickness
  end
  local first_bend = distance(first, between(from, second, 0.5))
  local bend = math.max(first_bend, distance(second, between(first, to, 0.5)))
  return { first, second }, math.min(thickness, 2 / 3 * bend)
end

--- Programs that allow for the width of the cut draw one in every inner corner.
local function is_tiny_loop(from, first, second, to, tolerance)
  return distance(from, to) <= plane.GRAIN
    and math.max(distance(from, first), distance(from, second)) <= TINY_LOOP * tolerance
end

local function add_cubic(points, from, first, second, to, side, tolerance)
  if distance(from, first) + distance(first, second) + distance(second, to) <= plane.GRAIN then
    return
  elseif is_tiny_loop(from, first, second, to, tolerance) then
    add(points, first)
    add(points, second)
    return
  end
  local corners, deviation = outer_controls(from, first, second, to, side)
  if corners and deviation <= tolerance then
    for _, corner in ipairs(corners) do
      add(points, corner)
    end
    return
  end
  -- The deviation falls with the square of a piece's length, which tells how many pieces it will take.
  local pieces = corners and math.ceil(math.sqrt(deviation / tolerance)) or 2
  local share = math.max(pieces // 2, 1) / math.max(pieces, 2)
  local a, b, c = between(from, first, share), between(first, second, share), between(second, to, share)
  local before, after = between(a, b, share), between(b, c, share)
  local middle = between(before, after, share)
  add_cubic(points, from, a, before, middle, side, tolerance)
  add(points, middle)
  add_cubic(points, middle, after, c, to, side, tolerance)
end

---@param path snug.Path
---@param side 1|-1
---@param tolerance number
---@return snug.Point[]
function flatten.points(path, side, tolerance)
  local points = { path.segments[1].from }
  for _, segment in ipairs(path.segments) do
    if segment.arc then
      add_arc(points, segment.arc, side, tolerance)
    elseif segment.controls then
      add_cubic(points, segment.from, segment.controls[1], segment.controls[2], segment.to, side, tolerance)
    end
    add(points, segment.to)
  end
  return points
end

--- The exact area that a line from `origin` sweeps as it follows a segment; positive counter-clockwise.
---@param origin snug.Point
---@param segment snug.Segment
---@return number
function flatten.swept_area(origin, segment)
  local from, to, arc = segment.from, segment.to, segment.arc
  local twice = turn(origin, from, to)
  if arc then
    twice = twice + turn({ 0, 0 }, arc.u, arc.v) * (arc.sweep - math.sin(arc.sweep))
  elseif segment.controls then
    local first, second = table.unpack(segment.controls)
    twice = twice + 0.3 * (turn(from, first, second) + turn(from, first, to) + 2 * turn(from, second, to))
  end
  return twice / 2
end

--- The exact area inside a path; positive if it runs counter-clockwise.
---@param path snug.Path
---@return number
function flatten.area(path)
  local area = 0
  for _, segment in ipairs(path.segments) do
    area = area + flatten.swept_area(path.segments[1].from, segment)
  end
  return area
end

return flatten
