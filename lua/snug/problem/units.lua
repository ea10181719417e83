--- The units of length that a problem may state. They are SVG's.

local check = require "snug.util.check"

local units = {}

---@alias snug.Unit "mm"|"cm"|"in"|"pt"|"pc"|"px"

units.NAMES = { "mm", "cm", "in", "pt", "pc", "px" }

---@type table<snug.Unit, string>
units.WORDS = { mm = "millimetres", cm = "centimetres", ["in"] = "inches", pt = "points", pc = "picas", px = "pixels" }

units.rule = check.one_of(units.NAMES)

---@type table<snug.Unit, number>
units.PER_INCH = { mm = 25.4, cm = 2.54, ["in"] = 1, pt = 72, pc = 6, px = 96 }

---@param length number
---@param from snug.Unit
---@param to snug.Unit
---@return number
function units.convert(length, from, to)
  return length * (units.PER_INCH[to] / units.PER_INCH[from])
end

return units
