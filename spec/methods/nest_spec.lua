local budget = require "snug.search.budget"
local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local problems = require "snug.problem"
local snug = require "snug"
local tables = require "snug.util.tables"

local GOALS = { "strip", "square", "area", "fill", "bins" }

local function nest(problem, options)
  return helpers.solve(problem, tables.merge({ method = "nest", effort = 40 }, options))
end

local function is_solved(result)
  return result.status == "feasible" or result.status == "optimal"
end

local function corners(...)
  local numbers, points = { ... }, {}
  for index = 1, #numbers, 2 do
    points[#points + 1] = { numbers[index], numbers[index + 1] }
  end
  return points
end

local ELL = corners(0, 0, 3, 0, 3, 1, 1, 1, 1, 2, 0, 2)

local function frame(side, wall, options)
  local far = side - wall
  local hole = corners(wall, wall, far, wall, far, far, wall, far)
  return snug.polygon(
    corners(0, 0, side, 0, side, side, 0, side),
    tables.merge({ holes = { hole } }, options)
  )
end

local SHAPES = {
  rect = snug.rect(3, 1.5),
  circle = snug.circle(1.2),
  ellipse = snug.ellipse(1.7, 0.8),
  concave = snug.polygon(ELL),
  holed = frame(4, 0.6),
  mask = snug.mask { "###", "#..", "#.#" },
}

local function container_for(goal, round)
  if goal == "circle" then
    return nil
  end
  local outlines = { { width = 13, height = 11 }, { radius = 6.5 }, { points = geometry.star(9, 6, 9) } }
  return ({ strip = { width = 9 }, square = {}, area = {}, sparse = { width = 30, height = 25 } })[goal]
    or outlines[round % 3 + 1]
end

local function random_problem(goal, round)
  local items = {}
  for index = 1, 5 do
    local rotate = ({ false, true, "free", { 10, 100 } })[math.random(4)]
    items[index] = tables.merge(geometry.random_shape(), { count = math.random(3), rotate = rotate })
  end
  local container = container_for(goal, round)
  container.obstacles = round % 2 == 0
      and { tables.merge(geometry.random_shape(), { x = 2, y = 2.2, angle = 30 * math.random(0, 1) }) }
    or nil
  return {
    goal = goal,
    container = container,
    items = items,
    gap = 0.2 * math.random(0, 1),
    margin = 0.3 * math.random(0, 1),
  }
end

describe("auto", function()
  for _, goal in ipairs(problems.GOALS) do
    for _, name in ipairs { "rect", "circle", "ellipse", "concave", "holed", "mask", "mixed" } do
      it(("answers %s for %s shapes"):format(goal, name), function()
        math.randomseed(1)
        for round, rotate in ipairs { false, true, "free", { 20, 200 } } do
          local items = {}
          for other, shape in pairs(SHAPES) do
            if other == name or name == "mixed" then
              local count = name == "mixed" and 1 or 2
              items[#items + 1] = tables.merge(shape, { id = other, count = count, cluster = #other % 2 })
            end
          end
          table.sort(items, function(one, other)
            return one.id < other.id
          end)
          local problem = { goal = goal, container = container_for(goal, round), items = items }
          local result = helpers.solve(tables.merge(problem, { rotate = rotate, gap = 0.1 }), { effort = 20 })
          assert.is_true(is_solved(result))
          assert.same({}, result.unplaced)
        end
      end)
    end
  end

  it("fills with bounding boxes first, as drawing intricate shapes takes long", function()
    local part = snug.polygon(geometry.star(2000, 4.9, 5), { count = 9, rotate = "free" })
    local problem = { goal = "fill", container = { width = 21, height = 21 }, items = { part } }
    local first = helpers.solve(problem, {
      on_progress = function(progress)
        return (progress.objective or 0) == 0
      end,
    })
    assert.same({ "nest", 4 }, { first.method, #first.placements })
  end)
end)

describe("nest", function()
  for _, goal in ipairs(GOALS) do
    it("places any shapes validly for " .. goal .. ", with obstacles, gap and margin", function()
      math.randomseed(3)
      for round = 1, 12 do
        local result = nest(random_problem(goal, round))
        assert.is_true(is_solved(result) and #result.placements > 0)
      end
    end)

    it("gives one layout for " .. goal .. " on any threads and on the portable path", function()
      math.randomseed(4)
      local problem, widest = random_problem(goal, 2), budget.vectors
      finally(function()
        budget.vectors = widest
      end)
      local expected = nest(problem).placements
      budget.vectors = 0
      assert.same(expected, nest(problem, { threads = 3 }).placements)
    end)
  end

  it("has kernels that agree with plain loops, and with each other to the bit", function()
    local status, output = helpers.shell(helpers.BUILD .. "/overlaps")
    assert.equal(0, status, output)
    local free, overlapping, scans =
      output:match "^compared (%d+) free and (%d+) overlapping places, and (%d+) scans%s*$"
    assert(tonumber(free) > 1000 and tonumber(overlapping) > 1000 and tonumber(scans) > 100, output)
  end)

  it("interlocks concave parts with no room to spare", function()
    local result =
      nest(helpers.strip(8, { snug.polygon(ELL, { count = 8, rotate = true }) }), { effort = 2000 })
    assert.same({ "optimal", 4 }, { result.status, result.height })
  end)

  it("fits slanted edges exactly, which no raster does", function()
    local left, right =
      corners(0, 0, 0.7, 0, 0.2, 0.45, 0.6, 1.1, 0, 1.1),
      corners(0.7, 0, 1.3, 0, 1.3, 1.1, 0.6, 1.1, 0.2, 0.45)
    local items = { snug.polygon(left, { count = 2 }), snug.polygon(right, { count = 2 }) }
    local result = nest(
      { goal = "fill", container = { width = 1.3, height = 2.2 }, items = items },
      { effort = 2000 }
    )
    assert.same({ "optimal", 4 }, { result.status, #result.placements })
  end)

  it("puts parts inside holes, even exactly", function()
    local items =
      { frame(5, 1, { count = 2 }), snug.rect(3, 1.5, { count = 3 }), snug.circle(0.75, { count = 2 }) }
    local result = nest(helpers.strip(5, items), { effort = 1000 })
    assert.equal(10, result.height)
  end)

  it("keeps the gap inside a hole", function()
    local function bins(gap)
      local items = { frame(5, 1), snug.circle(1.25) }
      return nest(
        { goal = "bins", container = { width = 5, height = 5 }, items = items, gap = gap },
        { effort = 200 }
      )
    end
    assert.same({ 1, 2 }, { bins(0.25).objective, bins(0.26).objective })
  end)

  it("turns a part to the one angle at which it fits", function()
    local items = { snug.rect(13, 1, { rotate = "free" }) }
    local result = nest { goal = "bins", container = { width = 10, height = 10 }, items = items }
    assert.same({ 1, 1 }, { #result.placements, result.objective })
  end)

  it("nests circles for the open goals", function()
    local items = { snug.circle(3, { inner_radius = 2.5 }), snug.circle(1.2, { count = 2 }) }
    local result = helpers.solve({ goal = "square", nesting = true, items = items }, { effort = 300 })
    assert.near(6, result.objective, 1e-6)
  end)

  it("leaves sprites on whole cells, within the limits of an atlas", function()
    local items = { snug.mask({ "####", "#...", "#..." }, { count = 12 }), snug.rect(2, 2, { count = 3 }) }
    for _, container in ipairs { {}, { power_of_two = true }, { max_width = 9 } } do
      local result = nest(
        { goal = "area", container = container, items = items, gap = 1, rotate = true },
        { effort = 150 }
      )
      assert.is_true(is_solved(result))
      for _, at in ipairs(result.placements) do
        assert.same({ "integer", "integer" }, { math.type(at.x), math.type(at.y) })
      end
    end
  end)

  it("finds room within limits that the bounding boxes exceed", function()
    local container = { max_width = 4.2, max_height = 4.2 }
    local items = { snug.polygon(ELL, { count = 4, rotate = true }) }
    assert.is_true(is_solved(nest({ goal = "area", container = container, items = items }, { effort = 300 })))
  end)

  it("chooses the cheaper bins, within their stock", function()
    local kinds = { { width = 9, height = 9, cost = 10 }, { width = 4, height = 2, cost = 3, count = 2 } }
    local items = { snug.polygon(ELL, { count = 4, rotate = true }) }
    assert.equal(6, nest({ goal = "bins", container = kinds, items = items }, { effort = 500 }).objective)
  end)

  it("places the least counts before what is worth more", function()
    local items = {
      snug.polygon(ELL, { count = 2, min_count = 2, value = 1 }),
      snug.circle(1, { count = "any", value = 50 }),
    }
    local result = nest(
      { goal = "fill", container = { width = 6, height = 2 }, items = items, rotate = true },
      { effort = 400 }
    )
    assert.equal(52, result.objective)
  end)

  it("lists a part that fits nowhere, and packs the rest", function()
    local result = nest(helpers.strip(2.5, { snug.polygon(ELL), snug.circle(1, { count = 2 }) }))
    assert.same({ "infeasible", 1, 2 }, { result.status, result.unplaced[1].item, #result.placements })
  end)

  it("holds a shape of very many corners on the safe side", function()
    math.randomseed(5)
    local result =
      nest(helpers.strip(30, { snug.polygon(geometry.star(1500, 5, 6), { count = 4 }) }), { effort = 300 })
    assert.is_true(is_solved(result))
  end)

  it("names what it cannot do", function()
    local items = { snug.polygon(ELL, { cluster = 1 }) }
    helpers.raises(
      '"sparse"',
      nest,
      { goal = "sparse", container = { width = 9, height = 9 }, items = items }
    )
    helpers.raises(
      "at most 20000 copies",
      nest,
      helpers.strip(500, { snug.polygon(ELL, { count = 20001 }) }),
      { effort = 1e4 }
    )
    helpers.raises("needs a lower resolution", nest, helpers.strip(9, items), { resolution = 1e6 })
  end)
end)
