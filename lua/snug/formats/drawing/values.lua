--- The numbers, lists and lengths in SVG's attributes.

local check = require "snug.util.check"
local lpeg = require "lpeg"
local units = require "snug.problem.units"

local C, Cp, Ct, P, R, S = lpeg.C, lpeg.Cp, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S

local values = {}

local digits, sign, space = R "09" ^ 1, S "+-" ^ -1, S " \t\n\r" ^ 0
local numeral = sign * (digits * ("." * digits ^ -1) ^ -1 + "." * digits) * (S "eE" * sign * digits) ^ -1
local number = numeral / function(text)
  return tonumber(text) + 0.0
end
local separator = space * P "," ^ -1 * space
local list = space * Ct((number * separator) ^ 0) * -1
local measure = space * number * space * C((R("az", "AZ") + "%") ^ 0) * space * -1

--- These match at a position, and give a value and the position after it. Separators are optional
--- wherever the text is clear without, as in "1.5.5-2".
values.next_number = separator * number * Cp()
values.next_flag = separator * (S "01" / tonumber) * Cp()

---@param text string
---@return string
function values.trim(text)
  return (text:match("%S.*") or ""):match(".*%S") or ""
end

---@param text string
---@param place string
---@return number[]
function values.numbers(text, place)
  return list:match(text) or check.expected(place, "numbers", text)
end

---@param text string
---@param place string
---@return number amount
---@return snug.Unit|"%" unit
function values.measure(text, place)
  local amount, unit = measure:match(text)
  unit = unit == "" and "px" or unit and unit:lower()
  if unit ~= "%" and not units.PER_INCH[unit] then
    check.expected(place, ("a length in %s or %%"):format(table.concat(units.NAMES, ", ")), text)
  end
  return check.finite(amount, place), unit
end

local ALONG = { x = "width", cx = "width", rx = "width", y = "height", cy = "height", ry = "height" }

--- An attribute in user units, or nil if the element does not give it.
---@param element snug.XmlElement
---@param name string
---@param viewport {width: number?, height: number?} what percentages refer to
---@return number?
function values.length(element, name, viewport)
  local text = element.attributes[name]
  if not text or text == "auto" then
    return nil
  end
  local amount, unit = values.measure(text, name)
  if unit ~= "%" then
    return units.convert(amount, unit, "px")
  elseif not viewport.width then
    check.fail(name, "is a percentage, but the drawing has no size")
  end
  local whole = viewport[ALONG[name] or name] or math.sqrt((viewport.width ^ 2 + viewport.height ^ 2) / 2)
  return amount / 100 * whole
end

return values
