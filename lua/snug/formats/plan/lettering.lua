--- What is written on a sheet's drawing: parts' names, cuts' numbers and offcuts' sizes. Sizes are
--- millimetres on paper. Nothing is written over anything else, or too small to read. Keys and numbers
--- get their room first, and then each key grows into as full a label as fits. What finds no room at all
--- is left to the tables.

local labels = require "snug.formats.svg.labels"
local lengths = require "snug.formats.plan.lengths"
local markup = require "snug.formats.svg.markup"
local number = require "snug.util.number"

local fill, escape = markup.fill, markup.escape

local lettering = {}

--- Font sizes. 2.1 mm is 6 points.
local SMALLEST, CUT_NUMBER, KEY = 2.1, 2.2, 2.5
--- The ways to write a label, best first.
local STYLES = {
  { size = 3.2 },
  { size = 2.7 },
  { size = 3.2, is_upright = true },
  { size = 2.7, is_upright = true },
  { size = 2.4 },
  { size = 2.4, is_upright = true },
  { size = SMALLEST },
  { size = SMALLEST, is_upright = true },
}
--- These are shares of the font size.
local LINE_HEIGHT, MIDDLE_TO_BASELINE, TAG_HEIGHT, TAG_PADDING = 1.15, 0.35, 1.25, 0.45
--- The length of the arrow for a part's grain.
local PART_ARROW = 2.4 * SMALLEST
--- A label keeps this far from its part's edges.
local BORDER = 0.4
--- A cut's number is tried at places this far apart along it.
local TAG_STEP = 0.7
--- A key that does not fit in its part is tried this far away, in each of these directions.
local LEADER_LENGTHS = { 3.5, 5, 7 }
local LEADER_DIRECTIONS = { { 0, -1 }, { 0, 1 }, { 1, 0 }, { -1, 0 }, { 1, -1 }, { -1, 1 }, { 1, 1 }, { -1, -1 } }
--- Writing may reach this far beyond the sheet.
lettering.OVERHANG = 4

local function mm(value)
  return number.fixed(value, 2)
end

--- A line with a head at each end.
---@param x number its centre
---@param y number
---@param length number
---@param degrees number
---@return string
function lettering.arrow(x, y, length, degrees)
  local path = "M-%s 0H%s m-1.2 -.6 l1.2 .6 l-1.2 .6 M-%s 0 m1.2 -.6 l-1.2 .6 l1.2 .6"
  local half = mm(length / 2)
  local element = '<path class="grain" transform="translate(%s %s) rotate(%s)" d="%s"/>\n'
  return fill(element, mm(x), mm(y), degrees, fill(path, half, half, half))
end

local function text_at(x, y, size, text)
  local baseline = y + MIDDLE_TO_BASELINE * size
  return fill('<text x="%s" y="%s" font-size="%s">%s</text>', mm(x), mm(baseline), mm(size), escape(text))
end

--- The room that some lines take, centred on a spot.
local function room_for(lines, size, spot, is_upright)
  local length, thickness = 0, #lines * LINE_HEIGHT * size
  for _, line in ipairs(lines) do
    length = math.max(length, labels.text_width(line) * size)
  end
  if is_upright then
    length, thickness = thickness, length
  end
  return { x = spot.x, y = spot.y, width = length, height = thickness }
end

local function lies_within(room, spot)
  return room.width <= spot.width and room.height <= spot.height
end

local function write_lines(page, class, lines, size, spot, is_upright)
  local turn = is_upright and " rotate(-90)" or ""
  page.add(fill('<g class="%s" transform="translate(%s %s)%s">', class, mm(spot.x), mm(spot.y), turn))
  for index, line in ipairs(lines) do
    page.add(text_at(0, (index - (#lines + 1) / 2) * LINE_HEIGHT * size, size, line))
  end
  page.add("</g>\n")
end

--- Writes the first of some wordings that fits in a spot, as large as it can, and returns the room taken.
--- `accepts` may turn down a room that would fit.
local function write_label(page, class, wordings, spot, accepts)
  local inner = { width = spot.width - 2 * BORDER, height = spot.height - 2 * BORDER }
  for _, lines in ipairs(wordings) do
    for _, style in ipairs(STYLES) do
      local room = room_for(lines, style.size, spot, style.is_upright)
      if lies_within(room, inner) and page.view:is_free(room) and (not accepts or accepts(room)) then
        page.view:take(room)
        write_lines(page, class, lines, style.size, spot, style.is_upright)
        return room
      end
    end
  end
  return nil
end

--- The room for a grain's arrow on some side of a label, if the part has any.
local function room_for_arrow(view, degrees, spot, label)
  local width = degrees == 90 and SMALLEST or PART_ARROW
  local height = degrees == 0 and SMALLEST or PART_ARROW
  local under, beside = (label.height + height) / 2 + BORDER, (label.width + width) / 2 + BORDER
  for _, offset in ipairs { { 0, under }, { beside, 0 }, { 0, -under }, { -beside, 0 } } do
    local room = { x = spot.x + offset[1], y = spot.y + offset[2], width = width, height = height }
    local is_inside = 2 * math.abs(offset[1]) + width < spot.width and 2 * math.abs(offset[2]) + height < spot.height
    if is_inside and view:is_free(room) then
      return room
    end
  end
  return nil
end

--- `kept` is the room that was kept for the part's key. A label is made smaller if that gives the arrow room.
local function write_part(page, part, spot, kept)
  local item, view = part.item, page.view
  local title, degrees = item.key .. ": " .. item.name, part.grain and view:direction(part.grain)
  local function arrow_beside(label)
    return degrees and room_for_arrow(view, degrees, spot, label)
  end
  view:release(kept)
  local label = write_label(page, "part", {
    { title, item.size },
    { item.key, item.name, item.size },
    { title .. ", " .. item.size },
    { item.key, item.size },
    { title },
    { item.key .. ": " .. item.size },
  }, spot, arrow_beside(kept) and arrow_beside)
  if not label and page.needs_keys then
    view:take(kept)
    write_lines(page, "part", { item.key }, kept.size, spot, false)
  end
  local arrow = arrow_beside(label or kept)
  if arrow then
    view:take(arrow)
    page.add(lettering.arrow(arrow.x, arrow.y, PART_ARROW, degrees))
  end
end

--- Keeps room in a part for its key, if there is any.
local function keep_room(view, key, spot)
  for _, size in ipairs { KEY, SMALLEST } do
    local room = room_for({ key }, size, spot, false)
    if lies_within(room, spot) and view:is_free(room) then
      room.size = size
      view:take(room)
      return room
    end
  end
  return nil
end

local function tag_at(x, y, text, size)
  return { x = x, y = y, width = (labels.text_width(text) + TAG_PADDING) * size, height = TAG_HEIGHT * size }
end

local function write_tag(page, class, tag, text, size)
  page.view:take(tag)
  local left, top = mm(tag.x - tag.width / 2), mm(tag.y - tag.height / 2)
  local box = '<g class="%s"><rect x="%s" y="%s" width="%s" height="%s" rx="1"/>%s</g>\n'
  page.add(fill(box, class, left, top, mm(tag.width), mm(tag.height), text_at(tag.x, tag.y, size, text)))
end

--- The number goes on the cut, as near its middle as there is room.
local function write_cut_number(page, cut, text)
  local x1, y1 = page.view:point(cut.x1, cut.y1)
  local x2, y2 = page.view:point(cut.x2, cut.y2)
  local length = math.max(math.abs(x2 - x1) + math.abs(y2 - y1), TAG_STEP)
  for offset = 0, length / 2, TAG_STEP do
    for _, share in ipairs { 0.5 - offset / length, 0.5 + offset / length } do
      local tag = tag_at(x1 + share * (x2 - x1), y1 + share * (y2 - y1), text, CUT_NUMBER)
      if page.view:is_free(tag) then
        write_tag(page, "number", tag, text, CUT_NUMBER)
        return true
      end
    end
  end
  return false
end

--- Writes a tag near a point, with a line to it.
local function write_with_leader(page, class, text, x, y)
  local view = page.view
  for _, length in ipairs(LEADER_LENGTHS) do
    for _, direction in ipairs(LEADER_DIRECTIONS) do
      local tag = tag_at(x + length * direction[1], y + length * direction[2], text, SMALLEST)
      local beyond_x = math.abs(tag.x - view.width / 2) + (tag.width - view.width) / 2
      local beyond_y = math.abs(tag.y - view.height / 2) + (tag.height - view.height) / 2
      if math.max(beyond_x, beyond_y) < lettering.OVERHANG and view:is_free(tag) then
        local leader = '<path class="leader" d="M%s %sL%s %s"/><circle cx="%s" cy="%s" r=".4"/>\n'
        table.insert(page.leaders, fill(leader, mm(x), mm(y), mm(tag.x), mm(tag.y), mm(x), mm(y)))
        write_tag(page, class, tag, text, SMALLEST)
        local run, rise = tag.x - x, tag.y - y
        view:take { x = x + run / 2, y = y + rise / 2, width = math.abs(run), height = math.abs(rise) }
        return true
      end
    end
  end
  return false
end

local function write_offcut(page, offcut, problem)
  local x, y = offcut.x + offcut.width / 2, offcut.y + offcut.height / 2
  local size = lengths.size(offcut, problem)
  local spot = page.view:spot(x, y, offcut.width, offcut.height)
  write_label(page, "spare", { { "offcut", size }, { size } }, spot)
end

--- A bare key tells parts apart, so it is only clutter on a sheet of copies of one item.
local function repeats_one_item(parts)
  for _, part in ipairs(parts) do
    if part.item ~= parts[1].item then
      return false
    end
  end
  return #parts > 1
end

---@param sheet snug.PlanSheet
---@param view snug.PlanView
---@param problem snug.Problem
---@return string elements
---@return integer omitted how many keys and numbers found no room
function lettering.of_sheet(sheet, view, problem)
  local elements, displaced, omitted = {}, {}, 0
  local page = { view = view, leaders = {}, needs_keys = not repeats_one_item(sheet.parts) }
  function page.add(element)
    elements[#elements + 1] = element
  end
  local spots, kept = {}, {}
  for index, part in ipairs(sheet.parts) do
    local spot = view:spot(part.room.x, part.room.y, part.room.width, part.room.height)
    spots[index], kept[index] = spot, keep_room(view, part.item.key, spot)
    if not kept[index] and page.needs_keys then
      displaced[#displaced + 1] = { class = "key", text = part.item.key, x = spot.x, y = spot.y }
    end
  end
  -- A number where two cuts meet could belong to either.
  for _, cut in ipairs(sheet.cuts) do
    view:take(view:spot(cut.x1, cut.y1, 0, 0))
    view:take(view:spot(cut.x2, cut.y2, 0, 0))
  end
  for index, cut in ipairs(sheet.cuts) do
    if not write_cut_number(page, cut, tostring(index)) then
      local x, y = view:point((cut.x1 + cut.x2) / 2, (cut.y1 + cut.y2) / 2)
      displaced[#displaced + 1] = { class = "number", text = tostring(index), x = x, y = y }
    end
  end
  for _, tag in ipairs(displaced) do
    omitted = omitted + (write_with_leader(page, tag.class, tag.text, tag.x, tag.y) and 0 or 1)
  end
  for index, part in ipairs(sheet.parts) do
    if kept[index] then
      write_part(page, part, spots[index], kept[index])
    end
  end
  for _, offcut in ipairs(sheet.offcuts) do
    write_offcut(page, offcut, problem)
  end
  -- Leaders lie under the writing, since one may have to pass a tag.
  return table.concat(page.leaders) .. table.concat(elements), omitted
end

return lettering
