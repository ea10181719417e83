--- Finds a cut list's row of headings, under any title, and with it the separator.

local check = require "snug.util.check"
local csv = require "snug.formats.csv"
local headings = require "snug.formats.cut_list.headings"
local numerals = require "snug.formats.cut_list.numerals"
local source = require "snug.formats.source"

local header = {}

local SEPARATORS = { ",", ";", "\t", "|" }
local SEARCHED_BYTES, SEARCHED_LINES = 1 << 16, 100

header.SIDES = { width = true, length = true, height = true, depth = true }

---@class snug.Header
---@field [integer] snug.Heading
---@field line integer
---@field separator string
---@field start integer its position in the text
---@field after integer that of the next row
---@field above string[] the lines before it

--- The headings of a row, and whether they give a size. A row with a number in it has none.
local function read_headings(cells, least_sides)
  local read, sides, round = {}, 0, false
  for index, cell in ipairs(cells) do
    if tonumber(cell) then
      return {}, false
    end
    read[index] = headings.read(cell)
    local meaning = read[index].meaning
    sides = sides + (header.SIDES[meaning] and 1 or 0)
    round = round or meaning == "diameter" or meaning == "radius"
  end
  return read, sides >= least_sides or round
end

local function header_at(text, start, separators, least_sides)
  local best
  for _, separator in ipairs(separators) do
    local cells, after = csv.record(separator):match(text, start)
    local read, sized = read_headings(cells or {}, least_sides)
    if sized and #read > #(best or {}) then
      best, read.separator, read.start, read.after = read, separator, start, after
    end
  end
  return best
end

---@param text string
---@param least_sides? integer how many sides the headings must name; 2 if absent
---@return snug.Header?
function header.find(text, least_sides)
  local opening, above = text:sub(1, SEARCHED_BYTES), {}
  local stated = opening:match('^%s*"?[Ss][Ee][Pp]=([\t%p])')
  for start, line in opening:gmatch("()([^\n]*)") do
    local found = header_at(opening, start, stated and { stated } or SEPARATORS, least_sides or 2)
    if found then
      found.line, found.above = #above + 1, above
      return found
    elseif #above == SEARCHED_LINES then
      return nil
    end
    above[#above + 1] = line
  end
end

--- Says what is wrong with a file in which `find` finds nothing.
---@param text string
function header.fail_as_missing(text)
  local opening, shown, most = text:sub(1, SEARCHED_BYTES), nil, -1
  for start, line in opening:gmatch("()([^\n]+)") do
    local known = 0
    for cell in line:gmatch("[^,;\t|]+") do
      known = known + (headings.read(cell).meaning and 1 or 0)
    end
    if known > most then
      shown, most = { start = start, text = line }, known
    end
  end
  local advice =
    "expected headings with two of Width, Length and Height, or Diameter, got %s; add or rename them"
  source.fail(
    source.line_at(opening, shown and shown.start or 1),
    advice,
    check.describe(shown and shown.text or "")
  )
end

--- Fails if a line above the headings has a number under each size, and so may be a part.
---@param found snug.Header
---@param sizes snug.Column[]
function header.check_titles(found, sizes)
  for line, text in ipairs(found.above) do
    local cells, numbers = csv.record(found.separator):match(text) or {}, 0
    for _, column in ipairs(sizes) do
      local cell = cells[column.index] or ""
      local amount, suffix = numerals.read(cell, numerals.mark_shown_by(cell) or ".")
      numbers = numbers + (amount and (suffix == "" or numerals.unit_named(suffix)) and 1 or 0)
    end
    if numbers >= math.min(#sizes, 2) then
      local advice = "%s looks like a part, but is above the headings; move it below them, or remove it"
      source.fail(line, advice, check.describe(text))
    end
  end
end

return header
