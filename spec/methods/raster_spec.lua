local PlainBoard = require "spec.support.plain_board"
local budget = require "snug.search.budget"
local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local function fill(width, height, items, fields)
  return tables.merge(
    { goal = "fill", container = { width = width, height = height }, items = items },
    fields
  )
end

local function paper(name)
  return assert(snug.load(("instances/raster/%s.json"):format(name)))
end

local function on_every_path(action)
  for vectors = 0, 2 do
    budget.vectors = vectors
    action(vectors)
  end
end

-- Wide enough for stamps and boards to span several words.
local function wide_problem()
  return fill(150, 14, {
    snug.rect(70, 5, { rotate = { 0, 3 } }),
    snug.ellipse(33, 4),
    snug.mask({ "##.#", "#..#", "####" }, { rotate = true }),
    snug.circle(5.5),
  })
end

describe("the board", function()
  it("agrees with a plain matrix on every path, with overlaps and overhang", function()
    local problem = wide_problem()
    on_every_path(function(vectors)
      local plain, checked, ring = nil, 0, vectors ~= 1
      helpers.solve(problem, {
        method = "concurrent",
        resolution = 1,
        constraints = false,
        ring = ring,
        restarts = 0,
        seed = vectors,
        ga = { population = 20, generations = 1 },
        metric = function(board, at)
          plain = at.item == 1 and PlainBoard.new(14, 150, ring) or plain
          local row, column, covered = math.random(-1, 14), math.random(-1, 150), 0
          for cell = 0, 3 * 80 - 1 do
            local r, c = row + cell // 80, column + cell % 80
            covered = covered + (plain:holds(r, c) and math.min(1, plain:get(r, c)) or 1)
            assert(board:get(r, c) == (plain:holds(r, c) and math.min(2, plain:get(r, c)) or 1))
          end
          assert.equal(covered, board:count(row, column, 3, 80))
          local ones, windows = plain:metrics()
          local bitmap = snug.rasterize(problem.items[at.item], { angle = at.angle })
          assert.same({ plain:add(bitmap, at.row, at.column, 1) }, { board:overlap() })
          local ones_after, windows_after = plain:metrics()
          assert.same(
            { ones_after - ones, windows_after - windows },
            { board:total_ones(), board:adjacent_ones() }
          )
          checked = checked + 1
          return board:adjacent_ones()
        end,
      })
      assert.equal(4 * 39, checked)
    end)
  end)
end)

describe("the scan", function()
  it("offers just the free positions, on every path", function()
    local problem = wide_problem()
    problem.items[1].rotate, problem.items[3].rotate = false, false
    local expected
    on_every_path(function()
      local offered = {}
      local result = helpers.solve(problem, {
        method = "ordered",
        resolution = 1,
        order = "given",
        metric = function(_, at)
          offered[("%d %d %d"):format(at.item, at.row, at.column)] = true
          return (at.row * 31 + at.column * 17) % 101 - at.column
        end,
      })
      local plain, free = PlainBoard.new(14, 150), {}
      for _, at in ipairs(expected and {} or result.placements) do
        local bitmap = snug.rasterize(problem.items[at.item])
        for row = 1, 15 - bitmap.height do
          for column = 1, 151 - bitmap.width do
            free[("%d %d %d"):format(at.item, row, column)] = plain:add(bitmap, row, column, 0) == 0 or nil
          end
        end
        local centred = at.item == 2 or at.item == 4
        plain:add(
          bitmap,
          15 - bitmap.height - math.floor(at.y - (centred and bitmap.height / 2 or 0)),
          1 + math.floor(at.x - (centred and bitmap.width / 2 or 0)),
          1
        )
      end
      expected = expected or free
      assert.same(expected, offered)
    end)
  end)

  it("chooses as a Lua metric does that sees every position", function()
    math.randomseed(1)
    local names = { "total_ones", "distance_from_center", "bottom_left", "adjacent_ones" }
    for round = 1, 16 do
      local weights, items = {}, {}
      for index, name in ipairs(names) do
        weights[name] = round <= 4 and (round == index and 1 or 0) or math.random(-1, 3)
        items[index] = tables.merge(geometry.random_shape(), { count = 2, rotate = round % 2 == 0 })
      end
      local problem = fill(18, 7, items, { gap = round % 3 * 0.2 })
      local options = { method = "ordered", resolution = 4, ring = round % 5 > 0 }
      local slow = helpers.solve(
        problem,
        tables.merge(options, {
          metric = function(board)
            return weights.total_ones * board:total_ones()
              + weights.adjacent_ones * board:adjacent_ones()
              + weights.distance_from_center * board:distance_from_center()
              + weights.bottom_left * board:bottom_left()
          end,
        })
      )
      options.metric = round <= 4 and names[round] or weights
      on_every_path(function()
        assert.same(slow.placements, helpers.solve(problem, options).placements)
      end)
    end
  end)
end)

describe("ordered", function()
  local function places(metric, fields)
    local result = helpers.solve(
      fill(10, 8, { { 4, 2, count = 2 } }),
      tables.merge({ method = "ordered", metric = metric }, fields)
    )
    return { result.placements[1].x, result.placements[1].y, result.placements[2].x, result.placements[2].y }
  end

  it("follows each metric", function()
    assert.same({ 0, 0, 0, 2 }, places("bottom_left"))
    assert.same({ 0, 0, 6, 0 }, places("distance_from_center"))
    assert.same({ 0, 0, 4, 0 }, places("total_ones"))
    assert.same({ 3, 3, 3, 1 }, places { distance_from_center = -1 })
    assert.same({ 0, 0, 0, 2 }, places("adjacent_ones", { ring = false }))
  end)

  it("solves the paper's splits with either placer", function()
    for _, placer in ipairs { "scan", "ga" } do
      local result =
        helpers.solve(paper "split-7", { method = "ordered", placer = placer, metric = "bottom_left" })
      assert.same({ "optimal", 1, 1 }, { result.status, result.density, result.resolution })
    end
  end)

  it("needs the small items first on the diamond, as the paper says", function()
    local options = { method = "ordered", model = "cells", metric = "distance_from_center" }
    assert.equal(4, #helpers.solve(paper "diamond", options).placements)
    options.reverse = true
    assert.equal(5, #helpers.solve(paper "diamond", options).placements)
  end)

  it("places the required copies first, and says when it cannot", function()
    local items = { { 10, 9 }, { 5, 5, count = "any", min_count = 2 } }
    assert.equal(4, #helpers.solve(fill(10, 10, items), { method = "ordered" }).placements)
    items[2] = { 6, 6, count = 2, min_count = 2 }
    assert.equal("unknown", helpers.solve(fill(10, 10, items), { method = "ordered" }).status)
    items[2] = { 8, 8, count = 2, min_count = 2 }
    assert.equal("infeasible", helpers.solve(fill(10, 10, items), { method = "ordered" }).status)
  end)

  it("refuses what makes no sense", function()
    local function solve(options)
      return snug.solve(paper "split-4", tables.merge({ method = "ordered" }, options))
    end
    helpers.raises("options.ga: has no meaning for the scan", solve, { placer = "scan", ga = {} })
    helpers.raises('did you mean "adjacent_ones"?', solve, { metric = { adjacent = 1 } })
    helpers.raises("needs a lower resolution", solve, { resolution = 1e4 })
    helpers.raises("needs a lower resolution", solve, { resolution = 1e300 })
  end)
end)

describe("concurrent", function()
  it("solves the paper's splits, with or without constraints", function()
    for _, constraints in ipairs { true, false, { overlap = false }, { containment = false } } do
      assert.equal(
        "optimal",
        helpers.solve(paper "split-5", { method = "concurrent", constraints = constraints }).status
      )
    end
  end)

  it("says so when it ends without a valid layout", function()
    for _, constraint in ipairs { "overlap", "containment" } do
      local options = {
        method = "concurrent",
        restarts = 0,
        metric = { distance_from_center = constraint == "overlap" and -1 or 1 },
      }
      local problem = fill(20, 20, { { 4, 4, count = 2 } })
      assert.equal("optimal", helpers.solve(problem, options).status)
      options.constraints = { [constraint] = false }
      local result = helpers.solve(problem, options)
      assert.same({ "unknown", {}, 2 }, { result.status, result.placements, result.unplaced[1].count })
      helpers.contains(result.unplaced[1].reason, "without a valid layout")
    end
  end)

  it("starts from given individuals", function()
    local options =
      { method = "concurrent", resolution = 1, ga = { generations = 0, initial = { { 1, 1, 7, 1 } } } }
    local result = helpers.solve(fill(60, 5, { { 6, 5 }, { 54, 5 } }), options)
    assert.equal(6, result.placements[2].x)
    helpers.raises("each of ga.initial", snug.solve, fill(9, 9, { { 1, 1 } }), options)
  end)
end)

describe("a Lua metric", function()
  local function solve(metric, method)
    return helpers.solve(
      fill(6, 4, { { 2, 1, id = "a", rotate = { 90 } } }, { margin = 0.5 }),
      { method = method or "ordered", resolution = 2, metric = metric }
    )
  end

  it("sees the candidate and the board", function()
    local at = solve(function(board, c)
      assert.same({ 6, 10 }, { board:size() })
      assert.same({ 1, "a", 90, 4, 2 }, { c.item, c.id, c.angle, c.rows, c.columns })
      assert.same({ 0.5 + (c.column - 1) / 2, 0.5 + (3 - c.row) / 2 }, { c.x, c.y })
      return c.x + c.y
    end).placements[1]
    assert.same({ 4.5, 1.5 }, { at.x, at.y })
  end)

  it("makes no garbage", function()
    local first, last
    collectgarbage("stop")
    finally(function()
      collectgarbage("restart")
    end)
    solve(function(board, c)
      local score = board:adjacent_ones() + board:count(1, 1, 2, 2) + board:get(1, 1) + c.x + c.row + #c.id
      first, last = first or collectgarbage("count"), collectgarbage("count")
      return score
    end)
    assert.equal(first, last)
  end)

  it("may call snug.solve", function()
    local result = solve(function(board)
      return solve(function()
        return 0
      end).objective + board:bottom_left()
    end)
    assert.equal(0.5, result.placements[1].x)
  end)

  it("cannot keep or change its views", function()
    local board, candidate
    solve(function(...)
      board, candidate = ...
      return 0
    end)
    collectgarbage()
    helpers.raises("used outside the call", board.size, board)
    helpers.raises("used outside the call", function()
      return candidate.x
    end)
    board = nil
    helpers.raises("used outside the call", solve, function(now)
      board = board or now
      return board:total_ones()
    end)
    helpers.raises("read-only", solve, function(_, c)
      c.x = 1
    end)
    helpers.raises("candidate.z: unknown field", solve, function(_, c)
      return c.z
    end)
  end)

  for _, method in ipairs { "ordered", "concurrent" } do
    it("fails cleanly under " .. method, function()
      local wanted = 'options.metric: expected it to return a number or false for items[1] "a", got '
      helpers.raises(wanted .. "nan", solve, function()
        return 0 / 0
      end, method)
      helpers.raises(wanted .. '"1"', solve, function()
        return "1"
      end, method)
      helpers.raises(wanted .. "nil", solve, function() end, method)
      helpers.raises("boom", solve, function()
        error("boom")
      end, method)
      helpers.raises("attempt to yield", coroutine.wrap(solve), coroutine.yield, method)
    end)
  end
end)

describe("a result on the paper's cells", function()
  local function cells_result()
    return helpers.solve(paper "corners", { method = "ordered", model = "cells" })
  end

  it("is checked on its cells, also after saving", function()
    local path = helpers.folder() .. "/cells.json"
    assert(cells_result():save(path))
    local result = assert(snug.load(path))
    assert.same({ "cells", 1, true }, { result.model, result.resolution, result:verify() })
    assert.is_nil(result.bound)
  end)

  for message, shift in pairs {
    ["overlaps the cells of"] = 35,
    ["outside the container"] = -1,
    ["does not lie on the grid"] = 0.5,
  } do
    it("reports what " .. message, function()
      local result = cells_result()
      result.placements[1].x = result.placements[1].x + shift
      helpers.contains(select(2, result:verify()), message)
    end)
  end
end)

describe("every raster method", function()
  local RUNS = {
    { method = "ordered" },
    { method = "ordered", model = "cells" },
    { method = "ordered", placer = "ga", ga = { generations = 5 } },
    { method = "concurrent", restarts = 0, ga = { generations = 20 } },
    { method = "concurrent", restarts = 0, model = "cells", constraints = false, ga = { generations = 20 } },
    { method = "repair", effort = 1 },
  }

  it("gives valid layouts in any container, with obstacles, gap and margin", function()
    math.randomseed(2)
    local placed = 0
    for round = 1, 120 do
      local items = {}
      for index = 1, 3 do
        local rotate = ({ false, true, "free", { 10, 100 } })[math.random(4)]
        items[index] = tables.merge(geometry.random_shape(), { count = math.random(3), rotate = rotate })
      end
      local container = ({
        { width = 14.3, height = 11 },
        { radius = 7.7 },
        { points = geometry.star(8, 6, 12) },
      })[round // 6 % 3 + 1]
      container.obstacles =
        { tables.merge(geometry.random_shape(), { x = 4, y = 4.2, angle = 45 * math.random(0, 2) }) }
      local problem = {
        goal = "fill",
        container = container,
        items = items,
        gap = math.random(0, 2) * 0.3,
        margin = math.random(0, 1) * 0.45,
      }
      local result = helpers.solve(
        problem,
        tables.merge(RUNS[round % 6 + 1], { resolution = ({ 1, 2.5, 3, 7 })[math.random(4)] })
      )
      placed = placed + #result.placements
    end
    assert.is_true(placed > 300)
  end)

  it("gives one layout on any threads and any path", function()
    local problem = paper "corners"
    for _, run in ipairs {
      { method = "ordered", resolution = 5 },
      { method = "repair", effort = 40 },
      { method = "concurrent", resolution = 4, effort = 20 },
    } do
      problem = run.method == "concurrent"
          and fill(100, 100, { snug.ellipse(12, 7, { count = 8, rotate = true }) })
        or problem
      local expected
      on_every_path(function(vectors)
        local result = helpers.solve(problem, tables.merge(run, { threads = 3 - vectors }))
        expected = expected or result.placements
        assert.same(expected, result.placements)
        assert.is_true(#expected >= 8)
      end)
    end
  end)
end)

describe("auto, on the paper's instances", function()
  for _, name in ipairs { "split-9", "pinwheel", "diamond", "diagonal" } do
    it("places all of " .. name, function()
      assert.equal("optimal", helpers.solve(paper(name)).status)
    end)
  end

  it("beats the paper's 89.8% on corners", function()
    assert.is_true(helpers.solve(paper "corners", { effort = 300, threads = 2 }).density > 0.898)
  end)
end)
