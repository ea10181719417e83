local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local function paper(name)
  return assert(snug.load(("instances/circles/%s.json"):format(name)))
end

local function fill(width, height, items, fields)
  return tables.merge(
    { goal = "fill", container = { width = width, height = height }, items = items },
    fields
  )
end

local function grid(problem, options)
  return helpers.solve(problem, tables.merge({ method = "grid", effort = 30 }, options))
end

describe("grid", function()
  for _, nesting in ipairs { false, true } do
    it("agrees with mip on small grids " .. (nesting and "with" or "without") .. " nesting", function()
      math.randomseed(1)
      for round = 1, 12 do
        local items = {}
        for index = 1, math.random(3) do
          local radius = ({ 2.6, 1.5, 0.9 })[index] + 0.3 * math.random()
          items[index] = snug.circle(radius, { count = math.random(2, 6), value = math.random(9) })
          items[index].inner_radius = round % 3 == 0 and radius - 0.2 or nil
        end
        local problem = fill(math.random(7, 10), 7, items, { nesting = nesting, gap = round % 2 * 0.1 })
        local options = { grid = { math.random(5, 7), 5 } }
        local exact = helpers.solve(
          problem,
          tables.merge(options, {
            method = "mip",
            time = 60,
            solver = round % 2 == 0 and "glpk" or "cbc",
          })
        )
        local found = grid(problem, options)
        assert.near(exact.objective, exact.bound, 1e-6)
        assert.equal(exact.objective, found.objective)
        assert.is_true(found.bound >= exact.objective)
      end
    end)
  end

  it("closes in on the fifth relaxation, and the five are ordered as their rows imply", function()
    local problem, options = paper "equal-6", { grid = { 12, 12 } }
    local bounds = {}
    for number = 1, 5 do
      local solver = number % 2 == 0 and "glpk" or "cbc"
      bounds[number] = helpers.solve(
        problem,
        tables.merge(options, { method = "mip", time = 60, relaxation = number, solver = solver })
      ).bound
    end
    assert.near(12 * 12 / 2, bounds[1], 1e-4)
    assert.is_true(bounds[4] <= math.min(bounds[2], bounds[3], bounds[5]) + 1e-4 and bounds[2] < bounds[1])
    local own = grid(problem, tables.merge(options, { effort = 200 }))
    assert.is_true(own.bound >= bounds[5] - 1e-4 and own.bound <= 1.01 * bounds[5])
  end)

  it("never presents the grid's bound as the problem's", function()
    local result = grid(paper "equal-6", { grid = { 2, 2 } })
    assert.same(
      { "feasible", 4, "grid", "finished" },
      { result.status, result.objective, result.bound_scope, result.stopped }
    )
    local auto = helpers.solve(paper "equal-6", { effort = 100 })
    assert.same({ "problem", true }, { auto.bound_scope, auto.bound >= 13 })
  end)

  it("reaches the paper's count where only one pattern does", function()
    assert.equal(18, grid(paper "equal-1", { grid = { columns = 49, rows = 121 } }).objective)
  end)

  it("honours least counts, or says that it could not", function()
    local items = { snug.circle(5), snug.circle(1, { count = 12, min_count = 12 }) }
    local result = grid(fill(10, 10, items))
    assert.same({ "feasible", 12 }, { result.status, #result.placements })
    items[2] = snug.circle(2.6, { count = 4, min_count = 4 })
    result = grid(fill(10, 10, items))
    assert.same({ "unknown", 2 }, { result.status, result.unplaced[#result.unplaced].item })
  end)

  it("places required circles that are worth nothing", function()
    local problem = fill(4, 2, { snug.circle(1, { count = 2, min_count = 2, value = 0 }) })
    for _, method in ipairs { "grid", "mip", "auto" } do
      local result = grid(problem, { method = method, effort = 1000 })
      assert.same({ "optimal", 2, 0 }, { result.status, #result.placements, result.objective })
    end
  end)

  it("returns the fullest layout when the required circles do not all fit", function()
    local problem = fill(10, 10, { snug.circle(2.4, { count = 5, min_count = 5 }) })
    for _, method in ipairs { "grid", "mip" } do
      local result = grid(problem, { method = method, grid = { 5, 5 }, effort = 300 })
      assert.same({ "unknown", 4 }, { result.status, #result.placements })
    end
  end)

  it("takes values by name or from a Lua function of kind and position", function()
    local problem = fill(10, 4, { snug.circle(2, { count = 2 }), snug.circle(1, { count = 5 }) })
    assert.equal(6, grid(problem, { value = "count", grid = { 11, 5 } }).objective)
    for _, method in ipairs { "grid", "mip" } do
      local result = helpers.solve(problem, {
        method = method,
        grid = { 11, 5 },
        value = function(item, x)
          return item.radius == 2 and x or -1
        end,
      })
      assert.same({ 8 + 4, 2, "grid" }, { result.objective, #result.placements, result.bound_scope })
    end
    helpers.raises(
      "options.value's result: expected a finite number, got nil",
      grid,
      problem,
      { value = function() end }
    )
  end)

  it("nests real pipes to any depth, with the gap kept inside", function()
    local items = {}
    for index, radius in ipairs { 5, 4.4, 3.8, 3.3 } do
      items[index] = snug.circle(radius, { inner_radius = radius - 0.5 })
    end
    local result = grid(fill(10, 10, items, { nesting = true, gap = 0.1 }), { grid = { 11, 11 } })
    local holder_of = {}
    for _, at in ipairs(result.placements) do
      holder_of[at.item] = at.inside and result.placements[at.inside].item or "none"
    end
    assert.same({ "none", 1, 2 }, holder_of)
    local path = helpers.folder() .. "/pipes.json"
    assert(result:save(path))
    local loaded = assert(snug.load(path))
    assert.same(result.placements, loaded.placements)
    loaded.placements[1].inside = 1
    helpers.contains(select(2, loaded:verify()), "placements[1].inside: is 1, but")
  end)

  it("verifies in any container, with obstacles, gap and margin, for sheets and bins", function()
    math.randomseed(2)
    for round = 1, 24 do
      local container = ({
        { width = 14.3, height = 11 },
        { radius = 7.7 },
        { points = geometry.star(8, 7, 12) },
      })[round % 3 + 1]
      container.obstacles = { tables.merge(geometry.random_shape(), { x = 4, y = 4.2, angle = 30 }) }
      local items = {
        snug.circle(2, { inner_radius = 1.7, count = 9 }),
        snug.circle(0.5 + math.random(), { count = 20 }),
      }
      local problem = { goal = round % 2 == 0 and "fill" or "bins", container = container, items = items }
      problem.nesting, problem.gap, problem.margin =
        round % 4 < 2, 0.2 * math.random(0, 1), 0.3 * math.random(0, 1)
      local result = grid(problem, { effort = 5 })
      assert.is_true(problem.goal == "fill" and #result.placements > 3 or #result.placements == 29)
    end
  end)

  it("needs fewer trucks when pipes nest", function()
    local items = { snug.circle(5, { inner_radius = 4.5, count = 8 }), snug.circle(4, { count = 8 }) }
    local problem = { goal = "bins", container = { width = 20, height = 20 }, items = items }
    assert.equal(4, helpers.solve(problem, { effort = 100 }).objective)
    problem.nesting = true
    local result = helpers.solve(problem)
    assert.same({ 2, "optimal" }, { result.objective, result.status })
  end)

  it("gives one layout and bound on any number of threads", function()
    local one, two =
      grid(paper "pipes-4", { grid = { 41, 41 } }), grid(paper "pipes-4", { grid = { 41, 41 }, threads = 3 })
    assert.same({ one.placements, one.bound }, { two.placements, two.bound })
  end)

  it("refuses what it cannot do", function()
    helpers.raises("needs a coarser grid", grid, paper "equal-1", { grid = { 4000, 4000 } })
    helpers.raises('the shape of items[1] is "rect"', grid, fill(1, 1, { { 1, 1 } }))
    helpers.raises("not valid with nesting", grid, paper "pipes-1", { method = "mip", cuts = true })
    helpers.raises(
      "would need a model of",
      snug.solve,
      paper "equal-3",
      { method = "mip", grid = { 61, 157 }, time = 60 }
    )
  end)
end)
