--- Makes one run, and its record.

local check = require "snug.util.check"
local core = require "snug.core"
local own_solver = require "snug.experiment.own_solver"
local ranking = require "snug.experiment.ranking"
local records = require "snug.experiment.records"
local saved = require "snug.formats.saved"
local solve = require "snug.solve"
local tables = require "snug.util.tables"

local single_run = {}

local MOST_CURVE_POINTS = 64
local MOST_KEPT_PLACEMENTS = 10000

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

local function is_recordable(figure)
  return type(figure) == "number" and math.abs(figure) < math.huge
end

--- Drops the points that beat the result. A user's `solve` may report what it never returns, and a score
--- may be that of a layout with a violation, or of one that is worse for the goal.
local function without_unconfirmed(curve, criterion, final)
  local kept = {}
  for _, point in ipairs(curve) do
    local passes = final and (criterion.maximises and point[2] > final or not criterion.maximises and point[2] < final)
    kept[#kept + 1] = not passes and point or nil
  end
  return kept
end

--- A search gives up a better score only for a layout that wins an earlier test, such as one with less violation.
--- So a point that beats a later one is of a layout that lost, and is dropped.
local function without_overruled(curve, criterion)
  local kept, sign = {}, criterion.maximises and -1 or 1
  for _, point in ipairs(curve) do
    while kept[1] and sign * kept[#kept][2] < sign * point[2] do
      kept[#kept] = nil
    end
    kept[#kept + 1] = point
  end
  return kept
end

local function solve_with_curve(definition, run, tick)
  local instance, curve = definition.instances[run.instance], {}
  local options = tables.merge(definition.settings[run.setting], instance.options, { seed = run.seed })
  local own_solve, on_progress, started = options.solve, options.on_progress, core.clock()
  local function note(seconds, figure)
    if is_recordable(figure) and figure ~= (curve[#curve] or {})[2] then
      curve[#curve + 1] = { round_to_microseconds(seconds), figure }
    end
  end
  function options.on_progress(progress)
    local figure = ranking.figure(run.criterion, check.table(progress, "on_progress"))
    -- A user's `solve` may run several searches, each of which counts its seconds from zero.
    note(own_solve and core.clock() - started or progress.seconds, figure)
    tick()
    return not on_progress or on_progress(progress)
  end
  options.solve = nil
  -- Callbacks that draw random numbers then do the same in any order of runs, and in any process.
  math.randomseed(run.seed)
  local result = own_solve and own_solver.run(own_solve, instance.problem, options) or solve(instance.problem, options)
  local final = ranking.figure(run.criterion, result)
  if own_solve or run.criterion.key == "score" then
    curve = without_unconfirmed(curve, run.criterion, final)
  end
  if run.criterion.key == "score" and not own_solve then
    curve = without_overruled(curve, run.criterion)
  end
  note(math.max(result.seconds, curve[1] and curve[#curve][1] or 0), final)
  return result, final and thin_curve(curve)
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
    record.score, record.violation = result.score, result.violation
    local placements = rawget(result, "placements")
    if
      placements
      and #placements <= MOST_KEPT_PLACEMENTS
      and ranking.beats(ranking.costs(run.goal, run.criterion, record), to_beat)
    then
      record.layout = saved.data_of(result)
    end
  end
  return record
end

--- Any error but Ctrl-C makes a failed record.
---@param definition snug.Definition
---@param run snug.PlannedRun
---@param to_beat? number[] the layout is kept only if it beats these costs
---@param tick fun() is called with each report of progress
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
