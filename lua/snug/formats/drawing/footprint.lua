--- The room that a part takes on the sheet: a ring round all of its lines, less the holes that are clear.

local BoxTree = require "snug.formats.drawing.box_tree"
local limits = require "snug.util.limits"
local plane = require "snug.formats.plane"
local untangle = require "snug.formats.drawing.untangle"

local footprint = {}

--- A line that passes a ring by less than this share of the tolerance only touches it.
local TOUCHING = 0.01

--- The chords of a curve that runs along a ring may pass it, though the curve does not.
local function passes(line, region, side)
  local slack = TOUCHING * line.tolerance
  for _, points in ipairs(side == "inside" and line:chords_near(region.box) or { line.points }) do
    local lengths = region:measure(points, line.CHORD_SHARE * line.tolerance)
    if lengths[side] > 0 then
      return true
    end
    for _, point in ipairs(lengths.along > 0 and points or {}) do
      if region:side_of(point, slack) == side then
        return true
      end
    end
  end
  return false
end

--- The grown outline, with any line that sticks out of it, so that no cut runs into a neighbour.
---@param part snug.Part
---@return snug.Point[]
function footprint.ring(part)
  local region = part:grown()
  local closed = table.move(region.ring, 1, #region.ring, 2, { region.ring[#region.ring] })
  local lines = { closed }
  for _, line in ipairs(part.lines) do
    if line ~= part and line.path and passes(line, region, "outside") then
      local grown = line.area and line:grown()
      lines[#lines + 1] = grown and line:bracket(line.direction) or line.points
    end
  end
  if #lines == 1 then
    return region.ring
  end
  local face = untangle.face(lines, "outside", part.tolerance, part.spend)
  if face and face.ring and #face.ring <= limits.vertices then
    return face.ring
  end
  local points = {}
  for _, line in ipairs(lines) do
    table.move(line, 1, #line, #points + 1, points)
  end
  return part:box_around(points)
end

--- Whether the fill of a mark lies over a point. `loops` are those of its paths that are near.
local function fills(mark, loops, point)
  local winding = 0
  for _, loop in ipairs(loops) do
    winding = winding + (loop:grown() and loop:grown():holds(point) and loop.direction or 0)
  end
  return mark.fill_rule == "evenodd" and winding % 2 == 1 or mark.fill_rule ~= "evenodd" and winding ~= 0
end

--- A point just inside a ring, beside the middle of its first edge.
local function point_within(ring, step)
  local from, to = ring[1], ring[2]
  local middle = plane.between(from, to, 0.5)
  local scale = (plane.measure(ring) > 0 and step or -step) / plane.distance(from, to)
  return { middle[1] - scale * (to[2] - from[2]), middle[2] + scale * (to[1] - from[1]) }
end

--- A hole is clear unless a line or a text reaches into it, or engraving is filled across it. The fill of the
--- part's own shape is only its colour on the screen.
local function is_clear(hole, region, part, tree)
  local filled = {}
  for _, line in ipairs(tree:near(region.box, 0)) do
    local may_enter = line ~= hole and (line ~= part or part.is_tangled)
    if may_enter and passes(line, region, "inside") then
      return false
    elseif not line.path and plane.box_holds(line, region.box, 0) then
      return false
    elseif line.area and line.mark.fill and not (line.hole_of or line.style == part.style) then
      filled[line.mark] = filled[line.mark] or {}
      table.insert(filled[line.mark], line)
    end
  end
  for mark, loops in pairs(filled) do
    local is_own_shape = loops[1].area >= (1 - TOUCHING) * part.area
    if not is_own_shape and fills(mark, loops, point_within(region.ring, TOUCHING * part.tolerance)) then
      return false
    end
  end
  return true
end

--- The shrunk rings of the holes that other parts may use.
---@param part snug.Part
---@return snug.Point[][]
function footprint.holes(part)
  local rings, size = {}, 0
  local tree = part.holes[1] and BoxTree.of_scattered(part.lines, part.spend)
  for _, hole in ipairs(part.holes) do
    local region = hole:shrunk()
    if region and size + #region.ring <= limits.vertices and is_clear(hole, region, part, tree) then
      rings[#rings + 1], size = region.ring, size + #region.ring
    end
  end
  return rings
end

return footprint
