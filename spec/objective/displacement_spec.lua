local helpers = require "spec.support.helpers"
local snug = require "snug"

local terms, solve = snug.terms, helpers.solve

--- Two bins of 10 by 4. The first is full, and the second has room for a width of 3 only if a copy shifts by 1.
local function two_bins()
  local items = { { 2, 4, id = "slat", count = 8 } }
  local problem = { goal = "bins", container = { width = 10, height = 4 }, items = items }
  local placements = {}
  for index, x in ipairs { 8, 2, 6, 0, 4, 8, 0, 3 } do
    placements[index] = { item = 1, x = x, y = 0, bin = index <= 5 and 1 or 2 }
  end
  local earlier = snug.import(problem, { placements = placements })
  items[2] = { 4, 4, id = "new" }
  return problem, earlier
end

describe("a displacement", function()
  it("makes room in one bin, and leaves the other alone", function()
    local problem, earlier = two_bins()
    local result = solve(problem, { start = earlier, minimize = terms.displacement(earlier), effort = 100 })
    assert.same(2, #result.bins)
    assert.near(1, result.score, 1e-3)
  end)

  it("does so round a fixed item, and in a job", function()
    local problem, earlier = two_bins()
    problem.container.height = 5
    problem.items[3] = { 10, 1, id = "rail", fixed = { x = 0, y = 4 } }
    local job <close> = snug.start(problem, { start = earlier, minimize = terms.displacement(earlier), effort = 100 })
    while not job:poll(0.001) do
      assert(not job:best() or job:best():verify())
    end
    assert.same(2, #job:wait().bins)
    assert.near(1, job:wait().score, 1e-3)
  end)

  it("holds the far copies while it makes room under fill", function()
    local items, placements = { snug.circle(1, { id = "disc", count = 30 }) }, {}
    for index = 1, 30 do
      placements[index] = { item = 1, x = 2 * index - 1 + (index > 14 and 1 or 0) + (index > 15 and 1.1 or 0), y = 1 }
    end
    local problem = { goal = "fill", container = { width = 62.1, height = 2 }, items = items }
    local earlier = snug.import(problem, { placements = placements })
    items[2] = snug.circle(1, { id = "new" })
    local result = solve(problem, { start = earlier, minimize = terms.displacement(earlier), effort = 200 })
    assert.same(31, #result.placements)
    assert(result.score < 1.2, result.score)
  end)

  it("renumbers bins and equal copies to match their old places", function()
    local problem, earlier = two_bins()
    problem.items[2] = nil
    local placements = {}
    for index, old in ipairs(earlier.placements) do
      placements[9 - index] = { item = 1, x = old.x, y = old.y, bin = 3 - old.bin }
    end
    local shuffled = snug.import(problem, { placements = placements })
    assert.same(0, solve(problem, { start = shuffled, minimize = terms.displacement(earlier), effort = 0.01 }).score)
  end)
end)
