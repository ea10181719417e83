--- Marks as DXF entities. Lines and circular arcs that follow each other become one polyline with bulges,
--- and Béziers that do so become one spline, so that a cutter need not stop between them.

local marks = require "snug.formats.drawing.marks"
local plane = require "snug.formats.plane"
local text = require "snug.formats.dxf.text"

--- A type, the class that its groups start with, and then codes and values by turns.
---@alias snug.DxfEntity {tag: string, class: string, [integer]: number|string}

local FULL_TURN = 2 * math.pi

--- Rounding makes a circle's axes differ by up to this share, and a full turn fall short by as much.
local ROUNDING = 1e-9

local PLANAR_SPLINE, UPSIDE_DOWN = 8, 4
local ALIGNMENTS = { start = 0, middle = 1, ["end"] = 2 }

local function append(entity, ...)
  table.move({ ... }, 1, select("#", ...), #entity + 1, entity)
  return entity
end

local function with_point(entity, x_code, point)
  return append(entity, x_code, point[1], x_code + 10, point[2])
end

local function is_whole(arc)
  return math.abs(arc.sweep) > FULL_TURN * (1 - ROUNDING)
end

--- Positive if the arc runs counter-clockwise.
local function signed_sweep(arc)
  return arc.u[1] * arc.v[2] < arc.u[2] * arc.v[1] and -arc.sweep or arc.sweep
end

local function kind_of(segment)
  if segment.arc then
    local major, minor = marks.semi_axes(segment.arc)
    return major - minor > ROUNDING * major and "ellipse" or "polyline"
  end
  return segment.controls and "spline" or "polyline"
end

local function circle_or_arc(segment)
  local arc = segment.arc
  local entity = with_point({ tag = is_whole(arc) and "CIRCLE" or "ARC", class = "AcDbCircle" }, 10, arc.centre)
  append(entity, 40, (marks.semi_axes(arc)))
  if is_whole(arc) then
    return entity
  end
  local first = signed_sweep(arc) > 0 and segment.from or segment.to
  local start = math.deg(math.atan(first[2] - arc.centre[2], first[1] - arc.centre[1]))
  return append(entity, 100, "AcDbArc", 50, start % 360, 51, (start + math.deg(math.abs(arc.sweep))) % 360)
end

local WRITERS = {}

function WRITERS.polyline(run, closed)
  if #run == 1 and run[1].arc then
    return circle_or_arc(run[1])
  elseif #run == 1 then
    return with_point(with_point({ tag = "LINE", class = "AcDbLine" }, 10, run[1].from), 11, run[1].to)
  end
  local entity, count = { tag = "LWPOLYLINE", class = "AcDbPolyline", 90, 0, 70, closed and 1 or 0 }, 0
  for _, segment in ipairs(run) do
    -- The bulge of a full turn is infinite, so a long arc is written as two.
    local sweep = segment.arc and signed_sweep(segment.arc) or 0
    local pieces = math.abs(sweep) > math.pi * (1 + ROUNDING) and 2 or 1
    for piece = 1, pieces do
      with_point(entity, 10, piece == 1 and segment.from or marks.point_at(segment, 0.5))
      if sweep ~= 0 then
        append(entity, 42, math.tan(sweep / pieces / 4))
      end
    end
    count = count + pieces
  end
  entity[2] = closed and count or count + 1
  return closed and entity or with_point(entity, 10, run[#run].to)
end

--- DXF wants the major axis, and parameters that rise counter-clockwise from it.
function WRITERS.ellipse(run)
  local arc = run[1].arc
  local u, v = arc.u, arc.v
  local major, minor = marks.semi_axes(arc)
  local at_major = math.atan(2 * (u[1] * v[1] + u[2] * v[2]), u[1] ^ 2 + u[2] ^ 2 - v[1] ^ 2 - v[2] ^ 2) / 2
  local tip, sweep = marks.arc_point(arc, at_major), signed_sweep(arc)
  local from = (sweep == arc.sweep and 1 or -1) * (arc.start - at_major)
  local start = is_whole(arc) and 0 or math.min(from, from + sweep) % FULL_TURN
  local finish = is_whole(arc) and FULL_TURN or (start + math.abs(sweep)) % FULL_TURN
  local entity = with_point({ tag = "ELLIPSE", class = "AcDbEllipse" }, 10, arc.centre)
  with_point(entity, 11, { tip[1] - arc.centre[1], tip[2] - arc.centre[2] })
  -- No program takes a thinner ellipse.
  return append(entity, 40, math.max(minor / major, 1e-6), 41, start, 42, finish)
end

--- A knot that stands three times makes each span a Bézier curve.
function WRITERS.spline(run)
  local entity = { tag = "SPLINE", class = "AcDbSpline", 70, PLANAR_SPLINE, 71, 3 }
  append(entity, 72, 3 * #run + 5, 73, 3 * #run + 1, 74, 0, 40, 0)
  for knot = 0, #run do
    append(entity, 40, knot, 40, knot, 40, knot)
  end
  append(with_point(append(entity, 40, #run), 10, run[1].from), 30, 0)
  for _, segment in ipairs(run) do
    for _, point in ipairs { segment.controls[1], segment.controls[2], segment.to } do
      append(with_point(entity, 10, point), 30, 0)
    end
  end
  return entity
end

local function add_path(entities, path)
  local segments, runs = table.move(path.segments, 1, #path.segments, 1, {}), {}
  local first, last = segments[1], segments[#segments]
  local size = plane.distance(first.from, marks.point_at(first, 0.5))
  if path.closed and plane.distance(last.to, first.from) > ROUNDING * size then
    segments[#segments + 1] = { from = last.to, to = first.from }
  end
  for _, segment in ipairs(segments) do
    local kind = kind_of(segment)
    if not runs[1] or kind ~= runs[#runs].kind or kind == "ellipse" then
      runs[#runs + 1] = { kind = kind }
    end
    table.insert(runs[#runs], segment)
  end
  for _, run in ipairs(runs) do
    entities[#entities + 1] = WRITERS[run.kind](run, path.closed and #runs == 1)
  end
end

local function text_entity(mark)
  local matrix = mark.matrix
  local along, at = plane.distance(matrix, { 0, 0 }), { matrix[5], matrix[6] }
  local up = (matrix[1] * matrix[4] - matrix[2] * matrix[3]) / along
  if along == 0 or up == 0 then
    return nil
  end
  local slant = math.atan((matrix[1] * matrix[3] + matrix[2] * matrix[4]) / along, math.abs(up))
  local entity = with_point({ tag = "TEXT", class = "AcDbText" }, 10, at)
  append(entity, 40, mark.size * math.abs(up) * text.CAPITAL_HEIGHT, 1, text.escape(mark.text))
  append(entity, 50, math.deg(math.atan(matrix[2], matrix[1])), 41, along / math.abs(up), 51, math.deg(slant))
  append(entity, 71, up < 0 and UPSIDE_DOWN or 0, 72, ALIGNMENTS[mark.anchor or "start"])
  return append(with_point(entity, 11, at), 100, "AcDbText")
end

---@param mark snug.Mark
---@return snug.DxfEntity[]
return function(mark)
  local entities = { mark.text and text_entity(mark) }
  for _, path in ipairs(mark.paths or {}) do
    add_path(entities, path)
  end
  return entities
end
