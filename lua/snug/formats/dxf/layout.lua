--- A result as a DXF drawing at true size. The sheets lie in a row, and each part is written out in full,
--- since not every cutter follows blocks.

local Figure = require "snug.formats.svg.figure"
local colours = require "snug.formats.dxf.colours"
local container = require "snug.problem.container"
local entities_of = require "snug.formats.dxf.entities"
local guide_colours = require "snug.formats.svg.guide_colours"
local labels = require "snug.formats.svg.labels"
local marks = require "snug.formats.drawing.marks"
local skeleton = require "snug.formats.dxf.skeleton"
local text = require "snug.formats.dxf.text"
local units = require "snug.problem.units"

local groups = skeleton.groups

local CUT, SHEET, LABEL, SAW = "#ff0000", "#00ff00", "#0000ff", "#ff7f00"

--- The values of $INSUNITS. A problem in any other unit is written in millimetres.
local UNIT_CODES = { ["in"] = 1, mm = 4, cm = 5 }

--- Sheets are this far apart, or without a unit this share of their width.
local BETWEEN_SHEETS_MM, BETWEEN_SHEETS_SHARE = 10, 0.05

--- A label takes at most these shares of the room in its part, and of its sheet's shorter side.
local SHARE_OF_ROOM, SHARE_OF_SHEET = 0.8, 0.04

--- The only line weights that DXF allows, in hundredths of a millimetre.
local WEIGHTS = { 0, 5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211 }

--- In characters, so that the name's bytes fit in a value.
local LONGEST_NAME = 60

--- Sheets, labels and saw cuts carry this, so that they are not read back as parts.
local GUIDE = groups { 1001, skeleton.APPLICATION, 1070, 1 }

local function ring_path(ring)
  local segments = {}
  for index, point in ipairs(ring) do
    segments[index] = { from = point, to = ring[index + 1] or ring[1] }
  end
  return { segments = segments, closed = true }
end

local function ellipse_path(a, b)
  local arc = { centre = { 0, 0 }, u = { a, 0 }, v = { 0, b }, start = 0, sweep = 2 * math.pi }
  return { segments = { { from = { a, 0 }, to = { a, 0 }, arc = arc } }, closed = true }
end

--- The edges of a shape, as a mark.
local function outline_of(figure)
  local shape, paths = figure.shape, {}
  if shape.shape == "rect" then
    paths[1] = ring_path { { 0, 0 }, { shape.width, 0 }, { shape.width, shape.height }, { 0, shape.height } }
  elseif not figure.rings then
    paths[1] = ellipse_path(shape.a or shape.radius, shape.b or shape.radius)
    paths[2] = figure:is_pipe() and ellipse_path(shape.inner_radius, shape.inner_radius) or nil
  end
  for index, ring in ipairs(figure.rings or {}) do
    paths[index] = ring_path(ring)
  end
  return { paths = paths }
end

local function motion_of(figure, placement)
  local angle = math.rad(placement.angle or 0)
  local cos, sin = math.cos(angle), math.sin(angle)
  if (placement.angle or 0) % 90 == 0 then
    cos, sin = math.floor(cos + 0.5), math.floor(sin + 0.5)
  end
  return { cos, sin, -sin, cos, figure:origin(placement) }
end

local function shortened(name)
  return utf8.len(name) > LONGEST_NAME and name:sub(1, utf8.offset(name, LONGEST_NAME + 1) - 1) or name
end

--- Adds a layer under a name that DXF allows and that no other has, whatever the case.
local function add_layer(page, wanted, colour)
  local stem = shortened(wanted):gsub('[\0-\31\127<>/\\":;?*|=,`^]', "_"):gsub("^ ", "_"):gsub(" $", "_")
  local name, count = stem, page.stems[stem:upper()] or 1
  while name == "" or page.names[name:upper()] do
    count = count + 1
    name = ("%s_%d"):format(stem, count)
  end
  local layer = { name = name, colour = colours.of_index((colours.nearest(colour))) }
  page.names[name:upper()], page.stems[stem:upper()], page.layers[#page.layers + 1] = true, count, layer
  return layer
end

local function colour_of(mark)
  return mark.stroke or mark.fill
end

--- The page's layers. Artwork on a layer such as "sheets" gets another, as the user turns that one off.
local function add_layers(page, result)
  if not result.without_guides then
    local sheet_colour, label_colour = guide_colours(result.problem.items, SHEET, LABEL)
    page.sheets, page.labels = add_layer(page, "sheets", sheet_colour), add_layer(page, "labels", label_colour)
    page.cuts = result.cuts and add_layer(page, "cuts", SAW)
  end
  local by_name = { parts = add_layer(page, "parts", CUT) }
  for _, item in ipairs(result.problem.items) do
    for _, mark in ipairs(item.artwork or {}) do
      local name = mark.layer or "parts"
      by_name[name] = by_name[name] or add_layer(page, name, colour_of(mark) or CUT)
    end
  end
  by_name["0"] = by_name["0"] or add_layer(page, "0", colours.of_index(colours.DEFAULT))
  page.artwork_layers = by_name
end

local function page_of(result)
  local unit = result.problem.unit
  local written_unit = unit and (UNIT_CODES[unit] and unit or "mm")
  local scale = unit and units.convert(1, unit, written_unit) or 1
  local page = { layers = {}, names = {}, stems = {}, frames = {}, colour_groups = {}, width = 0, height = 0 }
  page.unit_code, page.is_metric = UNIT_CODES[written_unit] or 0, written_unit ~= "in"
  page.millimetre = units.convert(1, "mm", written_unit or "mm")
  for index, bin in ipairs(result.bins) do
    local frame = container.frame(bin)
    local apart = unit and BETWEEN_SHEETS_MM * page.millimetre or BETWEEN_SHEETS_SHARE * frame.width
    local left = index > 1 and page.width + apart or 0
    frame.matrix = { scale, 0, 0, scale, left - scale * frame.x, -scale * frame.y }
    frame.largest_label = SHARE_OF_SHEET * math.min(frame.width, frame.height)
    page.frames[index] = frame
    page.width, page.height = left + scale * frame.width, math.max(page.height, scale * frame.height)
  end
  add_layers(page, result)
  page.handle = #page.layers + skeleton.RESERVED_HANDLES
  return page
end

local function nearest_weight(hundredths)
  local best = WEIGHTS[1]
  for _, weight in ipairs(WEIGHTS) do
    best = math.abs(weight - hundredths) < math.abs(best - hundredths) and weight or best
  end
  return best
end

--- The groups of a mark's colour and line weight. A colour that is its layer's is left to the layer.
local function style_groups(page, mark, layer)
  local colour, style = colour_of(mark), ""
  if colour and colour ~= layer.colour then
    if not page.colour_groups[colour] then
      local index, rgb = colours.nearest(colour)
      page.colour_groups[colour] = groups { 62, index } .. (rgb and groups { 420, rgb } or "")
    end
    style = page.colour_groups[colour]
  end
  local weight = mark.stroke_width and nearest_weight(100 * mark.stroke_width / page.millimetre)
  return weight and style .. groups { 370, weight } or style
end

local function write_mark(page, own, matrix, layer, ending)
  local mark = marks.transformed(own, matrix)
  local style = style_groups(page, mark, layer)
  for _, entity in ipairs(entities_of(mark)) do
    page.handle = page.handle + 1
    local handle = ("%X"):format(page.handle)
    page.write(groups { 0, entity.tag, 5, handle, 330, skeleton.MODEL_SPACE, 100, "AcDbEntity", 8, layer.name })
    page.write(style, groups { 100, entity.class }, groups(entity), ending)
  end
end

local function write_label(page, frame, label, x, y)
  label.matrix = { 1, 0, 0, 1, x, y - label.size * text.CAPITAL_HEIGHT / 2 }
  if page.labels and label.size > 0 and label.text ~= "" then
    write_mark(page, label, frame.matrix, page.labels, GUIDE)
  end
end

local function write_sheet(page, bin, frame)
  for _, shape in ipairs { container.outline(bin), table.unpack(bin.obstacles or {}) } do
    local figure = Figure.new(shape)
    write_mark(page, outline_of(figure), marks.compose(frame.matrix, motion_of(figure, shape)), page.sheets, GUIDE)
  end
  if bin.material then
    local size = frame.largest_label
    local label = { text = bin.material, size = size, anchor = "end" }
    write_label(page, frame, label, frame.x + frame.width - size / 2, frame.y + frame.height - size)
  end
end

local function write_part(page, figure, placement, number)
  local frame, name = page.frames[placement.bin or 1], labels.name_of(figure.shape, placement.item)
  local matrix = marks.compose(frame.matrix, motion_of(figure, placement))
  local ending = groups { 1001, skeleton.APPLICATION, 1071, number, 1000, text.escape(shortened(name)) }
  for _, mark in ipairs(figure.shape.artwork or { outline_of(figure) }) do
    write_mark(page, mark, matrix, page.artwork_layers[mark.layer or "parts"], ending)
  end
  local x, y, width, height = figure:label_room(placement)
  local size = math.min(frame.largest_label, SHARE_OF_ROOM * math.min(height, width / labels.text_width(name)))
  write_label(page, frame, { text = name, size = size, anchor = "middle" }, x, y)
end

---@param result snug.Result|{without_guides: boolean?}
---@param write fun(...: string)
return function(result, write)
  local page, figures = page_of(result), {}
  page.write = write
  skeleton.open(page, write)
  for index, bin in ipairs(page.sheets and result.bins or {}) do
    write_sheet(page, bin, page.frames[index])
  end
  for number, placement in ipairs(result.placements) do
    figures[placement.item] = figures[placement.item] or Figure.new(result.problem.items[placement.item])
    write_part(page, figures[placement.item], placement, number)
  end
  for _, cut in ipairs(page.cuts and result.cuts or {}) do
    local path = { segments = { { from = { cut.x1, cut.y1 }, to = { cut.x2, cut.y2 } } } }
    write_mark(page, { paths = { path } }, page.frames[cut.bin].matrix, page.cuts, GUIDE)
  end
  skeleton.close(write)
end
