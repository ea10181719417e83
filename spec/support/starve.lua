-- Usage: starve.lua solver|lua NUMBER
--        starve.lua solver|lua GOAL FEATURE...
-- Fails each allocation of one solve in turn, and prints how many errors that gave. The solve is a stop of tour.lua,
-- or a combination of features.lua. It has a process of its own, since each failure in Lua costs a full collection.
local failures = require "spec.support.failures"
local snug = require "snug"
local tables = require "snug.util.tables"

local side = arg[1]
local is_long_hunt = (tonumber(os.getenv("SNUG_ROUNDS")) or 0) >= 10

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

local function of_tour(number)
  local stop = require("spec.support.tour")[number]
  local action = not stop and run_job or side == "lua" and solving(stop, 1, 1) or solving(stop, 7, 2)
  -- Past their first hundred, these repeat the same few lines at a high price. A long hunt tries them all.
  local skims = stop and (stop[1] == "mip" or stop[1] == "smooth" or side == "solver" and stop[2].goal == "bins")
  return action, function(result)
    assert(result:verify())
  end, function(turn)
    return skims and turn > 100 and turn // 25 or 1
  end
end

-- A combination makes thousands of allocations, so only so many are tried, at even distances.
local MOST_TRIED = os.getenv("SNUG_ROUNDS") == "1" and 20 or 40

-- At most twice the true number.
local function estimate_allocations(action)
  local beyond = 32
  while failures.at[side](beyond, action) do
    beyond = beyond * 2
  end
  return beyond
end

local function of_features(goal, names)
  local combination = require "spec.support.combination"
  local case = combination.new(goal, names, { effort = 2, threads = 2 })
  local function action()
    return combination.run(case)
  end
  action()
  local step = math.ceil(estimate_allocations(action) / MOST_TRIED)
  return action, function(result)
    combination.check(case, result)
  end, function()
    return step
  end
end

local action, check, step
if tonumber(arg[2]) then
  action, check, step = of_tour(tonumber(arg[2]))
else
  action, check, step = of_features(arg[2], { table.unpack(arg, 3) })
end
local expected = action().objective
local errors = failures.each(action, { side = side, check = check, step = not is_long_hunt and step or nil })
assert(snug.memory_used() == 0 and action().objective == expected)
print(errors)
