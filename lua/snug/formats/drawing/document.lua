--- The step that the readers of all drawings share: from marks to a problem. The marks are joined, measured
--- as lines, sorted into parts, and made into items.

local Line = require "snug.formats.drawing.line"
local ascii = require "snug.util.ascii"
local check = require "snug.util.check"
local colours = require "snug.formats.svg_reader.colours"
local items_of = require "snug.formats.drawing.items"
local join = require "snug.formats.drawing.join"
local marks = require "snug.formats.drawing.marks"
local parts = require "snug.formats.drawing.parts"
local plane = require "snug.formats.plane"
local source = require "snug.formats.source"
local units = require "snug.problem.units"

--- What was found in a drawing.
---@class snug.Found
---@field parts integer
---@field holes integer
---@field usable_holes integer those that other parts may lie in
---@field other_loops integer closed lines on parts that are not drawn like the outline, and so are no holes
---@field stray_length number of the cut lines that belong to no part

local DEFAULT_TOLERANCE_MM = 0.1
local LENGTH_SHARE = 0.01 -- of the tolerance, for the chords that measure a length
local MOST_LISTED = 10

local function colour_of(mark)
  return mark.stroke or mark.fill
end

local function note_unused_name(name, drawing, origin, ledger)
  local present = {}
  for _, mark in ipairs(drawing.marks) do
    present[colour_of(mark) or ""], present[mark.layer or ""] = true, true
  end
  present[""] = nil
  local listed = table.move(check.names(present), 1, MOST_LISTED, 1, {})
  for index, other in ipairs(listed) do
    listed[index] = check.describe(other)
  end
  local text = "cut: no colour or layer is %s; the drawing has %s"
  ledger:note(origin, text:format(check.describe(name), table.concat(listed, ", ")))
end

--- Tells whether a mark has one of the colours or layers that are named.
local function cut_test(names, drawing, origin, ledger)
  local cutting = {}
  for _, name in ipairs(names) do
    local layer, is_used = ascii.lower(name), false
    local colour = colours.parse(layer)
    for _, mark in ipairs(drawing.marks) do
      if colour and colour_of(mark) == colour or mark.layer and ascii.lower(mark.layer) == layer then
        cutting[mark], is_used = true, true
      end
    end
    if not is_used then
      note_unused_name(name, drawing, origin, ledger)
    end
  end
  return function(mark)
    return cutting[mark] or false
  end
end

--- The frame, as far as it is on the page; or the page; or the box around the parts.
local function sheet_of(page, frame, found)
  local corners = {}
  for index, part in ipairs(found) do
    corners[2 * index - 1] = { part.box.left, part.box.bottom }
    corners[2 * index] = { part.box.right, part.box.top }
  end
  local box = frame or not (page.width and page.height) and plane.box(corners)
  return {
    width = plane.round(math.min(page.width or math.huge, box and box.right - box.left or math.huge)),
    height = plane.round(math.min(page.height or math.huge, box and box.top - box.bottom or math.huge)),
  }
end

--- Lists each stray as skipped. Returns the length of those that would be cut, and where the first of them is.
local function skip_strays(strays, cuts, ledger)
  local length, first = 0, nil
  for _, line in ipairs(strays) do
    local is_cut = line.path and (cuts and cuts(line.mark) or not cuts and (line.mark.stroke or line.area))
    local is_open = is_cut and not line.path.closed
    ledger:skip(line.mark.origin, is_open and "it is open, and lies on no part" or "it lies on no part")
    if is_cut then
      length, first = length + marks.length(line.path, LENGTH_SHARE * line.tolerance), first or line.mark.origin
    end
  end
  return length, first
end

local function stray_warning(length, unit, origin, path)
  local shown = (length < 1 and "%.2g" or "%.1f"):format(length)
  local reason = ("%s %s of cut lines belong to no part, and are left out"):format(shown, unit or "units")
  return { line = origin.line, element = "strays", reason = reason, message = ("%s: %s"):format(path, reason) }
end

local function fail_as_empty(skipped)
  local lines = { "has no closed outline to pack" }
  for index = 1, math.min(#skipped, MOST_LISTED) do
    lines[index + 1] = skipped[index].message
  end
  lines[#lines + 1] = #skipped >= #lines and ("and %d more"):format(#skipped - #lines + 1) or nil
  check.fail("", "%s", table.concat(lines, "\n"))
end

local function tally(found, items, stray_length)
  local counts = { parts = #found, holes = 0, usable_holes = 0, other_loops = 0, stray_length = stray_length }
  for _, part in ipairs(found) do
    counts.holes = counts.holes + #part.holes
    for _, line in ipairs(part.lines) do
      local is_other = line.area and line.mark.stroke and line.style ~= part.style and not line.hole_of
      counts.other_loops = counts.other_loops + (is_other and 1 or 0)
    end
  end
  for _, item in ipairs(items) do
    counts.usable_holes = counts.usable_holes + (item.count or 1) * #(item.holes or {})
  end
  return counts
end

---@param drawing snug.Drawing
---@param context snug.ReadContext
---@param ledger snug.Ledger
---@return snug.Document
return function(drawing, context, ledger)
  local origin = { line = drawing.line or 1, tag = "drawing" }
  local tolerance = context.curve_tolerance or units.convert(DEFAULT_TOLERANCE_MM, "mm", drawing.unit or "mm")
  local cuts = context.cut and cut_test(context.cut, drawing, origin, ledger)
  local lines = join.strokes(drawing.marks, tolerance, ledger)
  for index, stroke in ipairs(lines) do
    lines[index] = Line.new(stroke, tolerance, ledger)
  end
  local rules = { cuts = cuts, frame = context.frame }
  local found, strays, frame = parts.find(lines, drawing, rules, ledger:spender(origin))
  local items, item_lines = items_of(found, context.use_holes ~= false)
  local stray_length, first_stray = skip_strays(strays, cuts, ledger)
  local skipped = ledger:in_order()
  if stray_length > 0 then
    table.insert(skipped, 1, stray_warning(stray_length, drawing.unit, first_stray, context.path))
  end
  if #items == 0 then
    fail_as_empty(skipped)
  end
  local goal = context.container and context.container.height and "bins" or "strip"
  return {
    data = { goal = goal, unit = drawing.unit, container = sheet_of(drawing, frame, found), items = items },
    locate = source.locator(item_lines, origin.line),
    foreign = true,
    skipped = skipped,
    found = tally(found, items, stray_length),
  }
end
