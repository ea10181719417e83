-- The beam alone almost never reaches the optimum of these packings at this effort.

local helpers = require "spec.support.helpers"
local perfect = require "examples.bench.perfect"

local function solve(problem, threads)
  return helpers.solve(problem, { method = "beam", effort = 300, threads = threads or 1 })
end

-- Calls `check` with packings of straight cuts and of pinwheels.
local function for_each_packing(check)
  for seed = 1, 4 do
    check(perfect(seed, 41, seed % 2 == 0))
  end
end

local function assert_optimal(problem, objective)
  local result = solve(problem)
  assert.same({ "optimal", objective }, { result.status, result.objective })
end

describe("assembling a perfect packing", function()
  it("works when all, some or none of the items turn", function()
    for _, turning_share in ipairs { 1, 0.5, 0 } do
      for_each_packing(function(problem, height)
        for _, item in ipairs(problem.items) do
          item.rotate = math.random() < turning_share
          if item.rotate and math.random(2) == 1 then
            item[1], item[2] = item[2], item[1]
          end
        end
        assert_optimal(problem, height)
      end)
    end
  end)

  it("fills a square", function()
    for_each_packing(function(problem, height)
      local width = problem.container.width
      table.insert(problem.items, { math.max(width, height), math.abs(width - height) })
      assert_optimal({ goal = "square", rotate = true, items = problem.items }, math.max(width, height))
    end)
  end)

  it("keeps a gap and a margin", function()
    for_each_packing(function(problem, height)
      for _, item in ipairs(problem.items) do
        item[1], item[2] = item[1] - 0.5, item[2] - 0.5
      end
      problem.gap, problem.margin = 0.5, 2
      problem.container.width = problem.container.width + 3.5
      assert.equal(height + 3.5, solve(problem).objective)
    end)
  end)

  it("tells apart lengths that differ by a multiple of a large power of two", function()
    for_each_packing(function(problem, height)
      for _, item in ipairs(problem.items) do
        item[1], item[2] = item[1] * 64, item[2] * 64
      end
      local width = problem.container.width * 64
      problem.container.width = width
      table.insert(problem.items, { width, 1 })
      assert_optimal(problem, height * 64 + 1)
    end)
  end)

  it("gives one layout on any number of threads", function()
    for_each_packing(function(problem)
      local one = solve(problem)
      assert.same(one.placements, solve(problem, 2).placements)
      assert.same(one.placements, solve(problem, 7).placements)
    end)
  end)
end)
