local snug = require "snug"

local ELL = { { 0, 0 }, { 3, 0 }, { 3, 1 }, { 1, 1 }, { 1, 3 }, { 0, 3 } }

local CONTAINERS = {
  strip = { width = 10 },
  fill = { width = 9, height = 8 },
  bins = { width = 7, height = 6 },
  sparse = { width = 30, height = 20 },
}

local function mixed(goal)
  local items = {
    { id = "ell", shape = "polygon", points = ELL, count = 3 },
    { id = "disc", shape = "circle", radius = 1.1, count = 4 },
    { id = "plate", width = 3, height = 2, count = 3 },
  }
  for index, item in ipairs(items) do
    item.cluster = goal == "sparse" and index or nil
  end
  return { goal = goal, container = CONTAINERS[goal], items = items, rotate = true, gap = 0.1 }
end

local function solve(problem, options)
  local result = snug.solve(problem, options)
  assert.same({ true }, { result:verify() })
  return result
end

--- How many of the earlier result's placements the later one has too.
local function count_kept(earlier, later)
  local function key(placement)
    return ("%s %a %a %a"):format(placement.id, placement.x, placement.y, placement.angle)
  end
  local present, kept = {}, 0
  for _, placement in ipairs(later.placements) do
    present[key(placement)] = true
  end
  for _, placement in ipairs(earlier.placements) do
    kept = kept + (present[key(placement)] and 1 or 0)
  end
  return kept
end

local function row_of_three()
  local items = {}
  for index, id in ipairs { "a", "b", "c" } do
    items[index] = { id = id, width = 2, height = 2 }
  end
  local problem = { goal = "strip", container = { width = 6 }, items = items }
  local placements = { { item = 1, x = 0, y = 0 }, { item = 2, x = 2, y = 0 }, { item = 3, x = 4, y = 0 } }
  return problem, snug.import(problem, { placements = placements })
end

--- So little that the mended start is the result.
local NO_SEARCH = 1e-6

describe("the option start", function()
  for _, goal in ipairs { "strip", "square", "area", "fill", "bins", "sparse" } do
    it("is never made worse, for " .. goal, function()
      local start = solve(mixed(goal), { effort = 40 })
      local sign = (goal == "fill" or goal == "sparse") and -1 or 1
      for _, method in ipairs { "auto", "smooth", goal ~= "sparse" and "nest" or nil } do
        local result = solve(mixed(goal), { method = method, start = start, effort = 3 })
        assert.is_true(sign * result.objective <= sign * start.objective, method)
        assert.equal(#start.placements, math.min(#start.placements, #result.placements))
      end
    end)

    it("is mended after any change, for " .. goal, function()
      local start = solve(mixed(goal), { effort = 10 })
      local problem = mixed(goal)
      problem.gap, problem.margin = 0.15, 0.2
      problem.items[1].count, problem.items[2].radius, problem.items[3].count = 2, 1.3, 5
      local result = solve(problem, { start = start, effort = goal == "sparse" and 30 or NO_SEARCH })
      assert.is_true(goal == "fill" or #result.unplaced == 0)
    end)
  end

  for _, goal in ipairs { "strip", "square", "area", "bins" } do
    it("keeps every old part in place when parts are added, for " .. goal, function()
      local start, problem = solve(mixed(goal), { effort = 10 }), mixed(goal)
      table.insert(problem.items, 1, { id = "new", shape = "polygon", points = ELL, count = 2 })
      local result = solve(problem, { start = start, minimize = snug.terms.displacement(start), effort = 1 })
      assert.same({ 12, 10, 0 }, { #result.placements, count_kept(start, result), result.score })
    end)
  end

  it("moves the part that grew, and not its neighbours", function()
    local problem, start = row_of_three()
    problem.items[1].width = 5
    local result = solve(problem, { start = start, effort = NO_SEARCH })
    assert.same({ 2, 4, "start" }, { count_kept(start, result), result.height, result.method })
  end)

  it("moves only what a narrower container cuts off", function()
    local problem, start = row_of_three()
    problem.container.width = 5
    local result = solve(problem, { start = start, effort = NO_SEARCH })
    assert.same({ 2, 3 }, { count_kept(start, result), #result.placements })
  end)

  it("lets smooth empty a bin into the others", function()
    local problem = { goal = "bins", container = { width = 9, height = 3 }, items = { snug.circle(1, { count = 4 }) } }
    local placements = {}
    for index = 1, 4 do
      placements[index] = { item = 1, x = 2.1 * index - 1, y = 1.5, bin = index // 4 + 1 }
    end
    local start = snug.import(problem, { placements = placements })
    local result = solve(problem, { method = "smooth", start = start, starts = 1 })
    assert.same({ 1, "smooth" }, { result.objective, result.method })
  end)

  it("lets smooth keep clusters on their sides", function()
    local items = { snug.circle(1, { cluster = 1, count = 2 }), snug.circle(1, { cluster = 2, count = 2 }) }
    local problem = { goal = "sparse", container = { width = 30, height = 10 }, items = items }
    for _, left in ipairs { 1, 2 } do
      local placements = { { item = left, x = 5, y = 5 }, { item = 3 - left, x = 25, y = 5 } }
      local start = snug.import(problem, { placements = placements })
      for _, placement in ipairs(solve(problem, { method = "smooth", start = start, starts = 1 }).placements) do
        assert.equal(placement.item == left, placement.x < 15)
      end
    end
  end)

  it("tells apart items that share an id", function()
    local items = { { id = "x", width = 1, height = 1 }, { id = "x", width = 3, height = 1 } }
    local problem = { goal = "strip", container = { width = 4 }, items = items }
    local start = snug.import(problem, { placements = { { item = 2, x = 0, y = 0 }, { item = 1, x = 3, y = 0 } } })
    assert.same(start.placements, solve(problem, { start = start, effort = NO_SEARCH }).placements)
  end)

  it("takes a heap of copies, and more bins than are in stock", function()
    local problem = { goal = "bins", container = { width = 60, height = 60 }, items = { { 1, 1, count = 2500 } } }
    local placements = {}
    for index = 1, 2500 do
      placements[index] = { item = 1, x = 0, y = 0, bin = index == 1 and 2 or 1 }
    end
    local start = snug.import(problem, { placements = placements })
    problem.container.count = 1
    assert.equal(2500, #solve(problem, { start = start, effort = NO_SEARCH }).placements)
  end)

  it("counts generations, also through a file", function()
    local path = os.tmpname()
    finally(function()
      os.remove(path)
      os.remove(path .. ".json")
    end)
    local problem, start = row_of_three()
    assert(solve(problem, { start = start, method = "beam", effort = 1 }):save(path .. ".json"))
    local result = solve(problem, { start = assert(snug.load(path .. ".json")), effort = 1, seed = 7 })
    assert.same({ 2, 7, "optimal" }, { result.generation, result.seed, result.status })
  end)

  it("says why it cannot be used", function()
    local problem, start = row_of_three()
    local function refuses(words, given, method)
      assert.error_matches(function()
        snug.solve(problem, { start = given, method = method, effort = 1 })
      end, words, nil, true)
    end
    refuses("options.start: expected a result", problem)
    refuses('options.start: is not an option of the method "skyline"', start, "skyline")
    problem.unit, start.problem.unit = "mm", "in"
    refuses('has its lengths in "in"', start)
    problem.unit, problem.items = nil, { { id = "other", width = 1, height = 1 } }
    refuses("places none of this problem's items", start)
    start.placements[2].x = "left"
    refuses("options.start.placements[2].x", start)
  end)
end)
