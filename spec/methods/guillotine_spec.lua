local snug = require "snug"

local function solve(problem, options)
  local result = snug.solve(problem, options or { effort = 10 })
  assert(result:verify())
  return result
end

local function random_items(count, longest)
  local items = {}
  for index = 1, count do
    local width, height = math.random(longest), math.random(longest)
    items[index] = { id = "p" .. index, width = width, height = height, count = math.random(3) }
  end
  return items
end

local function pick(list)
  return list[math.random(#list)]
end

local function random_problem()
  local goal = pick { "bins", "bins", "fill", "strip", "square", "area" }
  local has_size = goal == "bins" or goal == "fill"
  local rule = { stages = ({ 1, 2, 2, 3, 4 })[math.random(7)] }
  rule.first_cut = ({ "horizontal", "vertical" })[math.random(3)]
  rule.trim = math.random(3) > 1 or (rule.stages == 1 and not has_size)
  local function sheet()
    local made = { width = (has_size or goal == "strip") and math.random(20, 40) or nil }
    made.height = has_size and math.random(20, 40) or nil
    made.obstacles = {}
    for index = 1, math.random(-3, 3) do
      made.obstacles[index] = { x = math.random(0, 16), y = math.random(0, 16), width = 2, height = 3 }
    end
    return made
  end
  local container = sheet()
  if goal == "bins" and math.random(2) == 1 then
    container.count, container.cost = math.random(2), math.random(5)
    container = { container, sheet() }
  end
  return {
    goal = goal,
    guillotine = rule,
    container = container,
    items = random_items(math.random(12), 14),
    rotate = math.random(2) == 1,
    gap = pick { 0, 0, 1, 0.3, math.pi / 10 },
    margin = pick { 0, 0, 0.5 },
    align = not rule.stages and math.random(4) == 1 and 2 or nil,
  }
end

describe("the method guillotine", function()
  it("keeps every rule, and its bound, on random problems and from their starts", function()
    for seed = 1, 120 * tonumber(os.getenv("SNUG_ROUNDS") or 1) do
      math.randomseed(seed)
      local problem = random_problem()
      local result = snug.solve(problem, { effort = 2, seed = seed })
      local is_valid, fault = result:verify()
      assert(is_valid or #result.placements == 0, ("seed %d: %s"):format(seed, fault))
      if #result.placements > 0 then
        local again = solve(problem, { effort = 1, start = result })
        if #result.unplaced == 0 and problem.goal ~= "fill" and problem.gap ~= math.pi / 10 then
          assert(result.bound <= result.objective + 1e-9, seed)
          assert(#again.unplaced == 0 and again.objective <= result.objective + 1e-9, seed)
        end
        problem.guillotine, problem.align, problem.gap = { stages = 2, trim = seed % 2 == 0 }, nil, 1
        solve(problem, { effort = 1, start = result })
      end
    end
  end)

  it("needs a second sheet for a pinwheel, even when it starts from one", function()
    local problem = {
      goal = "bins",
      container = { width = 5, height = 5 },
      items = { { width = 3, height = 2, count = 2 }, { width = 2, height = 3, count = 2 }, { width = 1, height = 1 } },
      rotate = false,
    }
    local pinwheel = solve(problem)
    assert.equal(1, #pinwheel.bins)
    problem.guillotine = true
    assert.equal(2, #solve(problem).bins)
    assert.equal(2, #solve(problem, { effort = 5, start = pinwheel }).bins)
  end)

  it("finds a planted sheet of four stages", function()
    local items = {}
    for index, size in ipairs { { 10, 3 }, { 4, 7 }, { 6, 2 }, { 1, 5 }, { 5, 4 }, { 5, 1 } } do
      items[index] = { width = size[1], height = size[2] }
    end
    local strip = { width = 10 }
    local result = solve { goal = "strip", container = strip, items = items, rotate = false, guillotine = true }
    assert.equal(10, result.height)
    assert.equal("optimal", result.status)
  end)

  it("buys the cheapest mix of sheets", function()
    local result = solve {
      goal = "bins",
      container = { { width = 10, height = 10, cost = 10 }, { width = 5, height = 5, cost = 4, count = 1 } },
      items = { { width = 5, height = 5, count = 5 } },
      guillotine = true,
    }
    assert.equal(14, result.objective)
  end)

  it("leaves one large offcut", function()
    local result = solve({
      goal = "bins",
      container = { width = 10, height = 10 },
      items = { { width = 6, height = 4 }, { width = 4, height = 2, count = 2 } },
      guillotine = true,
    }, { effort = 50 })
    for _, placement in ipairs(result.placements) do
      assert.is_true(placement.y < 4 or placement.x < 4)
    end
    local offcut = result.offcuts[1]
    assert.equal(60, offcut.width * offcut.height)
  end)

  it("tidies only the last of repeated sheets", function()
    local items = { { width = 13, height = 7, count = 170 }, { width = 9, height = 11, count = 130 } }
    local problem = { goal = "bins", container = { width = 50, height = 40 }, items = items, guillotine = true }
    local result = solve(problem, { effort = 60 })
    assert.is_true(#result.bins >= 15 and #result.patterns <= 5)
  end)

  it("gives the same layout on any number of threads", function()
    math.randomseed(1)
    local problem = { goal = "area", items = random_items(20, 30), guillotine = { stages = 3 } }
    local alone = solve(problem, { effort = 20, threads = 1 })
    assert.same(alone.placements, solve(problem, { effort = 20, threads = 3 }).placements)
  end)

  it("has a first layout of many copies on the least effort", function()
    local items = { { width = 7, height = 3, count = 3000 }, { width = 5, height = 4, count = 2000 } }
    local problem = { goal = "bins", container = { width = 50, height = 40 }, items = items, guillotine = true }
    assert.equal(5000, #solve(problem, { effort = 0.01, method = "guillotine" }).placements)
  end)

  it("refuses what it cannot keep", function()
    local function check_refusal(words, problem, options)
      problem.goal, problem.container = "strip", { width = 9 }
      problem.items = problem.items or { { width = 2, height = 3 } }
      assert.error_matches(function()
        snug.solve(problem, options)
      end, words)
    end
    check_refusal("fixed items", { guillotine = true, items = { { width = 2, height = 3, fixed = { x = 1, y = 1 } } } })
    check_refusal("align", { guillotine = { stages = 2 }, align = 2 })
    check_refusal("one stage", { guillotine = { stages = 1, trim = false } })
    check_refusal("options.minimize.*score", { guillotine = true }, { minimize = snug.terms.width })
    check_refusal("needs a problem with", {}, { method = "guillotine" })
  end)
end)
