-- Makes allocations fail: the solvers' own, or Lua's.
local core = require "snug.core"
local snug = require "snug"

local failures = {}

-- `failures.at[side](turn, action)` runs the action with that allocation failing. It gives whether the action came
-- so far, and then what pcall gives.
failures.at = {
  lua = function(turn, action)
    return require "failing"(turn, action)
  end,
  solver = function(turn, action)
    core.fail_allocation(turn)
    local ok, outcome = pcall(action)
    return core.fail_allocation(0) <= 0, ok, outcome
  end,
}

-- Fails each allocation of an action in turn. The action may ride that out; otherwise it must raise an error about
-- memory. It must leak nothing either way. Returns the number of errors.
--   side   "solver" if absent, or "lua", where each failure costs a full collection
--   check  gets the outcome of each run that ends well
--   step   gives the distance from one failing allocation to the next; 1 if absent
function failures.each(action, settings)
  settings = settings or {}
  collectgarbage()
  collectgarbage()
  local fail, used, errors, turn = failures.at[settings.side or "solver"], snug.memory_used(), 0, 1
  repeat
    local failed, ok, outcome = fail(turn, action)
    assert(ok or failed and tostring(outcome):find("memory$"), outcome)
    errors = errors + (ok and 0 or 1)
    if ok and settings.check then
      settings.check(outcome)
    end
    -- What Lua had no memory to close goes with the next cycles.
    for _ = 1, snug.memory_used() > used and 2 or 0 do
      collectgarbage()
    end
    assert(snug.memory_used() <= used, "a leak at allocation " .. turn)
    turn = turn + (settings.step and settings.step(turn) or 1)
  until not failed
  assert(errors > 0, "no failure had any effect")
  return errors
end

return failures
