--- Shares what is left of a search's budget among rival stages, by what they gain.
---
--- The first rival is the favourite, and opens with a long turn. Each of the others then has a short
--- trial, to see whether it can improve on that. Every later turn goes to the rival whose last turn gained
--- the most for its share. Among equals it goes to the one that has waited longest. Only layouts and
--- shares decide, never the clock, so an `effort` always gives the same turns.

local turns = {}

--- The share of the whole that a trial takes. It takes the rest too, if that would be less.
local TRIAL_SHARE = 0.06

--- A later turn takes this share of what is left, or all of it once less than `LAST_TURN` of the whole is.
local LATER_SHARE, LAST_TURN = 0.5, 0.35

--- A smaller relative gain only polishes the layout of another solver, and earns no turn.
local LEAST_GAIN = 5e-4

--- The gain of a first layout, or of one that leaves fewer copies out.
local GREATEST_GAIN = 1

--- Each further turn of a rival moves its seed by this much, so that it does not repeat itself.
local SEED_STEP = 0x9e3779b97f4a7c15

---@class snug.Rival
---@field stage snug.Stage
---@field seed integer for its next turn
---@field rate number what its last turn gained for its share

---@param before? snug.Outcome
---@param after? snug.Outcome
local function gain(before, after)
  if after == before or not after.layout then
    return 0
  elseif not (before and before.layout) or after.missing < before.missing then
    return GREATEST_GAIN
  end
  local change = math.abs(after.objective - before.objective)
  local size = math.max(math.abs(after.objective), math.abs(before.objective))
  return change > LEAST_GAIN * size and change / size or 0
end

--- Takes the rival with the highest rate out of the queue; among equals, the foremost.
local function take_leader(queue)
  local leader = 1
  for index, rival in ipairs(queue) do
    if rival.rate > queue[leader].rate then
      leader = index
    end
  end
  return table.remove(queue, leader)
end

--- The share of the whole for a rival's next turn, when `left` of the whole is left.
local function next_share(rival, others, left, opens)
  if #others == 0 then
    return left
  elseif opens then
    return (rival.stage.share or 1) * left
  elseif rival.rate == math.huge then
    return left < 2 * TRIAL_SHARE and left or TRIAL_SHARE
  end
  return left < LAST_TURN and left or LATER_SHARE * left
end

--- Runs the stages in turns until the budget is spent, or none of them has more to do.
---@param search snug.Search
---@param stages snug.Stage[] the favourite first
function turns.share(search, stages)
  local rivals, left, opens = {}, 1, true
  for index, stage in ipairs(stages) do
    -- An endless rate gives every rival its first turn before any has a second.
    rivals[index] = { stage = stage, seed = search.options.seed, rate = math.huge }
  end
  -- Until some solver has given an outcome, the next one runs even if the budget is spent.
  while left > 0 and (search:continues() or not search.best) do
    if #rivals == 0 then
      search.stopped = "finished"
      return
    end
    local rival, before = take_leader(rivals), search.best
    local share = next_share(rival, rivals, left, opens)
    local outcome = rival.stage.run(search, share / left, rival.seed)
    if not outcome.refusal and outcome.stopped ~= "finished" then
      rivals[#rivals + 1] = rival
      -- Any solver improves on a first layout, so the opening turn says nothing about the next.
      rival.rate = opens and 0 or gain(before, search.best) / share
      rival.seed, left, opens = rival.seed + SEED_STEP, left - share, false
    end
  end
end

return turns
