--- The lines of an SVG file as another program reads them. rsvg-convert renders the file to plain paths of
--- lines and cubic curves, with every style, unit and reference resolved. Nothing here uses snug's reader.

local common = require "common"

local rendered = {}

--- Rendered coordinates are rounded to 1/256 px, so the drawing is enlarged first.
local ZOOM, MM_PER_INCH = 20, 25.4
local CHORDS_PER_CURVE = 24

--- A cell of the grid is numbered by its column and row, with room for so many columns.
local CELLS_IN_ROW = 1 << 20

---@class snug.RenderedLine
---@field colour string its stroke, or else "fill" and its fill
---@field [integer] snug.Point in mm

local function colour_of(style, property)
  local channels = { style:match(property .. '[:=]"?rgb%(([%d.]+)%%, ?([%d.]+)%%, ?([%d.]+)%%') }
  for index, percent in ipairs(channels) do
    channels[index] = math.floor(percent * 2.55 + 0.5)
  end
  return channels[1] and ("#%02x%02x%02x"):format(table.unpack(channels))
end

local function points_of(text, matrix, scale)
  local points = {}
  for x, y in text:gmatch("(%S+) (%S+)") do
    points[#points + 1] =
      { scale * (matrix[1] * x + matrix[3] * y + matrix[5]), scale * (matrix[2] * x + matrix[4] * y + matrix[6]) }
  end
  return points
end

local function add_curve(line, first, second, to)
  local from = line[#line]
  for step = 1, CHORDS_PER_CURVE do
    local t, point = step / CHORDS_PER_CURVE, {}
    for axis = 1, 2 do
      local early = (1 - t) ^ 3 * from[axis] + 3 * (1 - t) ^ 2 * t * first[axis]
      point[axis] = early + 3 * (1 - t) * t ^ 2 * second[axis] + t ^ 3 * to[axis]
    end
    line[#line + 1] = point
  end
end

local function add_path(lines, element, scale)
  local colour, matrix = colour_of(element, "stroke") or "fill " .. (colour_of(element, "fill") or "other"), {}
  for entry in (element:match("matrix%((.-)%)") or "1,0,0,1,0,0"):gmatch("[^, ]+") do
    matrix[#matrix + 1] = tonumber(entry)
  end
  for command, numbers in element:match(' d="(.-)"'):gmatch("(%u)(%U*)") do
    local points = points_of(numbers, matrix, scale)
    if command == "M" then
      lines[#lines + 1] = { points[1], colour = colour }
    elseif command == "C" then
      add_curve(lines[#lines], table.unpack(points))
    else
      table.insert(lines[#lines], command == "Z" and lines[#lines][1] or points[1])
    end
  end
end

---@param path string
---@param dpi number the file's px to an inch
---@param css string rules that go before the file's own
---@param scratch string a file that may be overwritten
---@return snug.RenderedLine[]
function rendered.read(path, dpi, css, scratch)
  assert(assert(io.open(scratch, "w")):write(css)):close()
  local command = "rsvg-convert -f svg -z %d -d %s -p %s -s %s %s"
  local text = common.output_of(command:format(ZOOM, dpi, dpi, common.quote(scratch), common.quote(path)))
  local lines = {}
  for element in text:gsub("<defs>.*</defs>", ""):gmatch("<path [^>]*>") do
    add_path(lines, element, MM_PER_INCH / dpi / ZOOM)
  end
  return lines
end

--- The length of line in each colour, in mm.
---@param lines snug.RenderedLine[]
---@return table<string, number>
function rendered.lengths(lines)
  local lengths = {}
  for _, line in ipairs(lines) do
    for index = 2, #line do
      local from, to = line[index - 1], line[index]
      lengths[line.colour] = (lengths[line.colour] or 0) + math.sqrt((to[1] - from[1]) ^ 2 + (to[2] - from[2]) ^ 2)
    end
  end
  return lengths
end

local function distance_to_chord(point, from, to)
  local dx, dy, x, y = to[1] - from[1], to[2] - from[2], point[1] - from[1], point[2] - from[2]
  local along = math.max(0, math.min(1, (x * dx + y * dy) / math.max(dx * dx + dy * dy, 1e-30)))
  return math.sqrt((x - along * dx) ^ 2 + (y - along * dy) ^ 2)
end

--- Cuts the lines into chords no longer than `longest`, and files each in the square cell where it starts.
local function chords_by_cell(lines, longest, side)
  local cells = {}
  for _, line in ipairs(lines) do
    for index = 2, #line do
      local start, from = line[index - 1], line[index - 1]
      local dx, dy = line[index][1] - start[1], line[index][2] - start[2]
      local length = math.sqrt(dx * dx + dy * dy)
      local count = math.ceil(length / longest)
      for step = 1, count do
        local to = { start[1] + dx * step / count, start[2] + dy * step / count }
        local key = from[1] // side + (from[2] // side) * CELLS_IN_ROW
        cells[key] = cells[key] or {}
        cells[key][line.colour] = cells[key][line.colour] or {}
        table.insert(cells[key][line.colour], { from, to, length / count })
        from = to
      end
    end
  end
  return cells
end

local function least_between(chords, others, least)
  for _, chord in ipairs(chords) do
    local x, y = chord[1][1], chord[1][2]
    for index = 1, #others do
      local other = others[index]
      local from, to = other[1], other[2]
      local dx, dy, within = from[1] - x, from[2] - y, least + chord[3] + other[3]
      if dx * dx + dy * dy < within * within then
        least = math.min(least, distance_to_chord(chord[1], from, to), distance_to_chord(chord[2], from, to))
      end
    end
  end
  return least
end

--- The least distance between lines of different colours, or `reach` if that is less. Lines that cross
--- measure at most a quarter of `reach`.
---@param lines snug.RenderedLine[]
---@param reach number
---@return number
function rendered.least_distance(lines, reach)
  local cells, least = chords_by_cell(lines, reach / 2, 2 * reach), reach
  for key, cell in pairs(cells) do
    for row = -1, 1 do
      for column = -1, 1 do
        for other_colour, others in pairs(cells[key + column + row * CELLS_IN_ROW] or {}) do
          for colour, chords in pairs(cell) do
            least = colour ~= other_colour and least_between(chords, others, least) or least
          end
        end
      end
    end
  end
  return least
end

return rendered
