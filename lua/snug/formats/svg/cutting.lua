--- A result at true size, for a cutter. Such a machine engraves fills, picks its work by colour or by
--- layer, and may not follow references, so each part is a bare outline that is written out in full.

local Figure = require "snug.formats.svg.figure"
local container = require "snug.problem.container"
local cuts = require "snug.formats.svg.cuts"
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

local function write_parts(placements, figures, frames, write)
  for _, placement in ipairs(placements) do
    local figure = figures[placement.item]
    local name = escape(labels.name_of(figure.shape, placement.item))
    local attributes = fill('data-snug="part" data-name="%s" ', name)
    write(outline(figure, placement, frames[placement.bin or 1], attributes))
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

---@param result snug.Result whose problem has a `unit`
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
  write(open_layer("sheets", fill('data-snug="guide" %s stroke="%s"', line, SHEET)))
  write_sheets(result.bins, frames, write)
  write("</g>\n", open_layer("parts", fill('%s stroke="%s"', line, CUT)))
  write_parts(result.placements, figures, frames, write)
  if result.cuts then
    write("</g>\n", open_layer("cuts", 'data-snug="guide"'))
    write_saw_cuts(result, frames, units.convert(LINE_MM, "mm", unit), write)
  end
  local lettering = 'data-snug="guide" transform="scale(%s)" fill="%s" font-family="%s" text-anchor="middle"'
  write("</g>\n", open_layer("labels", fill(lettering, 1 / pixels, LABEL, markup.FONT)))
  write_labels(result.placements, figures, frames, pixels, write)
  write_materials(result.bins, frames, pixels, write)
  write("</g>\n</svg>\n")
end
