-- The beam's solver going on from a layout, as the methods call it.
local Search = require "snug.search"
local conclude = require "snug.search.conclude"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local CONTAINERS = {
  strip = { width = 101 },
  square = {},
  area = {},
  fill = { width = 101, height = 83 },
  bins = { width = 67, height = 59 },
}

local function random_problem(goal, count, fields)
  local container = tables.merge(CONTAINERS[goal])
  local items = helpers.random_rectangles(count, 7, 37)
  return tables.merge({ goal = goal, container = container, items = items, rotate = true }, fields or {})
end

local function layout_of(problem, options)
  local search = Search.new(problem, options)
  search:solve()
  return search:best_layout(), search.best
end

-- The search has no best layout of its own, so the result is what the solver made of the start.
local function go_on(problem, start, effort, by_boxes)
  local search = Search.new(problem, { effort = effort })
  search:run("beam", { start = start, by_boxes = by_boxes })
  local result = conclude(search)
  assert(result:verify())
  return result, search:best_layout()
end

describe("the beam with a start", function()
  for goal in pairs(CONTAINERS) do
    local sign = goal == "fill" and -1 or 1

    it("loses nothing of it, for " .. goal, function()
      math.randomseed(1)
      local problem = random_problem(goal, 40, { gap = 1, margin = 0.5 })
      local start, outcome = layout_of(problem, { method = "beam", effort = 30 })
      assert(sign * go_on(problem, start, 0.001).objective <= sign * outcome.objective)
    end)

    it("adds the missing copies, for " .. goal, function()
      for seed = 1, 6 do
        math.randomseed(seed)
        local problem = random_problem(goal, seed * 40, { align = seed % 2 == 0 and 3 or nil })
        problem.container.obstacles = { snug.rect(9, 5, { x = 20, y = 11 }) }
        local start = layout_of(problem, { method = "beam", effort = 1 })
        problem.items[1].count = 4
        local result = go_on(problem, start, 1)
        assert(goal == "fill" or #result.placements == seed * 40 + 3)
      end
    end)

    it("takes one that is not in whole units, for " .. goal, function()
      for seed = 1, 6 do
        math.randomseed(seed)
        local problem = random_problem(goal, 8, { gap = seed % 2 * 1.5 })
        problem.items[1].width = seed % 3 == 0 and 5 * math.pi or 15
        problem.items[2] = seed > 3 and snug.ellipse(9, 5) or problem.items[2]
        local result = go_on(problem, layout_of(problem, { method = "smooth", effort = 3 }), 0.5, true)
        assert(goal == "fill" or #result.placements == 8)
      end
    end)
  end

  it("gains from run to run with one seed", function()
    local problem = helpers.hard_strip(80)
    local first, layout = go_on(problem, nil, 5)
    local last
    for _ = 1, 5 do
      last, layout = go_on(problem, layout, 5)
    end
    assert(last.objective < first.objective)
  end)
end)
