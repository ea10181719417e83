--- Makes items of a drawing's parts, each in the plainest shape that is exact, and with its artwork.

local artwork = require "snug.problem.artwork"
local core = require "snug.core"
local footprint = require "snug.formats.drawing.footprint"
local marks = require "snug.formats.drawing.marks"
local plane = require "snug.formats.plane"

local round = plane.round

--- Copies of a part in different places are rounded differently, by up to this much.
local ROUNDING = 100 * plane.GRAIN

--- The squares of an ellipse's half width and half height, and how much it is tilted.
local function spread_of(arc)
  local u, v = arc.u, arc.v
  return { u[1] ^ 2 + v[1] ^ 2, u[2] ^ 2 + v[2] ^ 2, u[1] * u[2] + v[1] * v[2] }
end

--- Whether two pieces of plain data are the same, but for rounding of up to `slack`.
local function is_same(one, other, slack)
  if type(one) == "number" and type(other) == "number" then
    return math.abs(one - other) <= slack
  elseif type(one) ~= "table" or type(other) ~= "table" then
    return one == other
  end
  for key, value in pairs(one) do
    if not is_same(value, other[key], slack) then
      return false
    end
  end
  for key in pairs(other) do
    if one[key] == nil then
      return false
    end
  end
  return true
end

--- The shape and centre of a path that is one whole circle or ellipse. An item's axes are level, so a tilted
--- ellipse has none.
local function round_shape(path)
  local first, sweep = path.segments[1].arc, 0
  if not first then
    return nil
  end
  local longer, shorter = marks.semi_axes(first)
  local spread = spread_of(first)
  for _, segment in ipairs(path.segments) do
    local arc = segment.arc
    local shares_centre = arc and is_same(arc.centre, first.centre, ROUNDING)
    if not (shares_centre and is_same(spread_of(arc), spread, ROUNDING * longer)) then
      return nil
    end
    sweep = sweep + math.abs(arc.sweep)
  end
  if math.abs(sweep - 2 * math.pi) > ROUNDING then
    return nil
  elseif longer - shorter <= plane.GRAIN then
    return { shape = "circle", radius = round(longer) }, first.centre
  elseif math.abs(spread[3]) <= plane.GRAIN * shorter then
    return { shape = "ellipse", a = round(math.sqrt(spread[1])), b = round(math.sqrt(spread[2])) }, first.centre
  end
end

local function from_corner(ring, box)
  local moved = {}
  for index, point in ipairs(ring) do
    moved[index] = { round(point[1] - box.left), round(point[2] - box.bottom) }
  end
  return moved
end

--- A hole that touches the outline or another hole is filled, which errs on the safe side.
local function polygon(part, ring, holes, box)
  local made, size = { shape = "polygon", points = from_corner(ring, box), holes = {} }, #ring
  for index, hole in ipairs(holes) do
    made.holes[index], size = from_corner(hole, box), size + #hole
  end
  while true do
    part.spend(size)
    local fault, faulty_ring = core.polygon_fault(made)
    if not fault then
      made.holes = made.holes[1] and made.holes
      return made
    elseif faulty_ring == 0 then
      made.points = from_corner(part:box_around(ring), box)
      return { shape = "rect", width = made.points[3][1], height = made.points[3][2] }
    end
    table.remove(made.holes, faulty_ring)
  end
end

--- The exact shape of a round part is tighter than its ring, so its other lines must keep within that too.
local function holds_its_lines(part, shape, centre)
  local a, b = shape.radius or shape.a, shape.radius or shape.b
  for _, line in ipairs(part.lines) do
    for _, point in ipairs(line.path and line.points or {}) do
      if ((point[1] - centre[1]) / a) ^ 2 + ((point[2] - centre[2]) / b) ^ 2 > 1 + part.tolerance / 100 / a then
        return false
      end
    end
  end
  return true
end

--- Returns the shape, and where its origin lies in the drawing.
local function shape_of(part, use_holes)
  local ring, holes = footprint.ring(part), use_holes and footprint.holes(part) or {}
  local box = plane.box(ring)
  local shape, centre = round_shape(part.path)
  part.box = box
  if not holes[1] and shape and holds_its_lines(part, shape, centre) then
    return shape, centre
  elseif not holes[1] and plane.is_box(ring) then
    shape = { shape = "rect", width = round(box.right - box.left), height = round(box.top - box.bottom) }
  else
    shape = polygon(part, ring, holes, box)
  end
  return shape, { box.left, box.bottom }
end

local function round_point(point)
  point[1], point[2] = round(point[1]), round(point[2])
end

local function round_segments(mark)
  for _, path in ipairs(mark.paths or {}) do
    for _, segment in ipairs(path.segments) do
      round_point(segment.from)
      round_point(segment.to)
      for _, point in ipairs(segment.controls or { segment.arc and segment.arc.centre }) do
        round_point(point)
      end
    end
  end
end

--- Text from a file may hold what artwork may not.
local function one_line(text, longest)
  local kept = #text > longest and text:sub(1, utf8.offset(text, 0, longest + 1) - 1) or text
  return (kept:gsub("[\0-\31\127]", " "))
end

local function bare_copy(drawn)
  local mark = {}
  for _, key in ipairs(artwork.FIELDS) do
    mark[key] = drawn[key]
  end
  mark.paths = drawn.paths and {}
  mark.text = drawn.text and one_line(drawn.text, artwork.LONGEST_TEXT)
  mark.layer = drawn.layer and one_line(drawn.layer, artwork.LONGEST_NAME)
  mark.font = artwork.is_font(drawn.font) and drawn.font or nil
  return mark
end

--- The paths that came in one mark are put together again, since they are filled together.
local function artwork_of(part, origin)
  local list, copies = {}, {}
  for _, line in ipairs(part.lines) do
    for _, piece in ipairs(line.pieces or { line }) do
      if not copies[piece.mark] then
        copies[piece.mark] = bare_copy(piece.mark)
        list[#list + 1] = copies[piece.mark]
      end
      if piece.path then
        table.insert(copies[piece.mark].paths, piece.path)
      end
    end
  end
  for index, mark in ipairs(list) do
    list[index] = marks.transformed(mark, { 1, 0, 0, 1, -origin[1], -origin[2] })
    round_segments(list[index])
  end
  return list
end

local STEPS_PER_POINT = 10

--- Parts of the same shape, artwork and id become one item with a count. Each part gets its `box`.
---@param parts snug.Part[]
---@param use_holes boolean
---@return snug.Item[] items
---@return integer[] lines where each is in the file
return function(parts, use_holes)
  local items, lines, alike = {}, {}, {}
  for _, part in ipairs(parts) do
    local item, origin = shape_of(part, use_holes)
    item.id, item.artwork = part.mark.name, artwork_of(part, origin)
    local size, texts = 0, {}
    for _, line in ipairs(part.lines) do
      size, texts[#texts + 1] = size + #line.points, line.mark.text
    end
    -- The area is rounded as a logarithm, since round areas would fall on the borders between decimals.
    local area_class = (1e4 * math.log(part.area) + 0.5) // 1
    local key = ("%q %s %d %q"):format(item.id, area_class, #part.lines, table.concat(texts))
    local twin
    alike[key] = alike[key] or {}
    for _, earlier in ipairs(alike[key]) do
      part.spend(STEPS_PER_POINT * size)
      item.count = earlier.count
      if is_same(item, earlier, ROUNDING) then
        twin = earlier
        break
      end
    end
    item.count = nil
    if twin then
      twin.count = (twin.count or 1) + 1
    else
      table.insert(alike[key], item)
      items[#items + 1], lines[#items + 1] = item, part.mark.origin.line
    end
  end
  return items, lines
end
