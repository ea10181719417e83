--- Lengths as a workshop reads them.

local number = require "snug.util.number"

local lengths = {}

--- The finest mark on a rule, as parts of an inch, and how far from a mark rounding may leave a length.
local MARKS_PER_INCH, OFF_MARK = 64, 1e-6
local SIGNIFICANT_DIGITS = 7

--- The unit in which the length of cut is given, and how many of the problem's unit make one.
local LONG_UNITS = { mm = { "m", 1000 }, cm = { "m", 100 }, ["in"] = { "ft", 12 } }

--- Such as "23 5/8". A length between the marks has no fraction, since a rounded one would cut a wrong part.
local function as_fraction(length)
  local marks = math.floor(length * MARKS_PER_INCH + 0.5)
  if marks <= 0 or math.abs(length * MARKS_PER_INCH - marks) > OFF_MARK then
    return nil
  end
  local whole, above, below = marks // MARKS_PER_INCH, marks % MARKS_PER_INCH, MARKS_PER_INCH
  if above == 0 then
    return number.exact(whole)
  end
  while above % 2 == 0 do
    above, below = above // 2, below // 2
  end
  return (whole > 0 and number.exact(whole) .. " " or "") .. above .. "/" .. below
end

---@param length number
---@param problem snug.Problem
---@param digits? integer how many of a decimal are significant
---@return string
function lengths.text(length, problem, digits)
  local in_fractions = problem.fractions and (problem.unit or "in") == "in"
  -- Large lengths keep every whole digit, rather than take an exponent.
  digits = math.max(digits or SIGNIFICANT_DIGITS, #number.fixed(length, 0))
  return in_fractions and as_fraction(length) or number.short(length, digits)
end

--- Such as "600 × 300".
---@param box {width: number, height: number}
---@param problem snug.Problem
---@param digits? integer
---@return string
function lengths.size(box, problem, digits)
  return lengths.text(box.width, problem, digits) .. " × " .. lengths.text(box.height, problem, digits)
end

---@param text string a length or a size
---@param problem snug.Problem
---@return string
function lengths.with_unit(text, problem)
  return problem.unit and text .. " " .. problem.unit or text
end

--- A sum of many lengths, in metres or feet if the problem's unit allows.
---@param length number
---@param problem snug.Problem
---@return string
function lengths.total(length, problem)
  local long = LONG_UNITS[problem.unit]
  if long and length >= long[2] then
    return number.fixed(length / long[2], 1) .. " " .. long[1]
  end
  return lengths.with_unit(lengths.text(length, problem), problem)
end

return lengths
