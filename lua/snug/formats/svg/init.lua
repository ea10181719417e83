--- A result as a picture. Each item is defined once and placed by reference, in the problem's own
--- coordinates with y up; labels and the caption are laid over that in pixels.

local Figure = require "snug.formats.svg.figure"
local container = require "snug.problem.container"
local draw_hulls = require "snug.formats.svg.hulls"
local goals = require "snug.goals"
local markup = require "snug.formats.svg.markup"
local number = require "snug.number"
local summary = require "snug.result.summary"

local fill, escape = markup.fill, markup.escape

local svg = {}

local INK = "#26303a"
local PAGE = { width = 900, height = 900, padding = 16 }
local LONGEST_SIDE, SHORTEST_SIDE = 4000, 240 -- a thin layout may outgrow the page
local CAPTION_SIZE, LINE_HEIGHT = 14, 20
local LARGEST_LABEL, SMALLEST_LABEL = 15, 7
local GLYPH_WIDTH = 0.66 -- of the font size; generous, since the viewer picks the font

local function text_width(text)
  local wide = select(2, text:gsub("[\227-\244MWmw@]", ""))
  return (utf8.len(text) + 0.55 * wide) * GLYPH_WIDTH
end

--- Lays the bins out in a grid of equal cells, all at one scale.
local function arrange(bins)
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
  scale = extent == 0 and 1 or height == 0 and scale or math.max(scale, roomier)
  local cell_width, cell_height = width * scale + PAGE.padding, height * scale + PAGE.padding
  for index, frame in ipairs(frames) do
    frame.left = PAGE.padding + (index - 1) % columns * cell_width - frame.x * scale
    frame.bottom = ((index - 1) // columns + 1) * cell_height + frame.y * scale
  end
  return {
    frames = frames,
    scale = scale,
    width = PAGE.padding + columns * cell_width,
    height = PAGE.padding + rows * cell_height,
  }
end

local function motion(figure, placement)
  local turn = (placement.angle or 0) ~= 0 and fill(" rotate(%s)", placement.angle) or ""
  local x, y = figure:origin(placement)
  return fill('transform="translate(%s %s)%s"', x, y, turn)
end

local function draw_fixture(shape, attributes)
  local figure = Figure.new(shape)
  return figure:element(attributes .. " " .. motion(figure, shape)) .. "\n"
end

local function name_of(item, index)
  return type(item.id) == "string" and item.id or number.exact(item.id or index)
end

local function tooltip(item, placement)
  local size = item.width and fill(" %s × %s", item.width, item.height)
    or item.radius and fill(" of radius %s", item.radius)
    or item.a and fill(" with semi-axes %s and %s", item.a, item.b)
    or ""
  local turn = (placement.angle or 0) ~= 0 and fill(", turned %s°", placement.angle) or ""
  local name = escape(item.id and name_of(item) or "item " .. number.exact(placement.item))
  return fill("%s: %s%s at (%s, %s)%s", name, item.shape, size, placement.x, placement.y, turn)
end

local function label(text, figure, placement, frame, scale)
  local x, y, width, height = figure:label_room(placement)
  local function size_along(length, thickness)
    return math.min(LARGEST_LABEL, 0.9 * length * scale / text_width(text), 0.8 * thickness * scale)
  end
  local level, upright = size_along(width, height), size_along(height, width)
  local turned = level < 0.75 * upright and figure.shape.shape == "rect"
  local size = turned and upright or level
  if size < SMALLEST_LABEL or text == "" then
    return ""
  end
  local place = fill(
    "translate(%s %s)%s",
    number.fixed(frame.left + x * scale, 1),
    number.fixed(frame.bottom - y * scale, 1),
    turned and " rotate(-90)" or ""
  )
  return fill(
    '<text transform="%s" y="%s" font-size="%s">%s</text>\n',
    place,
    number.fixed(0.35 * size, 1),
    number.fixed(size, 1),
    escape(text)
  )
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
  return {
    (problem.name and problem.name .. ": " or "") .. summary.score(result, goals[problem.goal]),
    summary.usage(result, #result.placements) .. (missing > 0 and fill(", %s unplaced", missing) or ""),
  }
end

local function write_definitions(result, write)
  local figures = {}
  write("<defs>\n")
  for _, placement in ipairs(result.placements) do
    local index = math.tointeger(placement.item)
    if not figures[index] then
      figures[index] = Figure.new(result.problem.items[index])
      write(figures[index]:element(fill('id="item-%s" fill="%s"', index, markup.colour(index))), "\n")
    end
  end
  write("</defs>\n")
  return figures
end

local function write_bin(result, index, group, figures, page, write)
  local bin, frame, scale = result.bins[index], page.frames[index], page.scale
  -- Outlines thin out as items shrink, or they would black the picture out.
  local line = math.min(0.9, 0.06 * scale * math.sqrt(frame.area / math.max(#group, 1))) / scale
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
  write(draw_fixture(container.outline(bin), 'class="container" fill="#f4f4f1" stroke="none"'))
  if result.problem.goal == "sparse" then
    write(draw_hulls(group, figures, result.objective or 0, line))
  end
  for _, obstacle in ipairs(bin.obstacles or {}) do
    write(draw_fixture(obstacle, 'class="obstacle" fill="#7d858d"'))
  end
  for _, placement in ipairs(group) do
    local figure = figures[placement.item]
    write(
      fill(
        '<use xlink:href="#item-%s" %s><title>%s</title></use>\n',
        placement.item,
        motion(figure, placement),
        tooltip(figure.shape, placement)
      )
    )
  end
  write(draw_fixture(container.outline(bin), fill('fill="none" stroke-width="%s"', 1.5 / scale)))
  write('</g>\n<g text-anchor="middle" pointer-events="none">\n')
  for _, placement in ipairs(group) do
    local figure = figures[placement.item]
    write(label(name_of(figure.shape, placement.item), figure, placement, frame, scale))
  end
  write("</g>\n")
end

---@param result snug.Result
---@param write fun(...: string)
function svg.write(result, write)
  local page, lines = arrange(result.bins), caption_lines(result)
  local width, height = page.width, math.ceil(page.height + #lines * LINE_HEIGHT + PAGE.padding / 2)
  for _, line in ipairs(lines) do
    width = math.ceil(math.max(width, 2 * PAGE.padding + 0.85 * CAPTION_SIZE * text_width(line)))
  end
  write('<?xml version="1.0" encoding="UTF-8"?>\n')
  write('<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"')
  write(fill(' width="%s" height="%s" viewBox="0 0 %s %s"', width, height, width, height))
  write(fill(' font-family="Helvetica, Arial, sans-serif" fill="%s">\n', INK))
  write("<title>", escape(lines[1]), '</title>\n<rect width="100%" height="100%" fill="#fff"/>\n')
  local figures = write_definitions(result, write)
  for index, group in ipairs(group_by_bin(result)) do
    write_bin(result, index, group, figures, page, write)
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
  write("</svg>\n")
end

return svg
