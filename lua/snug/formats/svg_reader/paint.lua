--- How an element is painted, as the fields of a mark, and notes on what a mark cannot hold.

local check = require "snug.util.check"
local colours = require "snug.formats.svg_reader.colours"
local units = require "snug.problem.units"
local values = require "snug.formats.svg_reader.values"

local paint = {}

local BLACK = "#000000"

--- The shape of a line's ends and corners shows only if the line is wider than this.
local WIDE_LINE_MM = 0.5

--- Effects that change what shows of an element and of all that it holds.
local EFFECTS = {
  { "clip-path", "its clip is not applied, so all of it is read" },
  { "mask", "its mask is not applied, so all of it is read" },
  { "filter", "its filter is not applied" },
}

local MARKERS = { "marker", "marker-start", "marker-mid", "marker-end" }

local function is_set(value)
  return value ~= nil and value ~= "none"
end

--- Notes something at the first element that has it, since a drawing tends to have it throughout.
---@param walk snug.SvgWalk
---@param element snug.XmlElement
---@param text string
function paint.note_once(walk, element, text)
  if not walk.noted[text] then
    walk.noted[text] = true
    walk.ledger:note(element, text)
  end
end

---@param walk snug.SvgWalk
---@param element snug.XmlElement
---@param style table<string, string>
function paint.note_effects(walk, element, style)
  for _, effect in ipairs(EFFECTS) do
    if is_set(style[effect[1]]) then
      walk.ledger:note(element, ("<%s>: %s"):format(element.tag, effect[2]))
    end
  end
  if (colours.share(style.opacity, 1) or 1) < 1 then
    paint.note_once(walk, element, "transparency is not carried; colours are solid")
  end
end

--- The colour that stands for a gradient or a pattern: that of its first stop, or else black.
local function plain_colour(walk, id)
  local server = walk.by_id[id]
  local stop = server and server.children[1]
  return stop and colours.parse(walk.sheet:of(stop, {})["stop-color"] or "") or BLACK
end

--- The colour of the fill or of the stroke, or nil if it does not show.
local function colour_of(walk, element, style, property, default)
  local text = style[property] or default
  text = text:lower() == "currentcolor" and (style.color or BLACK) or text
  if text:lower() == "none" then
    return nil
  end
  local colour, opacity = colours.parse(text)
  if text:find("^url%(") then
    paint.note_once(walk, element, "gradients and patterns are not carried; each becomes one colour")
    colour, opacity = plain_colour(walk, text:match("#([^\"')%s]+)")), 1
  elseif not colour then
    paint.note_once(walk, element, ("the colour %s is not known, and is read as black"):format(check.describe(text)))
    colour, opacity = BLACK, 1
  end
  opacity = opacity * (colours.share(style[property .. "-opacity"], 1) or 1)
  if opacity > 0 and opacity < 1 then
    paint.note_once(walk, element, "transparency is not carried; colours are solid")
  end
  return opacity > 0 and colour or nil
end

--- The width on the page, or nil for a hairline.
local function stroke_width(walk, element, state)
  local style, matrix = state.style, state.matrix
  local width = check.try(values.length, style["stroke-width"] or "1", "stroke-width", state.viewport)
  if not width then
    local shown = check.describe(style["stroke-width"])
    paint.note_once(walk, element, ("the stroke-width %s is not known, and is read as a hairline"):format(shown))
    return nil
  end
  local scale = style["vector-effect"] == "non-scaling-stroke" and walk.page.pixel
    or math.sqrt(math.abs(matrix[1] * matrix[4] - matrix[2] * matrix[3]))
  return width * scale > 0 and check.length(width * scale, "stroke-width") or nil
end

local function note_line_style(walk, element, style, width)
  if is_set(style["stroke-dasharray"]) and style["stroke-dasharray"]:find("[1-9]") then
    paint.note_once(walk, element, "dashes are not carried; dashed lines become solid")
  end
  local is_shaped = (style["stroke-linecap"] or "butt") ~= "butt" or (style["stroke-linejoin"] or "miter") ~= "miter"
  if is_shaped and units.convert(width or 0, walk.page.unit, "mm") > WIDE_LINE_MM then
    paint.note_once(walk, element, "the shape of a wide line's ends and corners is not carried")
  end
end

--- A mark with everything but its paths or its text. Fails a check if the element does not show.
---@param walk snug.SvgWalk
---@param element snug.XmlElement
---@param state snug.SvgState
---@return snug.DrawnMark
function paint.new_mark(walk, element, state)
  local style = state.style
  if style.visibility == "hidden" or style.visibility == "collapse" then
    check.fail("", "it is hidden")
  end
  local mark = { origin = element, name = state.copy_name or state.name, group = state.group, layer = state.layer }
  mark.fill = element.tag ~= "line" and colour_of(walk, element, style, "fill", BLACK) or nil
  mark.fill_rule = mark.fill and style["fill-rule"] == "evenodd" and "evenodd" or nil
  mark.stroke = colour_of(walk, element, style, "stroke", "none")
  if mark.stroke then
    mark.stroke_width = stroke_width(walk, element, state)
    note_line_style(walk, element, style, mark.stroke_width)
  elseif not mark.fill then
    check.fail("", "it has neither fill nor stroke")
  end
  for _, property in ipairs(MARKERS) do
    if is_set(style[property]) then
      paint.note_once(walk, element, "markers, such as arrowheads, are not carried")
    end
  end
  return mark
end

return paint
