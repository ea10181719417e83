local brute_force = require "spec.support.brute_force"
local helpers = require "spec.support.helpers"
local perfect = require "examples.bench.perfect"
local snug = require "snug"
local tables = require "snug.util.tables"

local function solve(problem, options)
  return helpers.solve(problem, tables.merge({ method = "beam", effort = 3 }, options))
end

local function tiny_items(count)
  local items = helpers.random_rectangles(count, 1, 4)
  for _, item in ipairs(items) do
    item.rotate = math.random(2) == 1
  end
  return items
end

local function subsets(items)
  local all = {}
  for mask = 0, (1 << #items) - 1 do
    all[mask] = {}
    for index, item in ipairs(items) do
      all[mask][#all[mask] + 1] = mask >> (index - 1) & 1 == 1 and item or nil
    end
  end
  return all
end

-- Each makes a random problem of a goal, and gives its optimum by brute force.
local GOALS = {}

function GOALS.strip(items)
  local width = math.random(4, 7)
  return { container = { width = width } }, brute_force.strip_height(items, width)
end

function GOALS.square(items)
  return {}, brute_force.square_side(items)
end

function GOALS.area(items)
  local least = math.huge
  for width = 1, 16 do
    for height = 1, math.min(16, (least - 1) // width) do
      if height * width < least and brute_force.fits(items, width, height) then
        least = width * height
      end
    end
  end
  return {}, least
end

function GOALS.fill(items)
  local width, height, most = math.random(3, 5), math.random(3, 5), 0
  for _, item in ipairs(items) do
    item.value = math.random(9)
  end
  for _, subset in pairs(subsets(items)) do
    local value = 0
    for _, item in ipairs(subset) do
      value = value + item.value
    end
    most = value > most and brute_force.fits(subset, width, height) and value or most
  end
  return { container = { width = width, height = height } }, most
end

function GOALS.bins(items)
  local kinds = { { width = 4, height = math.random(4, 5), cost = 5 } }
  kinds[2] = math.random(2) == 1 and { width = math.random(2, 6), height = 3, cost = math.random(2, 6) }
    or nil
  local parts, least = subsets(items), { [0] = 0 }
  for mask = 1, #parts do
    least[mask] = math.huge
    for part = 1, mask do
      for _, kind in ipairs(part & mask == part and kinds or {}) do
        local cost = least[mask ~ part] + kind.cost
        if cost < least[mask] and brute_force.fits(parts[part], kind.width, kind.height) then
          least[mask] = cost
        end
      end
    end
  end
  return { container = kinds }, least[#parts]
end

describe("beam", function()
  for goal, pose in pairs(GOALS) do
    it("brackets the optimum of " .. goal .. " found by brute force, and nearly always reaches it", function()
      math.randomseed(1)
      local reached, sign = 0, goal == "fill" and -1 or 1
      for _ = 1, 50 do
        local items = tiny_items(math.random(2, 4))
        local fields, optimum = pose(items)
        local result = solve(tables.merge(fields, { goal = goal, items = items }))
        assert.is_true(sign * result.bound <= sign * optimum and sign * optimum <= sign * result.objective)
        reached = reached + (result.objective == optimum and 1 or 0)
      end
      assert.is_true(reached >= 48)
    end)

    it("verifies for " .. goal .. " with obstacles, gap, margin and awkward sizes", function()
      math.randomseed(2)
      for round = 1, 60 do
        local unit = ({ 1, 0.1, 1 / 3, math.pi, 1e-6, 1e8 })[round % 6 + 1]
        local function length(most)
          return unit * (round % 5 == 0 and 1 + (most - 1) * math.random() or math.random(most))
        end
        local items, obstacles, copies = {}, {}, 0
        for index = 1, math.random(15) do
          items[index] = { length(7), length(7), count = math.random(3), rotate = math.random(2) == 1 }
          copies = copies + items[index].count
        end
        for index = 1, math.random(0, 3) do
          obstacles[index] =
            snug.rect(length(3), length(3), { x = length(12) - 2 * unit, y = length(5) - unit })
          obstacles[index].angle = ({ 0, 90, 20 })[math.random(3)]
        end
        local container = { obstacles = obstacles }
        container.width = goal ~= "square" and goal ~= "area" and 20 * unit + length(5) or nil
        container.height = (goal == "fill" or goal == "bins") and 20 * unit or nil
        local problem = { goal = goal, container = container, items = items }
        problem.gap, problem.margin = math.random(0, 2) * unit / 2, math.random(0, 1) * unit
        local result = solve(problem)
        assert.is_true(goal == "fill" and #result.placements > 0 or #result.placements == copies)
      end
    end)

    it("gives one layout for " .. goal .. " on any number of threads", function()
      local problem = helpers.hard_strip(40)
      problem.goal = goal
      problem.container = ({ strip = problem.container, square = {}, area = {} })[goal]
        or { width = 700, height = 620 }
      local one = solve(problem, { effort = 40 })
      assert.same(one.placements, solve(problem, { effort = 40, threads = 2 }).placements)
      assert.same(one.placements, solve(problem, { effort = 40, threads = 5 }).placements)
    end)

    it("packs many thousands for " .. goal .. " tightly", function()
      math.randomseed(3)
      local container = ({ strip = { width = 3000 }, square = {}, area = {} })[goal]
        or { width = 900, height = 700 }
      container.obstacles = { { 50, 40, x = 100, y = 30 } }
      local items = helpers.random_rectangles(6000, 10, 100)
      assert.is_true(
        solve({ goal = goal, container = container, items = items }, { effort = 30 }).density > 0.95
      )
    end)
  end

  it("finds perfect packings of straight cuts and of pinwheels", function()
    for seed = 1, 10 do
      local problem, height = perfect(seed, 15, seed % 2 == 0)
      assert.equal(height, solve(problem, { effort = 2000, threads = 2 }).objective)
    end
  end)

  it("proves that no perfect packing exists when it has tried everything", function()
    local result = solve(helpers.strip(6, { { 4, 4 }, { 3, 3 }, { 2, 2 }, { 1, 1, count = 7 }, { 1, 6 } }))
    assert.same({ "optimal", 7 }, { result.status, result.objective })
  end)

  it("fits exactly round an obstacle", function()
    local container = { width = 5, obstacles = { { 1, 1, x = 2, y = 2 } } }
    local result =
      solve({ goal = "strip", container = container, items = { { 3, 2, count = 4 } }, rotate = true })
    assert.same({ "optimal", 5 }, { result.status, result.objective })
  end)

  it("places required copies before more valuable ones", function()
    local items =
      { { 2, 2, count = "any", value = 9 }, { 4, 2, count = 5, min_count = 2, value = 1, id = "due" } }
    local result = solve({ goal = "fill", container = { width = 6, height = 4 }, items = items })
    assert.same({ 20, 3 }, { result.objective, result.unplaced[1].count })
  end)

  it("finds block patterns for many equal items", function()
    local container, item = { width = 1200, height = 1000 }, { 70, 45, count = "any", rotate = true }
    assert.is_true(#solve({ goal = "fill", container = container, items = { item } }).placements >= 378)
    item.count = 3 * 378
    assert.equal(3, solve({ goal = "bins", container = container, items = { item } }).objective)
  end)

  it("keeps to the bins' counts, and says when they are too few", function()
    local problem = { goal = "bins", items = { { 5, 5, count = 7 } } }
    problem.container =
      { { width = 10, height = 10, count = 1, cost = 1 }, { width = 5, height = 5, cost = 2 } }
    assert.equal(7, solve(problem).objective)
    problem.container[2].count = 2
    local result = solve(problem)
    assert.same({ "infeasible", 6, 1 }, { result.status, #result.placements, result.unplaced[1].count })
  end)

  it("leaves the last bin as empty as it can", function()
    local items = { { 6, 1 }, { 5, 1, count = 2 }, { 3, 1 } }
    local result = solve(
      { goal = "bins", container = { width = 10, height = 1 }, items = items },
      { effort = 20 }
    )
    local used = { 0, 0 }
    for _, at in ipairs(result.placements) do
      used[at.bin] = used[at.bin] + at.width
    end
    assert.same({ 10, 9 }, used)
  end)

  it("says when an area's limits cannot hold everything", function()
    local result =
      solve { goal = "area", container = { max_width = 4, max_height = 4 }, items = { { 2, 2, count = 5 } } }
    assert.same({ "infeasible", 4 }, { result.status, #result.placements })
  end)

  it("solves every goal with no items", function()
    for goal, container in pairs {
      square = {},
      area = {},
      fill = { width = 1, height = 1 },
      bins = { width = 1, height = 1 },
    } do
      local result = solve { goal = goal, container = container, items = {} }
      assert.same({ "optimal", 0 }, { result.status, result.objective })
    end
  end)
end)

describe("beam on a few large and many small items", function()
  local function mixed_items(seed)
    math.randomseed(seed)
    local items = helpers.random_rectangles(16, 200, 900)
    for _, item in ipairs(helpers.random_rectangles(60, 5, 50)) do
      items[#items + 1] = tables.merge(item, { count = 25 })
    end
    return items
  end

  it("is no higher than skyline, and close to the bound", function()
    for seed = 1, 3 do
      local problem = helpers.strip(2000, mixed_items(seed))
      local result = solve(problem, { effort = 60 })
      assert.is_true(result.objective <= solve(problem, { method = "skyline", effort = 60 }).objective)
      assert.is_true(result.objective <= 1.02 * result.bound)
    end
  end)

  it("keeps gaps, obstacles and limits, and gives one layout on any number of threads", function()
    local obstacles = { { 150, 90, x = 300, y = 200 } }
    for _, case in ipairs {
      { "strip", { width = 2000 } },
      { "strip", { width = 2000, obstacles = obstacles } },
      { "square", { obstacles = obstacles } },
      { "area", { max_width = 2500, max_height = 4000 } },
    } do
      local problem = { goal = case[1], container = case[2], items = mixed_items(4), gap = 1, rotate = true }
      local effort = case[1] == "strip" and 30 or 150
      local result = solve(problem, { effort = effort, threads = 1 })
      assert.same({}, result.unplaced)
      assert.same(result.placements, solve(problem, { effort = effort, threads = 3 }).placements)
    end
  end)
end)
