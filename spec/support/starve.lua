-- Usage: starve.lua solver|lua NUMBER
-- Fails each allocation of one solve in turn. The solve may ride that out; otherwise it must raise
-- an error about memory and leak nothing. It has a process of its own, since each failure in Lua
-- costs a full collection.
local core = require "snug.core"
local snug = require "snug"
local tables = require "snug.util.tables"
local tour = require "spec.support.tour"

local FAILURES = {
  lua = require "failing",
  solver = function(turn, action)
    core.fail_allocation(turn)
    local ok, outcome = pcall(action)
    return core.fail_allocation(0) <= 0, ok, outcome
  end,
}

-- Every allocation costs a solve, so the problem is cut down.
local function solving(stop, items, copies)
  local method, problem = stop[1], tables.copy(stop[2])
  problem.items = { table.unpack(problem.items, 1, math.min(items, #problem.items)) }
  for _, item in ipairs(problem.items) do
    item.count = math.min(item.count or 1, copies)
  end
  local options =
    tables.merge({ method = method, effort = method ~= "mip" and 0.3 or 1e5, threads = 2 }, stop[3])
  return function()
    return snug.solve(problem, options)
  end
end

local function run_job()
  local problem = { goal = "fill", container = { width = 4, height = 3 }, items = { { 2, 1, count = 2 } } }
  local function metric(_, candidate)
    return -candidate.y
  end
  local job <close> = snug.start(problem, { method = "ordered", resolution = 1, metric = metric })
  return job:wait()
end

local fail, stop = FAILURES[arg[1]], tour[tonumber(arg[2])]
local action = not stop and run_job or arg[1] == "lua" and solving(stop, 1, 1) or solving(stop, 7, 2)
-- Past their first hundred, these repeat the same few lines at a high price. A long hunt tries them all.
local skims = (tonumber(os.getenv("SNUG_ROUNDS")) or 0) < 10
  and stop
  and (stop[1] == "mip" or stop[1] == "smooth" or arg[1] == "solver" and stop[2].goal == "bins")
local expected, errors = action().objective, 0
local turn = 1
while true do
  local failed, ok, outcome = fail(turn, action)
  if not failed then
    assert(ok, outcome)
    break
  end
  errors = errors + (ok and 0 or 1)
  assert(ok and outcome:verify() or not ok and outcome:find("memory$"), outcome)
  -- What Lua had no memory to close goes with the next cycles.
  for _ = 1, snug.memory_used() > 0 and 2 or 0 do
    collectgarbage()
  end
  assert(snug.memory_used() == 0, "a leak at allocation " .. turn)
  turn = turn + (skims and turn > 100 and turn // 25 or 1)
end
assert(action().objective == expected)
print(errors)
