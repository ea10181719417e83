--- The page of one distinct sheet: its heading, its drawing, and its parts, cuts and offcuts.

local drawing = require "snug.formats.plan.drawing"
local html = require "snug.formats.plan.html"
local labels = require "snug.formats.svg.labels"
local lengths = require "snug.formats.plan.lengths"
local number = require "snug.util.number"

local page = {}

--- The height of a table's row in millimetres, and how many rows the headings and the offcuts take.
local ROW_HEIGHT, OTHER_ROWS = 4.2, 8
--- A table of up to this many rows stays in one column.
local SHORT_TABLE = 20

local PART_COLUMNS = {
  { heading = "Key", field = "key", class = "strong" },
  { heading = "Part", field = "name" },
  { heading = "Size", field = "size", class = "figure" },
  { heading = "Grain along", field = "grain", class = "figure" },
  { heading = "Qty", field = "count", class = "figure" },
}

local CUT_COLUMNS = {
  { heading = "Cut", field = "number", class = "strong" },
  { heading = "Piece", field = "piece", class = "figure" },
  { heading = "Fence", field = "distance", class = "figure strong" },
  { heading = "From", field = "edge" },
  { heading = "Frees", field = "freed" },
}

local function part_rows(sheet)
  local rows, by_item = {}, {}
  for _, part in ipairs(sheet.parts) do
    local item = part.item
    if not by_item[item] then
      by_item[item] =
        { index = item.index, key = item.key, name = item.name, size = item.size, grain = item.grain, count = 0 }
      rows[#rows + 1] = by_item[item]
    end
    by_item[item].count = by_item[item].count + 1
  end
  table.sort(rows, function(one, other)
    return one.index < other.index
  end)
  return rows
end

local function cut_rows(sheet, view, problem)
  local rows = {}
  for index, step in ipairs(sheet.steps) do
    local keys = {}
    for position, part in ipairs(step.freed) do
      keys[position] = part.item.key
    end
    rows[index] = {
      number = index,
      piece = lengths.size(step.piece, problem),
      distance = lengths.text(step.distance, problem),
      edge = view:edge(step.edge),
      freed = table.concat(keys, ", "),
    }
  end
  return rows
end

--- Such as "600 × 300; 250 × 80 (3)".
local function offcut_text(sheet, problem)
  local sizes, counts = {}, {}
  for _, offcut in ipairs(sheet.offcuts) do
    local size = lengths.size(offcut, problem)
    sizes[#sizes + 1] = not counts[size] and size or nil
    counts[size] = (counts[size] or 0) + 1
  end
  for index, size in ipairs(sizes) do
    sizes[index] = (counts[size] > 1 and ("%s (%d)"):format(size, counts[size]) or size):gsub(" ", "\u{A0}")
  end
  return table.concat(sizes, "; ")
end

local function facts(sheet, problem)
  local list = {}
  list[#list + 1] = problem.name
  list[#list + 1] = sheet.bin.id and "stock " .. labels.name_of(sheet.bin)
  list[#list + 1] = html.counted(#sheet.parts, "part")
  list[#list + 1] = "yield " .. number.fixed(100 * sheet.used_area / sheet.frame.area, 1) .. "%"
  if sheet.cuts[1] then
    list[#list + 1] = html.counted(#sheet.cuts, "cut") .. ", total length " .. lengths.total(sheet.cut_length, problem)
  end
  for _, field in ipairs { "gap", "margin" } do
    if (problem[field] or 0) > 0 then
      local name = field == "gap" and problem.guillotine and "kerf" or field
      list[#list + 1] = name .. " " .. lengths.with_unit(lengths.text(problem[field], problem), problem)
    end
  end
  return table.concat(list, " · ")
end

local function open_table_block(row_count)
  return row_count <= SHORT_TABLE and '<div class="unbroken">' or "<div>"
end

local function write_cuts(sheet, view, problem, write)
  local advice = "Fence: from the named edge of the piece, as drawn, to the near side of the blade."
  if (problem.margin or 0) > 0 then
    local margin = lengths.with_unit(lengths.text(problem.margin, problem), problem)
    advice = ("First take %s off every edge, kerf included. %s"):format(margin, advice)
  end
  write(open_table_block(#sheet.steps))
  write(html.element("h2", "Cuts"), html.element("p", advice), "\n")
  html.write_table("cuts", CUT_COLUMNS, cut_rows(sheet, view, problem), write)
  write("</div>\n")
end

---@param sheet snug.PlanSheet
---@param title string such as "Sheet 2 of 5"
---@param problem snug.Problem
---@param write fun(...: string)
function page.write(sheet, title, problem, write)
  local parts = part_rows(sheet)
  local rows_a_column = (#parts + #sheet.steps + OTHER_ROWS) / 2
  local arranged = drawing.arrange(sheet, problem, ROW_HEIGHT * rows_a_column)
  local stock = (sheet.material and sheet.material .. ", " or "") .. lengths.with_unit(sheet.size, problem)
  write('<section class="page sheet">\n', arranged.fills_page and '<header class="whole">\n' or "<header>\n")
  write(html.element("p", "Quantity " .. sheet.count, "quantity"), html.element("h1", title .. ": " .. stock), "\n")
  write(html.element("p", facts(sheet, problem)), "\n")
  drawing.write(sheet, arranged, write)
  if arranged.omitted > 0 then
    local note = "The drawing has no room for %d of its keys and numbers. The tables are complete."
    write(html.element("p", note:format(arranged.omitted)), "\n")
  end
  write('</header>\n<div class="columns">\n', open_table_block(#parts), html.element("h2", title .. ": parts"), "\n")
  html.write_table("parts", PART_COLUMNS, parts, write)
  write("</div>\n")
  if sheet.steps[1] then
    write_cuts(sheet, arranged.view, problem, write)
  end
  if sheet.offcuts[1] then
    write(html.element("h2", "Offcuts"), html.element("p", offcut_text(sheet, problem), "offcuts"), "\n")
  end
  write("</div>\n</section>\n")
end

return page
