--- Lengths on the command line, which may have a unit of their own, as in `--width 8ft --gap 1/8in`.

local numerals = require "snug.formats.cut_list.numerals"
local tables = require "snug.util.tables"
local units = require "snug.problem.units"

local lengths = {}

---@class snug.FlagLength
---@field flag string such as "--width"
---@field text string as it was typed
---@field amount number
---@field unit? string

local FIELDS = { "width", "height", "radius", "gap", "margin", "curve_tolerance" }

--- A comma is refused, since a flag has no other numbers to tell whether it marks decimals or thousands.
---@param flag string
---@param text string
---@return snug.FlagLength?
---@return string? message
function lengths.parse(flag, text)
  local amount, suffix = tonumber(text), ""
  if not amount and not text:find(",", 1, true) then
    amount, suffix = numerals.read(text, ".")
  end
  local unit = amount and numerals.unit_named(suffix)
  if not amount or suffix ~= "" and not unit then
    return nil, ("%s: expected a length such as 2440, 2.5mm or 1/8in, got '%s'"):format(flag, text)
  end
  return { flag = flag, text = text, amount = amount, unit = unit }
end

--- The first length that is stated in another unit than `unit`.
---@param args table
---@param unit? snug.Unit
---@return snug.FlagLength?
function lengths.first_to_convert(args, unit)
  for _, field in ipairs(FIELDS) do
    local length = args[field]
    if length and length.unit and length.unit ~= unit then
      return length
    end
  end
end

--- A warning for bare lengths that take a drawing's unit, unless the user chose it or it is the usual millimetre.
---@param args table
---@param unit? snug.Unit of the drawing
---@return string?
function lengths.warning_of_unit(args, unit)
  if args.unit or not unit or unit == "mm" then
    return nil
  end
  for _, field in ipairs(FIELDS) do
    local length = args[field]
    if length and not length.unit and length.amount ~= 0 then
      local warning = "the drawing is in %s, and so is every length without a unit: %s %s means %s %s; "
        .. "if you meant millimetres, write %smm or add --unit mm"
      local word, text = units.WORDS[unit], length.text
      return warning:format(word, length.flag, text, text, word, text)
    end
  end
end

--- The arguments with plain numbers for lengths, converted to `unit` if there is one.
---@param args table
---@param unit? snug.Unit
---@return table
function lengths.as_numbers(args, unit)
  local plain = tables.merge(args)
  for _, field in ipairs(FIELDS) do
    local length = args[field]
    if length then
      plain[field] = unit and length.unit and numerals.convert(length.amount, length.unit, unit) or length.amount
    end
  end
  return plain
end

return lengths
