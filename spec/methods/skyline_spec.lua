local brute_force = require "spec.support.brute_force"
local helpers = require "spec.support.helpers"
local plain_skyline = require "spec.support.plain_skyline"
local snug = require "snug"
local tables = require "snug.util.tables"

local strip = helpers.strip

local function solve(problem, options)
  return helpers.solve(problem, tables.merge({ method = "skyline", effort = 20 }, options))
end

local function construct(problem, options)
  return solve(problem, tables.merge({ improve = false, order = "given" }, options))
end

local function items_of(result)
  local items = {}
  for index, placement in ipairs(result.placements) do
    items[index] = placement.item
  end
  return items
end

describe("the skyline construction", function()
  it("chooses the same items and places as the plain O(n²) one", function()
    math.randomseed(1)
    for round = 1, 300 do
      local longest = ({ 4, 9, 30 })[round % 3 + 1]
      local width = math.random(longest, 5 * longest)
      local items = helpers.random_rectangles(math.random(1, 60), 1, longest)
      for _, item in ipairs(items) do
        item.rotate = math.random(0, 3) < round % 5
      end
      local fast = {}
      for index, at in ipairs(construct(strip(width, items)).placements) do
        fast[index] = { at.item, at.x, at.y, at.width, at.height }
      end
      assert.same(plain_skyline(width, items), fast)
    end
  end)

  it("picks r4 in the paper's example, for a gap 9 wide with an edge of 6", function()
    local items = {
      { 11, 6, rotate = false },
      { 2, 3 },
      { 4, 5 },
      { 3, 2 },
      { 6, 8 },
      { 4, 5 },
      { 6, 10 },
      { 6, 3 },
      { 6, 5 },
      { 6, 7 },
    }
    local second = construct(strip(20, items, { rotate = true })).placements[2]
    assert.same({ 1 + 4, 8, 6, 11 }, { second.item, second.width, second.height, second.x })
  end)

  it("prefers a full match to an earlier item that matches one edge", function()
    assert.same({ 1, 4, 2, 3 }, items_of(construct(strip(10, { { 6, 3 }, { 4, 2 }, { 1, 3 }, { 4, 3 } }))))
  end)

  it("fills in a gap that nothing fits", function()
    local result = construct(strip(10, { { 8, 2 }, { 9, 1 } }))
    assert.same({ 0, 2 }, { result.placements[2].x, result.placements[2].y })
  end)
end)

describe("the skyline's order", function()
  -- Each is over half the strip wide, so they stack in sequence.
  local problem = strip(19, { { 10, 9 }, { 17, 1 }, { 15, 5 }, { 11, 8.5 } })

  it("goes by name, greatest first", function()
    assert.same({ 4, 1, 3, 2 }, items_of(construct(problem, { order = "area" })))
    assert.same({ 3, 4, 1, 2 }, items_of(construct(problem, { order = "perimeter" })))
    assert.same({ 2, 3, 4, 1 }, items_of(construct(problem, { order = "diagonal" })))
    assert.same({ 1, 2, 3, 4 }, items_of(construct(problem, { order = "given" })))
    assert.same({ 4, 3, 2, 1 }, items_of(construct(problem, { order = "given", reverse = true })))
  end)

  it("goes by a Lua function, with ties by index either way round", function()
    local function tall(item, index)
      assert.equal(item.width * item.height, item.area)
      assert.equal(problem.items[index][1], item.width)
      return item.height > 6 and 1 or 0
    end
    assert.same({ 1, 4, 2, 3 }, items_of(construct(problem, { order = tall })))
    assert.same({ 2, 3, 1, 4 }, items_of(construct(problem, { order = tall, reverse = true })))
  end)

  it("names the item whose key is no number", function()
    helpers.raises(
      "options.order: expected a number as the key of items[1], got nil",
      construct,
      problem,
      { order = function() end }
    )
  end)
end)

describe("the skyline method", function()
  it("improves on its construction, and stops at the bound", function()
    local problem = assert(snug.load("instances/bookcase.json", { guillotine = false, gap = 0 }))
    local first, best = solve(problem, { improve = false }), solve(problem, { effort = 1e5, threads = 2 })
    assert.same({ "feasible", "finished" }, { first.status, first.stopped })
    assert.is_true(best.objective < first.objective)
    assert.same({ "optimal", "optimal", best.bound }, { best.status, best.stopped, best.objective })
  end)

  it("never has a bound above the optimum found by brute force", function()
    math.randomseed(2)
    local tight = 0
    for round = 1, 150 do
      local items, width = helpers.random_rectangles(math.random(2, 4), 1, 4), math.random(4, 7)
      for _, item in ipairs(items) do
        item.rotate = round % 3 == 0 or math.random(3) == 1
      end
      local optimum, result =
        brute_force.strip_height(items, width), solve(strip(width, items), { effort = 1 })
      assert.is_true(result.bound <= optimum and optimum <= result.objective)
      tight = tight + (result.bound == optimum and 1 or 0)
    end
    assert.is_true(tight > 90)
  end)

  it("claims no bound that diagonal neighbours or other angles would beat", function()
    local problem = strip(2.8, { { 1, 1, count = 2 } }, { gap = 1 })
    local diagonal =
      snug.import(problem, { placements = { { item = 1, x = 0, y = 0 }, { item = 1, x = 1.8, y = 1.6 } } })
    assert.is_true(diagonal:verify())
    assert.is_true(solve(problem).bound <= diagonal.objective)
    problem = strip(9, { { 10, 0.1, rotate = "free" } })
    local leaning = snug.import(problem, { placements = { { item = 1, x = 0, y = 0, angle = 30 } } })
    assert.is_true(leaning:verify())
    assert.is_true(solve(problem).bound <= leaning.objective)
  end)

  it("verifies with any mix of gap, margin, rotation and awkward sizes", function()
    math.randomseed(3)
    local settings = { false, true, "free", { 90 }, { 180, 270 }, { step = 45 } }
    for round = 1, 200 do
      local unit = ({ 1, 0.1, 1 / 3, math.pi, 1e-6, 1e8, 0.001 })[round % 7 + 1]
      local function length()
        return unit * (round % 4 == 0 and 1 + 8 * math.random() or math.random(9))
      end
      local items, copies = {}, 0
      for index = 1, math.random(12) do
        items[index] = { length(), length(), count = math.random(3), rotate = settings[math.random(6)] }
        copies = copies + items[index].count
      end
      local fields = { gap = math.random(0, 2) * unit / 2, margin = math.random(0, 1) * unit }
      local result = solve(strip(math.random(11, 30) * unit, items, fields), { effort = 1 })
      assert.equal(copies, #result.placements)
      assert.is_true(result.bound <= result.objective)
    end
  end)

  it("keeps exact fits of fractions and of irrational widths", function()
    assert.equal(1, solve(strip(1, { { 1 / 3, 1, count = 3 } })).objective)
    assert.near(2, solve(strip(math.pi, { { math.pi, 1 }, { math.pi / 2, 1, count = 2 } })).objective, 1e-9)
  end)

  it("lists what cannot fit and packs the rest", function()
    local result = solve(strip(10, { { 12, 11, id = "slab", count = 2 }, { 12, 3 } }, { rotate = true }))
    assert.same({ "infeasible", 12, 90 }, { result.status, result.objective, result.placements[1].angle })
    assert.same({
      {
        item = 1,
        id = "slab",
        count = 2,
        reason = "it is too large for the container at every allowed angle",
      },
    }, result.unplaced)
    assert.equal("infeasible", solve(strip(10, { { 1, 1 } }, { margin = 6 })).status)
  end)

  it("does not call infeasible what fits at an angle that it cannot use", function()
    assert.equal("unknown", solve(strip(8, { { 10, 1, rotate = { 0, 60 } } })).status)
  end)

  it("says what it cannot do", function()
    helpers.raises('solves the goal "strip", not "square"', solve, { goal = "square", items = {} })
    helpers.raises('the shape of items[1] is "circle"', solve, strip(5, { snug.circle(1) }))
    helpers.raises("items[1] allows none", solve, strip(5, { { 1, 1, rotate = { 30 } } }))
  end)
end)
