--- Goes through a drawing as a viewer would, and collects the shapes that it shows.

local Pen = require "snug.formats.drawing.pen"
local StyleSheet = require "snug.formats.drawing.style"
local check = require "snug.util.check"
local limits = require "snug.util.limits"
local shapes = require "snug.formats.drawing.shapes"
local source = require "snug.formats.source"
local tables = require "snug.util.tables"
local transform = require "snug.formats.drawing.transform"
local values = require "snug.formats.drawing.values"

--- One shape element, where it shows on the page.
---@class snug.Drawn
---@field element snug.XmlElement
---@field subpaths snug.Subpath[]
---@field name? string
---@field fill_rule? string nil if it is not filled
---@field stands_alone boolean snug placed it, so it is no hole in what lies around it

--- Elements that show nothing where they stand.
local UNSEEN = {}
for tag in ([[
  defs symbol title desc metadata style script clipPath mask marker pattern filter linearGradient
  radialGradient font font-face color-profile cursor view animate animateMotion animateTransform set
]]):gmatch("%S+") do
  UNSEEN[tag] = true
end

local TEXT = "text has no outline; convert it to paths"
local NO_OUTLINE = { text = TEXT, flowRoot = TEXT, image = "an image has no outline", line = "it is open" }

local visit

local function survey(walk, element)
  local id = element.attributes.id
  if id and not walk.by_id[id] then
    walk.by_id[id] = element
  end
  if element.tag == "style" then
    walk.sheet:add(element, walk.ledger)
  end
  for _, child in ipairs(element.children) do
    survey(walk, child)
  end
end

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
    elseif not (child.attributes.requiredExtensions or UNSEEN[child.tag]) then
      chosen = child
      visit(walk, child, state)
    end
  end
end

local function shift_by_position(element, state)
  local x, y = values.length(element, "x", state.viewport), values.length(element, "y", state.viewport)
  state.matrix = transform.compose(state.matrix, transform.shift(x or 0, y))
end

function containers.svg(walk, element, state, use)
  local function side(name)
    return use and values.length(use, name, state.viewport)
      or values.length(element, name, state.viewport)
      or state.viewport[name]
  end
  if state.depth > 1 then
    shift_by_position(element, state)
    local fitting, viewport = transform.fit(element, side("width"), side("height"))
    state.matrix, state.viewport = transform.compose(state.matrix, fitting), viewport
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

local function draw(walk, element, state)
  local style = state.style
  if style.visibility == "hidden" or style.visibility == "collapse" then
    check.fail("", "it is hidden")
  elseif style.fill == "none" and (style.stroke or "none") == "none" then
    check.fail("", "it has neither fill nor stroke")
  end
  local pen = Pen.new(state.matrix, function()
    walk.ledger:spend("drawing_points", 1, element)
  end)
  shapes[element.tag](pen, element, function(name)
    return values.length(element, name, state.viewport)
  end)
  walk.drawn[#walk.drawn + 1] = {
    element = element,
    subpaths = pen.subpaths[1] and pen.subpaths or check.fail("", "it is empty"),
    name = state.copy_name or state.name,
    fill_rule = style.fill ~= "none" and (style["fill-rule"] or "nonzero") or nil,
    stands_alone = element.attributes["data-snug"] == "part",
  }
end

local function enter(walk, element, outer, use)
  local attributes, style = element.attributes, walk.sheet:of(element, outer.style)
  local action = shapes[element.tag] and draw or containers[element.tag]
  if style.display == "none" or tonumber(style.opacity or 1) == 0 then
    check.fail("", "it is hidden")
  elseif not action then
    check.fail("", "%s", NO_OUTLINE[element.tag] or "snug does not know this element")
  elseif (style.transform or "none") ~= "none" or style["transform-origin"] and attributes.transform then
    check.fail("", "it is transformed by CSS; use the transform attribute alone")
  end
  local state = tables.merge(outer, { style = style, depth = outer.depth + 1 })
  state.matrix = transform.within(outer.matrix, attributes.transform)
  state.name = state.depth > 1 and (attributes["data-name"] or attributes.id) or outer.name
  action(walk, element, state, use)
end

---@param use? snug.XmlElement the `use` that refers to this element
function visit(walk, element, outer, use)
  local size = 0
  for name, value in pairs(element.attributes) do
    size = size + #name + #value
  end
  walk.ledger:spend("drawing_steps", size, element)
  walk.ledger:spend("drawing_elements", outer.copied and 1 or 0, element)
  local is_foreign = element.tag:find(":", 1, true) or element.attributes["data-snug"] == "guide"
  if is_foreign or UNSEEN[element.tag] and not (use and element.tag == "symbol") then
    return
  elseif outer.depth >= limits.drawing_depth then
    source.fail(element.line, "is nested more than %d levels deep", limits.drawing_depth)
  end
  walk.open[element] = true
  walk.ledger:attempt(element, enter, walk, element, outer, use)
  walk.open[element] = nil
end

---@param root snug.XmlElement
---@param page snug.Page
---@param ledger snug.Ledger
---@return snug.Drawn[]
return function(root, page, ledger)
  local walk = { ledger = ledger, sheet = StyleSheet.new(), by_id = {}, open = {}, drawn = {} }
  survey(walk, root)
  visit(walk, root, { matrix = page.matrix, viewport = page.viewport, style = {}, depth = 0 })
  return walk.drawn
end
