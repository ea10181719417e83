--- Each kind of DXF curve as a path, in the entity's own coordinates.

local check = require "snug.util.check"
local marks = require "snug.formats.drawing.marks"
local splines = require "snug.formats.dxf.splines"

local FULL_TURN = 2 * math.pi

--- Files round 2 pi, so a sweep this near to a full turn is one.
local TURN_SLACK = 1e-5

--- An arc of less bulge is straight, for all that its radius could tell.
local LEAST_BULGE = 1e-7

local CLOSED, SPLINE_FRAME, MESHES = 1, 16, 16 | 64
local BULGE = 42

local function point_of(record, x_code)
  return { record:number(x_code), record:number(x_code + 10) }
end

--- The counter-clockwise sweep between two angles. Equal angles give a full turn.
local function sweep_between(start, finish)
  local sweep = (finish - start) % FULL_TURN
  local is_whole = sweep > FULL_TURN - TURN_SLACK or sweep == 0 or (sweep < TURN_SLACK and finish - start > 1)
  return is_whole and FULL_TURN or sweep
end

local function path_of_arc(arc)
  local from, closed = marks.arc_point(arc, arc.start), arc.sweep == FULL_TURN
  local to = closed and from or marks.arc_point(arc, arc.start + arc.sweep)
  return { segments = { { from = from, to = to, arc = arc } }, closed = closed or nil }
end

local function circular(centre, radius, start, sweep)
  return { centre = centre, u = { radius, 0 }, v = { 0, radius }, start = start, sweep = sweep }
end

local function path_of_circular(record, start, sweep)
  local radius = record:number(40)
  if radius <= 0 then
    check.fail("", "its radius is %s", radius)
  end
  return path_of_arc(circular(point_of(record, 10), radius, start, sweep))
end

--- A bulge is the tangent of a quarter of the arc's sweep.
local function arc_of_bulge(from, to, bulge)
  local dx, dy, aside = to[1] - from[1], to[2] - from[2], (1 / bulge - bulge) / 4
  local out_x, out_y = dy * aside - dx / 2, -dx * aside - dy / 2
  local radius = math.sqrt(out_x ^ 2 + out_y ^ 2)
  return circular({ from[1] - out_x, from[2] - out_y }, radius, math.atan(out_y, out_x), 4 * math.atan(bulge))
end

local function path_of_polyline(vertices, closed)
  local segments = {}
  for index = 1, #vertices - (closed and 0 or 1) do
    local from, to = vertices[index], vertices[index + 1] or vertices[1]
    if from[1] ~= to[1] or from[2] ~= to[2] then
      local arc = math.abs(from.bulge or 0) >= LEAST_BULGE and arc_of_bulge(from, to, from.bulge) or nil
      segments[#segments + 1] = { from = from, to = to, arc = arc }
    end
  end
  if not segments[1] then
    check.fail("", "it has no length")
  end
  return { segments = segments, closed = closed or nil }
end

local function direction_of(record, x_code)
  local x, y = record:number(x_code, 0), record:number(x_code + 10, 0)
  local length = math.sqrt(x * x + y * y)
  return length > 0 and { x / length, y / length } or nil
end

---@type table<string, fun(record: snug.DxfRecord, spend: fun(steps: number)): snug.Path>
local curves = {}

function curves.LINE(record)
  return path_of_polyline({ point_of(record, 10), point_of(record, 11) }, false)
end

function curves.CIRCLE(record)
  return path_of_circular(record, 0, FULL_TURN)
end

function curves.ARC(record)
  local start, finish = math.rad(record:number(50)), math.rad(record:number(51))
  if start == finish then
    check.fail("", "it has no length")
  end
  return path_of_circular(record, start % FULL_TURN, sweep_between(start, finish))
end

--- The minor axis is the normal times the major axis, so a normal that points down reverses the curve.
function curves.ELLIPSE(record)
  local u, start = point_of(record, 11), record:number(41, 0)
  local ratio = record:number(40) * (record:number(230, 1) < 0 and -1 or 1)
  if ratio == 0 or (u[1] == 0 and u[2] == 0) then
    check.fail("", "an axis has no length")
  end
  return path_of_arc {
    centre = point_of(record, 10),
    u = u,
    v = { -u[2] * ratio, u[1] * ratio },
    start = start % FULL_TURN,
    sweep = sweep_between(start, record:number(42, FULL_TURN)),
  }
end

function curves.LWPOLYLINE(record)
  return path_of_polyline(record:points(10, BULGE), record:has_flag(CLOSED))
end

function curves.POLYLINE(record, spend)
  if record:has_flag(MESHES) then
    check.fail("", "it is a 3D mesh")
  end
  local vertices = {}
  for _, vertex in ipairs(record.children or {}) do
    spend(#vertex.codes)
    if not vertex:has_flag(SPLINE_FRAME) then
      vertices[#vertices + 1] = { vertex:number(10), vertex:number(20), bulge = vertex:number(BULGE, 0) }
    end
  end
  return path_of_polyline(vertices, record:has_flag(CLOSED))
end

local function cubics_of(record, spend)
  local points = record:points(10)
  if points[1] then
    return splines.from_control_points(points, record:numbers(41), record:numbers(40), record:integer(71, 3), spend)
  end
  local ends = { first = direction_of(record, 12), last = direction_of(record, 13) }
  return splines.through(record:points(11), ends, record:has_flag(CLOSED), spend)
end

function curves.SPLINE(record, spend)
  local segments = {}
  for index, cubic in ipairs(cubics_of(record, spend)) do
    local from = index > 1 and segments[index - 1].to or cubic[1]
    segments[index] = { from = from, to = cubic[4], controls = { cubic[2], cubic[3] } }
  end
  if not segments[1] then
    check.fail("", "its knots are all the same")
  end
  return { segments = segments }
end

return curves
