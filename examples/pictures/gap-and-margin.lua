--- Four equal panels in the smallest box that holds them with a gap, with a margin, and with both.

local canvas = require "lib.canvas"
local snug = require "snug"

local WIDTH, HEIGHT = 5, 3 -- of a panel
local SCALE, COLUMN_WIDTH, MIDDLE = 19, 304, 166 -- pixels

local CASES = {
  { gap = 1, margin = 0, title = "gap = 1", note = "between items, but not at the wall" },
  { gap = 0, margin = 1.5, title = "margin = 1.5", note = "at the wall, but not between items" },
  { gap = 1, margin = 1.5, title = "gap = 1, margin = 1.5", note = "each applies by itself" },
}

--- A word on a white tag, which stands out from the panel under it.
local function draw_label(card, point, word, colour)
  local x, y = point[1], point[2]
  card:box({ x - 37, y - 13 }, { x + 37, y + 13 }, 'rx="5" fill="#fff"')
  card:text(x, y + 4, word, { colour = colour, bold = true })
end

local function draw_case(card, case, middle)
  local gap, margin = case.gap, case.margin
  local result = snug.solve({
    goal = "strip",
    container = { width = 2 * WIDTH + gap + 2 * margin },
    items = { { WIDTH, HEIGHT, count = 4 } },
    gap = gap,
    margin = margin,
  }, { effort = 10 })
  assert(result:verify() and result.height == 2 * HEIGHT + gap + 2 * margin)
  -- Only one layout fits, and sorting makes its file the same whichever way the search reached it.
  table.sort(result.placements, function(one, other)
    return one.y < other.y or one.y == other.y and one.x < other.x
  end)
  local left, bottom = middle - SCALE * result.width / 2, MIDDLE + SCALE * result.height / 2
  local at = card:layout(result, { left = left, bottom = bottom, scale = SCALE })
  local x, y = margin + WIDTH / 2, margin + HEIGHT / 2 -- the middle of the first panel
  if gap > 0 then
    card:distance(at(margin + WIDTH, y), at(margin + WIDTH + gap, y), canvas.ORANGE)
    card:distance(at(x, margin + HEIGHT), at(x, margin + HEIGHT + gap), canvas.ORANGE)
    draw_label(card, at(x, y), "gap", canvas.ORANGE)
  end
  if margin > 0 then
    local top = result.height
    card:distance(at(0, top - y), at(margin, top - y), canvas.BLUE)
    card:distance(at(x, top - margin), at(x, top), canvas.BLUE)
    draw_label(card, at(x, top - y), "margin", canvas.BLUE)
  end
  card:text(middle, 32, case.title, { code = true, bold = true, size = 17 })
  card:text(middle, 53, case.note)
  local size = ("four panels of %g × %g need %g × %g"):format(WIDTH, HEIGHT, result.width, result.height)
  card:text(middle, 286, size, { colour = canvas.GREY, size = 14 })
end

return function(folder)
  local card = canvas.new("The gap lies between items, and the margin at the wall", #CASES * COLUMN_WIDTH + 16, 304)
  for index, case in ipairs(CASES) do
    draw_case(card, case, 8 + (index - 0.5) * COLUMN_WIDTH)
  end
  card:save(folder .. "/gap-and-margin.svg")
end
