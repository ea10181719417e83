--- Splines as cubic Béziers. A spline of degree three or less with equal weights converts exactly. Any
--- other is halved until cubics follow it far more closely than a machine can cut.

local check = require "snug.util.check"

local splines = {}

--- A cubic Bézier's four points.
---@alias snug.Cubic snug.Point[]

local HIGHEST_DEGREE = 25

--- A cubic may stray from the curve by this share of the length of its span's control polygon.
local CLOSENESS = 1e-7
local MOST_HALVINGS = 10
local CHECKED_AT = { 0.25, 0.5, 0.75 }

--- Each sweep at least halves the error in the tangents at fit points.
local TANGENT_SWEEPS = 45

local function distance(one, other)
  return math.sqrt((one[1] - other[1]) ^ 2 + (one[2] - other[2]) ^ 2)
end

--- Weighted points are {x w, y w, w}, in which a rational curve is a polynomial one.
local function between(one, other, share)
  local rest = 1 - share
  return { one[1] * rest + other[1] * share, one[2] * rest + other[2] * share, one[3] * rest + other[3] * share }
end

local function plain(weighted)
  return { weighted[1] / weighted[3], weighted[2] / weighted[3] }
end

--- The Bézier points of the span from knot `span` to the next. Each is the result of de Boor's algorithm,
--- with some of its rounds at the span's end and the rest at its start.
local function bezier_of_span(points, knots, degree, span)
  local bezier = {}
  for rounds_at_end = 0, degree do
    local row = table.move(points, span - degree, span, 0, {})
    for round = 1, degree do
      local at = knots[round <= rounds_at_end and span + 1 or span]
      for index = degree, round, -1 do
        local low, high = knots[span - degree + index], knots[span + 1 + index - round]
        row[index] = between(row[index - 1], row[index], (at - low) / (high - low))
      end
    end
    bezier[rounds_at_end + 1] = row[degree]
  end
  return bezier
end

--- Splits a Bézier of any degree by de Casteljau's algorithm.
local function split(bezier, share)
  local before, after = { bezier[1] }, table.move(bezier, 1, #bezier, 1, {})
  for round = 1, #bezier - 1 do
    for index = 1, #bezier - round do
      after[index] = between(after[index], after[index + 1], share)
    end
    before[round + 1] = after[1]
  end
  return before, after
end

--- The cubic with the same ends and the same velocities there.
local function cubic_like(bezier)
  local function handle(tip, neighbour)
    local from, toward = plain(tip), plain(neighbour)
    local reach = (#bezier - 1) / 3 * neighbour[3] / tip[3]
    return from, { from[1] + reach * (toward[1] - from[1]), from[2] + reach * (toward[2] - from[2]) }
  end
  local first, second = handle(bezier[1], bezier[2])
  local fourth, third = handle(bezier[#bezier], bezier[#bezier - 1])
  return { first, second, third, fourth }
end

local function follows(cubic, bezier, tolerance)
  local weighted = {}
  for index, point in ipairs(cubic) do
    weighted[index] = { point[1], point[2], 1 }
  end
  for _, share in ipairs(CHECKED_AT) do
    if distance(split(weighted, share)[#weighted], plain(split(bezier, share)[#bezier])) > tolerance then
      return false
    end
  end
  return true
end

local function add_cubics(cubics, bezier, tolerance, halvings, spend)
  spend(#bezier * #bezier * #CHECKED_AT)
  local cubic = cubic_like(bezier)
  if halvings == 0 or follows(cubic, bezier, tolerance) then
    cubics[#cubics + 1] = cubic
    return
  end
  local before, after = split(bezier, 0.5)
  add_cubics(cubics, before, tolerance, halvings - 1, spend)
  add_cubics(cubics, after, tolerance, halvings - 1, spend)
end

local function check_spline(points, weights, knots, degree)
  if degree < 1 or degree > HIGHEST_DEGREE or #points <= degree then
    check.fail("", "its degree of %d does not suit its %d control points", degree, #points)
  elseif #knots ~= #points + degree + 1 then
    check.fail("", "it has %d knots, and needs %d", #knots, #points + degree + 1)
  elseif weights[1] and #weights ~= #points then
    check.fail("", "it has %d weights for %d control points", #weights, #points)
  end
  for index = 2, #knots do
    if knots[index] < knots[index - 1] then
      check.fail("", "its knots fall from %s to %s", knots[index - 1], knots[index])
    end
  end
  for _, weight in ipairs(weights) do
    if weight <= 0 then
      check.fail("", "it has a weight of %s, which is not positive", weight)
    end
  end
end

--- A NURBS curve.
---@param points snug.Point[]
---@param weights number[] empty if all are 1
---@param knots number[]
---@param degree integer
---@param spend fun(steps: number) is told of the work
---@return snug.Cubic[]
function splines.from_control_points(points, weights, knots, degree, spend)
  check_spline(points, weights, knots, degree)
  local weighted, cubics, is_exact = {}, {}, degree <= 3
  for index, point in ipairs(points) do
    local weight = weights[index] or 1
    weighted[index] = { point[1] * weight, point[2] * weight, weight }
    is_exact = is_exact and weights[index] == weights[1]
  end
  for span = degree + 1, #points do
    if knots[span] < knots[span + 1] then
      spend((degree + 1) ^ 3)
      local bezier, length = bezier_of_span(weighted, knots, degree, span), 0
      for index = 1, degree do
        length = length + distance(plain(bezier[index]), plain(bezier[index + 1]))
      end
      add_cubics(cubics, bezier, CLOSENESS * length, (is_exact or length == 0) and 0 or MOST_HALVINGS, spend)
    end
  end
  return cubics
end

--- One coordinate of the tangents that make the curvature continuous. `ends` has those that are given;
--- at any other end of an open curve, the curvature is zero.
local function tangents_along(axis, points, chords, ends, closed)
  local slopes, tangents, last = {}, {}, #points
  for index, chord in ipairs(chords) do
    slopes[index] = (points[index + 1][axis] - points[index][axis]) / chord
    tangents[index], tangents[index + 1] = slopes[index], slopes[index]
  end
  local function smooth(before, after)
    local from_before = chords[after] * (3 * slopes[before] - tangents[before])
    local from_after = chords[before] * (3 * slopes[after] - tangents[after + 1])
    return (from_before + from_after) / (2 * (chords[before] + chords[after]))
  end
  for _ = 1, TANGENT_SWEEPS do
    tangents[1] = ends.first and ends.first[axis] or closed and smooth(last - 1, 1) or (3 * slopes[1] - tangents[2]) / 2
    for index = 2, last - 1 do
      tangents[index] = smooth(index - 1, index)
    end
    local natural = (3 * slopes[last - 1] - tangents[last - 1]) / 2
    tangents[last] = ends.last and ends.last[axis] or closed and tangents[1] or natural
  end
  return tangents
end

--- The curve that CAD programs draw through fit points: a cubic spline whose knots are a chord apart.
---@param fit_points snug.Point[]
---@param ends {first: snug.Point?, last: snug.Point?} the tangents there, of length 1
---@param closed boolean
---@param spend fun(steps: number) is told of the work
---@return snug.Cubic[]
function splines.through(fit_points, ends, closed, spend)
  spend(TANGENT_SWEEPS * #fit_points)
  local points, chords, cubics = { fit_points[1] }, {}, {}
  for index = 2, #fit_points + (closed and 1 or 0) do
    local point = fit_points[index] or fit_points[1]
    local chord = distance(points[#points], point)
    if chord > 0 then
      points[#points + 1], chords[#chords + 1] = point, chord
    end
  end
  if #points < 2 then
    check.fail("", "it has neither control points nor two different fit points")
  end
  local xs, ys = tangents_along(1, points, chords, ends, closed), tangents_along(2, points, chords, ends, closed)
  local function handle(index, reach)
    return { points[index][1] + reach * xs[index], points[index][2] + reach * ys[index] }
  end
  for index, chord in ipairs(chords) do
    cubics[index] = { points[index], handle(index, chord / 3), handle(index + 1, -chord / 3), points[index + 1] }
  end
  return cubics
end

return splines
