--- Walks a DXF file's entities, and those of the blocks that they insert, and gathers their marks.

local check = require "snug.util.check"
local colours = require "snug.formats.dxf.colours"
local curves = require "snug.formats.dxf.curves"
local lettering = require "snug.formats.dxf.lettering"
local marks = require "snug.formats.drawing.marks"
local skeleton = require "snug.formats.dxf.skeleton"
local text = require "snug.formats.dxf.text"

--- What an entity takes from the insert that draws it.
---@class snug.DxfStyle
---@field matrix snug.Matrix
---@field layer string
---@field colour string
---@field weight integer of the line, in hundredths of a millimetre; none if not positive
---@field name? string of the outermost block that has a name
---@field depth integer

--- Reading or computing one value takes about as long as this many steps of finding parts.
local STEPS_PER_VALUE = 4

local DEEPEST_BLOCK = 64
local LARGEST_SCALE = 1e30

--- A normal whose x and y are below this share of its z is upright.
local TILT = 1e-6

local COLOUR_BY_BLOCK, COLOUR_BY_LAYER = 0, 256
local WEIGHT_BY_LAYER, WEIGHT_BY_BLOCK = -1, -2
local FROZEN, INVISIBLE_ATTRIBUTE, EXTERNAL_BLOCK, POLYLINE_3D = 1, 1, 4, 8

local MIRROR = { -1, 0, 0, 1, 0, 0 }

--- These give their points in the drawing's coordinates, and not in those of their own plane.
local IN_WORLD = { LINE = true, SPLINE = true, ELLIPSE = true, MTEXT = true }

local SOLID_LINE_TYPES = { BYLAYER = true, BYBLOCK = true, CONTINUOUS = true }

local DIMENSION, NOTE = "dimensions are not cut", "notes are not cut"
local REASONS = {
  DIMENSION = DIMENSION,
  ARC_DIMENSION = DIMENSION,
  TOLERANCE = DIMENSION,
  LEADER = NOTE,
  MLEADER = NOTE,
  MULTILEADER = NOTE,
  ACAD_TABLE = NOTE,
  ATTDEF = NOTE,
  POINT = "a point has no line to cut",
  HATCH = "hatching is not read; draw its boundary as lines",
}

local function colour_of(record, default)
  if record.first[420] then
    return colours.of_rgb(record:integer(420))
  end
  return colours.of_index(math.abs(record:integer(62, default)))
end

local function matrix_of(record, outer)
  local x, y, z = record:number(210, 0), record:number(220, 0), record:number(230, 1)
  local in_world = IN_WORLD[record.tag] or (record.tag == "POLYLINE" and record:has_flag(POLYLINE_3D))
  if math.abs(x) + math.abs(y) > TILT * math.abs(z) and record.tag ~= "LINE" then
    check.fail("", "it does not lie in the XY plane")
  end
  return z < 0 and not in_world and marks.compose(outer, MIRROR) or outer
end

local function check_shown(record, layer, layer_name)
  if record:integer(67, 0) == 1 then
    check.fail("", "it is in paper space")
  elseif record:integer(60, 0) == 1 or (record.tag == "ATTRIB" and record:has_flag(INVISIBLE_ATTRIBUTE)) then
    check.fail("", "it is invisible")
  end
  -- A layer that is only turned off still shows what its inserts draw on other layers.
  local is_off = layer and layer:integer(62, 1) < 0 and record.tag ~= "INSERT"
  if is_off or layer and layer:has_flag(FROZEN) or layer_name:upper() == "DEFPOINTS" then
    check.fail("", "its layer %s is off, frozen or never plotted", check.describe(layer_name))
  end
end

--- Dashes are not kept, and a centre line that became a cut would spoil a part, so each kind gets a note.
local function note_line_type(walk, record, layer)
  local name = record:name(6) or "BYLAYER"
  name = name:upper() == "BYLAYER" and layer and layer:name(6) or name
  if curves[record.tag] and not SOLID_LINE_TYPES[name:upper()] and not walk.line_types[name] then
    walk.line_types[name] = true
    walk.ledger:note(record, ("lines of type %s are read as solid lines"):format(check.describe(name)))
  end
end

--- An entity on layer 0 of a block is on the layer of the insert.
---@return snug.DxfStyle
local function style_of(walk, record, outer)
  local name = record:name(8) or "0"
  name = name == "0" and outer.layer or name
  local layer = walk.contents.layers[name:upper()]
  check_shown(record, layer, name)
  note_line_type(walk, record, layer)
  local index, weight, colour = record:integer(62, COLOUR_BY_LAYER), record:integer(370, WEIGHT_BY_LAYER), outer.colour
  if record.first[420] or (index ~= COLOUR_BY_LAYER and index ~= COLOUR_BY_BLOCK) then
    colour = colour_of(record, index)
  elseif index == COLOUR_BY_LAYER then
    colour = layer and colour_of(layer, colours.DEFAULT) or colours.of_index(colours.DEFAULT)
  end
  if weight == WEIGHT_BY_LAYER then
    weight = layer and layer:integer(370, 0) or 0
  end
  return {
    matrix = matrix_of(record, outer.matrix),
    layer = layer and layer:name(2) or name,
    colour = colour,
    weight = weight == WEIGHT_BY_BLOCK and outer.weight or weight,
    name = outer.name,
    depth = outer.depth,
  }
end

local function is_ours(record)
  return record:name(1001) == skeleton.APPLICATION
end

local function add_mark(walk, record, style, own)
  local mark = marks.transformed(own, style.matrix)
  mark.origin, mark.layer, mark.name = record, text.of_name(style.layer), style.name
  if is_ours(record) then
    mark.group, mark.name = record:name(1071), record.first[1000] and text.of_line(record.first[1000])
  end
  if mark.text then
    mark.fill = style.colour
  else
    mark.stroke, mark.stroke_width = style.colour, style.weight > 0 and style.weight / 100 * walk.millimetre or nil
  end
  walk.marks[#walk.marks + 1] = mark
end

local visit_all

local function block_of(walk, record, style)
  local name = record:name(2) or ""
  local block = walk.contents.blocks[name:upper()]
  if not block or block:has_flag(EXTERNAL_BLOCK) then
    check.fail("", "its block %s is not in this file", check.describe(name))
  elseif walk.open_blocks[block] then
    check.fail("", "the block %s holds itself", check.describe(name))
  elseif style.depth >= DEEPEST_BLOCK then
    check.fail("", "its blocks are nested more than %d deep", DEEPEST_BLOCK)
  end
  return block, not name:find("^%*") and text.of_name(name) or nil
end

--- An array's steps turn with the insert, but are not scaled.
local function insert(walk, record, style)
  local block, name = block_of(walk, record, style)
  local x_scale, y_scale, angle = record:number(41, 1), record:number(42, 1), math.rad(record:number(50, 0))
  local cos, sin = math.cos(angle), math.sin(angle)
  local placed = marks.compose(style.matrix, { cos, sin, -sin, cos, record:number(10, 0), record:number(20, 0) })
  local outer_scale = math.sqrt(placed[1] ^ 2 + placed[2] ^ 2 + placed[3] ^ 2 + placed[4] ^ 2)
  if x_scale * y_scale == 0 or outer_scale * (math.abs(x_scale) + math.abs(y_scale)) > LARGEST_SCALE then
    check.fail("", "its scale of %s by %s cannot be drawn", x_scale, y_scale)
  end
  local columns, rows = math.max(1, record:integer(70, 1)), math.max(1, record:integer(71, 1))
  walk.ledger:spend("drawing_elements", 1.0 * columns * rows * math.max(1, #block.children), record)
  local left, bottom = -x_scale * block:number(10, 0), -y_scale * block:number(20, 0)
  local column_step, row_step = record:number(44, 0), record:number(45, 0)
  style.name, style.depth, walk.open_blocks[block] = style.name or name, style.depth + 1, true
  for row = 0, rows - 1 do
    for column = 0, columns - 1 do
      local own = { x_scale, 0, 0, y_scale, left + column * column_step, bottom + row * row_step }
      style.matrix = marks.compose(placed, own)
      visit_all(walk, block.children, style)
    end
  end
  walk.open_blocks[block] = nil
end

local function visit(walk, record, outer)
  local tag, ledger = record.tag, walk.ledger
  local function spend(steps)
    ledger:spend("drawing_steps", steps * STEPS_PER_VALUE, record)
  end
  spend(#record.codes)
  if not (curves[tag] or lettering[tag] or tag == "INSERT") then
    check.fail("", "%s", REASONS[tag] or "snug does not read this kind of entity")
  end
  local style = style_of(walk, record, outer)
  if curves[tag] then
    local path = curves[tag](record, spend)
    ledger:spend("drawing_points", #path.segments, record)
    add_mark(walk, record, style, { paths = { path } })
  elseif lettering[tag] then
    spend(#table.concat(record.values))
    for _, mark in ipairs(lettering[tag](record)) do
      ledger:spend("drawing_elements", 1, record)
      add_mark(walk, record, style, mark)
    end
  else
    insert(walk, record, style)
    style.matrix = outer.matrix
    visit_all(walk, record.children or {}, style)
  end
end

function visit_all(walk, records, style)
  for _, record in ipairs(records) do
    local is_guide = is_ours(record) and record.first[1070]
    local is_template = record.tag == "ATTDEF" and style.depth > 0
    if not is_guide and not is_template then
      walk.ledger:attempt(record, visit, walk, record, style)
    end
  end
end

---@param contents snug.DxfContents
---@param scale number from the file's numbers to the drawing's unit
---@param millimetre number in the drawing's unit
---@param ledger snug.Ledger
---@return snug.DrawnMark[]
return function(contents, scale, millimetre, ledger)
  local walk = { contents = contents, ledger = ledger, millimetre = millimetre }
  walk.marks, walk.open_blocks, walk.line_types = {}, {}, {}
  local matrix, colour = { scale, 0, 0, scale, 0, 0 }, colours.of_index(colours.DEFAULT)
  visit_all(walk, contents.entities, { matrix = matrix, layer = "0", colour = colour, weight = 0, depth = 0 })
  return walk.marks
end
