local helpers = require "spec.support.helpers"
local snug = require "snug"

local terms = snug.terms

local ELL = { { 0, 0 }, { 6, 0 }, { 6, 2 }, { 2, 2 }, { 2, 5 }, { 0, 5 } }
local FRAME = { { 0, 0 }, { 8, 0 }, { 8, 8 }, { 0, 8 } }
local HOLE = { { 1, 1 }, { 7, 1 }, { 7, 7 }, { 1, 7 } }

local function anneal(problem, score, options)
  options = options or {}
  options.method, options.minimize, options.effort = "anneal", score, options.effort or 30
  return helpers.solve(problem, options)
end

local function fill(width, height, items)
  return { goal = "fill", container = { width = width, height = height }, items = items }
end

local function placement_of(result, id)
  for _, placement in ipairs(result.placements) do
    if placement.id == id then
      return placement
    end
  end
end

local function pick(list)
  return list[math.random(#list)]
end

local function random_item(id)
  local size = 1 + 4 * math.random()
  local item = pick {
    snug.rect(size, 0.1 * math.random(10, 50)),
    snug.rect(3, 2),
    snug.circle(size / 2),
    snug.circle(4, { inner_radius = 3.5 }),
    snug.ellipse(size / 2, 1),
    snug.polygon(ELL),
    snug.polygon(FRAME, { holes = { HOLE } }),
    snug.mask { "##.", ".##", ".#." },
  }
  item.id, item.count = id, math.random(2)
  item.rotate = pick { false, true, "free", { 30, 210 } }
  return item
end

local function random_problem(goal)
  local closed = {
    { width = 20.1, height = 17.3 },
    { radius = 11 },
    { points = { { -5, -5 }, { 20, -4 }, { 20, 8 }, { 9, 9 }, { 8, 20 }, { -5, 20 } } },
  }
  local containers = {
    strip = { width = 16.7 },
    square = {},
    area = pick { {}, { max_width = 19.3 }, { power_of_two = true, max_height = 40 } },
    fill = pick(closed),
    bins = pick(closed),
  }
  local problem = { goal = goal, container = containers[goal], items = {} }
  problem.gap, problem.margin = pick { 0, 0.3 }, pick { 0, 0.7 }
  problem.nesting = pick { false, true }
  problem.container.obstacles = pick {
    {},
    { { width = 2, height = 1.1, x = 3, y = 4 }, { shape = "circle", radius = 1, x = 11, y = 3 } },
    { { shape = "polygon", points = ELL, x = 6, y = 2, angle = 20 } },
  }
  for id = 1, goal == "bins" and 12 or 6 do
    problem.items[id] = random_item(id)
  end
  return problem
end

-- It rewards every change, so the layout that comes back is the last of a long walk.
local function restless()
  local calls = 0
  return function()
    calls = calls + 1
    return -calls
  end
end

local function mesh(side, make)
  local items, nets = {}, {}
  for id = 1, side * side do
    table.insert(items, math.random(id), make { id = id })
    nets[#nets + 1] = id % side ~= 0 and { id, id + 1 } or nil
    nets[#nets + 1] = id > side and { id - side, id } or nil
  end
  return items, terms.wire_length(nets), #nets
end

local function unit_square(fields)
  return snug.rect(1, 1, fields)
end

local function unit_disc(fields)
  return snug.circle(0.5, fields)
end

describe("anneal's moves", function()
  for _, goal in ipairs { "strip", "square", "area", "fill", "bins" } do
    it("keep every rule under the goal " .. goal, function()
      for seed = 1, 2 * tonumber(os.getenv("SNUG_ROUNDS") or 1) do
        math.randomseed(seed, #goal + goal:byte())
        local problem = random_problem(goal)
        local wires = terms.wire_length { { 1, 2, 3 }, { 4, 5 }, { 6, { x = 30, y = 30 } } }
        local score = pick { restless(), wires + 0.1 * terms.area, -1 * wires, terms.imbalance { x = 0, y = 9 } }
        assert(#anneal(problem, score, { seed = seed }).placements > 0)
      end
    end)
  end

  it("untangle a mesh, with spare room or none", function()
    math.randomseed(1)
    for _, case in ipairs { { unit_square, 4 }, { unit_disc, 4 }, { unit_disc, 6.5 } } do
      local items, wires, least = mesh(4, case[1])
      local result = anneal(fill(case[2], case[2], items), wires, { effort = 150 })
      assert.equal(16, #result.placements)
      assert.near(least, result.score, 0.03 * least)
    end
  end)

  it("take a copy clear of the walls and of its neighbours", function()
    local problem = fill(40, 30, { snug.circle(2, { id = "lamp" }), snug.polygon(ELL, { count = 3 }) })
    local lamp = placement_of(anneal(problem, terms.wire_length { { "lamp", { x = 27, y = 19 } } }), "lamp")
    assert.near(27, lamp.x, 1e-3)
    assert.near(19, lamp.y, 1e-3)
  end)

  it("do as well at any scale of score", function()
    math.randomseed(2)
    local items, wires, least = mesh(3, unit_disc)
    for _, factor in ipairs { 1e-12, 1e12 } do
      local result = anneal(fill(5, 5, items), factor * wires, { effort = 60 })
      assert.near(least, result.score / factor, 0.03 * least)
    end
  end)

  it("trade a placed copy for one of equal value, unless it is required", function()
    local function placed_id(min_count)
      local near = snug.circle(2, { id = "near", value = 1, min_count = min_count })
      local items = { near, snug.rect(4, 3, { id = "far", value = 1 }), snug.circle(1.9, { value = 0.5 }) }
      local result = anneal(fill(4, 4, items), function(layout)
        return (layout:get(1) and 2 or 0) + (layout:get(2) and 1 or 0)
      end)
      assert.equal(1, #result.placements)
      return result.placements[1].id
    end
    assert.equal("far", placed_id(0))
    assert.equal("near", placed_id(1))
  end)

  it("carry copies between bins, and open no more of them", function()
    local problem = { goal = "bins", container = { width = 4, height = 4 }, items = {} }
    for id = 1, 8 do
      problem.items[id] = snug.circle(1, { id = id })
    end
    local result = anneal(problem, function(layout)
      local misplaced = 0
      for copy = 1, layout.count do
        misplaced = misplaced + (select(4, layout:get(copy)) == 1 + copy % 2 and 0 or 1)
      end
      return misplaced
    end)
    assert.same({ 0, 2 }, { result.score, #result.bins })
  end)

  it("turn a copy freely", function()
    local problem = fill(20, 20, { snug.ellipse(4, 1, { rotate = "free" }) })
    local result = anneal(problem, function(layout)
      return math.abs(select(3, layout:get(1)) - 37)
    end)
    assert.near(37, result.placements[1].angle, 0.1)
  end)

  it("let an open size grow, but not without end", function()
    local problem = { goal = "square", items = { snug.circle(1, { id = "a", count = 4 }) } }
    local result = anneal(problem, -1 * terms.separation { "a" })
    assert(result.width > 8 and result.width < 20, result.width)
  end)

  it("keep an open size small when the score does not care", function()
    local items = { snug.circle(1, { id = "a" }), snug.circle(1, { id = "b" }), snug.circle(1, { count = 6 }) }
    local result = anneal(helpers.strip(8, items), terms.wire_length { { "a", "b" } }, { effort = 60 })
    assert.near(2, result.score, 1e-3)
    assert(result.height < 6, result.height)
  end)

  it("give the same layout on any number of threads", function()
    math.randomseed(5)
    local problem = random_problem("bins")
    local score = terms.imbalance {} + terms.wire_length { { 1, 2, 3 }, { 4, 5 } }
    assert.same(anneal(problem, score).placements, anneal(problem, score, { threads = 3 }).placements)
  end)
end)
