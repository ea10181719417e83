local Search = require "snug.search"
local conclude = require "snug.search.conclude"
local failures = require "spec.support.failures"
local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local ROUNDS = tonumber(os.getenv("SNUG_ROUNDS")) or 2

local ELL = { { 0, 0 }, { 6.1, 0 }, { 6.1, 1.2 }, { 1.3, 1.2 }, { 1.3, 4.7 }, { 0, 4.7 } }
local TEE = { { 0, 0 }, { 5, 0 }, { 5, 1.1 }, { 3.2, 1.1 }, { 3.2, 2.2 }, { 1.4, 2.2 }, { 1.4, 1.1 }, { 0, 1.1 } }

--- The solver alone, so that no other can hide its faults. Gives nil if it refuses or finds nothing.
local function lattice(problem, effort)
  local search <close> = Search.new(problem, { effort = effort })
  if not search:try_run("lattice", {}).layout then
    return nil
  end
  local result = conclude(search)
  assert(result:verify())
  return result
end

local function fill(width, height, ...)
  return { goal = "fill", container = { width = width, height = height }, items = { ... } }
end

local function scaled(points, scale)
  local copy = {}
  for index, point in ipairs(points) do
    copy[index] = { point[1] * scale, point[2] * scale }
  end
  return copy
end

local function random_shape(scale)
  local size = scale * math.random(4, 12) / 10
  local shapes = {
    snug.circle(size),
    snug.rect(2 * size, 1.3 * size),
    snug.ellipse(1.5 * size, 0.8 * size),
    snug.polygon(scaled(geometry.star(math.random(4, 8), 0.7, 2), size)),
    snug.polygon(scaled(ELL, size / 2)),
    snug.polygon(scaled(TEE, size / 2)),
    scale == 1 and snug.mask { "##.", ".##" } or nil,
  }
  return shapes[math.random(#shapes)]
end

local function random_problem(goal)
  local scale = ({ 1, 1, 1e-5, 1e7 })[math.random(4)]
  local container = ({ strip = { width = 21 * scale }, square = {}, area = {}, circle = {} })[goal]
    or ({
      { width = 31 * scale, height = 23 * scale },
      { radius = 15 * scale },
      { points = scaled(geometry.star(7, 13, 22), scale) },
    })[math.random(3)]
  if goal ~= "circle" and math.random(2) == 1 then
    local at = { x = 5 * scale, y = 7 * scale, angle = 30 * math.random(0, 1) }
    container.obstacles = { tables.merge(random_shape(3 * scale), at) }
  end
  local items = {}
  for index = 1, math.random(3) do
    items[index] = tables.merge(random_shape(scale), {
      count = math.random(60, 150),
      rotate = ({ false, true, "free", { 10, 45 } })[math.random(4)],
      min_count = goal == "fill" and math.random(0, 1) * 5 or nil,
    })
  end
  local gap, margin = 0.2 * scale * math.random(0, 1), 0.3 * scale * math.random(0, 1)
  return { goal = goal, container = container, items = items, gap = gap, margin = margin }
end

describe("the solver lattice", function()
  it("puts circles in staggered rows, along the better wall", function()
    assert.equal(56 * 97, #lattice(fill(1220, 2440, snug.circle(12.5, { count = "any" })), 20).placements)
  end)

  it("stretches rows to the width of a strip", function()
    -- Ten rows of ten, with 9.5 periods between the first centre of one row and the last of the next.
    local period = 20 / 9.5
    local result = lattice(helpers.strip(22, { snug.circle(1, { count = 100 }) }), 20)
    assert.is_true(result.objective <= 2 + 9 * math.sqrt(4 - period ^ 2 / 4) + 1e-6)
  end)

  it("fits pairs of triangles exactly", function()
    local triangle = snug.polygon({ { 0, 0 }, { 37, 0 }, { 11, 23 } }, { count = 1000, rotate = true })
    assert.near(575, lattice(helpers.strip(751, { triangle }), 50).objective, 1e-6)
  end)

  for name, points in pairs { L = ELL, T = TEE, dart = { { 0, 0 }, { 3, 0.8 }, { 1.2, 1.2 }, { 0.5, 3.1 } } } do
    it("tiles with the shape " .. name .. ", so that only the rim is lost", function()
      local result = lattice(fill(250, 250, snug.polygon(points, { count = "any", rotate = true })), 60)
      assert.is_true(result.density > 0.96)
    end)
  end

  it("puts small copies in the gaps between large ones", function()
    local large = snug.circle(10, { count = "any" })
    local alone = lattice(fill(200, 200, large), 20)
    local both = lattice(fill(200, 200, large, snug.circle(1.4, { count = 150 })), 60)
    assert.is_true(#both.placements >= #alone.placements + 150)
  end)

  it("keeps masks on whole cells", function()
    local result = lattice(fill(30.5, 20.5, snug.mask({ "###", ".#." }, { count = "any", rotate = true })), 30)
    assert.is_true(#result.placements >= 135)
    for _, placement in ipairs(result.placements) do
      assert.same({ 0, 0 }, { placement.x % 1, placement.y % 1 })
    end
  end)

  it("serves auto past 20,000 copies", function()
    local result = helpers.solve(helpers.strip(301, { snug.circle(1, { count = 22500 }) }), { effort = 20 })
    assert.equal("lattice", result.method)
    assert.is_true(result.objective <= 2 + 149 * math.sqrt(3) + 1e-6)
  end)

  it("packs round fixed items, and leaves `align` to other solvers", function()
    local problem = fill(30, 30, snug.circle(1, { count = "any" }), snug.rect(7, 5, { fixed = { x = 9, y = 11 } }))
    assert.is_true(#lattice(problem, 10).placements > 210)
    problem.align = 1
    assert.is_nil(lattice(problem, 10))
  end)

  for _, goal in ipairs { "strip", "square", "area", "circle", "fill", "bins" } do
    it("makes valid and complete layouts for " .. goal, function()
      for seed = 1, 3 * ROUNDS do
        math.randomseed(seed)
        local result = lattice(random_problem(goal), 10)
        assert(result and (result.status == "feasible" or result.status == "optimal"), "seed " .. seed)
      end
    end)
  end

  it("gives an error and no leak when an allocation fails", function()
    local problem = fill(12, 9, snug.polygon(TEE, { count = 4, rotate = { 0, 180 } }), snug.circle(0.4, { count = 50 }))
    problem.container.obstacles = { snug.rect(1, 1, { x = 3, y = 3 }) }
    failures.each(function()
      return lattice(problem, 0.3)
    end)
  end)
end)
