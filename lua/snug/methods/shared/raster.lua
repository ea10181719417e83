--- What the raster methods share: their options, and the settings made of them. See docs/methods/raster.md.

local check = require "snug.util.check"
local core = require "snug.core"
local ga_settings = require "snug.methods.shared.ga_settings"
local items = require "snug.problem.items"
local problem = require "snug.problem"
local refuses = require "snug.methods.shared.refuses"
local sprites = require "snug.methods.shared.sprites"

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
---@field lowest fun(self): number
---@field placed fun(self): snug.Placed

---@class snug.Placed the copies on the board, in the order in which they were placed; valid as the board is
---@field count integer
---@field get fun(self, copy: integer): number, number, number, integer x, y, angle and bin
---@field center fun(self, copy: integer): number, number
---@field item fun(self, copy: integer): snug.Item, integer
---@field find fun(self, id: string|number): integer?

---@class snug.Candidate
---@field item integer
---@field id? string|number
---@field data any
---@field bin integer
---@field center fun(self): number, number
---@field x number
---@field y number
---@field angle number
---@field row integer
---@field column integer
---@field rows integer
---@field columns integer

---@class snug.MetricWeights
---@field total_ones? number
---@field adjacent_ones? number
---@field distance_from_center? number
---@field bottom_left? number
---@field lowest? number

---@alias snug.MetricName "total_ones"|"adjacent_ones"|"distance_from_center"|"bottom_left"|"lowest"
---@alias snug.MetricFunction fun(board: snug.Board, candidate: snug.Candidate): number|false
---@alias snug.Metric snug.MetricName|snug.MetricWeights|snug.MetricFunction

---@class snug.RasterOptions
---@field metric? snug.Metric for "ordered" and "concurrent": each item goes where it is greatest
---@field constraints? boolean|{containment: boolean?, overlap: boolean?} for "ordered" and "concurrent"
---@field ga? snug.GaSettings for "ordered" and "concurrent"
---@field resolution? number for "ordered", "concurrent", "repair" and "nest": cells for each unit of length
---@field model? "exact"|"cells" for "ordered" and "concurrent"
---@field ring? boolean for "ordered" and "concurrent": whether walls and obstacles count as ones

local WEIGHT_RULES = {
  total_ones = check.finite,
  distance_from_center = check.finite,
  bottom_left = check.finite,
  adjacent_ones = check.finite,
  lowest = check.finite,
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

--- The options of both of the paper's methods.
---@type table<string, snug.Rule>
raster.RULES = {
  metric = metric,
  constraints = constraints,
  ga = ga_settings.rule,
  resolution = check.positive,
  model = sprites.model_rule,
  ring = check.boolean,
}

---@param model snug.Model
---@return string?
function raster.refuses(model)
  return refuses.guillotine(model) or refuses.other_goals(model, { "fill" }) or refuses.align(model)
end

--- Adds what the binding needs to call a metric that is a function.
---@param settings table
---@param model snug.Model
function raster.add_metric_settings(settings, model)
  settings.ids, settings.data = model.columns.id, model.columns.data
  settings.items = setmetatable({}, {
    __index = function(known, index)
      known[index] = items.get(model.columns, index)
      return known[index]
    end,
  })
  function settings.complain(value, item)
    check.expected("options.metric", "it to return a number or false for " .. problem.item_name(model, item), value)
  end
end

--- Runs `ordered` or `concurrent`.
---@param search snug.Search
---@param method string
---@param options table as the user gave them
---@param settings table for the solver; the shared ones are added here
---@return snug.Outcome
function raster.run(search, method, options, settings)
  if search.remainder and options.model == "cells" then
    check.fail("options.model", '"cells" does not go with fixed items; make them obstacles')
  elseif search.remainder and type(options.metric) == "function" then
    check.fail("options.metric", "a function does not go with fixed items; make them obstacles")
  end
  local active = options.constraints or {}
  settings.containment, settings.overlap = active.containment ~= false, active.overlap ~= false
  settings.metric = options.metric or { adjacent_ones = 1 }
  settings.ga = options.ga or {}
  settings.ring = options.ring ~= false
  settings.model = options.model or "exact"
  settings.resolution = options.resolution or core.grid_resolution(search.instance)
  raster.add_metric_settings(settings, search.model)
  settings.fields = { model = settings.model, resolution = settings.resolution }
  return search:run(method, settings)
end

return raster
