--- The settings of the integer GA, which `snug.ga` and the raster methods share. See docs/reference/ga.md.

local check = require "snug.util.check"
local limits = require "snug.util.limits"

local ga_settings = {}

local MOST_GENERATIONS, LARGEST_TOURNAMENT = 1000000000, 1000

--- What the solver takes when the settings name no population.
local USUAL_POPULATION = 100

---@class snug.GaState
---@field generation integer 0 for the starting population
---@field evaluations integer
---@field best? integer[]|{turns: integer[]?} an order carries the integers of `bounds` as `turns`
---@field value? number
---@field violation? number
---@field stopped? "stall"|"generations"|"time"|"effort"|"callback"|"interrupt" in the final state

---@class snug.GaSettings
---@field population? integer
---@field elite? integer
---@field crossover_fraction? number
---@field mutation? number
---@field tournament? integer
---@field generations? integer
---@field stall? integer
---@field initial? integer[][]
---@field on_generation? fun(state: snug.GaState): boolean?

--- A gene is a whole number that a double holds exactly, as it does the difference of two.
ga_settings.gene = check.integer(-(1 << 52), 1 << 52)

local fraction = check.rule("a number from 0 to 1", function(value)
  return type(value) == "number" and value >= 0 and value <= 1
end)

---@type table<string, snug.Rule>
ga_settings.RULES = {
  population = check.integer(2, limits.population),
  elite = check.integer(0, limits.population - 1),
  crossover_fraction = fraction,
  mutation = fraction,
  tournament = check.integer(1, LARGEST_TOURNAMENT),
  generations = check.integer(0, MOST_GENERATIONS),
  stall = check.integer(1, MOST_GENERATIONS),
  initial = check.list_of(check.list_of(ga_settings.gene)),
  on_generation = check.callback,
}

--- Checks the settings that depend on each other, and returns them all.
---@param settings snug.GaSettings each valid by itself
---@param place string
---@return snug.GaSettings
function ga_settings.check_together(settings, place)
  local population, initial = settings.population or limits.population, settings.initial or {}
  if (settings.elite or 0) >= population then
    check.expected(check.field(place, "elite"), "fewer than the population, " .. population, settings.elite)
  elseif #initial > population then
    check.fail(
      check.field(place, "initial"),
      "has %d individuals, but the population is %d",
      #initial,
      population
    )
  end
  for index, individual in ipairs(initial) do
    if #individual ~= #initial[1] then
      local at = check.field(check.field(place, "initial"), index)
      check.fail(at, "has %d variables, but the first has %d", #individual, #initial[1])
    end
  end
  return settings
end

--- The rule for a method's `ga` option.
---@type snug.Rule
function ga_settings.rule(value, place)
  return ga_settings.check_together(check.record(value, place, ga_settings.RULES), place)
end

--- Refuses a population whose genes would not fit in memory.
---@param settings snug.GaSettings
---@param variables integer
---@param place string of the settings
function ga_settings.check_size(settings, variables, place)
  local population = settings.population or math.max(USUAL_POPULATION, #(settings.initial or {}), settings.elite or 0)
  if population * variables > limits.genes then
    check.fail(
      place,
      "%d individuals of %d variables pass the limit of %d genes",
      population,
      variables,
      limits.genes
    )
  end
end

return ga_settings
