--- Solves six kinds of problem and sets their pictures side by side, for the README.
--- From the project's root: lua5.4 examples/gallery.lua docs/pictures/gallery.svg

local snug = require "snug"

local WIDTH, SPACE, CAPTION = 960, 18, 26 -- pixels

local boards, squares, pipes, sprites = {}, {}, {}, {}
for index = 1, 48 do
  boards[index] = { 4 + index * 7 % 17, 3 + index * 5 % 13 }
end
for side = 1, 21 do
  squares[side] = { side, side }
end
for index, pipe in ipairs { { 40, 6 }, { 27, 9 }, { 16, 18 }, { 8, 44 } } do
  pipes[index] = snug.circle(pipe[1], { inner_radius = 0.88 * pipe[1] - 1, count = pipe[2] })
end
for index, picture in ipairs {
  "..######.. .########. ###....### ##......## ##......## ##......##",
  "...#... ..###.. ..###.. ####### ##...##",
  "##... ##... ##... #####",
  "###..... #.###### ###..#.#",
  ".##.##. ####### ####### .#####. ..###.. ...#...",
  "..#...#.. .#######. ##.###.## ######### #.#...#.#",
  ".#. ### .#.",
} do
  local rows = {}
  for row in picture:gmatch("%S+") do
    rows[#rows + 1] = row
  end
  sprites[index] = snug.mask(rows, { count = 5 })
end

local toys = assert(snug.load("instances/desk-toys.svg", {
  container = { width = 235 },
  rotate = true,
  gap = 1.5,
  margin = 2,
  curve_tolerance = 0.1,
}))
toys.unit = nil -- or it would be saved as bare outlines for a cutter

local strip = { goal = "strip", container = { width = 96 }, rotate = true, items = boards }
local truck = { goal = "fill", container = { width = 300, height = 170 }, nesting = true, items = pipes }
local atlas = { goal = "strip", container = { width = 44 }, items = sprites }

local ROWS = { -- of caption, problem and effort
  {
    { "Rectangles in a strip", strip, 100 },
    { "The smallest square", { goal = "square", items = squares }, 100 },
    { "Pipes inside pipes", truck, 300 },
  },
  {
    { "Concave parts with holes", toys, 900 },
    { "Sprites, by their pixels", atlas, 500 },
    { "Clusters, far apart", assert(snug.load("instances/clusters/clusters-1.json")), 300 },
  },
}

--- The shapes of snug's own picture, in the problem's units, without labels or tooltips.
---@param result snug.Result
---@param prefix string keeps its ids apart from those of other panels
---@return string
local function shapes_of(result, prefix)
  local scratch = os.tmpname()
  assert(result:save(scratch .. ".svg"))
  local file <close> = assert(io.open(scratch .. ".svg"))
  local definitions, body = file:read("a"):match("(<defs>.-</defs>\n)<g transform[^>]*>\n(.-)</g>\n<g text")
  os.remove(scratch .. ".svg")
  os.remove(scratch)
  local shapes = (definitions .. body):gsub("<title>.-</title>", ""):gsub("item%-", prefix)
  return (shapes:gsub('(fill="none") stroke%-width="[^"]*"', "%1"):gsub("(%.%d%d%d)%d+([^%de])", "%1%2"))
end

local PANEL = [[
<g transform="matrix(%.4f 0 0 %.4f %.1f %.1f)" stroke="#26303a" stroke-width="%.4f">
%s</g>
<text x="%.1f" y="%.1f">%s</text>
]]

-- The panels of a row share one height, at which they fill the page's width.
local panels, top = {}, SPACE
for _, row in ipairs(ROWS) do
  local results, aspects = {}, 0
  for index, panel in ipairs(row) do
    results[index] = snug.solve(panel[2], { effort = panel[3] })
    assert(results[index]:verify())
    aspects = aspects + results[index].width / results[index].height
  end
  local left, height = SPACE, (WIDTH - (#row + 1) * SPACE) / aspects
  for index, result in ipairs(results) do
    local scale, bottom = height / result.height, top + height
    local shapes = shapes_of(result, ("panel%d-"):format(#panels + 1))
    local middle = left + scale * result.width / 2
    panels[#panels + 1] =
      PANEL:format(scale, -scale, left, bottom, 0.7 / scale, shapes, middle, bottom + 20, row[index][1])
    left = left + scale * result.width + SPACE
  end
  top = math.ceil(top + height + CAPTION + SPACE * 2 / 3)
end

local PAGE = [[
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
  width="%d" height="%d" viewBox="0 0 %d %d" stroke-linejoin="round"
  font-family="Helvetica, Arial, sans-serif" font-size="15" text-anchor="middle" fill="#26303a">
<title>Six layouts made by snug</title>
<rect width="100%%" height="100%%" rx="8" fill="#fff"/>
%s</svg>
]]

local file = assert(io.open(arg[1] or "gallery.svg", "w"))
assert(file:write(PAGE:format(WIDTH, top, WIDTH, top, table.concat(panels))))
assert(file:close())
