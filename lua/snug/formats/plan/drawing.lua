--- A sheet as an SVG element for the printed page, in black, white and two greys.

local Figure = require "snug.formats.svg.figure"
local View = require "snug.formats.plan.view"
local container = require "snug.problem.container"
local lettering = require "snug.formats.plan.lettering"
local markup = require "snug.formats.svg.markup"

local fill = markup.fill

local drawing = {}

--- The room for a sheet in millimetres, above its tables or on a page to itself. Both fit A4 and Letter.
local ABOVE_TABLES, WHOLE_PAGE = { width = 176, height = 125 }, { width = 176, height = 218 }
--- The widths of lines, in millimetres.
local OUTLINE, WALL, CUT = 0.2, 0.5, 0.35
--- The arrow for the sheet's grain has a row of this height under the sheet.
local GRAIN_ROW, GRAIN_ARROW = 8, 7

local function placed(figure, placement, class)
  return figure:element(fill('class="%s" transform="%s"', class, figure:motion(placement))) .. "\n"
end

--- Larger parts come first, so that a nested circle lies on top of its holder.
local function largest_first(parts)
  local ranks, sorted = {}, table.move(parts, 1, #parts, 1, {})
  for index, part in ipairs(parts) do
    ranks[part] = index
  end
  table.sort(sorted, function(one, other)
    return one.item.area > other.item.area or (one.item.area == other.item.area and ranks[one] < ranks[other])
  end)
  return sorted
end

local function write_shapes(sheet, view, write)
  local outline = container.outline(sheet.bin)
  local wall = Figure.new(outline)
  write(fill('<g transform="%s" stroke="#000" stroke-width="%s">\n', view:transform(), OUTLINE / view.scale))
  write(placed(wall, outline, "waste"))
  for _, offcut in ipairs(sheet.offcuts) do
    local element = '<rect class="offcut" x="%s" y="%s" width="%s" height="%s"/>\n'
    write(fill(element, offcut.x, offcut.y, offcut.width, offcut.height))
  end
  for _, obstacle in ipairs(sheet.bin.obstacles or {}) do
    write(placed(Figure.new(obstacle), obstacle, "defect"))
  end
  for _, part in ipairs(largest_first(sheet.parts)) do
    write(placed(part.item.figure, part.placement, "shape"))
  end
  write(fill('<g stroke-width="%s">\n', CUT / view.scale))
  for _, cut in ipairs(sheet.cuts) do
    write(fill('<path class="cut" d="M%s %sL%s %s"/>\n', cut.x1, cut.y1, cut.x2, cut.y2))
  end
  write(fill('</g>\n<g stroke-width="%s">', WALL / view.scale), placed(wall, outline, "wall"), "</g></g>\n")
end

---@class snug.PlanDrawing
---@field view snug.PlanView
---@field lettering string
---@field fills_page boolean
---@field omitted integer how many keys and numbers are only in the tables

local function arrange_in(room, sheet, problem)
  local arranged = { view = View.new(sheet.frame, room) }
  arranged.fills_page = arranged.view.height >= WHOLE_PAGE.height - GRAIN_ROW
  arranged.lettering, arranged.omitted = lettering.of_sheet(sheet, arranged.view, problem)
  return arranged
end

--- A sheet gets a page to itself if its tables would not fit under it anyway, or if it is crowded.
---@param sheet snug.PlanSheet
---@param problem snug.Problem
---@param tables_height number in millimetres
---@return snug.PlanDrawing
function drawing.arrange(sheet, problem, tables_height)
  local tables_fit = View.new(sheet.frame, ABOVE_TABLES).height + tables_height <= WHOLE_PAGE.height
  local small = tables_fit and arrange_in(ABOVE_TABLES, sheet, problem)
  return small and small.omitted == 0 and small or arrange_in(WHOLE_PAGE, sheet, problem)
end

---@param sheet snug.PlanSheet
---@param arranged snug.PlanDrawing
---@param write fun(...: string)
function drawing.write(sheet, arranged, write)
  local view, overhang = arranged.view, lettering.OVERHANG
  local width, height = view.width + 2 * overhang, view.height + 2 * overhang + (sheet.grain and GRAIN_ROW or 0)
  local opening = '<svg role="img" width="%smm" height="%smm" viewBox="%s %s %s %s">\n'
  write(fill(opening, width, height, -overhang, -overhang, width, height))
  write_shapes(sheet, view, write)
  write(arranged.lettering)
  if sheet.grain then
    local x, y = view.width / 2, view.height + overhang + GRAIN_ROW / 2
    write(lettering.arrow(x + GRAIN_ARROW / 2 + 1, y, GRAIN_ARROW, view:direction(sheet.grain)))
    write(fill('<text class="legend" x="%s" y="%s">grain</text>\n', x, y))
  end
  write("</svg>\n")
end

return drawing
