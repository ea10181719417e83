--- `snug.rasterize`: the cells that an item covers. See docs/reference/raster.md.

local check = require "snug.util.check"
local items = require "snug.problem.items"
local sprites = require "snug.methods.shared.sprites"

---@class snug.Bitmap
---@field rows string[] of "#" and ".", top row first, as a mask has them
---@field width integer
---@field height integer
local Bitmap = { __name = "snug.bitmap" }
Bitmap.__index = Bitmap

--- How many cells are set.
---@return integer
function Bitmap:count()
  local count = 0
  for _, row in ipairs(self.rows) do
    count = count + select(2, row:gsub("#", "#"))
  end
  return count
end

local whole = check.integer(math.mininteger, math.maxinteger)

--- Whether a cell is set. Row 1 is the top one, and cells beyond the bitmap are not set.
---@param row integer
---@param column integer
---@return boolean
function Bitmap:get(row, column)
  local cells = self.rows[whole(row, "row")] or ""
  return whole(column, "column") >= 1 and cells:sub(column, column) == "#"
end

function Bitmap:__tostring()
  return table.concat(self.rows, "\n")
end

local RULES = { angle = check.finite, resolution = check.positive, model = sprites.model_rule }

--- The cells that an item covers.
---@param item snug.Item
---@param options? {angle: number?, resolution: number?, model: ("exact"|"cells")?}
---@return snug.Bitmap
return function(item, options)
  local shape = items.rule(item, "item")
  local given = check.record(options or {}, "options", RULES)
  local grid = { resolution = given.resolution or 1, model = given.model or "exact" }
  local rows = sprites.draw(shape, given.angle or 0, grid, "options.resolution").body
  return setmetatable({ rows = rows, width = #rows[1], height = #rows }, Bitmap)
end
