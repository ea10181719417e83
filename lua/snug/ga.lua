--- `snug.ga`: the GA over orders and integers, for any Lua objective. See docs/reference/ga.md.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local ga_settings = require "snug.methods.shared.ga_settings"
local limits = require "snug.util.limits"
local tables = require "snug.util.tables"

---@alias snug.GaRandom fun(low: integer?, high: integer?): number as `math.random`, from the GA's seed

---@class snug.GaProblem
---@field permutation? integer n, for an order of the numbers 1 to n
---@field bounds? [integer, integer][]
---@field objective fun(x: integer[], turns: integer[]?): number, number?
---@field minimize? boolean

---@class snug.GaOptions: snug.GaSettings
---@field crossover? "order"|fun(first: integer[], second: integer[], random: snug.GaRandom): integer[]
---@field mutate? "swap"|"insert"|"both"|fun(parent: integer[], random: snug.GaRandom): integer[]
---@field seed? integer
---@field time? number
---@field effort? number
---@field on_interrupt? "error"|"stop"

local PROBLEM_RULES = {
  permutation = check.integer(1, limits.genes),
  bounds = check.list_of(function(value, place)
    local pair = check.list_of(ga_settings.gene)(value, place)
    if #pair ~= 2 or pair[1] > pair[2] then
      check.fail(place, "expected {low, high} with low at most high, got {%s}", table.concat(pair, ", "))
    end
    return pair
  end),
  objective = check.callback,
  minimize = check.boolean,
}

local function name_or_function(names)
  return function(value, place)
    if type(value) ~= "function" and type(value) ~= "string" then
      check.expected(place, "a function or one of " .. table.concat(names, ", "), value)
    end
    return type(value) == "function" and value or check.one_of(names)(value, place)
  end
end

local OPTION_RULES = tables.merge(ga_settings.RULES, budget.RULES, {
  initial = check.list,
  crossover = name_or_function { "order" },
  mutate = name_or_function { "swap", "insert", "both" },
})

--- The rule for an order of the numbers 1 to `count`. It runs for every child of a Lua operator, so
--- it builds no place until it has found a fault.
local function order_rule(count)
  local number_rule = check.integer(1, count)
  return function(value, place)
    if #check.list(value, place) ~= count then
      check.fail(place, "has %d numbers, but the permutation has %d", #value, count)
    end
    local order, position_of = {}, {}
    for position = 1, count do
      local number = value[position]
      if math.type(number) ~= "integer" or number < 1 or number > count then
        number = number_rule(number, check.field(place, position))
      end
      if position_of[number] then
        check.fail(check.field(place, position), "repeats the %d at position %d", number, position_of[number])
      end
      order[position], position_of[number] = number, position
    end
    return order
  end
end

--- The rule for a list with an integer in each of the bounds.
local function integers_rule(bounds)
  return function(value, place)
    if #check.list(value, place) ~= #bounds then
      check.fail(place, "has %d variables, but there are %d bounds", #value, #bounds)
    end
    local integers = {}
    for index, pair in ipairs(bounds) do
      local integer = value[index]
      if math.type(integer) ~= "integer" or integer < pair[1] or integer > pair[2] then
        integer = check.integer(pair[1], pair[2])(integer, check.field(place, index))
      end
      integers[index] = integer
    end
    return integers
  end
end

--- The rule for an order with `turns`. It gives the solver's form: one list, with the order first.
local function order_and_turns_rule(count, bounds)
  local check_order, check_turns = order_rule(count), integers_rule(bounds)
  return function(value, place)
    local order = tables.merge(check.table(value, place))
    order.turns = nil
    local genes = check_order(order, place)
    local turns = value.turns ~= nil and check_turns(value.turns, check.field(place, "turns"))
    for index, pair in ipairs(bounds) do
      genes[count + index] = turns and turns[index] or pair[1]
    end
    return genes
  end
end

--- Gives a Lua operator whose children are checked, or nil for a built-in one.
local function checked_operator(given, settings, key, rule)
  local operator, place = settings[key], ("options.%s()"):format(key)
  if type(operator) == "string" and not given.permutation then
    check.fail("options." .. key, '"%s" works on an order, but the problem has no `permutation`', operator)
  elseif type(operator) ~= "function" then
    return nil
  end
  return function(...)
    return rule(operator(...), place)
  end
end

local function check_problem(problem)
  local given = check.record(check.table(problem, "problem"), "", PROBLEM_RULES, { "objective" })
  if not (given.permutation or given.bounds) then
    check.fail("problem", "expected `bounds`, `permutation` or both")
  elseif given.bounds and #given.bounds == 0 then
    check.fail("bounds", "expected at least one {low, high}")
  end
  return given
end

--- Checks the options against the problem, and gives what `core.ga` takes but for the objective.
local function solver_options(given, options)
  local settings, bounds = check.record(options or {}, "options", OPTION_RULES), given.bounds or {}
  local child_rule = given.permutation and order_rule(given.permutation) or integers_rule(bounds)
  local initial_rule = given.permutation and given.bounds and order_and_turns_rule(given.permutation, bounds)
  settings.initial = settings.initial and check.list_of(initial_rule or child_rule)(settings.initial, "options.initial")
  ga_settings.check_together(settings, "options")
  ga_settings.check_size(settings, (given.permutation or 0) + #bounds, "options")
  return {
    permutation = given.permutation,
    bounds = bounds,
    crossover = checked_operator(given, settings, "crossover", child_rule),
    mutate = checked_operator(given, settings, "mutate", child_rule),
    move = type(settings.mutate) == "string" and settings.mutate or "both",
    ga = settings,
  }
end

--- The solver always maximises, so `sign` is -1 for a problem that minimises.
local function scoring(objective, sign)
  return function(...)
    local value, violation = objective(...)
    if type(value) ~= "number" or value ~= value then
      check.expected("objective", "it to return a number", value)
    elseif violation ~= nil and (type(violation) ~= "number" or violation ~= violation) then
      check.expected("objective", "a number or nil as the violation", violation)
    end
    return sign * value, violation and violation > 0 and violation or 0
  end
end

--- Looks for the order, the integers or both that give the greatest value.
---@param problem snug.GaProblem
---@param options? snug.GaOptions
---@return snug.GaState
return function(problem, options)
  local started = core.clock()
  local given = check_problem(problem)
  local for_solver = solver_options(given, options)
  local settings = for_solver.ga
  local sign, on_generation = given.minimize and -1 or 1, settings.on_generation
  local function in_users_terms(state)
    state.value = state.value and sign * state.value
    return state
  end
  if on_generation then
    function settings.on_generation(state)
      return on_generation(in_users_terms(state))
    end
  end
  local allowance = budget.for_solver(settings, settings.time and started + settings.time, settings.effort)
  for_solver.objective = scoring(given.objective, sign)
  local state = core.ga(nil, allowance, for_solver)
  if state.stopped == "finished" and state.ending then
    state.stopped = state.ending
  end
  state.ending, state.effort = nil, nil
  return in_users_terms(state)
end
