--- Sorts a drawing's lines into the sheet, parts, holes and artwork. Going inwards, the loops that cut are
--- part, hole, part and so on, which is what falls out when every one is cut. Any other line is artwork of the
--- part that it lies on, or a stray if there is none. Loops are taken from the largest down, so whatever
--- holds a line has its role before the line does.

local BoxTree = require "snug.formats.drawing.box_tree"
local plane = require "snug.formats.plane"

local parts = {}

--- The loop that outlines a part.
---@class snug.Part: snug.Line
---@field holes snug.Line[] from the largest down
---@field lines snug.Line[] all that travel with it, itself and its holes among them

---@class snug.PartRules
---@field cuts? fun(mark: snug.Mark): boolean which marks cut, if the caller has said
---@field frame? boolean

local FRAME_SHARE = 0.9 -- of the page's width and of its height
local SAME_AREA = 1e-6 -- loops whose areas differ by less than this share may be one loop drawn twice

local function may_cut(line, rules)
  return line.area ~= nil and (not rules.cuts or rules.cuts(line.mark))
end

--- Loops from the largest down, and then the rest. Of a shape that was exported once for its fill and once
--- for its line, the line comes first.
local function largest_first(lines)
  local sorted, sizes, ranks = {}, {}, {}
  for index, line in ipairs(lines) do
    sorted[index], ranks[line] = line, index
    sizes[line] = (line.area or -1) * (line.mark.stroke and 1 + SAME_AREA or 1)
  end
  table.sort(sorted, function(one, other)
    return sizes[one] > sizes[other] or sizes[one] == sizes[other] and ranks[one] < ranks[other]
  end)
  return sorted
end

local function is_frame(loop, loops, page, frame)
  local spans_page = page.width
    and page.height
    and loop.right - loop.left >= FRAME_SHARE * page.width
    and loop.top - loop.bottom >= FRAME_SHARE * page.height
  local is_alone = #loop.mark.paths == 1 and not loop.mark.group
  if frame == false or not (frame or spans_page and is_alone) then
    return false
  elseif not (loop:grown() and plane.is_box(loop:grown().ring)) then
    return false
  end
  loop.spend(#loops)
  local inside = 0
  for _, other in ipairs(loops) do
    if other ~= loop and not other.is_frame then
      local lies_inside = plane.box_holds(loop, other, 0)
      if not (lies_inside or spans_page) then
        return false
      end
      inside = inside + (lies_inside and 1 or 0)
    end
  end
  return inside > 0
end

--- Marks the frames, and returns the innermost.
local function find_frames(loops, page, frame)
  local innermost
  for _, loop in ipairs(loops) do
    if is_frame(loop, loops, page, frame) then
      loop.ledger:skip(loop.mark.origin, "it is taken for the sheet; if it is a part, set frame to false (--no-frame)")
      loop.is_frame, innermost, frame = true, loop, nil
    end
  end
  return innermost
end

local function is_alike(line, part, rules)
  return may_cut(line, rules) and (rules.cuts ~= nil or line.style == part.style)
end

--- Whether a line lies "within" a loop, or only "on" it. A loop that crosses one which is drawn like it is
--- a part of its own, unless the two are filled as one shape.
local function relation(line, loop, rules)
  local lengths = loop:grown():measure(line.points, loop.tolerance)
  local covered = lengths.inside + lengths.along
  if lengths.outside == 0 and (covered > 0 or loop:grown():holds(line.points[1])) then
    return "within"
  elseif loop.hole_of then
    return nil
  elseif not line.path then
    local anchor = { line.mark.matrix[5], line.mark.matrix[6] }
    return (covered >= lengths.outside or loop:grown():holds(anchor)) and "on" or nil
  elseif is_alike(line, loop, rules) then
    return line.mark == loop.mark and line.mark.fill and lengths.inside > 0 and "on" or nil
  end
  return covered > 0 and covered >= lengths.outside and "on" or nil
end

local function descends_from(loop, ancestor)
  while loop and loop ~= ancestor do
    loop = loop.holder
  end
  return loop ~= nil
end

local function smallest_first(one, other)
  return one.size_rank > other.size_rank
end

--- The innermost outline or hole that a line lies in or on, and which of the two. A path keeps its own
--- holes, even where another part is drawn across them.
local function holder_of(line, tree, rules)
  local candidates = {}
  for _, loop in ipairs(tree:near(line, line.tolerance)) do
    if (loop.holes or loop.hole_of) and loop.mark.group == line.mark.group then
      candidates[#candidates + 1] = loop
    end
  end
  table.sort(candidates, smallest_first)
  local holder, how
  for _, loop in ipairs(candidates) do
    local found = (not holder or loop.mark == line.mark) and relation(line, loop, rules)
    if found and not descends_from(holder, loop) then
      holder, how = loop, found
    end
    if found and loop.mark == line.mark then
      break
    end
  end
  return holder, how
end

--- Under the nonzero rule, a loop with fill on both sides and no line of its own shows no edge.
local function is_covered(line, holder)
  local mark = line.mark
  return mark == holder.mark
    and mark.fill
    and not mark.stroke
    and mark.fill_rule ~= "evenodd"
    and line.direction == holder.direction
end

--- Gives a line its role, and returns its part if it has one.
local function assign(line, holder, how, rules)
  local part = holder and (holder.hole_of or holder)
  local cuts = not holder and may_cut(line, rules)
    or how == "within" and is_alike(line, part, rules) and not is_covered(line, holder)
  line.holder = holder
  if not (cuts and line:grown()) then
    return part
  elseif holder and holder.area - line.area <= SAME_AREA * holder.area then
    if line.style == holder.style then
      line.is_double = true
      line.ledger:skip(line.mark.origin, ("an outline lies exactly on that of line %d"):format(holder.mark.origin.line))
    end
    return part
  elseif holder and holder == part then
    line.hole_of, part.holes[#part.holes + 1] = part, line
    return part
  end
  line.holes, line.lines = {}, {}
  return line
end

local function by_rank(one, other)
  return one.rank < other.rank or one.rank == other.rank and one.size_rank < other.size_rank
end

---@param lines snug.Line[]
---@param page {width: number?, height: number?}
---@param rules snug.PartRules
---@param spend fun(steps: integer)
---@return snug.Part[] parts in the drawing's order, as are the lines of each
---@return snug.Line[] strays
---@return snug.Box? frame
function parts.find(lines, page, rules, spend)
  local sorted, loops, found, strays = largest_first(lines), {}, {}, {}
  for rank, line in ipairs(sorted) do
    line.size_rank, loops[#loops + 1] = rank, line.area and line
  end
  local frame = find_frames(loops, page, rules.frame)
  local tree = BoxTree.of_scattered(loops, spend)
  for _, line in ipairs(sorted) do
    if not line.is_frame then
      local holder, how = holder_of(line, tree, rules)
      local part = assign(line, holder, how, rules)
      found[#found + 1] = part == line and line or nil
      if not line.is_double then
        table.insert(part and part.lines or strays, line)
      end
    end
  end
  for _, part in ipairs(found) do
    table.sort(part.lines, by_rank)
  end
  table.sort(found, by_rank)
  table.sort(strays, by_rank)
  return found, strays, frame
end

return parts
