--- `snug.import`: makes a result of a layout from elsewhere, so that it can be verified and drawn.

local check = require "snug.util.check"
local core = require "snug.core"
local fields = require "snug.result.fields"
local goals = require "snug.problem.goals"
local limits = require "snug.util.limits"
local placements = require "snug.result.placements"
local problems = require "snug.problem"
local results = require "snug.result"
local scene = require "snug.result.scene"

local RULES = { placements = check.list, bins = fields.RULES.bins }

--- Without a list of bins, they are all of the problem's only kind.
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

---@param problem snug.Problem
---@param layout {placements: snug.Placement[], bins: snug.Bin[]?}
---@return snug.Result
return function(problem, layout)
  local model = problems.validate(problem)
  local given = check.record(check.table(layout, "layout"), "", RULES, { "placements" })
  local bins = model.goal == "bins" and (given.bins or assume_bins(model, given.placements))
    or { { container = 1 } }
  local held = core.layout(placements.validate(given.placements, model, bins))
  placements.check_descriptions(given.placements, model)
  local instance <close> = core.instance(model)
  local measured = scene.as_claimed(model, instance, held, { bins = bins })
  local made = scene.figures(measured)
  local unplaced = scene.leftovers(measured, function()
    return "not in the layout"
  end)
  -- Unless the goal lets items be left out, a missing one is a fault for `verify` to report.
  made.unplaced = goals[model.goal].chooses and unplaced or {}
  made.method, made.status = "import", "unknown"
  local result = results.new(made, { model = model, layout = held })
  result.status = result:verify() and "feasible" or "unknown"
  return result
end
