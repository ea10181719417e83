--- What each goal optimises, and how to work that out from a layout.

local container = require "snug.problem.container"
local core = require "snug.core"

--- A layout with its bins and totals, as lua/snug/result/measure.lua makes it.
---@class snug.MeasuredLayout
---@field model snug.Model
---@field instance userdata
---@field layout snug.Layout
---@field bins snug.Bin[]
---@field totals {area: number, value: number, right: number, top: number}

---@class snug.GoalTraits
---@field noun string what the objective is called
---@field unit_power? 1|2 for an objective that is a length or an area
---@field objective fun(measured: snug.MeasuredLayout): number
---@field maximises? boolean
---@field chooses_items? boolean it may leave items out and still be met
---@field enclose? fun(given: snug.Container, right: number, top: number): number, number the least
--- size that reaches `right` and `top`, for goals that leave the size open
---@field raise_bound? fun(given: snug.Container, bound: number): number the least objective from `bound` on
--- that the container's rules allow

--- A bound may lie above a power of two by this share through rounding alone.
local BOUND_ROUNDING = 1e-9

local function round_up_to_power_of_two(length)
  local power = 1
  while power < length do
    power = power * 2
  end
  return length > 0 and power or 0
end

---@type table<snug.Goal, snug.GoalTraits>
local goals = {
  strip = {
    noun = "height",
    unit_power = 1,
    objective = function(measured)
      return measured.bins[1].height
    end,
    enclose = function(given, _, top)
      return given.width, top
    end,
  },
  square = {
    noun = "side",
    unit_power = 1,
    objective = function(measured)
      return measured.bins[1].width
    end,
    enclose = function(given, right, top)
      local side = math.max(right, top)
      side = given.power_of_two and round_up_to_power_of_two(side) or side
      return side, side
    end,
  },
  area = {
    noun = "area",
    unit_power = 2,
    objective = function(measured)
      return container.frame(measured.bins[1]).area
    end,
    enclose = function(given, right, top)
      if given.power_of_two then
        return round_up_to_power_of_two(right), round_up_to_power_of_two(top)
      end
      return right, top
    end,
    raise_bound = function(given, bound)
      -- Sides that are powers of two make an area that is one too.
      local power = 1.0
      while power < bound * (1 - BOUND_ROUNDING) do
        power = power * 2
      end
      return given.power_of_two and bound > 0 and power or bound
    end,
  },
  circle = {
    noun = "radius",
    unit_power = 1,
    objective = function(measured)
      return measured.bins[1].radius
    end,
    enclose = function(_, right, top)
      local diameter = math.max(right, top)
      return diameter, diameter
    end,
  },
  fill = {
    noun = "value",
    maximises = true,
    chooses_items = true,
    objective = function(measured)
      return measured.totals.value
    end,
  },
  bins = {
    noun = "cost",
    objective = function(measured)
      local cost = 0
      for _, bin in ipairs(measured.bins) do
        cost = cost + measured.model.costs[bin.container]
      end
      return cost
    end,
  },
  sparse = {
    noun = "clearance",
    unit_power = 1,
    maximises = true,
    objective = function(measured)
      local clearance = core.clearance(measured.instance, measured.layout)
      return clearance < math.huge and clearance or 0
    end,
  },
}

return goals
