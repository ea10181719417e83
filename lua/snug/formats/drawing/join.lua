--- Joins the open paths of a drawing into closed ones, and drops what is drawn twice. The segments that are
--- drawn alike form a graph, with a node where ends meet. Each loop in the walk round the outside of a
--- connected group becomes a closed path. The other segments stay in the paths that they came in.
--- Ends that meet exactly are joined first, so that two outlines with a thin wall between them stay two.

local faces = require "snug.formats.drawing.faces"
local flatten = require "snug.formats.drawing.flatten"
local marks = require "snug.formats.drawing.marks"
local plane = require "snug.formats.plane"
local tables = require "snug.util.tables"

local distance = plane.distance

local join = {}

--- One path of a mark; or one that was joined, with the mark of its first segment.
---@class snug.Stroke
---@field mark snug.DrawnMark
---@field path? snug.Path absent for text
---@field rank integer its place in the order of painting
---@field pieces? {mark: snug.DrawnMark, path: snug.Path}[] a joined path, in runs without a gap or a change of width

--- An end reaches for a node no farther than this share of its segment, so that short segments stay whole.
local REACH_SHARE = 1 / 3
--- Loose ends this many tolerances apart still close a loop, but the gap between them is not cut.
local WIDEST_GAP = 3
--- Ends within this share of the tolerance meet exactly.
local EXACT = 0.01
--- Segments between the same nodes coincide only if their middles are within this share of the tolerance.
local COINCIDING = 1 / 3
--- A segment heads for the point at this share of its way.
local HEADING_SHARE = 0.01
--- A gap below this share of the tolerance is only rounding, and needs no line across it.
local ROUNDING = 1e-3
local STEPS_PER_NODE = 5

--- Marks with the same style are drawn alike: they have one colour and one layer, and both or neither have a line.
---@param mark snug.Mark
---@return string
function join.style_of(mark)
  return ("%s %s"):format(mark.stroke or "fill " .. (mark.fill or ""), mark.layer or "")
end

--- The nodes of one style, in square cells as wide as the widest gap.
local Grid = {}
Grid.__index = Grid

--- Ends within `reach` of each other share a node.
local function new_grid(reach, tolerance, spend)
  local grid = { reach = reach, tolerance = tolerance, cell = WIDEST_GAP * reach, columns = {}, spend = spend }
  return setmetatable(grid, Grid)
end

function Grid:add(point, reach)
  local node, x, y = { point = point, reach = reach }, point[1] // self.cell, point[2] // self.cell
  local column = self.columns[x] or {}
  self.columns[x], column[y] = column, column[y] or {}
  table.insert(column[y], node)
  return node
end

--- The nearest node within `reach` that `accepts(node, gap)`.
function Grid:nearest(point, reach, accepts)
  local x, y, best = point[1] // self.cell, point[2] // self.cell, nil
  for across = -1, 1 do
    local column = self.columns[x + across]
    for up = -1, column and 1 or -2 do
      for _, node in ipairs(column[y + up] or {}) do
        local gap = distance(node.point, point)
        self.spend(STEPS_PER_NODE)
        if gap <= reach and accepts(node, gap) then
          best, reach = node, gap
        end
      end
    end
  end
  return best
end

local function is_in_reach(node, gap)
  return gap <= node.reach
end

function Grid:node_at(point, reach)
  return self:nearest(point, reach, is_in_reach) or self:add(point, reach)
end

--- The point at a share of a link's way, or nil if the link only bridges a gap.
local function point_on(link, share)
  return link.segment and marks.point_at(link.segment, share)
    or link.back.segment and marks.point_at(link.back.segment, 1 - share)
end

--- Different curves may share their ends and their middle, as an S does with its mirror image.
local function follows(segment, link, reach)
  if not (segment.controls or (link.segment or link.back.segment).controls) then
    return true
  end
  local halfway = { link.from.point, link.middle, link.to.point }
  for half, share in ipairs { 1 / 4, 3 / 4 } do
    local from, to = halfway[half], halfway[half + 1]
    local apart = plane.turn(from, to, marks.point_at(segment, share)) - plane.turn(from, to, point_on(link, share))
    if math.abs(apart) > reach * distance(from, to) then
      return false
    end
  end
  return true
end

local function is_doubled(grid, segment, from, to, middle, length)
  local reach = math.min(COINCIDING * grid.tolerance, REACH_SHARE * length)
  grid.spend(#from)
  for _, link in ipairs(from) do
    if link.to == to and distance(link.middle, middle) <= reach and follows(segment, link, grid.tolerance) then
      return true
    end
  end
  return false
end

--- A segment's middle, and its length by way of that.
local function middle_of(segment)
  local middle = marks.point_at(segment, 0.5)
  return middle, distance(segment.from, middle) + distance(middle, segment.to)
end

--- Returns the segment's link, or nil if it doubles another. A tiny loop stays out of the graph, and goes
--- with the outline that passes its node.
local function add_segment(grid, segment, stroke)
  local middle, length = middle_of(segment)
  local reach = math.min(grid.reach, REACH_SHARE * length)
  local from, to = grid:node_at(segment.from, reach), grid:node_at(segment.to, reach)
  if is_doubled(grid, segment, from, to, middle, length) then
    return nil
  elseif from == to and length <= WIDEST_GAP * grid.tolerance then
    from.tiny_loops = from.tiny_loops or {}
    table.insert(from.tiny_loops, { segment = segment, stroke = stroke })
    return from.tiny_loops[#from.tiny_loops]
  end
  local link = faces.connect(from, to, flatten.swept_area({ 0, 0 }, segment))
  link.segment, link.stroke, link.middle, link.back.middle = segment, stroke, middle, middle
  return link
end

--- Bridges a gap that the segments did not reach across. The two ends of a short line are no gap.
local function connect_loose_ends(grid, node)
  local other = #node == 1
    and grid:nearest(node.point, grid.cell, function(candidate, gap)
      local is_other_end = candidate == node[1].to and gap >= distance(node.point, node[1].middle)
      return #candidate == 1 and candidate ~= node and not is_other_end
    end)
  if other then
    faces.connect(node, other, plane.turn({ 0, 0 }, node.point, other.point) / 2)
  end
end

local function heading_of(link)
  return point_on(link, HEADING_SHARE) or link.to.point
end

--- Whether a loop only goes there and back: by one segment, or by two that run side by side.
local function is_flat(loop, tolerance)
  local there, back = loop[1], loop[2]
  if #loop ~= 2 or not (there.middle and back.middle) then
    return back == there.back
  end
  local segment, other = there.segment or there.back.segment, there.segment and back.back or back
  return distance(there.middle, back.middle) <= tolerance and follows(segment, other, tolerance)
end

--- Splits a walk wherever it comes back to a node.
local function loops_in(face, tolerance)
  local loops, trail, depths = {}, {}, { [face[1].from] = 0 }
  for _, link in ipairs(face) do
    trail[#trail + 1] = link
    local depth = depths[link.to]
    if depth then
      local loop = table.move(trail, depth + 1, #trail, 1, {})
      for index = #trail, depth + 1, -1 do
        depths[trail[index].to], trail[index] = nil, nil
      end
      loops[#loops + 1] = not is_flat(loop, tolerance) and loop or nil
    end
    depths[link.to] = #trail
  end
  return loops
end

local function reversed(segment)
  local arc, controls = segment.arc, segment.controls
  return {
    from = segment.to,
    to = segment.from,
    controls = controls and { controls[2], controls[1] },
    arc = arc and tables.merge(arc, { start = arc.start + arc.sweep, sweep = -arc.sweep }),
  }
end

--- Adds a segment to a list, and closes the gap before it. Returns the width of that gap.
local function append(segments, segment, tolerance)
  local last = segments[#segments]
  local gap = last and distance(last.to, segment.from) or 0
  if gap > ROUNDING * tolerance then
    segments[#segments + 1] = { from = last.to, to = segment.from }
  elseif gap > 0 then
    segment = tables.merge(segment, { from = last.to })
  end
  segments[#segments + 1] = segment
  return gap
end

local function with_tiny_loops(loop)
  local steps = {}
  for _, step in ipairs(loop) do
    steps[#steps + 1] = step
    for _, tiny in ipairs(step.to.tiny_loops or {}) do
      steps[#steps + 1] = not tiny.is_joined and tiny or nil
    end
  end
  return steps
end

--- The fill of an open path is not that of the loop which it becomes part of, so the pieces have none.
local function closed_stroke(loop, tolerance)
  local segments, pieces, first = {}, {}, nil
  for _, step in ipairs(with_tiny_loops(loop)) do
    local link = step.segment and step or step.back
    if link.segment then
      local mark, count = link.stroke.mark, #segments
      local is_apart = append(segments, step.segment or reversed(link.segment), tolerance) > tolerance
      if not pieces[1] or is_apart or pieces[#pieces].mark.stroke_width ~= mark.stroke_width then
        pieces[#pieces + 1] = { mark = tables.merge(mark), path = { segments = {} } }
        pieces[#pieces].mark.fill, pieces[#pieces].mark.fill_rule = nil, nil
      end
      local run = pieces[#pieces].path.segments
      table.move(segments, is_apart and #segments or count + 1, #segments, #run + 1, run)
      link.is_joined, first = true, first and first.rank <= link.stroke.rank and first or link.stroke
    end
  end
  pieces[1].path.closed = #pieces == 1 and distance(segments[1].from, segments[#segments].to) <= tolerance or nil
  return { mark = first.mark, rank = first.rank, path = { segments = segments, closed = true }, pieces = pieces }
end

--- Adds open paths to a grid. Returns their links in order, and for each path its links by segment.
local function add_paths(grid, open, ledger)
  local links, links_by_stroke = {}, {}
  for index, stroke in ipairs(open) do
    links_by_stroke[index] = {}
    for _, segment in ipairs(stroke.path.segments) do
      local link = add_segment(grid, segment, stroke)
      links[#links + 1], links_by_stroke[index][segment] = link and link.from and link, link
      if not link then
        ledger:skip(stroke.mark.origin, "a line lies on an earlier one")
      end
    end
  end
  return links, links_by_stroke
end

--- What is neither doubled nor joined, in runs of segments that still follow each other.
local function remains_of(open, links_by_stroke)
  local remains = {}
  for index, stroke in ipairs(open) do
    local run
    for _, segment in ipairs(stroke.path.segments) do
      local link = links_by_stroke[index][segment]
      if not link or link.is_joined then
        run = nil
      elseif run then
        run[#run + 1] = segment
      else
        run = { segment }
        remains[#remains + 1] = { mark = stroke.mark, rank = stroke.rank, path = { segments = run } }
      end
    end
  end
  return remains
end

--- Adds the loops that open paths form to `closed`, and returns the remains.
local function close_loops(grid, open, closed, ledger)
  local links, links_by_stroke = add_paths(grid, open, ledger)
  local is_exact = grid.reach < grid.tolerance
  for _, link in ipairs(is_exact and {} or links) do
    connect_loose_ends(grid, link.from)
    connect_loose_ends(grid, link.to)
  end
  for _, link in ipairs(links) do
    for _, loop in ipairs(link.walked and {} or loops_in(faces.around(link.from, heading_of), grid.tolerance)) do
      closed[#closed + 1] = closed_stroke(loop, grid.tolerance)
    end
  end
  return remains_of(open, links_by_stroke)
end

--- Returns the open paths that remain, without the segments that double those of a closed path.
local function join_alike(open, closed, tolerance, ledger)
  local spend = ledger:spender(open[1].mark.origin)
  open = close_loops(new_grid(EXACT * tolerance, tolerance, spend), open, closed, ledger)
  open = close_loops(new_grid(tolerance, tolerance, spend), open, closed, ledger)
  local grid = new_grid(tolerance, tolerance, spend)
  for _, stroke in ipairs(open[1] and closed or {}) do
    for _, segment in ipairs(stroke.path.segments) do
      add_segment(grid, segment, stroke)
    end
  end
  return remains_of(open, select(2, add_paths(grid, open, ledger)))
end

--- The same text for the same segments, wherever they start and whichever way they run.
local function fingerprint(path, tolerance)
  local cell, keys, seen = ROUNDING * tolerance, {}, {}
  for _, segment in ipairs(path.segments) do
    local middle = (segment.arc or segment.controls) and marks.point_at(segment, 0.5)
    for _, point in ipairs { segment.from, segment.to, middle or nil } do
      local key = string.pack("nn", (point[1] / cell + 0.5) // 1, (point[2] / cell + 0.5) // 1)
      keys[#keys + 1], seen[key] = not seen[key] and key or nil, true
    end
  end
  table.sort(keys)
  return ("%.6g "):format(math.abs(flatten.area(path))) .. table.concat(keys)
end

--- Adds closed paths that are drawn alike to a list, each only once.
local function add_distinct(strokes, closed, tolerance, ledger)
  local firsts = {}
  for _, stroke in ipairs(closed) do
    local key, origin = fingerprint(stroke.path, tolerance), stroke.mark.origin
    if firsts[key] then
      ledger:skip(origin, ("an outline lies exactly on that of line %d"):format(firsts[key].line))
    else
      strokes[#strokes + 1], firsts[key] = stroke, origin
    end
  end
end

--- A path is as good as closed if its ends meet, or if it shows only as a fill. A tiny loop is left to be
--- joined, since a DXF has the loop at an outline's corner as an entity of its own.
local function closes_itself(mark, path, tolerance)
  local segments = path.segments
  if #segments == 1 and mark.stroke and select(2, middle_of(segments[1])) <= WIDEST_GAP * tolerance then
    return false
  end
  local gap = distance(segments[1].from, segments[#segments].to)
  return (gap <= tolerance or mark.fill and not mark.stroke)
    and math.abs(flatten.area(path)) > math.min(gap, tolerance) * tolerance + plane.GRAIN
end

--- The paths and texts of some marks, with the open paths joined as far as they close.
---@param drawn snug.DrawnMark[]
---@param tolerance number
---@param ledger snug.Ledger
---@return snug.Stroke[]
function join.strokes(drawn, tolerance, ledger)
  local strokes, sets, set_by_key, rank = {}, {}, {}, 0
  for _, mark in ipairs(drawn) do
    local key = ("%s %s"):format(mark.group, join.style_of(mark))
    if not set_by_key[key] then
      set_by_key[key] = { open = {}, closed = {} }
      sets[#sets + 1] = set_by_key[key]
    end
    for index = 1, mark.paths and #mark.paths or 1 do
      local path, list = mark.paths and mark.paths[index], strokes
      if path and (path.closed or closes_itself(mark, path, tolerance)) then
        path, list = { segments = path.segments, closed = true }, set_by_key[key].closed
      elseif path and (mark.stroke or not mark.fill) then
        list = set_by_key[key].open
      end
      rank = rank + 1
      list[#list + 1] = { mark = mark, path = path, rank = rank }
    end
  end
  for _, set in ipairs(sets) do
    local remains = set.open[1] and join_alike(set.open, set.closed, tolerance, ledger) or {}
    add_distinct(strokes, set.closed, tolerance, ledger)
    table.move(remains, 1, #remains, #strokes + 1, strokes)
  end
  return strokes
end

return join
