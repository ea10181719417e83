--- Goes through a drawing as a viewer would, and collects the marks that it shows.

local Pen = require "snug.formats.svg_reader.pen"
local artwork = require "snug.problem.artwork"
local check = require "snug.util.check"
local draw_text = require "snug.formats.svg_reader.text"
local limits = require "snug.util.limits"
local marks = require "snug.formats.drawing.marks"
local paint = require "snug.formats.svg_reader.paint"
local shapes = require "snug.formats.svg_reader.shapes"
local source = require "snug.formats.source"
local tables = require "snug.util.tables"
local transform = require "snug.formats.svg_reader.transform"
local values = require "snug.formats.svg_reader.values"

--- What holds for the whole drawing.
---@class snug.SvgWalk
---@field root snug.XmlElement
---@field page snug.SvgPage
---@field sheet snug.StyleSheet
---@field by_id table<string, snug.XmlElement>
---@field ledger snug.Ledger
---@field marks snug.DrawnMark[]
---@field open table<snug.XmlElement, true> the elements that the walk is inside
---@field noted table<string, true> the notes that are made only once
---@field spend_on fun(element: snug.XmlElement, outer: snug.SvgState) charges a visit to the limits

--- What an element takes from those around it.
---@class snug.SvgState
---@field matrix snug.Matrix from its user space to the page
---@field viewport snug.Viewport
---@field style table<string, string>
---@field depth integer
---@field name? string of the nearest element that has one
---@field copy_name? string the id of the outermost `use` that has one
---@field copied? boolean a `use` draws it
---@field layer? string
---@field group? any which part it belongs to, in a file that snug wrote

--- Elements that show nothing where they stand.
local UNSEEN = {}
for tag in ([[
  defs symbol title desc metadata style clipPath mask marker pattern filter linearGradient
  radialGradient font font-face color-profile cursor view
]]):gmatch("%S+") do
  UNSEEN[tag] = true
end

local NOT_CARRIED = {
  flowRoot = "flowed text is not carried; convert it to text or to paths",
  image = "an image has no outline, and is not carried; trace it to paths",
  foreignObject = "content that is not SVG is not carried",
  script = "scripts are neither run nor carried",
}

local ANIMATIONS = { animate = true, animateMotion = true, animateTransform = true, set = true }

local BYTES_PER_STEP = 8

local visit

local function visit_children(walk, element, state)
  for _, child in ipairs(element.children) do
    visit(walk, child, state)
  end
end

local containers = { g = visit_children, a = visit_children }

--- Illustrator puts its private data first, as a choice that only it can take.
function containers.switch(walk, element, state)
  local chosen
  for _, child in ipairs(element.children) do
    if chosen then
      walk.ledger:skip(child, "its <switch> shows an earlier choice")
    elseif not (child.attributes.requiredExtensions or UNSEEN[child.tag] or child.tag == "script") then
      chosen = child
      visit(walk, child, state)
    end
  end
end

local function attribute_length(element, name, state)
  return values.length(element.attributes[name], name, state.viewport)
end

local function shift_by_position(element, state)
  local x, y = attribute_length(element, "x", state), attribute_length(element, "y", state)
  state.matrix = marks.compose(state.matrix, transform.shift(x or 0, y))
end

function containers.svg(walk, element, state, use)
  local function side(name)
    return use and attribute_length(use, name, state) or attribute_length(element, name, state) or state.viewport[name]
  end
  if state.depth > 1 then
    shift_by_position(element, state)
    local fitting, viewport = transform.fit(element, side("width"), side("height"))
    state.matrix = marks.compose(state.matrix, fitting)
    state.viewport = { width = viewport.width, height = viewport.height, dpi = state.viewport.dpi }
  end
  visit_children(walk, element, state)
end

containers.symbol = containers.svg

function containers.use(walk, element, state)
  local reference = element.attributes.href
  for name, value in pairs(element.attributes) do
    reference = reference or name:find(":href$") and value
  end
  local target = walk.by_id[values.trim(reference or ""):match("^#(.*)")]
  if not target then
    check.fail("", "it refers to %s, which is not in this file", check.describe(reference or ""))
  elseif walk.open[target] then
    check.fail("", "it refers to %s, which it is part of", check.describe(reference))
  end
  shift_by_position(element, state)
  state.copied, state.copy_name = true, state.copy_name or element.attributes.id
  visit(walk, target, state, element)
end

local function draw_shape(walk, element, state)
  local mark = paint.new_mark(walk, element, state)
  local pen = Pen.new(state.matrix, function()
    walk.ledger:spend("drawing_points", 1, element)
  end)
  local given = tables.merge(element.attributes, state.style)
  shapes[element.tag](pen, given, function(name)
    return values.length(given[name], name, state.viewport)
  end)
  mark.paths = pen.paths[1] and pen.paths or check.fail("", "it is empty")
  walk.marks[#walk.marks + 1] = mark
end

--- Illustrator and CorelDRAW write a character that an id cannot hold as "_x20_" or "_x0020_".
local function unescaped(id)
  return (id:gsub("_x0?0?([2-7]%x)_", function(code)
    return string.char(tonumber(code, 16))
  end))
end

--- The name of the layer that a group is. Other groups are no layers, as a hole may be in another group than
--- its outline. Illustrator gives the root an id if there is one layer, and else has a group for each.
local function layer_name(walk, element, depth)
  local attributes, first = element.attributes, element.children[1]
  if element.tag ~= "g" or attributes["data-snug"] == "parts" then
    return nil
  elseif attributes["inkscape:groupmode"] == "layer" then
    return attributes["inkscape:label"] or attributes.id
  end
  local of_corel = first and (first.attributes.id or ""):find("Corel%-Layer$")
  local of_illustrator = walk.page.maker == "Illustrator" and depth == 2 and not walk.root.attributes.id
  return (of_corel or of_illustrator) and attributes.id and (attributes["data-name"] or unescaped(attributes.id))
end

local function enter(walk, element, outer, use)
  local attributes, style = element.attributes, walk.sheet:of(element, outer.style)
  local action = shapes[element.tag] and draw_shape or element.tag == "text" and draw_text or containers[element.tag]
  -- A long value in a style sheet costs time at every element that it reaches.
  for _, value in pairs(style) do
    walk.ledger:spend("drawing_steps", #value // BYTES_PER_STEP, element)
  end
  if style.display == "none" or tonumber(style.opacity or 1) == 0 then
    check.fail("", "it is hidden")
  elseif not action then
    check.fail("", "%s", NOT_CARRIED[element.tag] or "snug does not know this element")
  elseif (style.transform or "none") ~= "none" or style["transform-origin"] and attributes.transform then
    check.fail("", "it is transformed by CSS; use the transform attribute alone")
  end
  local state = tables.merge(outer, { style = style, depth = outer.depth + 1 })
  state.matrix = transform.within(outer.matrix, attributes.transform)
  state.name = state.depth > 1 and (attributes["data-name"] or attributes.id) or outer.name
  local layer = values.one_line(layer_name(walk, element, state.depth) or "", artwork.LONGEST_NAME)
  state.layer = layer ~= "" and layer or outer.layer
  if attributes["data-snug"] == "part" then
    -- A part that has several layers has a group in each, all with one number.
    state.group = not state.copied and attributes["data-part"] or {}
  end
  paint.note_effects(walk, element, style)
  action(walk, element, state, use)
  for _, child in ipairs(element.children) do
    if ANIMATIONS[child.tag] then
      paint.note_once(walk, child, "animations are not carried")
    end
  end
end

---@param use? snug.XmlElement the `use` that refers to this element
function visit(walk, element, outer, use)
  walk.spend_on(element, outer)
  local is_foreign = element.tag:find(":", 1, true) or element.attributes["data-snug"] == "guide"
  if is_foreign or ANIMATIONS[element.tag] or UNSEEN[element.tag] and not (use and element.tag == "symbol") then
    return
  elseif outer.depth >= limits.drawing_depth then
    source.fail(element.line, "is nested more than %d levels deep", limits.drawing_depth)
  end
  walk.open[element] = true
  walk.ledger:attempt(element, enter, walk, element, outer, use)
  walk.open[element] = nil
end

---@param root snug.XmlElement
---@param setting {page: snug.SvgPage, sheet: snug.StyleSheet, by_id: table, ledger: snug.Ledger}
---@return snug.DrawnMark[]
return function(root, setting)
  local walk, page = tables.merge(setting, { root = root, marks = {}, open = {}, noted = {} }), setting.page
  function walk.spend_on(element, outer)
    local size = #element.content
    for name, value in pairs(element.attributes) do
      size = size + #name + #value
    end
    walk.ledger:spend("drawing_steps", size, element)
    walk.ledger:spend("drawing_elements", outer.copied and 1 or 0, element)
  end
  visit(walk, root, { matrix = page.matrix, viewport = page.viewport, style = {}, depth = 0 })
  return walk.marks
end
