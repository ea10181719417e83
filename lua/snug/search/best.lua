--- The methods of a search that rank outcomes, and keep the best one and the tightest bound. Neither of
--- those gets worse from one run to the next.

local core = require "snug.core"
local goals = require "snug.problem.goals"
local measure = require "snug.result.measure"
local tables = require "snug.util.tables"

---@class snug.Search
local Search = {}

--- The better of two objectives. Either may be nil.
---@param one? number
---@param other? number
---@return number?
function Search:better(one, other)
  if not (one and other) then
    return one or other
  elseif goals[self.model.goal].maximises then
    return math.max(one, other)
  end
  return math.min(one, other)
end

--- Whether one objective is as good as another. Where a score decides among equals, rounding does not count.
local function is_as_good(self, one, other)
  return self:better(one, other) == one or (self.objective ~= nil and self.objective:ties(one, other))
end

--- The tighter of two bounds, which is the one that would be the worse objective. Either may be nil.
---@param one? number
---@param other? number
---@return number?
function Search:tighter(one, other)
  if one and other and self:better(one, other) == one then
    return other
  end
  return one or other
end

--- The best layout so far. A solver goes on from it when it is given as the setting `start`.
---@return snug.Layout?
function Search:best_layout()
  return self.best and self.best.layout
end

--- The settings with which a solver goes on from the best layout so far. With `resumes`, that layout
--- stems from the user's start and may have had a long search already, so it deserves most of the work.
---@param settings? table the solver's others
---@return table
function Search:going_on(settings)
  return tables.merge(settings, { start = self:best_layout(), resumes = self:start_leads() })
end

--- Whether the best layout so far is the user's start, as it was mended.
---@return boolean
function Search:start_leads()
  return self.start ~= nil and self.best == self.start.outcome and self:best_layout() ~= nil
end

--- Whether the best layout meets the goal's bound.
---@return boolean
function Search:meets_bound()
  local best = self.best
  if not (best and best.layout) or best.missing > 0 then
    return false
  end
  return best.optimal or (self.bound ~= nil and is_as_good(self, best.objective, self.bound))
end

--- Whether no layout is better than the best: by the goal, or by the score once that ranks them.
---@return boolean
function Search:is_optimal()
  if not self.by_score then
    return self:meets_bound()
  elseif not self:best_layout() or self.best.missing > 0 then
    return false
  elseif self.objective:restates_goal() then
    return self:meets_bound()
  end
  self.objective:measure(self.best)
  return self.objective:is_least(self.best.cost) and (self:meets_bound() or not self.objective:follows_goal())
end

--- From now on the objective ranks layouts. What is proved of the goal stays, as its bound.
function Search:rank_by_score()
  if self.best and self.best.layout and self.best.missing == 0 then
    local layout, model = self.best.layout, self.model
    local holds_all = model.goal == "fill" and not model.endless and layout:size() == model.copies
    if self.best.optimal or holds_all then
      self.bound = self.best.objective
    end
  end
  self.by_score = true
  -- The start may have lost by the goal, and yet have the better score.
  local mended = self.start and self.start.outcome
  if mended and mended ~= self.best and mended.missing == 0 and self:improves(mended, self.best) then
    self.best = mended
  end
end

--- Drops what was proved about the true shapes, for a layout that is not held to them.
function Search:forget_proofs()
  self.bound, self.infeasible, self.misfits, self.best.optimal = nil, false, {}, false
end

--- Whether one measured outcome with a layout should take the place of another.
---@param outcome snug.Outcome
---@param best snug.Outcome
---@return boolean
function Search:improves(outcome, best)
  if outcome.missing ~= best.missing then
    return outcome.missing < best.missing
  elseif self.by_score then
    return not self.objective:ranks_before(best, outcome)
  end
  return outcome.optimal or not is_as_good(self, best.objective, outcome.objective)
end

--- An optimal layout may still be worse than the start by rounding, and then must not take its place.
local function is_proof_of_start(self, outcome)
  local best = self.best
  if not (outcome.optimal and self:start_leads()) or self.by_score or outcome.missing ~= best.missing then
    return false
  end
  return is_as_good(self, best.objective, outcome.objective)
end

--- Works out the `objective` and `missing` of an outcome.
---@param outcome snug.Outcome with a layout
function Search:measure(outcome)
  local measured = measure.layout(self.whole.model, self.whole.instance, self:whole_layout(outcome.layout))
  if goals[self.model.goal].enclose then
    -- A solver may leave the size to be worked out, but one that starts from the layout needs it.
    outcome.layout:set_open_size(measured.bins[1].width, measured.bins[1].height)
  end
  outcome.objective = goals[self.model.goal].objective(measured)
  outcome.missing = core.count_copies(self.instance, outcome.layout, self.misfits)
end

--- Takes in what an outcome proves, and makes it the best if it is.
---@param outcome snug.Outcome
function Search:keep(outcome)
  if self.remainder then
    self.remainder:translate(outcome)
  end
  for item in pairs(outcome.misfits) do
    self.misfits[item] = true
  end
  if self:start_leads() and next(outcome.misfits) then
    -- This solver may prove more misfits than mending did, and the start is not the worse for lacking them.
    self.best.missing = core.count_copies(self.instance, self.best.layout, self.misfits)
  end
  self.has_own_outcome = self.has_own_outcome or outcome.method ~= "start"
  self.infeasible = self.infeasible or outcome.infeasible
  self.bound = self:tighter(self.bound, outcome.bound)
  local raise_bound = goals[self.model.goal].raise_bound
  if self.bound and raise_bound then
    self.bound = raise_bound(self.model.containers[1], self.bound)
  end
  if outcome.layout then
    self:measure(outcome)
  end
  if is_proof_of_start(self, outcome) then
    self.best.optimal = true
  elseif not self:best_layout() or (outcome.layout and self:improves(outcome, self.best)) then
    self.best = outcome
  end
  if outcome.fields and outcome.fields.model == "cells" then
    -- Cells may let in more than true shapes do, so what is proved of those does not hold here.
    self:forget_proofs()
  end
end

--- Takes a layout that no solver made, if it is the best so far.
---@param layout snug.Layout
---@param method string what to call it in the result
function Search:offer(layout, method)
  self:keep({ method = method, layout = layout, misfits = {}, optimal = false, infeasible = false })
end

--- Takes a layout in place of the mended start, if it is better by the goal, or else by the score.
---@param layout snug.Layout
function Search:offer_as_start(layout)
  local by_score = self.by_score
  self.by_score = self.best.missing == 0
  self:offer(layout, "start")
  self.by_score, self.start.outcome = by_score, self.best
end

return Search
