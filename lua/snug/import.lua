--- `snug.import`: makes a result of a layout from elsewhere, so that it can be verified and drawn.

local check = require "snug.util.check"
local core = require "snug.core"
local fields = require "snug.result.fields"
local goals = require "snug.problem.goals"
local limits = require "snug.util.limits"
local measure = require "snug.result.measure"
local placements = require "snug.result.placements"
local problems = require "snug.problem"
local results = require "snug.result"

local RULES = { placements = check.list, bins = fields.RULES.bins, radius = check.length }

--- Without a list of bins, each is the problem's only container.
local function assume_bins(model, list)
  local bins = {}
  if #model.containers > 1 then
    check.fail("bins", "is missing; the problem has several containers, so say which each bin is")
  end
  check.each(list, "placements", function(placement)
    local bin = check.integer(1, limits.copies)(check.table(placement, "").bin or 1, "bin")
    for index = #bins + 1, bin do
      bins[index] = { container = 1 }
    end
  end)
  return bins
end

---@class snug.ImportedPlacement: snug.Placement
---@field angle? number 0 if absent
---@field bin? integer 1 if absent

---@class snug.ImportedLayout
---@field placements snug.ImportedPlacement[]
---@field bins? snug.Bin[] needed when the problem has several kinds of container
---@field radius? number for the goal "circle"

--- Makes a result of a layout from elsewhere, so that it can be verified and drawn.
---@param problem snug.Problem
---@param imported snug.ImportedLayout
---@return snug.Result
return function(problem, imported)
  local model = problems.validate(problem)
  local given = check.record(check.table(imported, "layout"), "", RULES, { "placements" })
  local bins = { { container = 1 } }
  if model.goal == "bins" then
    bins = given.bins or assume_bins(model, given.placements)
  end
  if given.radius and model.goal ~= "circle" then
    check.fail("radius", 'needs the goal "circle"')
  end
  local radius = model.goal == "circle" and (given.radius or given.bins and given.bins[1] and given.bins[1].radius)
  local layout = core.layout(placements.validate(given.placements, model, bins))
  placements.check_descriptions(given.placements, model)
  local instance <close> = core.instance(model)
  local measured = measure.as_claimed(model, instance, layout, { bins = bins, width = radius and 2 * radius or nil })
  local figures = measure.figures(measured)
  local unplaced = measure.unplaced(model, instance, layout, function()
    return "not in the layout"
  end)
  -- Unless the goal lets items be left out, a missing one is a fault for `verify` to report.
  figures.unplaced = goals[model.goal].chooses_items and unplaced or {}
  figures.method, figures.status = "import", "unknown"
  -- A layout that breaks a rule has no cuts, so `verify` names the fault in the layout itself.
  local uncuttable = model.guillotine and core.verify(instance, layout, measured.bins, 0) ~= nil
  local result = results.new(figures, { model = model, layout = layout, uncuttable = uncuttable })
  result.status = result:verify() and "feasible" or "unknown"
  return result
end
