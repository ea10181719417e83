--- The drawing's page: its unit, its size, and the map from user space onto it.

local check = require "snug.util.check"
local transform = require "snug.formats.drawing.transform"
local units = require "snug.problem.units"
local values = require "snug.formats.drawing.values"

---@class snug.Page
---@field unit snug.Unit
---@field width? number in that unit
---@field height? number
---@field matrix snug.Matrix it turns y up
---@field viewport {width: number?, height: number?} the size of user space

--- A side in px, and the unit that it was given in. A percentage says nothing about true size.
local function side(root, name)
  local text = root.attributes[name]
  local amount, unit = values.measure((text or "auto") == "auto" and "100%" or text, name)
  if unit ~= "%" then
    return units.convert(check.length(amount, name), unit, "px"), unit
  end
end

---@param root snug.XmlElement
---@param unit? snug.Unit the one to convert to, rather than the drawing's own
---@return snug.Page
return function(root, unit)
  local width, width_unit = side(root, "width")
  local height, height_unit = side(root, "height")
  local box = transform.view_box(root)
  if box then
    width = width or height and height * box.width / box.height or box.width
    height = height or width * box.height / box.width
  end
  local fitting, viewport = transform.fit(root, width, height)
  unit = unit or width_unit or height_unit or "px"
  local scale = units.convert(1, "px", unit)
  return {
    unit = unit,
    width = viewport.width and scale * math.min(width, viewport.width * fitting[1]),
    height = viewport.height and scale * math.min(height, viewport.height * fitting[4]),
    matrix = transform.compose({ scale, 0, 0, -scale, 0, 0 }, fitting),
    viewport = viewport,
  }
end
