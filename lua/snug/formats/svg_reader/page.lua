--- The drawing's page: its unit, its size, and the map from user space onto it. A file that gives its size
--- in px, or has no `viewBox`, leaves its true scale open, since programs differ on the px to an inch.

local check = require "snug.util.check"
local marks = require "snug.formats.drawing.marks"
local number = require "snug.util.number"
local transform = require "snug.formats.svg_reader.transform"
local units = require "snug.problem.units"
local values = require "snug.formats.svg_reader.values"

---@class snug.SvgPage
---@field unit snug.Unit
---@field width? number in that unit
---@field height? number
---@field pixel number the length of the drawing's px in that unit
---@field matrix snug.Matrix it turns y up
---@field viewport snug.Viewport
---@field maker? string the program that made the file, if it is known
---@field note? string which scale was used, if the file leaves it open

local CSS_DPI, ILLUSTRATOR_DPI, OLD_INKSCAPE_DPI = units.PER_INCH.px, 72, 90
local LAST_OLD_INKSCAPE = 0.91

--- A program names itself within so many bytes of the file's start.
local HEAD_BYTES = 2000

--- The px to an inch of the program that made the file, and that program. Inkscape is asked about first,
--- as it keeps the comments of a file that it edits.
local function maker_of(root, text)
  local head, attributes = text:sub(1, HEAD_BYTES), root.attributes
  local inkscape = (attributes["inkscape:version"] or ""):match("^%d+%.%d+")
  if inkscape then
    return tonumber(inkscape) <= LAST_OLD_INKSCAPE and OLD_INKSCAPE_DPI or CSS_DPI, "Inkscape " .. inkscape
  elseif head:find("Generator: Adobe Illustrator", 1, true) or attributes["data-name"] and attributes.id then
    -- Illustrator's "Export As" writes no comment, but names the root after its layer in these two ways.
    return ILLUSTRATOR_DPI, "Illustrator"
  elseif head:find("<title>OpenSCAD Model</title>", 1, true) then
    return units.PER_INCH.mm, "OpenSCAD"
  end
  return CSS_DPI
end

--- A side in px, and the unit that it was given in. CSS comes before the attribute. A share of the
--- viewer's window says nothing about true size.
local function side(root, declared, name, dpi)
  for _, text in ipairs { declared[name] and declared[name].value or "auto", root.attributes[name] } do
    if text ~= "auto" and not text:find("%dv[wh]$") then
      local amount, unit = values.measure(text, name)
      if unit ~= "%" then
        return values.in_pixels(check.length(amount, name), unit, dpi), unit
      end
    end
  end
end

local function describe_scale(dpi, maker, given, unit)
  local scale = ("read at %s px to the inch"):format(number.short(dpi))
  if given then
    return ("%s, as dpi says; lengths are in %s"):format(scale, unit)
  end
  local reason = maker and ("as %s writes"):format(maker) or "as browsers do"
  return ("the file states no true scale, so it is %s, %s; lengths are in %s (dpi and unit change these)"):format(
    scale,
    reason,
    unit
  )
end

---@param root snug.XmlElement
---@param text string the whole file
---@param sheet snug.StyleSheet
---@param context snug.ReadContext
---@return snug.SvgPage
return function(root, text, sheet, context)
  local makers_dpi, maker = maker_of(root, text)
  local dpi, declared = context.dpi or makers_dpi, sheet:declared_for(root)
  local width, width_unit = side(root, declared, "width", dpi)
  local height, height_unit = side(root, declared, "height", dpi)
  local box, own_unit = transform.view_box(root), width_unit or height_unit or "px"
  local states_scale = box and own_unit ~= "px"
  if box then
    width = width or height and height * box.width / box.height or box.width
    height = height or width * box.height / box.width
  end
  local fitting, viewport = transform.fit(root, width, height)
  -- A problem's px is always that of CSS, so a drawing with another px is given in mm.
  local unit = context.unit or own_unit == "px" and (context.dpi or dpi ~= CSS_DPI) and "mm" or own_unit
  local pixel, note = units.PER_INCH[unit] / dpi, nil
  if not states_scale and not (text:find(' data-snug="guide"', 1, true) and not context.dpi) then
    note = describe_scale(dpi, maker, context.dpi, unit)
  elseif context.dpi then
    note = ("the file states its true size in %s, so dpi does not scale it"):format(own_unit)
  end
  return {
    unit = unit,
    width = viewport.width and pixel * math.min(width, viewport.width * fitting[1]),
    height = viewport.height and pixel * math.min(height, viewport.height * fitting[4]),
    pixel = pixel,
    matrix = marks.compose({ pixel, 0, 0, -pixel, 0, 0 }, fitting),
    viewport = { width = viewport.width, height = viewport.height, dpi = states_scale and makers_dpi or dpi },
    maker = maker,
    note = note,
  }
end
