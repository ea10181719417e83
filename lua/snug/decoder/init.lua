--- `snug.decoder`: turns orders of a problem's copies into layouts, quickly. See docs/reference/decoder.md.

local Search = require "snug.search"
local budget = require "snug.search.budget"
local catalogue_of = require "snug.objective.catalogue"
local check = require "snug.util.check"
local conclude = require "snug.search.conclude"
local core = require "snug.core"
local placers_model = require "snug.decoder.model"
local materials = require "snug.problem.materials"
local problems = require "snug.problem"
local raster = require "snug.methods.shared.raster"
local rectangles = require "snug.methods.shared.rectangles"
local refuse_search_options = require("snug.search.options").refuse_for
local refuses = require "snug.methods.shared.refuses"
local tables = require "snug.util.tables"

---@class snug.DecoderOptions
---@field placer? "bottom_left"|"skyline"|"raster"
---@field width? number of the strip that stands in for the goals "square" and "area"
---@field metric? snug.Metric for "raster"
---@field resolution? number for "raster"

---@class snug.Decoder
---@field count integer the copies
---@field bounds [integer, integer][] each copy's range of turns, as `snug.ga` takes them
---@field placer "bottom_left"|"skyline"|"raster"
---@field width? number for the goals "square" and "area"
---@field resolution? number for "raster"
---@field private model snug.Model
---@field private catalogue snug.Catalogue
---@field private angles_of_item number[][]
---@field private item_of_copy integer[]
---@field private instance userdata
---@field private native userdata src/binding/methods/decoder.c
---@field private view snug.View
---@field private settings? table for `core.decode`, when a decoding may call Lua or take long
local Decoder = { __name = "snug.Decoder" }
Decoder.__index = Decoder

local GOALS = { "strip", "square", "area", "fill", "bins" }

local RULES = {
  placer = check.one_of { "bottom_left", "skyline", "raster" },
  width = check.length,
  metric = raster.RULES.metric,
  resolution = check.positive,
}

--- So many rectangles, among so many obstacles, are placed too soon for anyone to press Ctrl-C meanwhile.
local MOST_QUICK_COPIES, MOST_QUICK_OBSTACLES = 2000, 100

--- A view keeps its decoder from being collected.
local decoder_of_view = setmetatable({}, { __mode = "k" })

local function check_length(list, place, count)
  if type(list) ~= "table" then
    check.expected(place, "a list", list)
  elseif rawlen(list) ~= count then
    check.fail(place, "has %d numbers, but there are %d copies", rawlen(list), count)
  end
end

--- Raises the error for an order or turns that the C half would not read.
local function explain_fault(self, order, turns)
  local count, position_of = #self.item_of_copy, {}
  check_length(order, "order", count)
  for position = 1, count do
    local place = check.field("order", position)
    local copy = check.integer(1, count)(rawget(order, position), place)
    if position_of[copy] then
      check.fail(place, "repeats the %d at position %d", copy, position_of[copy])
    end
    position_of[copy] = position
  end
  check_length(turns, "turns", count)
  for copy, item in ipairs(self.item_of_copy) do
    check.integer(1, #self.angles_of_item[item])(rawget(turns, copy), check.field("turns", copy))
  end
end

--- Places the copies in this order. The view shows the layout until the next `pack` or `result`.
---@param order integer[] each of 1 to `count` once
---@param turns? integer[] by copy, an index into its `angles`; `order.turns` if absent
---@return snug.View
function Decoder:pack(order, turns)
  local native = self.native
  if not native then
    check.fail("pack", "expected a decoder; call it as decoder:pack(order)")
  elseif turns == nil and type(order) == "table" then
    turns = order.turns
  end
  if not native:read(order, turns) then
    explain_fault(self, order, turns)
  elseif self.settings then
    core.decode(self.instance, budget.for_solver {}, self.settings)
  else
    native:decode()
  end
  return self.view
end

--- The same layout, as a verified result.
---@param order integer[]
---@param turns? integer[]
---@return snug.Result
function Decoder:result(order, turns)
  if not self.native then
    check.fail("result", "expected a decoder; call it as decoder:result(order)")
  end
  local search = Search.new(problems.from_model(self.model))
  local _ <close> = search.instance
  self:pack(order, turns)
  search:offer(self.native:layout(), "decoder")
  search.stopped, search.best.fields = "finished", { resolution = self.resolution }
  return conclude(search)
end

local function item_index(self, copy)
  return self.item_of_copy[check.integer(1, #self.item_of_copy)(copy, "copy")]
end

--- The angles from which a copy's turn picks.
---@param copy integer
---@return number[]
function Decoder:angles(copy)
  return tables.copy(self.angles_of_item[item_index(self, copy)])
end

--- A copy's item, as a view gives it.
---@param copy integer
---@return snug.IndexedItem
function Decoder:item(copy)
  return self.catalogue.items[item_index(self, copy)]
end

--- Frees the decoder's memory now, rather than when it is collected.
function Decoder:close()
  self.native:close()
  local _ <close> = self.instance
end

Decoder.__close = Decoder.close

local function choose_placer(model, options)
  local wrong_goal = refuses.other_goals(model, GOALS)
  if wrong_goal then
    check.fail("goal", 'a decoder %s; use snug.solve', wrong_goal)
  elseif model.guillotine then
    check.fail("guillotine", "a decoder cannot keep it, since its placers do not plan cuts; snug.solve can")
  elseif model.fixed then
    local place = ("items[%d].fixed"):format(model.fixed[1].item)
    check.fail(place, "a decoder places every item; make this one an obstacle, or use snug.solve")
  end
  local raster_option = options.metric and "metric" or options.resolution and "resolution"
  local refusal = options.placer ~= "raster" and rectangles.refuses(model, GOALS)
  if model.align and (options.placer == "raster" or raster_option or refusal) then
    check.fail("align", 'only the placers for rectangles in boxes keep it; use snug.solve with method = "nest"')
  elseif not options.placer then
    return (raster_option or refusal) and "raster" or "bottom_left"
  elseif refusal then
    check.fail("options.placer", '"%s" %s; placer = "raster" takes any shapes', options.placer, refusal)
  elseif raster_option and options.placer ~= "raster" then
    check.fail("options." .. raster_option, 'needs placer = "raster"')
  end
  return options.placer
end

local function is_quick(self)
  for _, container in ipairs(self.model.containers) do
    if #(container.obstacles or {}) > MOST_QUICK_OBSTACLES then
      return false
    end
  end
  return self.placer ~= "raster" and self.count <= MOST_QUICK_COPIES
end

local function bounds_of(self)
  local bounds = {}
  for copy, item in ipairs(self.item_of_copy) do
    bounds[copy] = { 1, #self.angles_of_item[item] }
  end
  return bounds
end

--- Checks the problem once, and prepares it for any number of orders.
---@param problem snug.Problem
---@param given? snug.DecoderOptions
---@return snug.Decoder
return function(problem, given)
  given = check.table(given == nil and {} or given, "options")
  refuse_search_options(given, "options", "decoder")
  local options = check.record(given, "options", RULES)
  local model = problems.validate(problem)
  materials.expect_one(model, "a decoder takes one material, and snug.solve several")
  options.placer = choose_placer(model, options)
  local seen, catalogue = placers_model(model, options), catalogue_of(model)
  local instance = core.instance(seen)
  local native, view, resolution = core.decoder(instance, options, catalogue)
  if not native then
    local _ <close> = instance
    check.fail("options.placer", '"raster" %s', view)
  end
  local self = setmetatable({
    placer = options.placer,
    width = seen.containers[1].max_width,
    resolution = resolution,
    model = model,
    catalogue = catalogue,
    angles_of_item = seen.columns.angles,
    item_of_copy = native:items(),
    instance = instance,
    native = native,
    view = view,
  }, Decoder)
  self.count, self.bounds = #self.item_of_copy, bounds_of(self)
  if not is_quick(self) then
    self.settings = { decoder = native, metric = options.metric }
    raster.add_metric_settings(self.settings, model)
  end
  decoder_of_view[view] = self
  return self
end
