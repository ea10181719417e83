--- What a unit of effort costs on the generated problems, in CPU time on one thread. Checking the problem
--- and verifying the layout are timed apart, since effort does not cover them. The environment may set:
---
---   BENCH_ONLY=PATTERN  only the problems whose names match
---   BENCH_SEED=N        another set of problems
---   BENCH_METHOD=NAME   that method in place of `auto`, on the problems that it takes
---   BENCH_COMPARE=1     also every named method, to list where `auto` is worse
---   BENCH_ALL=1         a row for every problem, not only for the misses

local Search = require "snug.search"
local common = require "common"
local conclude = require "snug.search.conclude"
local generated = require "generated"
local goals = require "snug.problem.goals"
local methods = require "snug.methods"

local EFFORT = 200 * common.SCALE

--- The targets: the milliseconds that a unit may cost, and the share by which `auto` may be worse.
local LEAST_COST, MOST_COST, MOST_LOSS = 0.3, 3, 0.003

--- Does what `snug.solve` does, with a clock round the search. Gives nothing if the method refuses.
local function timed_solve(problem, method, seed)
  collectgarbage()
  local started = os.clock()
  local solved, run = pcall(function()
    local search = Search.new(problem, { method = method, effort = EFFORT, seed = seed })
    local _ <close> = search.instance
    local checked = os.clock()
    search:solve()
    local seconds = os.clock() - checked
    local result = conclude(search)
    return {
      result = result,
      missing = search.best.missing or math.huge,
      charged = EFFORT - (search.effort or 0),
      cost = 1000 * seconds / EFFORT,
      seconds_apart = os.clock() - started - seconds,
    }
  end)
  if solved then
    return run
  elseif not tostring(run):find("options.method", 1, true) then
    error(("%s, %s: %s"):format(problem.name, method, run), 0)
  end
  return nil
end

--- The share by which one run is worse than another. Leaving out more copies is infinitely worse.
local function loss(run, other, goal)
  local ours, theirs = run.result.objective, other.result.objective
  if run.missing ~= other.missing or not (ours and theirs) then
    return run.missing > other.missing and math.huge or 0
  end
  local worse_by = goals[goal].maximises and theirs - ours or ours - theirs
  return worse_by > 0 and worse_by / math.abs(theirs) or 0
end

--- A named method that wins runs again with another seed, to tell a better search from luck.
local function add_losses(rows, problem, auto)
  for _, method in ipairs(methods.NAMES) do
    local named = method ~= "auto" and method ~= "anneal" and timed_solve(problem, method)
    if named and loss(auto, named, problem.goal) > MOST_LOSS then
      rows[#rows + 1] = {
        problem.name,
        ("%s (%s)"):format(common.fixed(auto.result.objective, 3), auto.result.method),
        ("%s (%s)"):format(common.fixed(named.result.objective, 3), method),
        common.fixed(100 * loss(auto, named, problem.goal), 2),
        common.fixed(100 * loss(auto, timed_solve(problem, method, 2), problem.goal), 2),
        common.fixed(named.cost, 2),
      }
    end
  end
end

local function cost_row(name, run)
  local result = run.result
  return {
    name,
    result.method,
    result.stopped,
    common.fixed(result.objective, 3),
    common.fixed(run.charged, 0),
    common.fixed(run.cost, 2),
    common.fixed(run.seconds_apart, 2),
  }
end

local function show_summary(problem_count, costs, misses)
  table.sort(costs)
  local function cost_at(share)
    return common.fixed(costs[math.max(1, math.ceil(share * #costs))], 2)
  end
  common.show {
    { "problems", "stopped on effort", "misses", "least ms a unit", "5%", "median", "95%", "most" },
    { problem_count, #costs, misses, cost_at(0), cost_at(0.05), cost_at(0.5), cost_at(0.95), cost_at(1) },
  }
end

return function()
  local cases = generated.cases(os.getenv("BENCH_ONLY"), math.tointeger(os.getenv("BENCH_SEED") or 1))
  local rows = { { "problem", "method", "stopped", "objective", "charged", "ms a unit", "s to check and verify" } }
  local losses = { { "problem", "auto", "named", "worse by %", "than its seed 2", "named ms a unit" } }
  local costs, misses, solved = {}, 0, 0
  for _, case in ipairs(cases) do
    local problem = generated.problem(case)
    local run = timed_solve(problem, os.getenv("BENCH_METHOD") or "auto")
    if run then
      local on_effort = run.result.stopped == "effort"
      local missed = on_effort and (run.cost < LEAST_COST or run.cost > MOST_COST)
      solved, misses = solved + 1, misses + (missed and 1 or 0)
      costs[#costs + 1] = on_effort and run.cost or nil
      if missed or run.cost > MOST_COST or os.getenv("BENCH_ALL") then
        rows[#rows + 1] = cost_row(case.name, run)
      end
      if os.getenv("BENCH_COMPARE") then
        add_losses(losses, problem, run)
      end
    end
  end
  common.show(rows)
  show_summary(solved, costs, misses)
  if os.getenv("BENCH_COMPARE") then
    common.show(losses)
  end
end
