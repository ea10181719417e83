local snug = require "snug"

local L_SHAPE = { { 0, 0 }, { 3, 0 }, { 3, 1 }, { 1, 1 }, { 1, 3 }, { 0, 3 } }

local function circles(count)
  return { goal = "circle", items = { snug.circle(1, { count = count }) } }
end

local function mixed()
  return {
    goal = "circle",
    gap = 0.1,
    margin = 0.3,
    rotate = true,
    items = {
      { width = 2, height = 1, count = 3 },
      { shape = "circle", radius = 1, count = 2 },
      { shape = "ellipse", a = 1.5, b = 0.5 },
      { shape = "polygon", points = L_SHAPE, count = 2 },
      { shape = "mask", rows = { "##", "#." } },
    },
  }
end

local function solve(problem, options)
  local result = snug.solve(problem, options)
  assert(result:verify())
  assert.same({}, result.unplaced)
  assert.equal(result.radius, result.objective)
  assert.is_true(result.bound <= result.radius)
  return result
end

describe('the goal "circle"', function()
  it("finds the known radii of a few equal circles", function()
    for count, radius in pairs { 1, 2, 1 + 2 / math.sqrt(3), 1 + math.sqrt(2), [7] = 3 } do
      assert.near(radius, solve(circles(count), { effort = 10 }).radius, 1e-5)
    end
  end)

  it("proves half the diagonal for one rectangle, with the margin", function()
    local result = solve({ goal = "circle", margin = 1, items = { { 6, 8 } } }, { effort = 10 })
    assert.near(6, result.radius, 1e-9)
    assert.equal("optimal", result.status)
  end)

  it("has a radius of 0 with no items", function()
    assert.equal(0, solve({ goal = "circle", items = {} }).radius)
  end)

  it("shrinks the disc round four squares with each method", function()
    for _, method in ipairs { "nest", "smooth" } do
      local problem = { goal = "circle", items = { { width = 1, height = 1, count = 4 } } }
      assert.near(math.sqrt(2), solve(problem, { method = method, effort = 30 }).radius, 1e-3)
    end
  end)

  it("takes every shape, and gives one layout on any number of threads", function()
    for _, method in ipairs { "auto", "nest", "smooth" } do
      local result = solve(mixed(), { method = method, effort = 60 })
      assert.is_true(result.density > 0.4)
      assert.same(result.placements, solve(mixed(), { method = method, effort = 60, threads = 2 }).placements)
    end
  end)

  it("nests circles", function()
    local items = { { shape = "circle", radius = 5, inner_radius = 4.5 }, snug.circle(2, { count = 2 }) }
    assert.near(5, solve({ goal = "circle", nesting = true, items = items }, { effort = 100 }).radius, 1e-3)
  end)

  it("places more copies than its searches take", function()
    local problem = { goal = "circle", items = { { 0.3, 0.7, count = 15000 }, { 1.1, 0.2, count = 6000 } } }
    assert.is_true(solve(problem, { effort = 20 }).density > 0.9)
  end)

  it("staggers circles of any sizes in its first layout", function()
    math.randomseed(1)
    for round = 1, 30 do
      local problem = { goal = "circle", gap = round % 3 / 10, margin = round % 2, items = {} }
      for index = 1, math.random(60) do
        problem.items[index] = snug.circle(1 + math.random() * round / 10, { count = math.random(9) })
      end
      solve(problem, { effort = 0.01 })
    end
    assert.is_true(solve(circles(21000), { effort = 1 }).density > 0.89)
  end)

  it("beats the plain lattice for hundreds of circles on a small effort", function()
    assert.is_true(solve(circles(500), { effort = 300 }).radius < solve(circles(500), { effort = 0.01 }).radius)
  end)

  it("goes on from a start, with more copies too", function()
    local first = solve(circles(7), { effort = 10 })
    assert.is_true(solve(circles(7), { start = first, effort = 1 }).radius <= first.radius)
    assert.near(3.3048, solve(circles(8), { start = first, effort = 100 }).radius, 1e-3)
  end)

  it("follows a score", function()
    local problem = { goal = "circle", items = {} }
    for id = 1, 7 do
      problem.items[id] = snug.circle(1, { id = id })
    end
    local heavy_middle = snug.terms.imbalance {
      mass = function(item)
        return item.id == 5 and 1 or 0
      end,
    }
    local result = solve(problem, { minimize = snug.terms.width + heavy_middle, effort = 100 })
    assert.near(6, result.score, 1e-2)
  end)

  it("verifies the rim, and the stated radius", function()
    local result = solve(circles(2), { effort = 10 })
    result.radius = 1.9
    assert.matches("radius: is 1.9, but the container's is 2", select(2, result:verify()), 1, true)
    local corner = { placements = { { item = 1, x = 1, y = 1 } }, radius = 3 }
    assert.matches("reaches outside the container by 0.828", select(2, snug.import(circles(1), corner):verify()))
  end)

  it("works out the radius of an imported layout", function()
    local solved = solve(mixed(), { effort = 20 })
    local imported = snug.import(mixed(), { placements = solved.placements })
    assert(imported:verify())
    assert.near(solved.radius, imported.radius, 0.02 * solved.radius)
  end)

  it("is saved as version 2, and drawn", function()
    local result, stem = solve(circles(3), { effort = 10 }), os.tmpname()
    finally(function()
      os.remove(stem)
      os.remove(stem .. ".json")
      os.remove(stem .. ".svg")
    end)
    assert(result:save(stem .. ".json"))
    assert(result:save(stem .. ".svg"))
    local loaded = assert(snug.load(stem .. ".json"))
    assert(loaded:verify())
    assert.equal(result.radius, loaded.radius)
    local file <close> = assert(io.open(stem .. ".json"))
    assert.matches('"version": 2', file:read "a")
    local picture <close> = assert(io.open(stem .. ".svg"))
    assert.matches("3 items in a circle of diameter 4.309", picture:read "a")
  end)

  it("refuses what has no place in a disc whose centre moves", function()
    local function refuses(fields, words)
      local problem = { goal = "circle", items = { { 1, 1 } } }
      for key, value in pairs(fields) do
        problem[key] = value
      end
      assert.error_matches(function()
        snug.solve(problem)
      end, words .. ': the goal "circle" does not take it')
    end
    refuses({ container = { obstacles = { { width = 1, height = 1, x = 0, y = 0 } } } }, "container.obstacles")
    refuses({ container = { radius = 4 } }, "container.radius")
    refuses({ items = { { width = 1, height = 1, fixed = { x = 0, y = 0 } } } }, "fixed")
    refuses({ align = 1 }, "align")
  end)
end)
