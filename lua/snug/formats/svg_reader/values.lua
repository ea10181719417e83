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

--- Text as a mark may hold it: on one line, and cut off after the last whole character that fits.
---@param text string
---@param longest integer bytes
---@return string
function values.one_line(text, longest)
  text = values.trim((text:gsub("[\0- \127]+", " ")))
  return #text > longest and text:sub(1, utf8.offset(text, 0, longest + 1) - 1) or text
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

--- The size of text where nothing sets it, in user units.
values.DEFAULT_FONT_SIZE = 16

--- A `font-size` that no longer depends on the parent's. It is nil if it is to be inherited.
---@param text? string
---@param inherited? string what this gave for the parent
---@return string?
function values.font_size(text, inherited)
  local amount, unit = measure:match(text or "")
  local parent = tonumber(inherited or values.DEFAULT_FONT_SIZE)
  local size = unit == "em" and amount * parent
    or unit == "%" and amount * parent / 100
    or (unit == "" or units.PER_INCH[unit]) and units.convert(amount, unit == "" and "px" or unit, "px")
  return size and size >= 0 and size < math.huge and ("%.17g"):format(size) or nil
end

--- The side of the viewport that a percentage refers to. Other lengths refer to its diagonal.
local ALONG = {
  x = "width", x1 = "width", x2 = "width", cx = "width", dx = "width", rx = "width", width = "width",
  y = "height", y1 = "height", y2 = "height", cy = "height", dy = "height", ry = "height", height = "height",
}

--- What lengths are measured against: the size of user space, and the px to an inch.
---@alias snug.Viewport {width: number?, height: number?, dpi: number}

--- A length in user units, or nil if it is not given.
---@param text? string
---@param name string the attribute or property that it is the value of
---@param viewport snug.Viewport
---@return number?
function values.length(text, name, viewport)
  if not text or text == "auto" then
    return nil
  end
  local amount, unit = values.measure(text, name)
  if unit ~= "%" then
    return values.in_pixels(amount, unit, viewport.dpi)
  elseif not viewport.width then
    check.fail(name, "is a percentage, but the drawing has no size")
  end
  local whole = viewport[ALONG[name]] or math.sqrt((viewport.width ^ 2 + viewport.height ^ 2) / 2)
  return amount / 100 * whole
end

---@param amount number
---@param unit snug.Unit
---@param dpi number the drawing's px to an inch
---@return number
function values.in_pixels(amount, unit, dpi)
  return unit == "px" and amount or amount * (dpi / units.PER_INCH[unit])
end

return values
