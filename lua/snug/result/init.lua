--- The result object.

local check = require "snug.util.check"
local core = require "snug.core"
local cuts = require "snug.result.cuts"
local patterns = require "snug.result.patterns"
local placements = require "snug.result.placements"
local problem = require "snug.problem"
local summary = require "snug.result.summary"
local verify = require "snug.result.verify"

---@class snug.Bin: snug.Container
---@field container integer its index among the problem's containers

---@class snug.Unplaced
---@field item integer
---@field id? string|number
---@field count integer
---@field reason string

---@class snug.Result
---@field status "optimal"|"feasible"|"infeasible"|"unknown"
---@field objective? number
---@field bound? number
---@field bound_scope? "problem"|"grid"
---@field score? number by the option `minimize` or `maximize`
---@field score_sense? "minimize"|"maximize" which of them it was
---@field violation? number what the score's functions gave as one, if above 0
---@field nets? {items: integer[], points: {x: number, y: number}[], weight: number}[] of the score's wire length
---@field placements snug.Placement[]
---@field unplaced snug.Unplaced[]
---@field width number
---@field height number
---@field radius? number for the goal "circle", whose centre is (radius, radius)
---@field bins snug.Bin[]
---@field patterns? snug.Pattern[] for "bins", the distinct sheets
---@field cuts? snug.Cut[] with `guillotine`, in an order that can be sawn
---@field offcuts? snug.Offcut[] with `guillotine`, largest first
---@field density number
---@field model "exact"|"cells"
---@field resolution? number of the raster that made it
---@field method string
---@field seed? integer
---@field generation? integer with the option `start`: 1 more than the start's, which counts as 0 if it has none
---@field seconds? number
---@field stopped? "optimal"|"time"|"effort"|"callback"|"interrupt"|"stop"|"finished"
---@field problem snug.Problem
local Result = {}

local result = {}

--- Up to this many placements, a result is an ordinary table from the start. Past it, `placements`,
--- `unplaced` and `problem` become tables when first read: a million of them outweigh the whole search.
result.EAGER_LIMIT = 100000

--- The model and the layout behind each result that has fields still to build.
local sources = setmetatable({}, { __mode = "k" })

local DEFERRED = {
  placements = function(source)
    return placements.from_layout(source.model, source.layout)
  end,
  unplaced = function(source)
    return source.list_unplaced()
  end,
  problem = function(source)
    return problem.from_model(source.model)
  end,
}

--- The model, layout and bins behind each result whose `cuts` and `offcuts` are still to be built.
local uncut = setmetatable({}, { __mode = "k" })

local function build_cuts(self)
  local source = uncut[self]
  if source then
    self.cuts, self.offcuts = cuts.list(source.model, source.layout, source.bins)
    uncut[self] = nil
  end
end

local metatable = { __name = "snug.result" }

function metatable.__index(self, key)
  if key == "cuts" or key == "offcuts" then
    build_cuts(self)
    return rawget(self, key)
  end
  local source = sources[self]
  if not (source and DEFERRED[key]) then
    return Result[key]
  end
  self[key] = DEFERRED[key](source)
  if rawget(self, "placements") and rawget(self, "problem") and rawget(self, "unplaced") then
    sources[self] = nil
  end
  return self[key]
end

local function build_deferred(self)
  for key in pairs(DEFERRED) do
    local _ = self[key] -- Reading a field builds it.
  end
  build_cuts(self)
end

function metatable.__pairs(self)
  build_deferred(self)
  return next, self, nil
end

function metatable.__tostring(self)
  local source = sources[self]
  local about = rawget(self, "problem") or source.model
  local listed = rawget(self, "placements")
  return summary.text(self, about, listed and #listed or source.layout:size())
end

local function expect_result(self, name)
  if not result.is(self) then
    check.fail(name, "expected a result; call it as result:%s()", name)
  end
end

local VERIFY_RULES = { tolerance = check.non_negative }

--- Checks the result as it now stands against the true shapes.
---@param options? {tolerance: number?} a share of the container's size
---@return true? valid
---@return string? violation the first found
function Result:verify(options)
  expect_result(self, "verify")
  local tolerance = check.record(options or {}, "options", VERIFY_RULES).tolerance or 0
  local source = sources[self] or {}
  return check.try(function()
    -- A field that was never built cannot have been edited, so its source stands for it.
    local model, layout = source.model, source.layout
    if not model or rawget(self, "problem") ~= nil then
      model = problem.validate(self.problem)
    end
    local listed = rawget(self, "placements")
    if not layout or listed ~= nil then
      layout = core.layout(placements.validate(listed, model, self.bins))
    end
    local instance <close> = core.instance(model)
    verify.result(self, model, instance, layout, tolerance, placements.stated_value(listed or {}))
    placements.check_holders(listed or {}, model.nesting and core.holders(instance, layout) or {})
    placements.check_descriptions(listed or {}, model)
    return true
  end)
end

--- Writes .svg, .dxf, .html, .json, .csv or .lua, atomically.
---@param path string
---@param options? snug.SaveOptions
---@return true? saved
---@return string? message
function Result:save(path, options)
  expect_result(self, "save")
  return require("snug.formats").save(self, path, options)
end

--- Makes a result of complete fields, or of fields that lack what `source` can supply.
---@param fields table
---@param source? {model: snug.Model, layout: snug.Layout, list_unplaced: fun(): snug.Unplaced[], uncuttable: boolean?}
---@return snug.Result
function result.new(fields, source)
  if source and source.model.goal == "bins" then
    fields.patterns = patterns.list(source.layout, fields.bins)
  end
  if source and source.model.guillotine and fields.objective and not source.uncuttable then
    uncut[fields] = { model = source.model, layout = source.layout, bins = fields.bins }
  end
  sources[fields] = source
  setmetatable(fields, metatable)
  if source and math.max(source.layout:size(), source.model.item_count) <= result.EAGER_LIMIT then
    build_deferred(fields)
  end
  return fields
end

---@param value any
---@return boolean
function result.is(value)
  return getmetatable(value) == metatable
end

return result
