--- The step that the readers of all drawings share: from marks to a problem.

local check = require "snug.util.check"
local items_of = require "snug.formats.drawing.items"
local parts = require "snug.formats.drawing.parts"
local plane = require "snug.formats.plane"
local source = require "snug.formats.source"
local units = require "snug.problem.units"

local DEFAULT_TOLERANCE_MM = 0.1

--- The frame, as far as it is on the page; or the page; or the box around the parts.
local function sheet_of(page, frame, found)
  local corners = {}
  for index, part in ipairs(found) do
    corners[2 * index - 1] = { part.box.left, part.box.bottom }
    corners[2 * index] = { part.box.right, part.box.top }
  end
  local box = frame or not page.width and plane.box(corners)
  return {
    width = plane.round(math.min(page.width or math.huge, box and box.right - box.left or math.huge)),
    height = plane.round(math.min(page.height or math.huge, box and box.top - box.bottom or math.huge)),
  }
end

local function fail_as_empty(skipped)
  local lines = { "has no closed outline to pack" }
  for index = 1, math.min(#skipped, 10) do
    lines[index + 1] = skipped[index].message
  end
  lines[#lines + 1] = #skipped >= #lines and ("and %d more"):format(#skipped - #lines + 1) or nil
  check.fail("", "%s", table.concat(lines, "\n"))
end

---@param drawing snug.Drawing
---@param context snug.ReadContext
---@param ledger snug.Ledger
---@return snug.Document
return function(drawing, context, ledger)
  local shapes = {}
  for _, mark in ipairs(drawing.marks) do
    local subpaths = {}
    for index, path in ipairs(mark.paths or {}) do
      subpaths[index] = table.move(path.segments, 1, #path.segments, 1, { closed = path.closed })
      subpaths[index].is_ellipse = mark.origin.tag == "circle" or mark.origin.tag == "ellipse"
    end
    shapes[#shapes + 1] = {
      element = mark.origin,
      subpaths = subpaths,
      name = mark.name,
      fill_rule = mark.fill and (mark.fill_rule or "nonzero"),
      stands_alone = mark.group ~= nil,
    }
  end
  local found, frame = parts.find(shapes, drawing, {
    tolerance = context.curve_tolerance or units.convert(DEFAULT_TOLERANCE_MM, "mm", drawing.unit or "mm"),
    frame = context.frame,
  }, ledger)
  local items, lines = items_of(found)
  if #items == 0 then
    fail_as_empty(ledger:in_order())
  end
  return {
    data = { goal = "strip", unit = drawing.unit, container = sheet_of(drawing, frame, found), items = items },
    locate = source.locator(lines, drawing.line or 1),
    foreign = true,
    skipped = ledger:in_order(),
  }
end
