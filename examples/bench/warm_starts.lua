--- The option `start` on the eight polygon strips: five short solves in a row against one long one, and the
--- time to add three parts to a nest of a hundred.

local common = require "common"
local snug = require "snug"

local NAMES = { "albano", "fu", "jakobs1", "jakobs2", "shapes0", "shirts", "swim", "trousers" }

local SOLVES, SECONDS, THREADS = 5, 2, 2
local OLD_PARTS, NEW_PARTS, SECONDS_TO_ADD = 100, 3, 0.1

local fixed = common.fixed

local function solve(problem, options)
  local result = snug.solve(problem, options)
  assert(result:verify())
  assert(#result.unplaced == 0, "a part was left out")
  return result
end

--- Every solve has the same seed, as a user who gives none would have.
local function density_after(problem, solves, seconds)
  local result
  for _ = 1, solves do
    result = solve(problem, { time = seconds * common.SCALE, threads = THREADS, start = result })
  end
  return 100 * result.density
end

--- The problem with so many parts, each an item of its own, taken from its items in turn.
local function with_parts(problem, count)
  local items = {}
  for index = 1, count do
    local item = { id = index }
    for key, value in pairs(problem.items[(index - 1) % #problem.items + 1]) do
      item[key] = key ~= "id" and key ~= "count" and value or item[key]
    end
    items[index] = item
  end
  return { goal = problem.goal, container = problem.container, rotate = problem.rotate, items = items }
end

--- Returns the seconds, how far the old parts moved in all, and by what share the strip grew.
local function add_parts(problem)
  local start = solve(with_parts(problem, OLD_PARTS), { time = SECONDS * common.SCALE, threads = THREADS })
  local options = { start = start, minimize = snug.terms.displacement(start), time = SECONDS_TO_ADD }
  local result = solve(with_parts(problem, OLD_PARTS + NEW_PARTS), options)
  return result.seconds, result.score, result.height / start.height - 1
end

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "instance", "one of 10 s, %", "five of 2 s, %", "adding 3 to 100, s", "moved", "longer by, %" } }
  local long_sum, short_sum = 0, 0
  for index, name in ipairs(NAMES) do
    local problem = common.load_shuffled(("%s/irregular/%s.json"):format(setting.data, name))
    local long, short = density_after(problem, 1, SOLVES * SECONDS), density_after(problem, SOLVES, SECONDS)
    local seconds, moved, growth = add_parts(problem)
    rows[index + 1] = { name, fixed(long, 2), fixed(short, 2), fixed(seconds, 3), moved, fixed(100 * growth, 1) }
    long_sum, short_sum = long_sum + long, short_sum + short
  end
  rows[#rows + 1] = { "mean", fixed(long_sum / #NAMES, 2), fixed(short_sum / #NAMES, 2), "", "", "" }
  common.show(rows)
end
