--- Sorts a drawing's outlines into the sheet, parts and holes. Going inwards, they are part, hole,
--- part and so on, which is what falls out when every one is cut.

local Outline = require "snug.formats.drawing.outline"
local plane = require "snug.formats.plane"

local parts = {}

local FRAME_SHARE = 0.9 -- of the page's width and of its height

local function remaining(outlines)
  local kept = {}
  for _, outline in ipairs(outlines) do
    kept[#kept + 1] = not outline.dropped and outline or nil
  end
  return kept
end

--- A sorted copy, least key first. Ties keep their order.
local function sorted_by(outlines, key_of)
  local sorted, keys, ranks = {}, {}, {}
  for index, outline in ipairs(outlines) do
    sorted[index], keys[outline], ranks[outline] = outline, key_of(outline), index
  end
  table.sort(sorted, function(one, other)
    return keys[one] < keys[other] or (keys[one] == keys[other] and ranks[one] < ranks[other])
  end)
  return sorted
end

local function largest_first(outlines)
  return sorted_by(outlines, function(outline)
    return -outline.area
  end)
end

--- The holes of a faulty outline go with it, or they would pass for parts.
local function drop_faulty(outlines)
  local faulty = {}
  for _, outline in ipairs(largest_first(outlines)) do
    local around = faulty[outline.drawn] or {}
    outline:spend(#around)
    for _, other in ipairs(around) do
      if plane.box_holds(other.box, outline.box, 0) and not outline.fault then
        outline:drop("an outline lies in one that was skipped")
      end
    end
    if outline.fault then
      outline:drop(outline.fault)
      faulty[outline.drawn], around[#around + 1] = around, outline
    end
  end
  return remaining(outlines)
end

--- Editors often export a shape twice: once for its fill and once for its stroke.
local function drop_repeats(outlines)
  local firsts = {}
  for _, outline in ipairs(outlines) do
    local key = outline.drawn.stands_alone and outline or outline:fingerprint()
    if firsts[key] then
      outline:drop("an outline lies exactly on that of line %d", firsts[key].drawn.element.line)
    end
    firsts[key] = firsts[key] or outline
  end
  return remaining(outlines)
end

local function is_frame(outline, outlines, page, frame)
  local box = outline.box
  local spans_page = page.width
    and box.right - box.left >= FRAME_SHARE * page.width
    and box.top - box.bottom >= FRAME_SHARE * page.height
  local is_alone = #outline.drawn.subpaths == 1 and not outline.drawn.stands_alone
  if frame == false or not plane.is_box(outline.grown) or not (frame or spans_page and is_alone) then
    return false
  end
  outline:spend(#outlines)
  local inside = 0
  for _, other in ipairs(outlines) do
    local lies_inside = not other.dropped and other ~= outline and plane.box_holds(box, other.box, 0)
    if not (lies_inside or spans_page or other.dropped or other == outline) then
      return false
    end
    inside = inside + (lies_inside and 1 or 0)
  end
  return inside > 0
end

--- Returns the other outlines, and the box of the innermost frame.
local function drop_frames(outlines, page, frame)
  local sheet
  for _, outline in ipairs(largest_first(outlines)) do
    if is_frame(outline, outlines, page, frame) then
      outline:drop("it is taken for the sheet; if it is a part, set frame to false (--no-frame)")
      sheet, frame = outline.box, nil
    end
  end
  return remaining(outlines), sheet
end

local function relate(one, other)
  local same_element = one.drawn == other.drawn
  if not same_element and (one.drawn.stands_alone or other.drawn.stands_alone) then
    return
  elseif one:holds(other) then
    other.holders[one] = true
  elseif other:holds(one) then
    one.holders[other] = true
  elseif same_element and one.drawn.fill_rule and one:meets(other) then
    one.fault = "two of its filled subpaths cross or touch; unite them"
    other.fault = one.fault
  end
end

--- Relates the outlines whose boxes overlap, in a sweep from the left.
local function find_holders(outlines)
  local open = {}
  local from_left = sorted_by(outlines, function(outline)
    return outline.box.left
  end)
  for _, outline in ipairs(from_left) do
    local box, still_open = outline.box, { outline }
    outline:spend(#open)
    for _, other in ipairs(open) do
      if other.box.right >= box.left then
        still_open[#still_open + 1] = other
        if other.box.top >= box.bottom and other.box.bottom <= box.top then
          outline:spend(10)
          relate(outline, other)
        end
      end
    end
    open = still_open
  end
end

--- Under the nonzero rule, a subpath with fill on both sides is no edge.
local function is_covered(outline)
  local winding = 0
  for holder in pairs(outline.holders) do
    winding = winding + (holder.drawn == outline.drawn and holder.direction or 0)
  end
  return outline.drawn.fill_rule == "nonzero" and winding ~= 0 and winding + outline.direction ~= 0
end

local function innermost_holder(outline, ranks, accepts)
  local best
  for holder in pairs(outline.holders) do
    if not holder.dropped and accepts(holder) and ranks[holder] > (ranks[best] or 0) then
      best = holder
    end
  end
  return best
end

--- A path keeps its own holes, even where another part is drawn across them.
local function parent_of(outline, ranks)
  local own = innermost_holder(outline, ranks, function(holder)
    return holder.drawn == outline.drawn
  end)
  return innermost_holder(outline, ranks, function(holder)
    return not own or holder == own or holder.holders[own]
  end)
end

local function assign_holes(outlines)
  local ranks = {}
  for rank, outline in ipairs(largest_first(outlines)) do
    local parent = parent_of(outline, ranks)
    ranks[outline] = rank
    if is_covered(outline) then
      outline:drop('a subpath has fill on both sides; for a hole, reverse it or set fill-rule="evenodd"')
    elseif parent and parent.holes then
      parent.holes[#parent.holes + 1] = outline
    else
      outline.holes = {}
    end
  end
end

---@param shapes snug.Drawn[]
---@param page snug.Page
---@param settings {tolerance: number, frame: boolean?}
---@param ledger snug.Ledger
---@return snug.Outline[] parts in the drawing's order, each with its holes from the largest down
---@return snug.Box? frame
function parts.find(shapes, page, settings, ledger)
  local outlines = {}
  for _, drawn in ipairs(shapes) do
    for _, subpath in ipairs(drawn.subpaths) do
      outlines[#outlines + 1] =
        ledger:attempt(drawn.element, Outline.new, drawn, subpath, settings.tolerance, ledger)
    end
  end
  local inner, frame = drop_frames(drop_repeats(drop_faulty(outlines)), page, settings.frame)
  find_holders(inner)
  assign_holes(drop_faulty(inner))
  local found = {}
  for _, outline in ipairs(inner) do
    found[#found + 1] = outline.holes and outline
  end
  return found, frame
end

return parts
