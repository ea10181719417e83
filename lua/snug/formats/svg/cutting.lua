--- A result at true size, for a cutter. Such a machine engraves fills, picks its work by colour or by
--- layer, and may not follow references, so each part is written out in full: its artwork as it was drawn,
--- or else a bare outline. The drawing's own layers lie within the layer `parts`.

local Figure = require "snug.formats.svg.figure"
local artwork = require "snug.formats.svg.artwork"
local container = require "snug.problem.container"
local cuts = require "snug.formats.svg.cuts"
local guide_colours = require "snug.formats.svg.guide_colours"
local labels = require "snug.formats.svg.labels"
local markup = require "snug.formats.svg.markup"
local units = require "snug.problem.units"

local fill, escape = markup.fill, markup.escape

local CUT, SHEET, LABEL = "#ff0000", "#00a000", "#0000ff"
local LINE_MM, BETWEEN_SHEETS_MM = 0.1, 10

--- The size of a material's name, as a share of its sheet's shorter side.
local MATERIAL_SIZE = 0.04

--- Lays the sheets in a row along the top of the page, so that a single one is the page.
local function arrange(bins, unit)
  local frames, width, height = {}, 0, 0
  for index, bin in ipairs(bins) do
    local frame = container.frame(bin)
    local left = index > 1 and width + units.convert(BETWEEN_SHEETS_MM, "mm", unit) or 0
    frames[index] = { left = left - frame.x, right = left + frame.width, bottom = frame.y + frame.height }
    width, height = left + frame.width, math.max(height, frame.height)
  end
  -- Viewers refuse a page without area, which is what an empty layout has.
  return frames, width > 0 and width or 1, height > 0 and height or 1
end

local function open_layer(name, attributes)
  return fill('<g id="%s" inkscape:groupmode="layer" inkscape:label="%s" %s>\n', name, name, attributes)
end

local function outline(figure, placement, frame, attributes)
  local page = fill("matrix(1 0 0 -1 %s %s) ", frame.left, frame.bottom)
  return figure:element(fill('%stransform="%s%s"', attributes, page, figure:motion(placement))) .. "\n"
end

local function write_sheets(bins, frames, write)
  for index, bin in ipairs(bins) do
    for _, shape in ipairs { container.outline(bin), table.unpack(bin.obstacles or {}) } do
      write(outline(Figure.new(shape), shape, frames[index], ""))
    end
  end
end

--- Stands for the layer of what was drawn in none.
local NO_LAYER = {}

local function position_of(list, wanted)
  for position, entry in ipairs(list) do
    if entry == wanted then
      return position
    end
  end
end

--- The layers of the placed items, in the order that they are painted, and the placements in each.
local function list_layers(placements, figures)
  local layers, members, of_item = { NO_LAYER }, { [NO_LAYER] = {} }, {}
  for index, placement in ipairs(placements) do
    local item = placement.item
    if not of_item[item] then
      of_item[item] = artwork.by_layer(figures[item].shape.artwork or {}, NO_LAYER)
      of_item[item][1] = of_item[item][1] or { layer = NO_LAYER }
      -- A new layer goes under the next one that this item has, or else on top.
      local above
      for position = #of_item[item], 1, -1 do
        local layer = of_item[item][position].layer
        if not members[layer] then
          members[layer] = {}
          table.insert(layers, position_of(layers, above) or #layers + 1, layer)
        end
        above = layer
      end
    end
    for _, marks in ipairs(of_item[item]) do
      table.insert(members[marks.layer], { index = index, marks = marks })
    end
  end
  return layers, members
end

local function write_part(member, placement, figure, frame, write)
  local name = escape(labels.name_of(figure.shape, placement.item))
  if not member.marks[1] then
    return write(outline(figure, placement, frame, fill('data-snug="part" data-name="%s" ', name)))
  end
  local x, y = figure:origin(placement)
  local cos, sin = math.cos(math.rad(placement.angle or 0)), math.sin(math.rad(placement.angle or 0))
  local onto_page = { cos, -sin, -sin, -cos, frame.left + x, frame.bottom - y }
  write(fill('<g data-snug="part" data-part="%s" data-name="%s">\n', member.index, name))
  for _, mark in ipairs(member.marks) do
    write(artwork.element(mark, onto_page))
  end
  write("</g>\n")
end

local function write_parts(placements, figures, frames, write)
  local layers, members = list_layers(placements, figures)
  for number, layer in ipairs(layers) do
    local opening = '<g id="layer-%s" inkscape:groupmode="layer" inkscape:label="%s">\n'
    write(layer == NO_LAYER and "" or fill(opening, number, escape(layer)))
    for _, member in ipairs(members[layer]) do
      local placement = placements[member.index]
      write_part(member, placement, figures[placement.item], frames[placement.bin or 1], write)
    end
    write(layer == NO_LAYER and "" or "</g>\n")
  end
end

local function write_saw_cuts(result, frames, line_width, write)
  local write_cuts = cuts.cut_writer(result, write)
  for bin, frame in ipairs(frames) do
    write(fill('<g transform="matrix(1 0 0 -1 %s %s)">\n', frame.left, frame.bottom))
    write_cuts(bin, line_width)
    write("</g>\n")
  end
end

local function write_labels(placements, figures, frames, pixels, write)
  for _, placement in ipairs(placements) do
    local frame = frames[placement.bin or 1]
    local origin = { left = frame.left * pixels, bottom = frame.bottom * pixels }
    write(labels.element(figures[placement.item], placement, origin, pixels))
  end
end

--- Names each sheet's material in its top right corner, which is the last to be filled.
local function write_materials(bins, frames, pixels, write)
  for index, bin in ipairs(bins) do
    if bin.material then
      local frame = container.frame(bin)
      local size = MATERIAL_SIZE * math.min(frame.width, frame.height) * pixels
      local text = '<text class="material" x="%s" y="%s" font-size="%s" text-anchor="end">%s</text>\n'
      write(fill(text, frames[index].right * pixels - size / 2, size, size, escape(bin.material)))
    end
  end
end

---@param result snug.Result|{without_guides: boolean?} whose problem has a `unit`
---@param caption string[]
---@param write fun(...: string)
return function(result, caption, write)
  local unit, figures = result.problem.unit, {}
  local frames, width, height = arrange(result.bins, unit)
  for _, placement in ipairs(result.placements) do
    figures[placement.item] = figures[placement.item] or Figure.new(result.problem.items[placement.item])
  end
  local line = fill('fill="none" stroke-width="%s"', units.convert(LINE_MM, "mm", unit))
  local pixels = units.convert(1, unit, "px")
  write('<?xml version="1.0" encoding="UTF-8"?>\n<svg xmlns="http://www.w3.org/2000/svg"')
  write(' xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape"')
  write(fill(' width="%s%s" height="%s%s" viewBox="0 0 %s %s">\n', width, unit, height, unit, width, height))
  write("<title>", escape(caption[1]), '</title>\n<desc class="caption">', escape(caption[2]), "</desc>\n")
  local sheet_colour, label_colour = guide_colours(result.problem.items, SHEET, LABEL)
  if not result.without_guides then
    write(open_layer("sheets", fill('data-snug="guide" %s stroke="%s"', line, sheet_colour)))
    write_sheets(result.bins, frames, write)
    write("</g>\n")
  end
  write(open_layer("parts", fill('data-snug="parts" %s stroke="%s"', line, CUT)))
  write_parts(result.placements, figures, frames, write)
  if result.without_guides then
    return write("</g>\n</svg>\n")
  elseif result.cuts then
    write("</g>\n", open_layer("cuts", 'data-snug="guide"'))
    write_saw_cuts(result, frames, units.convert(LINE_MM, "mm", unit), write)
  end
  local lettering = 'data-snug="guide" transform="scale(%s)" fill="%s" font-family="%s" text-anchor="middle"'
  write("</g>\n", open_layer("labels", fill(lettering, 1 / pixels, label_colour, markup.FONT)))
  write_labels(result.placements, figures, frames, pixels, write)
  write_materials(result.bins, frames, pixels, write)
  write("</g>\n</svg>\n")
end
