--- ESICUP's nesting XML. Its `lot` and `boards` hold pieces, and each piece names one of its `polygons`.
--- A single board is a strip that grows along x, so the parts are then turned as those of jagua-rs are.

local check = require "snug.util.check"
local plane = require "snug.formats.plane"
local source = require "snug.formats.source"

local esicup = {}

--- The root element is looked for this far into the file.
local SEARCHED_BYTES = 4096

---@param text string
function esicup.recognises(text)
  return text:find("^%s*<") and text:sub(1, SEARCHED_BYTES):match("<(%a[%w:]*)") == "nesting"
end

local function children(element, tag)
  local found = {}
  for _, child in ipairs(element.children) do
    found[#found + 1] = child.tag == tag and child or nil
  end
  return found
end

local function one_or_more(element, tag)
  local found = children(element, tag)
  if #found == 0 then
    source.fail(element.line, "<%s> has no <%s>, which ESICUP nesting XML needs", element.tag, tag)
  end
  return found
end

local function first(element, tag)
  return one_or_more(element, tag)[1]
end

local function number_in(element, name, default)
  local text = element.attributes[name] or default
  local value = tonumber(text or "")
  if not (value and math.abs(value) < math.huge) then
    source.fail(element.line, "%s: expected a number, got %s", name, check.describe(text))
  end
  return value
end

--- The corners of each polygon that a piece names, read once however many pieces share it.
local function corner_reader(root)
  local polygons, known = {}, {}
  for _, polygon in ipairs(children(first(root, "polygons"), "polygon")) do
    polygons[polygon.attributes.id or ""] = polygon
  end
  return function(piece)
    local components = one_or_more(piece, "component")
    local id = components[1].attributes.idPolygon
    if #components > 1 then
      source.fail(piece.line, "the piece has %d components, but a shape in snug is one piece", #components)
    elseif not polygons[id] then
      source.fail(components[1].line, "idPolygon: there is no polygon %s", check.describe(id))
    elseif not known[id] then
      known[id] = {}
      for index, segment in ipairs(one_or_more(first(polygons[id], "lines"), "segment")) do
        known[id][index] = { number_in(segment, "x0"), number_in(segment, "y0") }
      end
    end
    return known[id]
  end
end

local function angles_of(piece)
  local orientation, angles = children(piece, "orientation")[1], {}
  for index, choice in ipairs(orientation and orientation.children or {}) do
    if choice.tag ~= "enumeration" then
      source.fail(choice.line, "expected <enumeration> with an angle, got <%s>", choice.tag)
    end
    angles[index] = number_in(choice, "angle")
  end
  return angles[1] and angles
end

local function board(piece, corners)
  local made = { count = number_in(piece, "quantity", "1"), points = corners }
  if plane.is_box(corners) then
    local box = plane.box(corners)
    made.width, made.height, made.points = box.right - box.left, box.top - box.bottom, nil
  end
  return made
end

--- Turns the strip and its items. Items may share their corners, which must turn only once.
local function turn_strip(strip, items)
  plane.turn_a_quarter(strip)
  local turned = {}
  for _, item in ipairs(items) do
    if not turned[item.points] then
      turned[item.points] = true
      plane.turn_a_quarter(item)
    end
  end
end

---@param text string
---@param context snug.ReadContext
---@return snug.Document
function esicup.read(text, context)
  local ledger = require("snug.formats.drawing.ledger").new(context.path)
  local root = require("snug.formats.drawing.xml").parse(text, ledger)
  local stated, corners_of = first(root, "problem"), corner_reader(root)
  local items, lines, boards = {}, {}, {}
  for index, piece in ipairs(one_or_more(first(stated, "lot"), "piece")) do
    local count = number_in(piece, "quantity", "1")
    items[index] = { shape = "polygon", points = corners_of(piece), id = piece.attributes.id }
    items[index].count, items[index].rotate = count ~= 1 and count or nil, angles_of(piece)
    lines[index] = piece.line
  end
  local board_list = first(stated, "boards")
  for index, piece in ipairs(one_or_more(board_list, "piece")) do
    local corners = corners_of(piece)
    ledger:spend("drawing_points", #corners, piece)
    boards[index] = board(piece, corners)
  end
  local problem = { goal = "bins", items = items, container = #boards > 1 and boards or boards[1] }
  if #boards == 1 and boards[1].count == 1 and boards[1].width then
    problem.goal, boards[1].count = "strip", nil
    turn_strip(boards[1], items)
  end
  return { data = problem, locate = source.locator(lines, board_list.line), foreign = true }
end

return esicup
