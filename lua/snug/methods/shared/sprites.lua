--- Shapes drawn as cells, for the raster methods, `snug.rasterize` and the check of a result on cells.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"

local sprites = {}

--- The rule for the option `model`, which says how a shape becomes cells.
sprites.model_rule = check.one_of { "exact", "cells" }

--- The sprite of a validated shape, or a failed check when it would be too large.
---@param shape snug.Shape
---@param angle number
---@param grid {resolution: number, model: string, gap: number?}
---@param place string of the resolution
---@return {body: string[], halo: string[], reach: integer, x: number, y: number}
function sprites.draw(shape, angle, grid, place)
  local box, extra = core.shape_frame(shape, angle), 2 * (grid.gap or 0)
  local columns = (box.max_x - box.min_x + extra + 0.0) * grid.resolution
  local rows = (box.max_y - box.min_y + extra + 0.0) * grid.resolution
  sprites.check_size(columns, rows, place)
  return core.sprite(shape, angle, grid)
end

--- Refuses a bitmap with too many cells.
---@param columns number
---@param rows number
---@param place string of the resolution
function sprites.check_size(columns, rows, place)
  if (columns + 1) * (rows + 1) > limits.raster_cells then
    check.fail(place, "makes %.0f by %.0f cells; the limit is %d in all", columns, rows, limits.raster_cells)
  end
end

return sprites
