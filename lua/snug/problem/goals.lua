--- What each goal optimises, and how to work that out from a layout.

local container = require "snug.problem.container"
local core = require "snug.core"

--- A layout with everything needed to measure it.
---@class snug.Scene
---@field model snug.Model
---@field instance userdata
---@field layout userdata
---@field bins snug.Bin[]
---@field totals {area: number, value: number, right: number, top: number}

---@class snug.GoalTraits
---@field noun string what the objective is called
---@field objective fun(scene: snug.Scene): number
---@field maximises? boolean
---@field chooses? boolean it may leave items out and still be met
---@field enclose? fun(kind: snug.Container, right: number, top: number): number, number the least
--- size that reaches `right` and `top`, for goals that leave the size open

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
    objective = function(scene)
      return scene.bins[1].height
    end,
    enclose = function(kind, _, top)
      return kind.width, top
    end,
  },
  square = {
    noun = "side",
    objective = function(scene)
      return scene.bins[1].width
    end,
    enclose = function(_, right, top)
      return math.max(right, top), math.max(right, top)
    end,
  },
  area = {
    noun = "area",
    objective = function(scene)
      return container.frame(scene.bins[1]).area
    end,
    enclose = function(kind, right, top)
      if kind.power_of_two then
        return round_up_to_power_of_two(right), round_up_to_power_of_two(top)
      end
      return right, top
    end,
  },
  fill = {
    noun = "value",
    maximises = true,
    chooses = true,
    objective = function(scene)
      return scene.totals.value
    end,
  },
  bins = {
    noun = "cost",
    objective = function(scene)
      local cost = 0
      for _, bin in ipairs(scene.bins) do
        cost = cost + scene.model.costs[bin.container]
      end
      return cost
    end,
  },
  sparse = {
    noun = "clearance",
    maximises = true,
    objective = function(scene)
      local clearance = core.clearance(scene.instance, scene.layout)
      return clearance < math.huge and clearance or 0
    end,
  },
}

return goals
