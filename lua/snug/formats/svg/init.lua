--- A result as a picture. Each item is defined once and placed by reference, in the problem's own
--- coordinates with y up; labels and the caption are laid over that in pixels.

local Figure = require "snug.formats.svg.figure"
local artwork = require "snug.formats.svg.artwork"
local container = require "snug.problem.container"
local cuts = require "snug.formats.svg.cuts"
local draw_hulls = require "snug.formats.svg.hulls"
local key = require "snug.formats.svg.key"
local labels = require "snug.formats.svg.labels"
local markup = require "snug.formats.svg.markup"
local net_drawer = require "snug.formats.svg.nets"
local number = require "snug.util.number"
local patterns = require "snug.result.patterns"
local summary = require "snug.result.summary"
local write_for_cutting = require "snug.formats.svg.cutting"

local fill, escape = markup.fill, markup.escape

local svg = {}

local INK = "#26303a"
local PAGE = { width = 900, height = 900, padding = 16 }
local LONGEST_SIDE, SHORTEST_SIDE = 4000, 240 -- a thin layout may outgrow the page
local CAPTION_SIZE, LINE_HEIGHT = 14, 20
--- Captions are mostly narrow glyphs, so they take this share of the width estimated for labels.
local CAPTION_NARROWING = 0.85
--- These widths are in pixels. An outline is also at most a share of the side of an average copy.
local WALL_LINE, WIDEST_OUTLINE, OUTLINE_SHARE = 1.5, 0.9, 0.06
--- A fixed item's outline has this colour, and is so many times as wide as the others.
local FIXED_INK, FIXED_OUTLINES = "#c2182b", 4
local ARTWORK_OPACITY = 0.6

--- Lays the bins out in a grid of equal cells, all at one scale, with `below` pixels free under each.
local function arrange(bins, below)
  local frames, width, height = {}, 0, 0
  for index, bin in ipairs(bins) do
    frames[index] = container.frame(bin)
    width, height = math.max(width, frames[index].width), math.max(height, frames[index].height)
  end
  local extent = math.max(width, height)
  local count = math.max(#bins, 1)
  local columns = width > 0 and math.ceil(math.sqrt(count * height / width)) or 1
  columns = math.max(1, math.min(columns, count))
  local rows = math.ceil(count / columns)
  local scale = math.min(PAGE.width / (columns * width), PAGE.height / (rows * height))
  local roomier = math.min(
    SHORTEST_SIDE / math.min(columns * width, rows * height),
    LONGEST_SIDE / math.max(columns * width, rows * height)
  )
  if extent == 0 then
    scale = 1
  elseif height ~= 0 then
    scale = math.max(scale, roomier)
  end
  local cell_width, cell_height = width * scale + PAGE.padding, height * scale + PAGE.padding + below
  for index, frame in ipairs(frames) do
    frame.left = PAGE.padding + (index - 1) % columns * cell_width - frame.x * scale
    frame.bottom = ((index - 1) // columns + 1) * cell_height - below + frame.y * scale
  end
  return {
    frames = frames,
    scale = scale,
    width = PAGE.padding + columns * cell_width,
    height = PAGE.padding + rows * cell_height,
  }
end

local function motion(figure, placement)
  return fill('transform="%s"', figure:motion(placement))
end

local function draw_shape(shape, attributes)
  local figure = Figure.new(shape)
  return figure:element(attributes .. " " .. motion(figure, shape)) .. "\n"
end

local function tooltip(item, placement)
  local size = item.width and fill(" %s × %s", item.width, item.height)
    or item.radius and fill(" of radius %s", item.radius)
    or item.a and fill(" with semi-axes %s and %s", item.a, item.b)
    or ""
  local turn = (placement.angle or 0) ~= 0 and fill(", turned %s°", placement.angle) or ""
  local name = escape(item.id and labels.name_of(item) or "item " .. number.exact(placement.item))
  local at = item.fixed and "fixed at" or "at"
  return fill("%s: %s%s %s (%s, %s)%s", name, item.shape, size, at, placement.x, placement.y, turn)
end

--- The placements of each bin. With nesting, large circles come first and so lie underneath.
local function group_by_bin(result)
  local groups, ranks, items = {}, {}, result.problem.items
  for bin = 1, #result.bins do
    groups[bin] = {}
  end
  for index, placement in ipairs(result.placements) do
    table.insert(groups[placement.bin or 1], placement)
    ranks[placement] = index
  end
  for _, group in ipairs(result.problem.nesting and groups or {}) do
    table.sort(group, function(one, other)
      local one_radius, other_radius = items[one.item].radius or 0, items[other.item].radius or 0
      return one_radius > other_radius or (one_radius == other_radius and ranks[one] < ranks[other])
    end)
  end
  return groups
end

local function caption_lines(result)
  local problem, missing = result.problem, 0
  for _, entry in ipairs(result.unplaced) do
    missing = missing + entry.count
  end
  local title = problem.name and problem.name .. ": " or ""
  if result.sheet then
    local count = #result.placements
    return {
      title .. fill("sheet %s of %s", result.sheet.number, result.sheet.count),
      fill("%s %s", count, count == 1 and "item" or "items"),
    }
  end
  return {
    title .. summary.score(result, problem),
    summary.usage(result, problem, #result.placements)
      .. (missing > 0 and fill(", %s unplaced", missing) or ""),
  }
end

--- Artwork lets the item's colour and its label show through.
local function define(figure, index, scale, write)
  local colour = fill('fill="%s"', markup.colour(index))
  if not figure.shape.artwork then
    return write(figure:element(fill('id="item-%s" %s', index, colour)), "\n")
  end
  write(fill('<g id="item-%s">', index), figure:element(colour))
  write(fill('\n<g class="artwork" fill-opacity="%s">\n', ARTWORK_OPACITY))
  for _, mark in ipairs(figure.shape.artwork) do
    write(artwork.element(mark, { 1, 0, 0, 1, 0, 0 }, WIDEST_OUTLINE / scale))
  end
  write("</g></g>\n")
end

local function write_definitions(result, scale, write)
  local figures = {}
  write("<defs>\n")
  for _, placement in ipairs(result.placements) do
    local index = math.tointeger(placement.item)
    if not figures[index] then
      figures[index] = Figure.new(result.problem.items[index])
      define(figures[index], index, scale, write)
    end
  end
  write("</defs>\n")
  return figures
end

--- What to draw: each distinct sheet once, with its bins.
local function list_sheets(result)
  local sheets, firsts = patterns.of_result(result) or { result.bins[1] and { bins = { 1 } } }, {}
  for index, sheet in ipairs(sheets) do
    firsts[index] = result.bins[sheet.bins[1]]
  end
  return sheets, firsts
end

--- What stands under each sheet, such as "oak × 3" or "bin 2: rigid". It is empty if there is nothing to say of any.
local function list_notes(problem, sheets, firsts, has_repeats)
  local notes = {}
  for index, sheet in ipairs(sheets) do
    -- A container without an id would be named by its size, which a count after it would make unreadable.
    local name = firsts[index].id ~= nil and summary.container_name(firsts[index], problem) or nil
    local count = has_repeats and fill("× %s", #sheet.bins) or nil
    if name and #sheet.bins == 1 then
      name, count = fill("bin %s: %s", sheet.bins[1], name), nil
    end
    name = name or firsts[index].material
    notes[index] = name and count and name .. " " .. count or name or count
  end
  return notes
end

--- A note shrinks to the width of its sheet, but no further than can be read.
local function write_note(note, frame, scale, write)
  local x, y = frame.left + (frame.x + frame.width / 2) * scale, frame.bottom - frame.y * scale + CAPTION_SIZE + 2
  local fitting = (frame.width * scale + PAGE.padding) / labels.text_width(note)
  local text = '<text class="count" x="%s" y="%s" font-size="%s" text-anchor="middle">%s</text>\n'
  write(fill(text, x, y, math.max(CAPTION_SIZE / 2, math.min(CAPTION_SIZE, fitting)), escape(note)))
end

local function write_bin(result, index, frame, group, figures, page, write)
  local bin, scale = result.bins[index], page.scale
  -- Outlines thin out as items shrink, or they would black the picture out.
  local average_side = math.sqrt(frame.area / math.max(#group, 1))
  local line = math.min(WIDEST_OUTLINE, OUTLINE_SHARE * scale * average_side) / scale
  write(
    fill(
      '<g transform="matrix(%s 0 0 %s %s %s)" stroke="%s" stroke-width="%s"',
      scale,
      -scale,
      frame.left,
      frame.bottom,
      INK,
      line
    ),
    ' stroke-linejoin="round">\n'
  )
  write(draw_shape(container.outline(bin), 'class="container" fill="#f4f4f1" stroke="none"'))
  if result.problem.goal == "sparse" then
    write(draw_hulls(group, figures, result.objective or 0, line))
  end
  page.write_offcuts(index)
  for _, obstacle in ipairs(bin.obstacles or {}) do
    write(draw_shape(obstacle, 'class="obstacle" fill="#7d858d"'))
  end
  local fixed_mark = fill(' class="fixed" stroke="%s" stroke-width="%s"', FIXED_INK, FIXED_OUTLINES * line)
  for _, placement in ipairs(group) do
    local figure = figures[placement.item]
    write(
      fill(
        '<use xlink:href="#item-%s" %s><title>%s</title></use>\n',
        placement.item,
        motion(figure, placement) .. (figure.shape.fixed and fixed_mark or ""),
        tooltip(figure.shape, placement)
      )
    )
  end
  write(draw_shape(container.outline(bin), fill('fill="none" stroke-width="%s"', WALL_LINE / scale)))
  page.write_cuts(index, line / WIDEST_OUTLINE)
  write(page.draw_nets(index))
  write('</g>\n<g text-anchor="middle" pointer-events="none">\n')
  for _, placement in ipairs(group) do
    write(labels.element(figures[placement.item], placement, frame, scale))
  end
  write("</g>\n")
end

---@param result snug.Result
---@param write fun(...: string)
function svg.write(result, write)
  if result.problem.unit then
    return write_for_cutting(result, caption_lines(result), write)
  end
  local sheets, firsts = list_sheets(result)
  local has_repeats = #sheets < #result.bins
  local notes = list_notes(result.problem, sheets, firsts, has_repeats)
  local page, lines = arrange(firsts, next(notes) and CAPTION_SIZE or 0), caption_lines(result)
  if has_repeats then
    lines[2] = lines[2] .. fill("; %s distinct %s", #sheets, #sheets == 1 and "sheet" or "sheets")
  end
  local width, height = page.width, math.ceil(page.height + #lines * LINE_HEIGHT + PAGE.padding / 2)
  for _, line in ipairs(lines) do
    local line_width = CAPTION_NARROWING * CAPTION_SIZE * labels.text_width(line)
    width = math.ceil(math.max(width, 2 * PAGE.padding + line_width))
  end
  local key_text, key_height = key.draw(result, PAGE.padding, height - PAGE.padding / 2, width - PAGE.padding)
  height = height + key_height
  write('<?xml version="1.0" encoding="UTF-8"?>\n')
  write('<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"')
  write(fill(' width="%s" height="%s" viewBox="0 0 %s %s"', width, height, width, height))
  write(fill(' font-family="%s" fill="%s">\n', markup.FONT, INK))
  write("<title>", escape(lines[1]), '</title>\n<rect width="100%" height="100%" fill="#fff"/>\n')
  local figures = write_definitions(result, page.scale, write)
  page.draw_nets = net_drawer(result, page.scale)
  page.write_cuts, page.write_offcuts = cuts.cut_writer(result, write), cuts.offcut_writer(result, write)
  local groups = group_by_bin(result)
  for index, sheet in ipairs(sheets) do
    write_bin(result, sheet.bins[1], page.frames[index], groups[sheet.bins[1]], figures, page, write)
    if notes[index] then
      write_note(notes[index], page.frames[index], page.scale, write)
    end
  end
  for index, line in ipairs(lines) do
    local baseline = math.ceil(page.height + index * LINE_HEIGHT - PAGE.padding / 2)
    write(
      fill(
        '<text class="caption" x="%s" y="%s" font-size="%s">%s</text>\n',
        PAGE.padding,
        baseline,
        CAPTION_SIZE,
        escape(line)
      )
    )
  end
  write(key_text, "</svg>\n")
end

return svg
