--- Checks a result in the raster paper's model on its cells, as plain runs in each row.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local core = require "snug.core"
local items = require "snug.problem.items"
local sprites = require "snug.methods.shared.sprites"

--- How far from the grid a placement may lie, in cells, since its coordinates are rounded.
local GRID_TOLERANCE = 1e-6

--- Calls `visit(y, from, to)` for each run of "#", where y counts up from `bottom`.
local function each_run(rows, left, bottom, visit)
  for index, cells in ipairs(rows) do
    for from, to in cells:gmatch("()#+()") do
      visit(bottom + #rows - index, left + from - 1, left + to - 1)
    end
  end
end

local function whole_cell(cells, place)
  local nearest = math.floor(cells + 0.5)
  if math.abs(cells - nearest) > GRID_TOLERANCE then
    check.fail(place, "does not lie on the grid of cells")
  end
  return nearest
end

--- Raises a failed check at the first cell that is outside or covered twice.
---@param measured snug.MeasuredLayout
---@param resolution number
---@param name_of fun(placement: integer): string
return function(measured, resolution, name_of)
  local frame, grid = container.frame(measured.bins[1]), { resolution = resolution, model = "cells" }
  sprites.check_size(frame.width * (resolution + 0.0), frame.height * (resolution + 0.0), "resolution")
  local walls, drawn, taken = core.walls(measured.instance, grid), {}, {}
  grid.gap = walls.gap
  for index = 1, measured.layout:size() do
    local item, x, y, angle = measured.layout:get(index)
    local key = string.pack("nn", item, angle)
    drawn[key] = drawn[key] or sprites.draw(items.get(measured.model.columns, item), angle, grid, "resolution")
    local sprite, place = drawn[key], name_of(index)
    local left = whole_cell((x - walls.x) * resolution - sprite.x, place)
    local bottom = whole_cell((y - walls.y) * resolution - sprite.y, place)
    each_run(sprite.body, left, bottom, function(row, from, to)
      local cells = walls.rows[#walls.rows - row]
      if not cells or from < 0 or to > #cells or cells:sub(from + 1, to):find("#", 1, true) then
        check.fail(place, "has a cell outside the container or on an obstacle")
      end
      for _, run in ipairs(taken[row] or {}) do
        if from < run.to and run.from < to then
          check.fail(place, "overlaps the cells of %s", name_of(run.owner))
        end
      end
    end)
    each_run(sprite.halo, left - sprite.reach, bottom - sprite.reach, function(row, from, to)
      taken[row] = taken[row] or {}
      table.insert(taken[row], { from = from, to = to, owner = index })
    end)
  end
end
