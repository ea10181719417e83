--- The stages of guillotine cuts on one sheet, as `result.cuts` lists them, and a layout that has none.

local canvas = require "lib.canvas"
local snug = require "snug"

local SHEET, KERF = { width = 200, height = 150 }, 4
local SCALE, COLUMN_WIDTH, BOTTOM = 1.04, 232, 226 -- pixels

--- Each part is {width, height}, followed by the places of its copies.
local SHELVES = {
  { 80, 60, { 0, 0 }, { 84, 0 } },
  { 32, 40, { 168, 0 } },
  { 60, 50, { 0, 64 }, { 64, 64 } },
  { 72, 34, { 128, 64 } },
  { 130, 32, { 0, 118 } },
}
local PINWHEEL = {
  { 120, 50, { 0, 0 }, { 80, 100 } },
  { 76, 96, { 124, 0 }, { 0, 54 } },
}

local STAGES = {
  { "Stage 1", "parallel cuts make strips" },
  { "Stage 2", "each strip is cut across" },
  { "Trimming", "a last cut takes off waste" },
}

local function import(parts, guillotine)
  local items, placements = {}, {}
  for index, part in ipairs(parts) do
    items[index] = { part[1], part[2], count = #part - 2 }
    for _, place in ipairs { table.unpack(part, 3) } do
      placements[#placements + 1] = { item = index, x = place[1], y = place[2] }
    end
  end
  local problem = { goal = "bins", container = SHEET, items = items, gap = KERF, guillotine = guillotine }
  return snug.import(problem, { placements = placements })
end

local function draw_sheet(card, result, column, title, note)
  local middle = 8 + (column - 0.5) * COLUMN_WIDTH
  card:text(middle, 32, title, { bold = true, size = 17 })
  card:text(middle, 53, note)
  return card:layout(result, { left = middle - SCALE * SHEET.width / 2, bottom = BOTTOM, scale = SCALE })
end

return function(folder)
  local card = canvas.new("The stages of guillotine cuts", 4 * COLUMN_WIDTH + 16, 270)
  local result = import(SHELVES, { stages = 2, first_cut = "horizontal" })
  assert(result:verify())
  for stage, words in ipairs(STAGES) do
    local at = draw_sheet(card, result, stage, words[1], words[2])
    for _, cut in ipairs(result.cuts) do
      if cut.stage <= stage then
        local colour = cut.stage == stage and canvas.ORANGE or canvas.GREY
        card:line(at(cut.x1, cut.y1), at(cut.x2, cut.y2), { colour = colour, width = SCALE * KERF })
      end
    end
  end
  local rule = 'guillotine = { stages = 2, first_cut = "horizontal", trim = true }'
  card:text(8 + 1.5 * COLUMN_WIDTH, BOTTOM + 27, rule, { code = true, size = 14 })

  assert(import(PINWHEEL):verify() and not import(PINWHEEL, true):verify())
  draw_sheet(card, import(PINWHEEL), 4, "Not guillotine", "no cut can cross the sheet")
  card:save(folder .. "/stages.svg")
end
