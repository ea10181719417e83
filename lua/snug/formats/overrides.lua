--- The second argument of `snug.load`: problem fields that replace the file's.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local file = require "snug.formats.file"
local problems = require "snug.problem"
local tables = require "snug.util.tables"

local overrides = {}

--- Any field of a problem replaces the file's. The other fields say how to read the file.
---@class snug.Overrides: snug.Problem
---@field goal? snug.Goal
---@field items? snug.Item[]
---@field instance? integer which one to read, of a file that holds several
---@field curve_tolerance? number for a drawing: how far a polygon may stand off its curve
---@field dpi? number for an SVG drawing: pixels to the inch
---@field frame? boolean for a drawing: whether a rectangle around all other outlines is the sheet
---@field cut? string|string[] for a drawing: the colours or layers whose lines make outlines and holes
---@field use_holes? boolean for a drawing: false keeps parts out of all holes
---@field stock? string the name of a file that lists the sheets in stock
---@field decimal? "."|"," for a cut list: the decimal mark

--- These say how to read the file, and are no fields of a problem.
local READING_RULES = {
  instance = check.integer(1, 1 << 30),
  curve_tolerance = check.length,
  dpi = check.rule("a number from 0.01 to 100000", function(value)
    return type(value) == "number" and value >= 0.01 and value <= 100000
  end),
  frame = check.boolean,
  cut = function(value, place)
    return type(value) == "string" and { check.text(value, place) } or check.list_of(check.text)(value, place)
  end,
  use_holes = check.boolean,
  stock = file.name,
  decimal = check.rule('"." or ","', function(value)
    return value == "." or value == ","
  end),
}

local RULES = tables.merge(problems.RULES, READING_RULES, {
  container = function(value, place)
    return container.is_list(value) and value or check.record(value, place, container.RULES)
  end,
})

---@param given any
---@return table fields
---@return table reading a `snug.ReadContext` without its path
function overrides.validate(given)
  local fields = check.record(given == nil and {} or given, "overrides", RULES)
  local reading = { unit = fields.unit, container = fields.container, goal = fields.goal }
  for key in pairs(READING_RULES) do
    reading[key], fields[key] = fields[key], nil
  end
  return fields, reading
end

local function keep_fields(original, keep)
  local kept = {}
  for key, value in pairs(original) do
    if keep(key) or not container.RULES[key] then
      kept[key] = value
    end
  end
  return kept
end

local OUTLINES = { width = "box", height = "box", radius = "disc", points = "polygon" }

--- Single containers merge field by field, but a new kind of outline displaces the old.
local function merge_containers(original, given)
  if type(original) ~= "table" or container.is_list(original) or container.is_list(given) then
    return given
  end
  local outline
  for key in pairs(given) do
    outline = outline or OUTLINES[key]
  end
  return tables.merge(
    keep_fields(original, function(key)
      return not (outline and OUTLINES[key]) or OUTLINES[key] == outline
    end),
    given
  )
end

--- Under a goal that the file did not state, its container keeps only what that goal takes. A strip
--- so loses its height, which in benchmark files is the known optimum.
---@param problem table
---@param fields table validated
---@param foreign? boolean the file's format states no goal
---@return table
function overrides.apply(problem, fields, foreign)
  local merged, original = tables.merge(problem, fields), problem.container
  local goal_changed = foreign or fields.goal and fields.goal ~= problem.goal
  if goal_changed and type(original) == "table" and not container.is_list(original) then
    original = keep_fields(original, function(key)
      return container.takes(merged.goal, key)
    end)
  end
  merged.container = fields.container and merge_containers(original, fields.container) or original
  if fields.guillotine and type(problem.guillotine) == "table" then
    -- The file's limits on the cuts stay, but for those that are given.
    merged.guillotine = tables.merge(problem.guillotine, fields.guillotine ~= true and fields.guillotine or {})
  end
  return merged
end

return overrides
