--- The integer GA: its settings, and `snug.ga` for any Lua objective. See docs/ga.md.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"
local tables = require "snug.util.tables"

local ga = {}

---@class snug.GaState
---@field generation integer 0 for the starting population
---@field evaluations integer
---@field best? integer[]
---@field value? number
---@field violation? number
---@field stopped? string in the final state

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

local gene = check.integer(-(1 << 52), 1 << 52)

local fraction = check.rule("a number from 0 to 1", function(value)
  return type(value) == "number" and value >= 0 and value <= 1
end)

local SETTING_RULES = {
  population = check.integer(2, limits.population),
  elite = check.integer(0, limits.population - 1),
  crossover_fraction = fraction,
  mutation = fraction,
  tournament = check.integer(1, 1000),
  generations = check.integer(0, 1000000000),
  stall = check.integer(1, 1000000000),
  initial = check.list_of(check.list_of(gene)),
  on_generation = check.callback,
}

local function check_together(settings, place)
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
function ga.rule(value, place)
  return check_together(check.record(value, place, SETTING_RULES), place)
end

--- Refuses a population whose genes would not fit in memory.
---@param settings snug.GaSettings
---@param variables integer
---@param place string of the settings
function ga.check_size(settings, variables, place)
  local population = settings.population or math.max(100, #(settings.initial or {}), settings.elite or 0)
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

local PROBLEM_RULES = {
  bounds = check.list_of(function(value, place)
    local pair = check.list_of(gene)(value, place)
    if #pair ~= 2 or pair[1] > pair[2] then
      check.fail(place, "expected {low, high} with low at most high, got {%s}", table.concat(pair, ", "))
    end
    return pair
  end),
  objective = check.callback,
  minimize = check.boolean,
}

local OPTION_RULES = tables.merge(SETTING_RULES, budget.RULES)

local function check_initial(initial, bounds)
  check.each(initial, "options.initial", function(individual)
    if #individual ~= #bounds then
      check.fail("", "has %d variables, but there are %d bounds", #individual, #bounds)
    end
    for index, pair in ipairs(bounds) do
      check.integer(pair[1], pair[2])(individual[index], check.field("", index))
    end
  end)
end

local function scoring(objective, sign)
  return function(genes)
    local value, violation = objective(genes)
    if type(value) ~= "number" or value ~= value then
      check.expected("objective", "it to return a number", value)
    elseif violation ~= nil and (type(violation) ~= "number" or violation ~= violation) then
      check.expected("objective", "a number or nil as the violation", violation)
    end
    return sign * value, math.max(violation or 0, 0)
  end
end

--- Looks for the integers that give the greatest value.
---@param problem {bounds: [integer, integer][], objective: (fun(x: integer[]): number, number?), minimize: boolean?}
---@param options? snug.GaSettings|{seed: integer?, time: number?, effort: number?}
---@return snug.GaState
function ga.solve(problem, options)
  local started = core.clock()
  local given = check.record(check.table(problem, "problem"), "", PROBLEM_RULES, { "bounds", "objective" })
  local settings = check_together(check.record(options or {}, "options", OPTION_RULES), "options")
  if #given.bounds == 0 then
    check.fail("bounds", "expected at least one {low, high}")
  end
  ga.check_size(settings, #given.bounds, "options")
  check_initial(settings.initial or {}, given.bounds)
  local sign, on_generation = given.minimize and -1 or 1, settings.on_generation
  local function in_users_terms(state)
    state.value = state.value and sign * state.value
    return state
  end
  settings.on_generation = on_generation
    and function(state)
      return on_generation(in_users_terms(state))
    end
  local allowance = budget.for_core(settings, settings.time and started + settings.time, settings.effort)
  local state = core.ga(
    nil,
    allowance,
    { bounds = given.bounds, objective = scoring(given.objective, sign), ga = settings }
  )
  state.stopped = state.stopped == "finished" and state.ending or state.stopped
  state.ending, state.effort = nil, nil
  return in_users_terms(state)
end

return ga
