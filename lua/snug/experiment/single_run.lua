--- Makes one run, and its record.

local core = require "snug.core"
local goals = require "snug.problem.goals"
local records = require "snug.experiment.records"
local saved = require "snug.formats.saved"
local solve = require "snug.solve"
local tables = require "snug.util.tables"

local single_run = {}

local MOST_CURVE_POINTS = 64
local MOST_KEPT_PLACEMENTS = 10000

--- Whether an objective is better than another, which may be absent.
---@param goal snug.Goal
---@param objective number
---@param other? number
---@return boolean
function single_run.beats(goal, objective, other)
  return not other or (objective ~= other and (objective > other) == (goals[goal].maximises or false))
end

local function identity(run)
  return { instance = run.instance, setting = run.setting, seed = run.seed }
end

--- The record of a run that ended in an error.
---@param run snug.PlannedRun
---@param failure any
---@param seconds number
---@return snug.Record
function single_run.failure(run, failure, seconds)
  local text = tostring(failure)
  return tables.merge(identity(run), {
    digests = run.digests,
    status = "failed",
    error = utf8.len(text) and text or text:gsub("[\128-\255]", "?"),
    seconds = seconds,
  })
end

local function round_to_microseconds(seconds)
  return math.floor(seconds * 1e6 + 0.5) / 1e6
end

--- Keeps both ends, and points evenly spaced between.
local function thin_curve(curve)
  local kept, count = {}, math.min(#curve, MOST_CURVE_POINTS)
  for index = 1, count do
    kept[index] = curve[1 + (index - 1) * (#curve - 1) // math.max(count - 1, 1)]
  end
  return kept
end

local function solve_with_curve(definition, run, tick)
  local instance, curve = definition.instances[run.instance], {}
  local options = tables.merge(definition.settings[run.setting], instance.options, { seed = run.seed })
  local on_progress = options.on_progress
  local function note(state)
    if state.objective and state.objective ~= (curve[#curve] or {})[2] then
      curve[#curve + 1] = { round_to_microseconds(state.seconds), state.objective }
    end
  end
  function options.on_progress(progress)
    note(progress)
    tick()
    return not on_progress or on_progress(progress)
  end
  -- Callbacks that draw random numbers then do the same in any order of runs, and in any process.
  math.randomseed(run.seed)
  local result = solve(instance.problem, options)
  note(result)
  return result, thin_curve(curve)
end

local function record_of(definition, run, to_beat, tick)
  local result, curve = solve_with_curve(definition, run, tick)
  local record =
    tables.merge(identity(run), { digests = run.digests, seconds = round_to_microseconds(result.seconds) })
  for _, key in ipairs { "status", "bound", "method", "stopped" } do
    record[key] = result[key]
  end
  if definition.measure then
    local measures = records.measures(definition.measure(result, identity(run)) or {}, "measure()")
    record.measures = next(measures) and measures
  end
  if definition.success then
    record.success = definition.success(result, identity(run)) and true or false
  end
  if result.status == "optimal" or result.status == "feasible" then
    record.objective, record.density, record.curve = result.objective, result.density, curve
    local placements = rawget(result, "placements")
    if
      placements
      and #placements <= MOST_KEPT_PLACEMENTS
      and single_run.beats(run.goal, result.objective, to_beat)
    then
      record.layout = saved.data_of(result)
    end
  end
  return record
end

--- Any error but Ctrl-C makes a failed record.
---@param definition snug.Definition
---@param run snug.PlannedRun
---@param to_beat? number the layout is kept only if it is better
---@param tick fun() is called at least ten times a second
---@return snug.Record
function single_run.perform(definition, run, to_beat, tick)
  local started = core.clock()
  local finished, outcome, raise_again, interrupted = core.protect(record_of, definition, run, to_beat, tick)
  if not finished and interrupted then
    raise_again(outcome)
  end
  return finished and outcome or single_run.failure(run, outcome, round_to_microseconds(core.clock() - started))
end

return single_run
