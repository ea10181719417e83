local Search = require "snug.search"
local conclude = require "snug.search.conclude"
local snug = require "snug"

-- Runs one solver alone, and verifies its layout.
local function run(solver, problem, options)
  local search <close> = Search.new(problem, options)
  local outcome = search:run(solver, {}, 1, "guillotine")
  if not outcome.layout then
    return nil, outcome
  end
  local result = conclude(search)
  assert(result:verify())
  return result, outcome
end

local function sizes_of(item)
  return item.rotate and { { item[1], item[2] }, { item[2], item[1] } } or { { item[1], item[2] } }
end

-- Every set of copies that a piece can hold, by trying every cut. A set is a number with one digit for each item.
local function plain_sets(problem)
  local rule, items, gap, known = problem.guillotine, problem.items, problem.gap, {}
  local function is_wanted(set)
    for index, item in ipairs(items) do
      if set >> 4 * (index - 1) & 15 > item.count then
        return false
      end
    end
    return true
  end
  local function add_copies(sets, size, axis)
    for index, item in ipairs(items) do
      for _, own in ipairs(sizes_of(item)) do
        if own[3 - axis] == size[3 - axis] and (own[axis] == size[axis] or rule.trim and own[axis] < size[axis]) then
          sets[1 << 4 * (index - 1)] = true
        end
      end
    end
  end
  local function sets_of(size, axis, stages)
    local key = table.concat({ size[1], size[2], axis, stages }, " ")
    if known[key] then
      return known[key]
    end
    local sets = { [0] = true }
    known[key] = sets
    if stages == 0 then
      add_copies(sets, size, axis)
      return sets
    end
    for length = 1, size[axis] do
      local piece, rest = { size[1], size[2] }, { size[1], size[2] }
      piece[axis], rest[axis] = length, size[axis] - length - gap
      local others = sets_of(rest, axis, stages)
      for one in pairs(sets_of(piece, 3 - axis, stages - 1)) do
        for other in pairs(others) do
          sets[one + other] = is_wanted(one + other) or nil
        end
      end
    end
    return sets
  end
  local size, stages = { problem.container.width, problem.container.height }, rule.stages or 7
  return {
    rule.first_cut ~= "horizontal" and sets_of(size, 1, stages) or {},
    rule.first_cut ~= "vertical" and sets_of(size, 2, stages) or {},
  }
end

local function plain_optimum(problem)
  local best
  for _, sets in ipairs(plain_sets(problem)) do
    for set in pairs(sets) do
      local value = 0
      for index, item in ipairs(problem.items) do
        local copies = set >> 4 * (index - 1) & 15
        value = copies < item.min_count and -math.huge or value + copies * item.value
      end
      best = value >= (best or 0) and value or best
    end
  end
  return best
end

local function random_rule()
  local stages = math.random(0, 4)
  return {
    stages = stages > 0 and stages or nil,
    first_cut = stages > 0 and ({ "horizontal", "vertical" })[math.random(3)] or nil,
    trim = stages == 0 or math.random(2) == 1,
  }
end

local function random_sheet()
  local items = {}
  for index = 1, math.random(2, 4) do
    local item = { math.random(2, 6), math.random(2, 6), count = math.random(3), rotate = math.random(3) == 1 }
    item.value, item.min_count = item[1] * item[2] + math.random(-3, 6), math.random(8) == 1 and 1 or 0
    items[index] = item
  end
  local container = { width = math.random(6, 11), height = math.random(6, 10) }
  return { goal = "fill", container = container, items = items, gap = math.random(4) // 4, guillotine = random_rule() }
end

local function random_panels(kinds, count)
  local items = {}
  for index = 1, kinds do
    items[index] = { math.random(15, 55), math.random(15, 55), count = count }
  end
  return items
end

describe("one sheet with guillotine cuts", function()
  it("proves the optimum of brute force, or that there is no layout", function()
    for seed = 1, 60 do
      math.randomseed(seed)
      local problem = random_sheet()
      local best = plain_optimum(problem)
      local result, outcome = run("knapsack", problem, {})
      assert.same({ seed, best, best }, { seed, result and result.objective, result and result.bound })
      assert.equal(best == nil, outcome.infeasible)
    end
  end)

  it("keeps the rule and a true bound when it is cut short", function()
    for seed = 1, 12 do
      math.randomseed(seed)
      local problem = { goal = "fill", container = { width = 140, height = 110 }, guillotine = random_rule() }
      problem.items, problem.gap, problem.margin = random_panels(10, seed % 3 == 0 and "any" or 2), seed % 2, seed % 4
      local short, long = run("knapsack", problem, { effort = 0.3 }), run("knapsack", problem, { effort = 30 })
      assert.is_true(short.objective <= long.objective and long.objective <= short.bound)
    end
  end)

  it("proves a sheet of many copies by its table", function()
    local items = { { 7, 5, count = "any", value = 36 }, { 4, 9, count = "any", value = 38 } }
    local container = { width = 201, height = 103 }
    local result = snug.solve { goal = "fill", container = container, items = items, guillotine = true }
    assert(result:verify())
    assert.equal("optimal", result.status)
  end)

  it("leaves a sheet with a defect to the other search", function()
    local container = { width = 10, height = 4, obstacles = { { 2, 4, x = 4, y = 0 } } }
    local problem = { goal = "fill", container = container, items = { { 4, 4, count = 3 } }, guillotine = true }
    local result = snug.solve(problem, { effort = 5 })
    assert(result:verify())
    assert.equal(2, #result.placements)
  end)
end)

describe("a large order with guillotine cuts", function()
  it("repeats sheets that keep the rule", function()
    for seed = 1, 16 do
      math.randomseed(seed)
      local problem = { goal = "bins", container = { width = 120, height = 90 }, guillotine = random_rule() }
      problem.items, problem.gap, problem.rotate = random_panels(5, 60), seed % 3 / 2, seed % 2 == 0
      problem.guillotine.trim = problem.guillotine.trim or problem.guillotine.stages == 1
      local result = run("orders", problem, { effort = 5 })
      assert.equal(300, #result.placements)
      assert.is_true(#result.patterns < #result.bins / 2)
    end
  end)

  it("is taken up by default", function()
    math.randomseed(1)
    local problem = { goal = "bins", container = { width = 120, height = 90 }, guillotine = { stages = 2 } }
    problem.items = random_panels(5, 500)
    local result = snug.solve(problem, { effort = 50 })
    assert(result:verify())
    assert.same({ 2500, true }, { #result.placements, #result.patterns <= 20 })
  end)
end)
