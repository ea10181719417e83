--- Checks an item's `artwork`: a list of the marks that lua/snug/formats/drawing/marks.lua describes.
--- Writers copy it into SVG and DXF, so it has no field for markup or links, colours and fonts have
--- fixed forms, and no text holds a line end or another control character.

local check = require "snug.util.check"
local shape = require "snug.problem.shape"

local artwork = {}

artwork.LONGEST_TEXT = 10000 -- bytes
artwork.LONGEST_NAME = 255 -- bytes, of a layer or a font

--- A full turn may have been rounded up.
local WIDEST_SWEEP = 2 * math.pi + 1e-6

local function list_of_length(length, wanted, rule)
  local each = check.list_of(rule)
  return function(value, place)
    if type(value) ~= "table" or #check.list(value, place) ~= length then
      check.expected(place, wanted, value)
    end
    return each(value, place)
  end
end

local function filled_list_of(rule)
  local each = check.list_of(rule)
  return function(value, place)
    if #check.list(value, place) == 0 then
      check.fail(place, "is empty")
    end
    return each(value, place)
  end
end

local function one_line(longest)
  return check.rule(("one line of UTF-8 text, of at most %d bytes"):format(longest), function(value)
    return type(value) == "string" and #value <= longest and utf8.len(value) and not value:find("[\0-\31\127]")
  end)
end

local colour = check.rule('a colour such as "#ff0000"', function(value)
  return type(value) == "string" and #value == #"#rrggbb" and value:find("^#[0-9a-f]*$")
end)

---@param value any
---@return boolean
function artwork.is_font(value)
  return type(value) == "string" and #value <= artwork.LONGEST_NAME and value:find("^[A-Za-z0-9 ,._-]+$") ~= nil
end

local ARC_FIELDS = { "centre", "u", "v", "start", "sweep" }
local ARC_RULES = {
  centre = shape.point,
  u = shape.point,
  v = shape.point,
  start = check.coordinate,
  sweep = check.rule("an angle of at most a full turn, in radians", function(value)
    return type(value) == "number" and value >= -WIDEST_SWEEP and value <= WIDEST_SWEEP
  end),
}

local SEGMENT_FIELDS = { "from", "to" }
local SEGMENT_RULES = {
  from = shape.point,
  to = shape.point,
  controls = list_of_length(2, "two points", shape.point),
  arc = function(value, place)
    return check.record(value, place, ARC_RULES, ARC_FIELDS)
  end,
}

local function segment(value, place)
  local clean = check.record(value, place, SEGMENT_RULES, SEGMENT_FIELDS)
  if clean.arc and clean.controls then
    check.fail(place, "has both an arc and controls")
  end
  return clean
end

local PATH_RULES = { segments = filled_list_of(segment), closed = check.boolean }

local MARK_RULES = {
  paths = filled_list_of(function(value, place)
    return check.record(value, place, PATH_RULES, { "segments" })
  end),
  text = one_line(artwork.LONGEST_TEXT),
  matrix = list_of_length(6, "six numbers", check.coordinate),
  size = check.length,
  font = check.rule("names of fonts, in letters, digits, spaces and ,._-", artwork.is_font),
  anchor = check.one_of { "start", "middle", "end" },
  stroke = colour,
  stroke_width = check.distance,
  fill = colour,
  fill_rule = check.one_of { "nonzero", "evenodd" },
  layer = one_line(artwork.LONGEST_NAME),
}

--- The names of a mark's fields.
artwork.FIELDS = check.names(MARK_RULES)

local TEXT_FIELDS = { "text", "matrix", "size", "font", "anchor" }

local function mark(value, place)
  local is_text = check.table(value, place).text ~= nil and value.paths == nil
  local clean = check.record(value, place, MARK_RULES, is_text and { "matrix", "size" } or { "paths" })
  for _, key in ipairs(is_text and {} or TEXT_FIELDS) do
    if clean[key] then
      check.fail(check.field(place, key), "is for text, but the mark has paths")
    end
  end
  return clean
end

---@type snug.Rule
artwork.rule = filled_list_of(mark)

return artwork
