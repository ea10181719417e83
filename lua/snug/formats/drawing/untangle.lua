--- Makes a simple ring of lines that may cross or touch. The edges are cut where they meet, and the ring is
--- the walk round the outside of the pieces, or round the largest face between them. Where that walk passes
--- a point twice, as at the waist of an 8 or along a spike, it steps a little into the face each time.

local BoxTree = require "snug.formats.drawing.box_tree"
local core = require "snug.core"
local faces = require "snug.formats.drawing.faces"
local plane = require "snug.formats.plane"

local distance, turn = plane.distance, plane.turn

local untangle = {}

--- These are shares of the curve tolerance.
local SAME_POINT = 1e-5
local SHORTEST_SPIKE = 1e-2
local SIDE_STEPS = { 1e-1, 1e-2, 1e-3 } -- tried in turn, until the ring is simple

local STEPS_PER_POINT, STEPS_PER_CUT = 10, 200

--- True of a repeated point, a point on a straight run, and the tip of a spike that is only rounding.
local function adds_nothing(before, point, after, tolerance)
  local back, ahead = distance(before, point), distance(point, after)
  return math.abs(turn(before, point, after)) <= 2 * plane.GRAIN * math.max(back, ahead)
    and (math.min(back, ahead) <= SHORTEST_SPIKE * tolerance or distance(before, after) > math.max(back, ahead))
end

local function tidy(points, tolerance)
  local ring, first = {}, 1
  for _, point in ipairs(points) do
    point = { plane.round(point[1]), plane.round(point[2]) }
    while #ring >= 2 and adds_nothing(ring[#ring - 1], ring[#ring], point, tolerance) do
      ring[#ring] = nil
    end
    ring[#ring + 1] = point
  end
  while #ring - first >= 2 do
    if adds_nothing(ring[#ring - 1], ring[#ring], ring[first], tolerance) then
      ring[#ring] = nil
    elseif adds_nothing(ring[#ring], ring[first], ring[first + 1], tolerance) then
      first = first + 1
    else
      break
    end
  end
  return table.move(ring, first, #ring, 1, {})
end

--- The points without those that add nothing, if they form a simple ring.
---@param points snug.Point[]
---@param tolerance number
---@param spend fun(steps: integer)
---@return snug.Point[]?
function untangle.simple(points, tolerance, spend)
  spend(STEPS_PER_POINT * #points)
  local ring = tidy(points, tolerance)
  return #ring >= 3 and not core.polygon_fault { points = ring } and ring or nil
end

local function cut(edge, point)
  edge.cuts = edge.cuts or {}
  edge.cuts[#edge.cuts + 1] = { point = point, share = plane.share_along(edge.from, edge.to, point) }
end

--- How far a point lies to the left of an edge, or 0 if it is in line. One that is on the edge cuts it.
local function offset_from(edge, point, near)
  local offset = turn(edge.from, edge.to, point) / edge.length
  if math.abs(offset) > near then
    return offset
  elseif point ~= edge.from and point ~= edge.to then
    local along = plane.share_along(edge.from, edge.to, point) * edge.length
    if along > 0 and along < edge.length then
      cut(edge, point)
    end
  end
  return 0
end

local function cut_where_they_meet(one, other, near)
  local before, after = offset_from(other, one.from, near), offset_from(other, one.to, near)
  local sides = offset_from(one, other.from, near) * offset_from(one, other.to, near)
  if before * after < 0 and sides < 0 then
    local crossing = plane.between(one.from, one.to, before / (before - after))
    cut(one, crossing)
    cut(other, crossing)
    return true
  end
end

local function cut_edges(lines, near, spend)
  local edges = {}
  for _, points in ipairs(lines) do
    local from = points[1]
    for _, to in ipairs(points) do
      local length = distance(from, to)
      if length > near then
        local edge = BoxTree.edge(from, to)
        edge.length, edge.rank = length, #edges + 1
        edges[edge.rank], from = edge, to
      end
    end
  end
  local tree = BoxTree.new(edges, spend)
  for _, edge in ipairs(edges) do
    for _, other in ipairs(tree:near(edge, near)) do
      if other.rank > edge.rank and cut_where_they_meet(edge, other, near) then
        spend(STEPS_PER_CUT)
      end
    end
  end
  return edges
end

--- Gives the same node for points that are about `near` each other.
local function node_finder(near)
  local columns, cell = {}, 2 * near
  return function(point)
    local x, y = (point[1] - near) // cell, (point[2] - near) // cell
    for column = 0, 1 do
      local nodes = columns[x + column]
      local node = nodes and (nodes[y] or nodes[y + 1])
      if node then
        return node
      end
    end
    local node = { point = point }
    x, y = point[1] // cell, point[2] // cell
    columns[x] = columns[x] or {}
    columns[x][y] = node
    return node
  end
end

--- Connects two nodes unless they are already, and records that a line runs that way.
local function run_between(from, to, origin, spend)
  if #from > 2 then
    spend(#from)
  end
  for _, link in ipairs(from) do
    if link.to == to then
      link.is_drawn = true
      return
    end
  end
  faces.connect(from, to, turn(origin, from.point, to.point) / 2).is_drawn = true
end

local function by_share(one, other)
  return one.share < other.share
end

local NO_CUTS = {}

--- Returns the node where the first edge starts.
local function graph_of(edges, near, spend)
  local node_at, origin = node_finder(near), edges[1].from
  for _, edge in ipairs(edges) do
    local from, cuts = node_at(edge.from), edge.cuts or NO_CUTS
    table.sort(cuts, by_share)
    for index = 1, #cuts + 1 do
      local to = node_at(cuts[index] and cuts[index].point or edge.to)
      if to ~= from then
        run_between(from, to, origin, spend)
      end
      from = to
    end
  end
  return node_at(origin)
end

local function heading_of(link)
  return link.to.point
end

--- The end of a link, moved into the face along the middle of the corner there.
local function stepped_aside(link, step)
  local before, point, after = link.from.point, link.to.point, link.next.to.point
  local ahead = math.atan(after[2] - point[2], after[1] - point[1])
  local corner = (math.atan(before[2] - point[2], before[1] - point[1]) - ahead) % (2 * math.pi)
  local middle = ahead + (link.next == link.back and math.pi or corner / 2)
  step = math.min(step, distance(before, point) / 4, distance(point, after) / 4)
  return { point[1] + step * math.cos(middle), point[2] + step * math.sin(middle) }
end

local function ring_of(face, tolerance, spend)
  local visits = {}
  for _, link in ipairs(face) do
    visits[link.to] = (visits[link.to] or 0) + 1
  end
  for _, share in ipairs(SIDE_STEPS) do
    local points = {}
    for index, link in ipairs(face) do
      points[index] = visits[link.to] > 1 and stepped_aside(link, share * tolerance) or link.to.point
    end
    local ring = untangle.simple(points, tolerance, spend)
    if ring then
      return ring
    end
  end
end

---@class snug.Untangled
---@field ring? snug.Point[] absent if rounding leaves no simple one
---@field area number
---@field is_mixed boolean the lines run along the ring both ways, so one of their loops is reversed

--- Only the lines that are connected to the first count. Nil if they enclose nothing.
---@param lines snug.Point[][] a closed one ends with its start
---@param face_name "outside"|"largest"
---@param tolerance number
---@param spend fun(steps: integer)
---@return snug.Untangled?
function untangle.face(lines, face_name, tolerance, spend)
  local near = math.max(SAME_POINT * tolerance, 10 * plane.GRAIN)
  local edges = cut_edges(lines, near, spend)
  local start = edges[1] and graph_of(edges, near, spend)
  if not (start and start[1]) then
    return nil
  end
  local outside, largest = faces.around(start, heading_of)
  local face, is_mixed = face_name == "outside" and outside or largest, false
  if outside == largest then
    return nil
  end
  for _, link in ipairs(face) do
    is_mixed = is_mixed or link.is_drawn ~= face[1].is_drawn
  end
  return { ring = ring_of(face, tolerance, spend), area = math.abs(face.area), is_mixed = is_mixed }
end

return untangle
