--- The closed outlines of an SVG drawing, as a problem. The stages are xml, walk, parts and items.

local check = require "snug.util.check"
local plane = require "snug.formats.plane"
local source = require "snug.formats.source"
local units = require "snug.problem.units"

local drawing = {}

local DEFAULT_TOLERANCE_MM = 0.1

---@param text string
function drawing.recognises(text)
  return text:find("^%s*<")
end

-- The stages are loaded only when there is a drawing to read.
local function stage(name)
  return (require("snug.formats.drawing." .. name))
end

--- Takes the prefix off SVG's own elements, so that any which remains marks another program's.
local function strip_prefixes(element, prefixes)
  for name, value in pairs(element.attributes) do
    if value == "http://www.w3.org/2000/svg" and name:find("^xmlns:") then
      prefixes[name:sub(#"xmlns:" + 1)] = true
    end
  end
  local prefix, tag = element.tag:match("^([^:]*):(.*)")
  element.tag = prefixes[prefix] and tag or element.tag
  for _, child in ipairs(element.children) do
    strip_prefixes(child, prefixes)
  end
end

--- The frame, as far as it is on the page; or the page; or the box around the parts.
local function sheet_of(page, frame, parts)
  local corners = {}
  for index, part in ipairs(parts) do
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

---@param text string
---@param context snug.ReadContext
---@return snug.Document
function drawing.read(text, context)
  local ledger = stage("ledger").new(context.path)
  local root = stage("xml").parse(text, ledger)
  strip_prefixes(root, {})
  if root.tag ~= "svg" then
    source.fail(root.line, "expected an <svg> drawing, got <%s>", root.tag)
  end
  local page, message = check.try(stage("page"), root, context.unit)
  if not page then
    source.fail(root.line, "%s", message)
  end
  local parts, frame = stage("parts").find(stage("walk")(root, page, ledger), page, {
    tolerance = context.curve_tolerance or units.convert(DEFAULT_TOLERANCE_MM, "mm", page.unit),
    frame = context.frame,
  }, ledger)
  local items, lines = stage("items")(parts)
  if #items == 0 then
    fail_as_empty(ledger:in_order())
  end
  return {
    data = { goal = "strip", unit = page.unit, container = sheet_of(page, frame, parts), items = items },
    locate = source.locator(lines, root.line),
    foreign = true,
    skipped = ledger:in_order(),
  }
end

return drawing
