--- What the raster methods share: their options, and `snug.rasterize`. See docs/raster.md.

local check = require "snug.util.check"
local core = require "snug.core"
local ga = require "snug.ga"
local items = require "snug.problem.items"
local limits = require "snug.util.limits"
local problem = require "snug.problem"

local raster = {}

---@class snug.Board the board without the candidate; valid during one call of a metric
---@field size fun(self): integer, integer
---@field get fun(self, row: integer, column: integer): 0|1|2
---@field count fun(self, row: integer, column: integer, rows: integer, columns: integer): integer
---@field overlap fun(self): integer, integer
---@field total_ones fun(self): integer
---@field adjacent_ones fun(self): integer
---@field distance_from_center fun(self): number
---@field bottom_left fun(self): number

---@class snug.Candidate
---@field item integer
---@field id? string|number
---@field x number
---@field y number
---@field angle number
---@field row integer
---@field column integer
---@field rows integer
---@field columns integer

---@alias snug.Metric string|table<string, number>|fun(board: snug.Board, candidate: snug.Candidate): number

local WEIGHT_RULES = {
  total_ones = check.finite,
  distance_from_center = check.finite,
  bottom_left = check.finite,
  adjacent_ones = check.finite,
}

local function metric(value, place)
  if type(value) == "function" then
    return value
  elseif type(value) ~= "table" then
    return { [check.one_of(check.names(WEIGHT_RULES))(value, place)] = 1 }
  elseif next(value) == nil then
    check.fail(place, "expected at least one weight, as in {adjacent_ones = 1}")
  end
  return check.record(value, place, WEIGHT_RULES)
end

local function constraints(value, place)
  if type(value) == "boolean" then
    return { containment = value, overlap = value }
  end
  return check.record(value, place, { containment = check.boolean, overlap = check.boolean })
end

local model_name = check.one_of { "exact", "cells" }

--- The options of both of the paper's methods.
---@type table<string, snug.Rule>
raster.RULES = {
  metric = metric,
  constraints = constraints,
  ga = ga.rule,
  resolution = check.positive,
  model = model_name,
  ring = check.boolean,
}

---@param model snug.Model
---@return string?
function raster.refuses(model)
  return problem.refuses_goal(model, { "fill" })
end

--- Runs `ordered` or `concurrent`.
---@param search snug.Search
---@param method string
---@param options table as the user gave them
---@param settings table for the core; the shared ones are added here
---@return snug.Outcome
function raster.run(search, method, options, settings)
  local active = options.constraints or {}
  settings.containment, settings.overlap = active.containment ~= false, active.overlap ~= false
  settings.metric = options.metric or { adjacent_ones = 1 }
  settings.ga = options.ga or {}
  settings.ring = options.ring ~= false
  settings.model = options.model or "exact"
  settings.resolution = options.resolution or core.grid_resolution(search.instance)
  settings.ids = search.model.columns.id
  function settings.complain(value, item)
    check.expected(
      "options.metric",
      "it to return a number for " .. problem.item_name(search.model, item),
      value
    )
  end
  settings.fields = { model = settings.model, resolution = settings.resolution }
  return search:run(method, settings)
end

--- The sprite of a validated shape, or a failed check when it would be too large.
---@param shape snug.Shape
---@param angle number
---@param grid {resolution: number, model: string, gap: number?}
---@param place string of the resolution
---@return {body: string[], halo: string[], reach: integer, x: number, y: number}
function raster.sprite(shape, angle, grid, place)
  local box, extra = core.shape_frame(shape, angle), 2 * (grid.gap or 0)
  local columns = (box.max_x - box.min_x + extra + 0.0) * grid.resolution
  local rows = (box.max_y - box.min_y + extra + 0.0) * grid.resolution
  raster.check_cells(columns, rows, place)
  return core.sprite(shape, angle, grid)
end

---@param columns number
---@param rows number
---@param place string of the resolution
function raster.check_cells(columns, rows, place)
  if (columns + 1) * (rows + 1) > limits.raster_cells then
    check.fail(place, "makes %.0f by %.0f cells; the limit is %d in all", columns, rows, limits.raster_cells)
  end
end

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

local RASTERIZE_RULES = { angle = check.finite, resolution = check.positive, model = model_name }

---@param item snug.Item
---@param options? {angle: number?, resolution: number?, model: "exact"|"cells"?}
---@return snug.Bitmap
function raster.rasterize(item, options)
  local shape = items.rule(item, "item")
  local given = check.record(options or {}, "options", RASTERIZE_RULES)
  local grid = { resolution = given.resolution or 1, model = given.model or "exact" }
  local rows = raster.sprite(shape, given.angle or 0, grid, "options.resolution").body
  return setmetatable({ rows = rows, width = #rows[1], height = #rows }, Bitmap)
end

return raster
