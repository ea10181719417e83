--- `anneal` for the goal "circle". Its solver moves copies within a fixed disc, so it runs in a few discs round
--- the best layout. After each run the spare room is taken off.

local core = require "snug.core"
local measure = require "snug.result.measure"
local tables = require "snug.util.tables"

--- Each disc's radius as a multiple of the least, and its share of the budget that is left.
local DISCS = {
  { factor = 1, share = 0.2 },
  { factor = 1.3, share = 0.5 },
  { factor = 1.05, share = 0.7 },
  { factor = 1, share = 1 },
}

--- Moving a layout may change its cost by this share through rounding alone.
local ROUNDING = 1e-9

--- Moving rounds the coordinates, which rectangles that touch may not bear. The layout then stays.
local function in_disc(search, layout, factor)
  local moved = core.fit_disc(search.instance, layout, factor)
  local bins = measure.layout(search.model, search.instance, moved).bins
  return core.verify(search.instance, moved, bins, 0) and layout or moved
end

--- Takes the spare room off the best layout, unless the score would suffer.
local function tighten(search)
  local best = search.best
  local tight = tables.merge(best, { layout = in_disc(search, best.layout, 1) })
  tight.objective, tight.cost = tight.layout:open_size() / 2, nil
  search.objective:measure(best)
  search.objective:measure(tight)
  if tight.violation <= best.violation and tight.cost <= best.cost + ROUNDING * math.abs(best.cost) then
    search.best = tight
  end
end

---@param search snug.Search with a layout and an objective
---@return snug.Outcome outcome of the last run
return function(search)
  local outcome
  for number, disc in ipairs(DISCS) do
    local best = search:best_layout()
    local start = disc.factor > 1 and in_disc(search, best, disc.factor) or best
    outcome = search:try_run("anneal", { start = start, objective = search.objective }, disc.share)
    if outcome.refusal then
      break
    end
    local ended = core.clock()
    search:offer(in_disc(search, outcome.layout, 1), "anneal")
    tighten(search)
    if number == 1 and search.deadline then
      -- The same steps follow the last run and cannot be cut short, so their time is kept back.
      search.deadline = search.deadline - (core.clock() - ended)
    end
    if not search:continues() then
      break
    end
  end
  return outcome
end
