--- From a shape to its bitmap, whose rows count from the top, and back to a mask, whose y counts from
--- the bottom. The cells are those that `snug.rasterize` gives.

local canvas = require "lib.canvas"
local snug = require "snug"

local SHAPE = snug.polygon { { 0, 0 }, { 8, 0 }, { 7.4, 1.6 }, { 3.6, 2.5 }, { 2.4, 6 }, { 0.5, 4.6 } }
local CELL, BOTTOM = 28, 262 -- pixels
local SHAPE_LEFT, TEXT_LEFT, MASK_LEFT = 72, 392, 660
local ROW, COLUMN = 2, 3 -- of the cell that is pointed out

local NUMBER = { colour = canvas.GREY, size = 13 }
local NUMBER_AT_LEFT = { colour = canvas.GREY, size = 13, anchor = "end" }
local MARK = ('fill="none" stroke="%s" stroke-width="2.5"'):format(canvas.ORANGE)

local function draw_item(card, item, bitmap, left)
  local problem = { goal = "fill", container = { width = bitmap.width, height = bitmap.height }, items = { item } }
  local result = snug.import(problem, { placements = { { item = 1, x = 0, y = 0 } } })
  assert(result:verify())
  return card:layout(result, { left = left, bottom = BOTTOM, scale = CELL, bare = true })
end

local function cell_box(card, bitmap, left, row, column, attributes)
  local x, y = left + (column - 1) * CELL, BOTTOM - (bitmap.height - row) * CELL
  card:box({ x, y }, { x + CELL, y - CELL }, attributes)
end

local function draw_grid(card, bitmap, left, set_fill)
  for row = 1, bitmap.height do
    for column = 1, bitmap.width do
      local fill = bitmap:get(row, column) and set_fill or "none"
      cell_box(card, bitmap, left, row, column, ('fill="%s" stroke="#000" opacity="0.16"'):format(fill))
    end
  end
  cell_box(card, bitmap, left, ROW, COLUMN, MARK)
end

local function draw_titles(card, middle, title, note, footnote)
  card:text(middle, 32, title, { bold = true, size = 17 })
  card:text(middle, 53, note)
  card:text(middle, BOTTOM + 44, footnote, { colour = canvas.ORANGE, code = true, size = 14 })
end

local function draw_shape(card, bitmap)
  draw_item(card, SHAPE, bitmap, SHAPE_LEFT)
  draw_grid(card, bitmap, SHAPE_LEFT, canvas.BLUE)
  local top = BOTTOM - bitmap.height * CELL
  for row = 1, bitmap.height do
    card:text(SHAPE_LEFT - 8, top + (row - 0.5) * CELL + 4, "row " .. row, NUMBER_AT_LEFT)
  end
  card:text(SHAPE_LEFT - 8, top - 7, "column", NUMBER_AT_LEFT)
  for column = 1, bitmap.width do
    card:text(SHAPE_LEFT + (column - 0.5) * CELL, top - 7, tostring(column), NUMBER)
  end
  local call = ("bitmap:get(%d, %d) == %s"):format(ROW, COLUMN, bitmap:get(ROW, COLUMN))
  draw_titles(card, SHAPE_LEFT + bitmap.width * CELL / 2, "A shape", "sets every cell that it enters", call)
end

--- Each character is set by itself, so that the columns line up in any font.
local function draw_rows(card, bitmap)
  local step = 18
  for row, cells in ipairs(bitmap.rows) do
    local y = BOTTOM - (bitmap.height - row + 0.5) * CELL + 6
    card:text(TEXT_LEFT, y - 2, ("rows[%d]"):format(row), NUMBER_AT_LEFT)
    for column = 1, #cells do
      local colour = row == ROW and column == COLUMN and canvas.ORANGE or nil
      card:text(TEXT_LEFT + column * step, y, cells:sub(column, column), { code = true, size = 20, colour = colour })
    end
  end
  local call = ("rows[%d]:sub(%d, %d) == %q"):format(ROW, COLUMN, COLUMN, bitmap.rows[ROW]:sub(COLUMN, COLUMN))
  draw_titles(card, TEXT_LEFT + bitmap.width * step / 2, "Its rows", "are listed from the top", call)
end

local function draw_mask(card, bitmap)
  local at = draw_item(card, snug.mask(bitmap.rows), bitmap, MASK_LEFT)
  draw_grid(card, bitmap, MASK_LEFT, "none")
  for y = 0, bitmap.height do
    card:text(MASK_LEFT - 8, at(0, y)[2] + 4, "y = " .. y, NUMBER_AT_LEFT)
  end
  for x = 0, bitmap.width do
    card:text(at(x, 0)[1], BOTTOM + 18, tostring(x), NUMBER)
  end
  card:text(MASK_LEFT - 8, BOTTOM + 18, "x =", NUMBER_AT_LEFT)
  local y = bitmap.height - ROW
  local place = ("x from %d to %d, y from %d to %d"):format(COLUMN - 1, COLUMN, y, y + 1)
  draw_titles(card, MASK_LEFT + bitmap.width * CELL / 2, "As a mask in a layout", "y counts from the bottom", place)
end

return function(folder)
  local card = canvas.new("A shape, the rows of its bitmap, and the mask that they make", 920, 326)
  local bitmap = snug.rasterize(SHAPE)
  draw_shape(card, bitmap)
  draw_rows(card, bitmap)
  draw_mask(card, bitmap)
  card:save(folder .. "/raster-rows.svg")
end
