--- Numbers as people and spreadsheets write them: 1.234,5 and 1 200 and 23 5/8" and 60 cm.

local lpeg = require "lpeg"
local number = require "snug.util.number"
local tables = require "snug.util.tables"
local units = require "snug.problem.units"

local C, Cc, Cg, Ct, P, R, S = lpeg.C, lpeg.Cc, lpeg.Cg, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S

local numerals = {}

local UNIT_NAMES = {
  mm = "mm millimetre millimetres millimeter millimeters",
  cm = "cm centimetre centimetres centimeter centimeters",
  m = "m metre metres meter meters",
  ["in"] = 'in inch inches ins " ” ″',
  ft = "ft foot feet ' ’ ′",
  yd = "yd yard yards",
  pt = "pt points",
  px = "px pixel pixels",
}

local UNITS = {}
for unit, names in pairs(UNIT_NAMES) do
  for name in names:gmatch("%S+") do
    UNITS[name] = unit
  end
end

---@param name string in lower case
---@return string? unit which may be m, ft or yd, though a problem cannot be in those
function numerals.unit_named(name)
  return UNITS[name]
end

--- How many of each unit make an inch.
---@type table<string, number>
numerals.PER_INCH = tables.merge(units.PER_INCH, { m = 0.0254, ft = 1 / 12, yd = 1 / 36 })

--- A converted length is rounded to so many digits, so that 60.1 cm is 601 mm and an exact fit still fits.
local CONVERTED_DIGITS = 13

---@param amount number
---@param from string
---@param to string
---@return number
function numerals.convert(amount, from, to)
  if from == to then
    return amount
  end
  local converted = amount * numerals.PER_INCH[to] / numerals.PER_INCH[from]
  return tonumber(number.short(converted, CONVERTED_DIGITS)) or converted
end

local PLAIN = { ["\u{A0}"] = " ", ["\u{2009}"] = " ", ["\u{202F}"] = " ", ["\u{3000}"] = " ", ["−"] = "-" }
for code = 0x21, 0x7E do
  PLAIN[utf8.char(0xFEE0 + code)] = string.char(code) -- the full-width forms
end
for glyph, fraction in ("½1/2 ¼1/4 ¾3/4 ⅛1/8 ⅜3/8 ⅝5/8 ⅞7/8"):gmatch("([\128-\255]+)(%S+)") do
  PLAIN[glyph] = " " .. fraction
end

--- Replaces typographic spaces, digits and signs by those of ASCII.
---@param text string
---@return string
function numerals.plain(text)
  return (text:gsub("[\194-\244][\128-\191]*", PLAIN))
end

local digit, space = R "09", P " " ^ 0
local digits = digit ^ 1
local exponent = S "eE" * S "+-" ^ -1 * digits

--- A whole numeral, with `mark` before its decimals and any of `groupers` between its thousands.
local function numeral_with(mark, groupers)
  local grouped = R "19" * digit ^ -2 * (groupers * digit * digit * digit) ^ 1 * -digit
  local unsigned = (grouped + digits) * (mark * digit ^ 0) ^ -1 + mark * digits
  return C(S "+-" ^ -1 * unsigned * exponent ^ -1)
    / function(text)
      return tonumber((text:gsub("[^%deE+-]", function(character)
        return character == mark and "." or ""
      end)))
    end
end

local fraction = (C(digits) * (S " -" ^ 1) + Cc "0")
  * C(digits)
  * "/"
  * C(digits)
  / function(whole, above, below)
    return tonumber(above) < tonumber(below) and tonumber(whole) + tonumber(above) / tonumber(below) or nil
  end

local suffix = space * Cg(C((1 - digit - S ".,/") * (1 - digit) ^ 0 + ""), "suffix") * -1
local about = (P "~" + "≈") * space -- SketchUp puts it before a size that it has rounded.
local grouper = S " '" + "’"
local READINGS = {}
for mark, other in pairs { ["."] = ",", [","] = "." } do
  READINGS[mark] = Ct(space * about ^ -1 * Cg(fraction + numeral_with(mark, grouper + other), "amount") * suffix)
end

local LONGEST_NUMERAL = 64

--- Reads a cell with the given decimal mark.
---@param text string
---@param mark "."|","
---@return number? amount
---@return string? suffix what follows the number, in lower case
function numerals.read(text, mark)
  if #text > LONGEST_NUMERAL then
    return nil
  elseif text:find("^%d+$") then
    return tonumber(text), ""
  end
  local read = READINGS[mark]:match(numerals.plain(text))
  return read and read.amount, read and read.suffix:lower():match("^(.-)[. ]*$")
end

--- The decimal mark, if the cell can be read with only one.
---@param text string
---@return "."|","|nil
function numerals.mark_shown_by(text)
  local point, comma = numerals.read(text, "."), numerals.read(text, ",")
  return point and not comma and "." or comma and not point and "," or nil
end

return numerals
