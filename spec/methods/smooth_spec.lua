local budget = require "snug.search.budget"
local core = require "snug.core"
local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local problems = require "snug.problem"
local snug = require "snug"
local tables = require "snug.util.tables"

local function paper(number)
  return assert(snug.load(("instances/clusters/clusters-%d.json"):format(number)))
end

local function smooth(problem, options)
  return helpers.solve(problem, tables.merge({ method = "smooth", effort = 30 }, options))
end

local function random_problem(goal, round, shape)
  local items = {}
  for index = 1, 4 do
    local rotate = ({ false, true, "free", { 10, 100 } })[math.random(4)]
    items[index] = tables.merge(
      (shape or geometry.random_shape)(),
      { count = math.random(2), rotate = rotate, cluster = index % 3 }
    )
  end
  local outlines = { { width = 21, height = 19 }, { radius = 8 }, { points = geometry.star(8, 8, 12) } }
  local container = ({ strip = { width = 12 }, square = {}, area = {}, sparse = outlines[1] })[goal]
    or outlines[round % 3 + 1]
  container.obstacles = round % 2 == 0
      and { tables.merge(geometry.random_shape(), { x = 4, y = 4.2, angle = 30 }) }
    or nil
  return {
    goal = goal,
    container = goal ~= "circle" and container or nil,
    items = items,
    gap = 0.2 * math.random(0, 1),
    margin = 0.3 * math.random(0, 1),
  }
end

describe("auto, for sparse", function()
  local function scattered(copies, cluster_count, scale)
    local items = {}
    for index = 1, copies do
      local width, height = scale * math.random(5, 20) / 10, scale * math.random(5, 20) / 10
      items[index] = index % 3 == 0 and snug.ellipse(width / 2, height / 2) or snug.rect(width, height)
      items[index].cluster, items[index].rotate =
        index % cluster_count, ({ false, true, "free", { 30 } })[math.random(4)]
    end
    local side = scale * 4 * math.sqrt(copies)
    return {
      goal = "sparse",
      container = { width = side * math.random(8, 15) / 10, height = side },
      items = items,
      gap = scale * math.random(0, 1) / 10,
      margin = scale * math.random(0, 3) / 10,
    }
  end

  it("has a layout of many shapes on any effort, at any scale", function()
    math.randomseed(1)
    for round = 1, 12 do
      local problem = scattered(math.random(150, 250), math.random(20), 10.0 ^ (round - 6))
      local result = helpers.solve(problem, { effort = 0.01 })
      assert.same(
        { "feasible", "beam", #problem.items },
        { result.status, result.method, #result.placements }
      )
      assert.is_true(result.objective > problem.gap)
    end
  end)

  it("improves on the cells of many shapes at a small effort", function()
    math.randomseed(3)
    local problem = scattered(150, 6, 1)
    local cells, improved = helpers.solve(problem, { effort = 0.01 }), helpers.solve(problem, { effort = 300 })
    assert.equal("smooth", improved.method)
    assert.is_true(improved.objective > cells.objective)
  end)

  it("answers for more clusters than smooth takes", function()
    math.randomseed(2)
    local result = helpers.solve(scattered(600, 150, 1))
    assert.same({ "feasible", "finished" }, { result.status, result.stopped })
  end)
end)

describe("smooth", function()
  for _, goal in ipairs(problems.GOALS) do
    it("has the gradient that finite differences give, for " .. goal, function()
      math.randomseed(1)
      for round = 1, 18 do
        local instance <close> = core.instance(problems.validate(random_problem(goal, round)))
        local probe = core.smooth_probe(instance, budget.for_solver { seed = round }, { differences = true })
        assert.is_true(probe.error < 1e-3)
      end
    end)

    it("places any shapes validly for " .. goal .. ", with obstacles, gap and margin", function()
      math.randomseed(2)
      for round = 1, 12 do
        local result = smooth(random_problem(goal, round), { effort = 60 })
        assert.is_true(#result.placements > 0 and (result.status == "feasible" or result.status == "optimal"))
      end
    end)

    it("gives one layout for " .. goal .. " on any number of threads", function()
      math.randomseed(3)
      local problem = random_problem(goal, 1)
      assert.same(smooth(problem).placements, smooth(problem, { threads = 3 }).placements)
    end)
  end

  for _, goal in ipairs { "strip", "square", "circle" } do
    it("judges unequal circles by the plain energy, and packs them, for " .. goal, function()
      math.randomseed(4)
      for count = 17, 20 do
        local problem = { goal = goal, items = {}, gap = count % 2 / 5, margin = count % 3 / 4 }
        problem.container = goal == "strip" and { width = 9 } or nil
        for index = 1, count do
          problem.items[index] = snug.circle(0.3 + math.random())
        end
        local instance <close> = core.instance(problems.validate(problem))
        assert.is_true(core.smooth_probe(instance, budget.for_solver {}, { differences = true }).error < 1e-5)
        local one, two = smooth(problem, { effort = 80, threads = 1 }), smooth(problem, { effort = 80, threads = 2 })
        assert.equal(count, #one.placements)
        assert.same(one.placements, two.placements)
      end
    end)
  end

  it("finds known optima", function()
    local function circles(count)
      return { snug.circle(1, { count = count }) }
    end
    assert.near(2 + 2 * math.sqrt(2), smooth({ goal = "square", items = circles(5) }).objective, 1e-5)
    assert.near(2 + 3 * math.sqrt(3), smooth(helpers.strip(3.00001, circles(4))).objective, 1e-4)
    assert.equal(
      7,
      #smooth({ goal = "fill", container = { radius = 3.001 }, items = circles("any") }, { effort = 200 }).placements
    )
    local triangles = { snug.polygon({ { 0, 0 }, { 2, 0 }, { 0, 2 } }, { count = 2, rotate = true }) }
    assert.near(2, smooth({ goal = "square", items = triangles }).objective, 1e-4)
  end)

  it("ends after the given number of starts", function()
    assert.equal("finished", helpers.solve(paper(2), { method = "smooth", starts = 1 }).stopped)
  end)
end)

describe("sparse", function()
  for number, clearance in ipairs { 0.513374, 0.415911, 0.410222, 0.251324 } do
    it("verifies the paper's layout " .. number .. " at its own clearance, and beats it", function()
      local path = ("instances/clusters/clusters-%d.layout.json"):format(number)
      local printed = assert(require("snug.formats").load_layout(path, paper(number)))
      assert.is_true(printed:verify { tolerance = 1e-5 })
      assert.near(clearance, printed.objective, 1e-5)
      assert.is_true(helpers.solve(paper(number), { effort = 1500, threads = 2 }).objective > clearance)
    end)
  end

  local two = { goal = "sparse", container = { width = 10, height = 2 } }
  two.items = { snug.circle(0.5, { cluster = "a" }), snug.circle(0.5, { cluster = "<b>" }) }

  it("counts the walls unless told not to", function()
    assert.near(0.5, smooth(two).objective, 1e-5)
    assert.near(math.sqrt(82) - 1, smooth(tables.merge(two, { wall_clearance = false })).objective, 1e-5)
    helpers.raises(
      "wall_clearance: false needs at least two clusters",
      smooth,
      tables.merge(two, { wall_clearance = false, items = { two.items[1] } })
    )
  end)

  it("says so when it finds no valid layout", function()
    local items = { snug.circle(1, { cluster = 1 }), snug.circle(1, { cluster = 2 }) }
    local result = smooth { goal = "sparse", container = { width = 3, height = 3 }, items = items }
    assert.same({ "unknown", {} }, { result.status, result.placements })
    helpers.contains(result.unplaced[1].reason, "no valid layout")
  end)

  it("draws each cluster's hull and the clearance", function()
    local path = helpers.folder() .. "/sparse.svg"
    assert(helpers.solve(assert(snug.load("instances/clusters/polygons.lua")), { effort = 300 }):save(path))
    assert.equal(3, select(2, helpers.read(path):gsub('class="cluster"', "")))
    assert(smooth(two):save(path))
    assert.equal(0, (helpers.shell("xmllint --noout " .. path)))
    helpers.contains(helpers.read(path), "clearance 0.")
  end)
end)

describe("auto", function()
  local SHAPES = {
    rect = function()
      return snug.rect(math.random(4), math.random(3))
    end,
    circle = function()
      return snug.circle(0.5 + math.random())
    end,
    mixed = geometry.random_shape,
  }
  for _, goal in ipairs(problems.GOALS) do
    it("answers " .. goal .. " for every shape", function()
      for name, shape in pairs(SHAPES) do
        math.randomseed(#name)
        for round = 1, 3 do
          local result = helpers.solve(random_problem(goal, round, shape), { effort = 80 })
          assert.is_true(
            #result.placements > 0 and (result.status == "feasible" or result.status == "optimal")
          )
        end
      end
    end)
  end

  it("frees circles from the grid", function()
    local problem = {
      goal = "fill",
      container = { width = 6.7476, height = 6.7476 },
      items = { snug.circle(1, { count = "any" }) },
    }
    assert.equal(10, #helpers.solve(problem).placements)
  end)
end)

describe("smooth in a round container", function()
  it("keeps in an ellipse that curves as the rim does", function()
    for seed = 1, 12 do
      math.randomseed(seed)
      local a = 1 + 2 * math.random()
      local b = a * (0.5 + 0.45 * math.random())
      local radius = math.max(1.05 * a, a * a / b * (0.97 + 0.06 * math.random()))
      local items = { snug.ellipse(a, b, { count = 2 }), snug.circle(b / 4, { count = 30 }) }
      local problem = { goal = "fill", container = { radius = radius }, rotate = "free", items = items }
      assert.is_true(#helpers.solve(problem, { method = "smooth", effort = 25 }).placements > 0)
    end
  end)
end)
