--- `snug.ga`: the integer GA, for any Lua objective. See docs/ga.md.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local ga_settings = require "snug.methods.shared.ga_settings"
local tables = require "snug.util.tables"

local PROBLEM_RULES = {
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

local OPTION_RULES = tables.merge(ga_settings.RULES, budget.RULES)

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

--- The solver always maximises, so `sign` is -1 for a problem that minimises.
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
return function(problem, options)
  local started = core.clock()
  local given = check.record(check.table(problem, "problem"), "", PROBLEM_RULES, { "bounds", "objective" })
  local settings = ga_settings.check_together(check.record(options or {}, "options", OPTION_RULES), "options")
  if #given.bounds == 0 then
    check.fail("bounds", "expected at least one {low, high}")
  end
  ga_settings.check_size(settings, #given.bounds, "options")
  check_initial(settings.initial or {}, given.bounds)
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
  local state = core.ga(
    nil,
    allowance,
    { bounds = given.bounds, objective = scoring(given.objective, sign), ga = settings }
  )
  if state.stopped == "finished" and state.ending then
    state.stopped = state.ending
  end
  state.ending, state.effort = nil, nil
  return in_users_terms(state)
end
