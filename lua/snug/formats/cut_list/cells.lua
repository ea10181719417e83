--- The values in a cut list's cells. One file has one decimal mark and gives one unit.

local check = require "snug.util.check"
local grain = require "snug.formats.cut_list.grain"
local limits = require "snug.util.limits"
local number = require "snug.util.number"
local numerals = require "snug.formats.cut_list.numerals"
local source = require "snug.formats.source"
local units = require "snug.problem.units"

local describe = check.describe

---@class snug.Cells
---@field plan snug.ColumnPlan
---@field notes? snug.Notes for a grain or a switch that is not understood; without them that is an error
---@field mark? "."|"," nil if the file does not tell
---@field point_is_decimal? boolean without a `mark`, 1.234 is still a decimal
---@field stated_mark? "."|","
---@field wanted_unit? snug.Unit
---@field heading_unit? string the unit of sizes that state none
---@field has_fractions? boolean some size was written as a fraction
---@field first_size? {unit: string?, line: integer, shown: string}
local Cells = {}
Cells.__index = Cells

local PER_INCH = numerals.PER_INCH
local NUMERIC = { "width", "height", "diameter", "inner_diameter", "count", "value", "cost" }
local COUNT_SUFFIXES = { [""] = true, x = true, ["×"] = true, pc = true, pcs = true, off = true, ea = true }

local CURRENCY_SIGNS = { "%$", "€", "£", "¥" }

--- OpenCutList's types of material that it lists among the parts.
local NOT_FROM_SHEETS = { ["edge banding"] = true, edgebanding = true, edge = true, hardware = true }

--- These columns say how to read a row, and give it no value.
local GIVE_NO_VALUE = { unit = true, enabled = true }

local ANSWERS = {}
for answer, words in pairs { [true] = "1 yes y true x ja oui wahr", [false] = "0 no n false - nein non falsch" } do
  for word in words:gmatch("%S+") do
    ANSWERS[word] = answer
  end
end

--- The mark that the cells show. If none does, commas between cells leave the point.
local function decimal_mark(plan, rows, separator)
  local shown = {}
  for _, field in ipairs(NUMERIC) do
    local column = plan.of[field]
    for _, row in ipairs(column and rows or {}) do
      local cell = row[column.index] or ""
      shown[cell:find("[.,]") and numerals.mark_shown_by(cell) or "neither"] = true
    end
  end
  if shown["."] ~= shown[","] then
    return shown["."] and "." or ","
  end
  return nil, separator == "," and not shown["."]
end

--- The unit that the headings agree on.
local function heading_unit(sizes)
  local unit
  for _, column in ipairs(sizes) do
    if unit and column.unit and column.unit ~= unit then
      return nil
    end
    unit = unit or column.unit
  end
  return unit
end

---@param plan snug.ColumnPlan
---@param rows snug.Row[]
---@param separator string
---@param context snug.ReadContext
---@param notes? snug.Notes
---@return snug.Cells
function Cells.new(plan, rows, separator, context, notes)
  local self = { plan = plan, notes = notes, stated_mark = context.decimal, wanted_unit = context.unit }
  self.mark, self.point_is_decimal = decimal_mark(plan, rows, separator)
  self.heading_unit = heading_unit(plan.sizes)
  return setmetatable(self, Cells)
end

local function fail(row, column, format, ...)
  source.fail(row.line, "%s: %s", describe(column.text):sub(2, -2), format:format(...))
end

local function expected(row, column, wanted)
  fail(row, column, "expected %s, got %s", wanted, describe(row[column.index]))
end

function Cells:doubt(row, column, wanted, outcome)
  if not self.notes then
    expected(row, column, wanted)
  end
  local reason = ("expected %s, got %s, so %s"):format(wanted, describe(row[column.index]), outcome)
  self.notes:add_doubt(row.line, column.text, reason)
end

function Cells:amount(row, column, text)
  local mark = self.stated_mark or not text:find("[.,]") and "." or numerals.mark_shown_by(text) or self.mark
  local amount, suffix = numerals.read(text, mark or ".")
  local other = not mark and numerals.read(text, ",")
  if amount and other and other ~= amount and not (self.point_is_decimal and not text:find(",")) then
    local small, large = number.exact(math.min(amount, other)), number.exact(math.max(amount, other))
    local advice = '%s may be %s or %s; write %s or %s0, or set decimal to "." or ","'
    fail(row, column, advice, describe(text), small, large, large, text:match("[%d.,]+"))
  end
  return amount or expected(row, column, "a number"), suffix
end

--- Without a unit to convert to, every size must be in that of the first.
function Cells:hold_to_one_unit(row, column, unit)
  local first = self.first_size
  if first and first.unit == unit then
    return
  end
  local shown = ("%s %s"):format(
    describe(row[column.index]),
    unit and "has the unit " .. unit or "has no unit"
  )
  if first then
    local advice = "%s, but on line %d %s; use one unit, or set unit to convert them"
    fail(row, column, advice, shown, first.line, first.shown)
  elseif unit and not units.PER_INCH[unit] then
    fail(row, column, "%s, which a problem cannot have; set unit to mm, cm or in to convert it", shown)
  end
  self.first_size = { unit = unit, line = row.line, shown = shown }
end

function Cells:row_unit(row)
  local column = self.plan.of.unit
  return column and numerals.unit_named((row[column.index] or ""):lower())
end

function Cells:size(row, column, text)
  local amount, suffix = self:amount(row, column, text)
  self.has_fractions = self.has_fractions or amount % 1 ~= 0 and numerals.plain(text):find("/", 1, true) ~= nil
  local unit = numerals.unit_named(suffix) or self:row_unit(row) or column.unit or self.heading_unit
  if suffix ~= "" and not numerals.unit_named(suffix) then
    expected(row, column, "a number, with at most a unit of length such as mm or in")
  elseif amount <= 0 and not (amount == 0 and column.field == "inner_diameter") then
    expected(row, column, "a positive number")
  elseif amount > limits.largest_number then
    expected(row, column, "a smaller number")
  elseif not self.wanted_unit then
    self:hold_to_one_unit(row, column, unit)
  elseif unit then
    return numerals.convert(amount, unit, self.wanted_unit)
  end
  return amount
end

Cells.width, Cells.height = Cells.size, Cells.size

--- Gives the radius.
function Cells:diameter(row, column, text)
  local size = self:size(row, column, (text:gsub("^Ø", ""):gsub("^ø", ""):gsub("^⌀", "")))
  return column.meaning:find("radius") and size or math.tointeger(size / 2) or size / 2
end

Cells.inner_diameter = Cells.diameter

function Cells:count(row, column, text)
  -- PackingSolver writes -1 for as many copies as are wanted.
  if text:lower() == "any" or text == "-1" and column.name == "copies" then
    return "any"
  end
  local amount, suffix = self:amount(row, column, (text:gsub("^[xX]", "")))
  if amount < 0 or not math.tointeger(amount) or not COUNT_SUFFIXES[suffix] then
    expected(row, column, "a whole number of 0 or more")
  end
  return math.tointeger(amount)
end

function Cells:value(row, column, text)
  local amount, suffix = self:amount(row, column, text)
  return suffix == "" and amount or expected(row, column, "a number alone")
end

function Cells:cost(row, column, text)
  for _, sign in ipairs(CURRENCY_SIGNS) do
    text = text:gsub(sign, "")
  end
  return self:value(row, column, text)
end

local function yes_or_no(row, column, text)
  local answer = ANSWERS[text:lower()]
  if answer == nil then
    expected(row, column, "yes or no, or 1 or 0")
  end
  return answer
end

--- MaxCut writes 2 for a part that follows the default.
function Cells.rotate(_, row, column, text)
  if column.meaning == "oriented" then
    return not yes_or_no(row, column, text)
  elseif text == "2" then
    return nil
  end
  return yes_or_no(row, column, text)
end

--- Gives the side along which the grain runs, "longer" for the longer side, "unknown", or nil for no grain.
function Cells:grain(row, column, text)
  local word = text:lower()
  if ANSWERS[word] == false or grain.NONE[word] then
    return nil
  end
  local side = grain.side_named(ANSWERS[word] and "length" or word, self.plan)
  if not side then
    self:doubt(row, column, '"length", "width" or "none"', grain.AS_LISTED)
  end
  return side or "unknown"
end

function Cells.material(_, _, _, text)
  return (numerals.plain(text):gsub("%s+", " "):match("^ ?(.-) ?$"))
end

Cells.material_type = Cells.material

--- A thickness only tells materials apart, so it may have a unit of its own, or be text such as "16 ga".
---@return snug.Thickness
function Cells:thickness(row, column, text)
  local amount, suffix = numerals.read(text, self.stated_mark or numerals.mark_shown_by(text) or self.mark or ".")
  if not amount or suffix ~= "" and not numerals.unit_named(suffix) then
    return { text = text }
  end
  local unit = numerals.unit_named(suffix) or column.unit or self:row_unit(row) or self.heading_unit
  local fraction = numerals.plain(text):match("%d[%d -]*/%d+")
  return { text = fraction or number.short(amount), amount = amount, unit = unit, per_inch = PER_INCH[unit] }
end

--- Why a row is not to be cut, if it is not. Its other cells are then not read, as they may be empty.
---@param row snug.Row
---@return string? reason
function Cells:reason_to_omit(row)
  local enabled, material_type = self.plan.of.enabled, self.plan.of.material_type
  local switch = enabled and row[enabled.index] or ""
  if ANSWERS[switch:lower()] == false then
    return "it is not enabled"
  elseif switch ~= "" and not ANSWERS[switch:lower()] then
    self:doubt(row, enabled, "yes or no, or 1 or 0", "the row is kept")
  end
  local kind = material_type and row[material_type.index] or ""
  return NOT_FROM_SHEETS[kind:lower()] and ("%s is not cut from sheets"):format(describe(kind)) or nil
end

--- A number, if it would be written back the same.
function Cells.id(_, _, _, text)
  return text:find("^%d+$") and tostring(tonumber(text)) == text and tonumber(text) or text
end

--- The values of a row, by field. An empty cell gives none.
---@param row snug.Row
---@return table<string, any>
function Cells:read(row)
  local values = {}
  for index, column in ipairs(self.plan.all) do
    local text = row[index]
    if text and text ~= "" and column.field and not GIVE_NO_VALUE[column.field] then
      values[column.field] = self[column.field](self, row, column, text)
    end
  end
  return values
end

--- The unit of the sizes that were read.
---@return snug.Unit?
function Cells:unit()
  return self.wanted_unit or self.first_size and self.first_size.unit
end

return Cells
