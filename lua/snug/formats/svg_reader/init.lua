--- Reads an SVG drawing. Its XML is walked for marks, which the step shared by all drawings makes parts of.

local check = require "snug.util.check"
local source = require "snug.formats.source"

local svg_reader = {}

---@param text string
function svg_reader.recognises(text)
  return text:find("^%s*<")
end

-- The stages are loaded only when there is a drawing to read.
local function stage(name)
  return (require("snug.formats." .. name))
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

--- Takes in every style sheet, wherever it stands, and finds the first element with each id.
local function survey(element, sheet, by_id, ledger)
  local id = element.attributes.id
  if id and not by_id[id] then
    by_id[id] = element
  end
  if element.tag == "style" then
    sheet:add(element, ledger)
  end
  for _, child in ipairs(element.children) do
    survey(child, sheet, by_id, ledger)
  end
end

---@param text string
---@param context snug.ReadContext
---@return snug.Document
function svg_reader.read(text, context)
  local ledger = stage("drawing.ledger").new(context.path)
  local root = stage("drawing.xml").parse(text, ledger)
  strip_prefixes(root, {})
  if root.tag ~= "svg" then
    source.fail(root.line, "expected an <svg> drawing, got <%s>", root.tag)
  end
  local sheet, by_id = stage("svg_reader.style").new(), {}
  survey(root, sheet, by_id, ledger)
  local page, message = check.try(stage("svg_reader.page"), root, text, sheet, context)
  if not page then
    source.fail(root.line, "%s", message)
  elseif page.note then
    ledger:note(root, page.note)
  end
  local marks = stage("svg_reader.walk")(root, { page = page, sheet = sheet, by_id = by_id, ledger = ledger })
  local drawing = { marks = marks, unit = page.unit, width = page.width, height = page.height, line = root.line }
  return stage("drawing.document")(drawing, context, ledger)
end

return svg_reader
