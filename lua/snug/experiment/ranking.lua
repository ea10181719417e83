--- What an experiment compares its runs by: the score where the options have `minimize` or `maximize`,
--- and otherwise the goal's objective.

local goals = require "snug.problem.goals"

local ranking = {}

---@alias snug.Sense "minimize"|"maximize"

---@class snug.Criterion
---@field key "objective"|"score" the field of a result, a record or a progress report
---@field noun string
---@field maximises boolean

---@type table<snug.Sense, snug.Criterion>
local SCORES = {
  minimize = { key = "score", noun = "score", maximises = false },
  maximize = { key = "score", noun = "score", maximises = true },
}

---@type table<snug.Goal, snug.Criterion>
local OBJECTIVES = {}
for goal, traits in pairs(goals) do
  OBJECTIVES[goal] = { key = "objective", noun = traits.noun, maximises = traits.maximises or false }
end

---@param options? snug.Options
---@return snug.Sense?
function ranking.sense(options)
  return options and (options.minimize ~= nil and "minimize" or options.maximize ~= nil and "maximize") or nil
end

--- Equal criteria are the same table.
---@param instance {goal: snug.Goal, sense: snug.Sense?} of a plan, or a planned run
---@param setting? {sense: snug.Sense?} of that plan
---@return snug.Criterion
function ranking.criterion(instance, setting)
  return SCORES[instance.sense or setting and setting.sense] or OBJECTIVES[instance.goal]
end

--- The criterion that an instance's `known` value and best layout go by: the first score among its
--- settings, or else the objective.
---@param instance {goal: snug.Goal, sense: snug.Sense?}
---@param settings {sense: snug.Sense?}[]
---@return snug.Criterion
function ranking.main_criterion(instance, settings)
  for _, setting in ipairs(settings) do
    if setting.sense then
      return ranking.criterion(instance, setting)
    end
  end
  return ranking.criterion(instance)
end

--- A run's figure for statistics and plots. A layout with a violation has none.
---@param criterion snug.Criterion
---@param record snug.Record|snug.Progress|snug.Result
---@return number?
function ranking.figure(criterion, record)
  return (record.violation or 0) <= 0 and record[criterion.key] or nil
end

local function cost_of(criterion, record)
  local value = record[criterion.key]
  return value and (criterion.maximises and -value or value) or 0
end

--- The costs that decide between two layouts, in the order in which they count, as in a search.
---@param goal snug.Goal
---@param criterion snug.Criterion
---@param record snug.Record of a run that met its goal
---@return number[]
function ranking.costs(goal, criterion, record)
  local score_replaces_size = criterion.key == "score" and goals[goal].enclose
  local goal_cost = score_replaces_size and 0 or cost_of(OBJECTIVES[goal], record)
  return { goal_cost, record.violation or 0, cost_of(criterion, record) }
end

---@param costs number[]
---@param other? number[] anything beats nil, or an empty list
---@return boolean
function ranking.beats(costs, other)
  for index, cost in ipairs(costs) do
    local rival = other and other[index] or math.huge
    if cost ~= rival then
      return cost < rival
    end
  end
  return false
end

return ranking
