local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local CONTAINERS = {
  strip = { width = 9 },
  square = {},
  area = {},
  bins = { width = 6, height = 5 },
  fill = { width = 12, height = 12 },
}

local function problem_for(goal, items)
  return {
    goal = goal,
    container = CONTAINERS[goal],
    items = items or {
      snug.circle(1, { id = "disc", count = 3, data = { 1 } }),
      snug.polygon({ { 0, 0 }, { 3, 0 }, { 0, 3 } }, { id = "wedge", count = 2, rotate = true, data = { 2 } }),
      snug.rect(4, 3, { id = "slab", count = 2, data = { 3 } }),
    },
  }
end

local function solve(problem, options)
  return helpers.solve(problem, tables.merge({ method = "ordered", resolution = 2 }, options))
end

local function items_of(result)
  local list = {}
  for index, placement in ipairs(result.placements) do
    list[index] = placement.item
  end
  return list
end

for _, goal in ipairs { "strip", "square", "area", "bins" } do
  describe("ordered for the goal " .. goal, function()
    local problem = problem_for(goal)

    it("packs densely, even under a metric that works against the goal", function()
      for _, metric in ipairs { "lowest", "adjacent_ones", "distance_from_center", { lowest = -1 } } do
        local result = solve(problem, { metric = metric })
        assert.same({}, result.unplaced)
        assert.is_true(result.density > 0.45)
      end
    end)

    it("gives the same layout on two threads, with the scan and with the GA", function()
      for _, options in ipairs { { resolution = 50 }, { ga = { population = 30, generations = 8 } } } do
        local result = solve(problem, options)
        assert.same({}, result.unplaced)
        assert.same(result.placements, solve(problem, tables.merge(options, { threads = 2 })).placements)
      end
    end)

    it("reports only objectives of its goal, and ends with the last", function()
      local heard = {}
      local result = solve(problem, {
        on_progress = function(progress)
          heard[#heard + 1] = progress.objective
        end,
      })
      assert.near(result.objective, heard[#heard], 1e-9)
      assert.near(result.objective, math.min(table.unpack(heard)), 1e-9)
    end)

    it("shows a metric the user's items, their data, and what is placed", function()
      local fullest = 0
      local result = solve(problem, {
        metric = function(board, candidate)
          local item, placed = problem.items[candidate.item], board:placed()
          assert(rawequal(item.data, candidate.data) and item.id == candidate.id)
          for copy = 1, placed.count do
            local other, index = placed:item(copy)
            assert(rawequal(other.data, problem.items[index].data) and placed:find(other.id) <= copy)
            assert(select(4, placed:get(copy)) == candidate.bin)
          end
          fullest = math.max(fullest, placed.count)
          return board:lowest()
        end,
      })
      assert.is_true(goal == "bins" and fullest > 1 or fullest == 6)
      assert.same(solve(problem, { metric = "lowest" }).placements, result.placements)
    end)

    it("calls a metric no more once it has failed", function()
      local calls = 0
      helpers.raises("boom", solve, problem, {
        metric = function()
          calls = calls + 1
          error("boom")
        end,
      })
      assert.equal(1, calls)
    end)

    it("leaves out what is forbidden everywhere", function()
      local result = solve(problem, {
        resolution = 1,
        metric = function(_, candidate)
          return candidate.id ~= "slab" and 0
        end,
      })
      assert.same({ "unknown", 5, "slab" }, { result.status, #result.placements, result.unplaced[1].id })
    end)
  end)
end

describe("ordered", function()
  it("keeps exact fits at its default resolution", function()
    local items = { { 0.3, 0.2, count = 6 } }
    local strip = helpers.solve(helpers.strip(0.9, items), { method = "ordered" })
    local square = helpers.solve({ goal = "square", items = items }, { method = "ordered" })
    assert.near(0.4, strip.objective, 1e-12)
    assert.near(0.6, square.objective, 1e-12)
  end)

  it("keeps the limits of an area", function()
    local problem = problem_for("area")
    problem.container = { max_height = 4, power_of_two = true }
    local result = solve(problem)
    assert.same({ 16, 4, {} }, { result.width, result.height, result.unplaced })
  end)

  it("refuses the model of cells for other goals than fill", function()
    helpers.raises('options.model: "cells" needs the goal "fill"', solve, problem_for("strip"), { model = "cells" })
  end)
end)

describe("a metric that returns false", function()
  local function apart(board, candidate)
    local placed, x, y = board:placed(), candidate:center()
    for copy = 1, placed.count do
      local other_x, other_y = placed:center(copy)
      if math.abs(x - other_x) + math.abs(y - other_y) < 7 then
        return false
      end
    end
    return board:lowest()
  end

  for name, case in pairs {
    ["the scan"] = { "fill", {} },
    ["the GA"] = { "fill", { placer = "ga" } },
    ["the GA with a constraint off"] = { "fill", { constraints = { overlap = false } } },
    ["concurrent"] = { "fill", { method = "concurrent" } },
    ["a strip that must grow"] = { "strip", {} },
    ["a square that must grow"] = { "square", {} },
  } do
    it("forbids places under " .. name, function()
      local problem = problem_for(case[1], { { 1, 1, count = 4 } })
      local placements = solve(problem, tables.merge(case[2], { metric = apart })).placements
      assert.equal(4, #placements)
      for index, one in ipairs(placements) do
        for _, other in ipairs { table.unpack(placements, index + 1) } do
          assert.is_true(math.abs(one.x - other.x) + math.abs(one.y - other.y) >= 7)
        end
      end
    end)
  end

  it("leaves concurrent without a layout when it forbids all", function()
    local function nowhere()
      return false
    end
    local result = solve(problem_for("fill"), { method = "concurrent", restarts = 0, metric = nowhere })
    assert.same({ "unknown", {} }, { result.status, result.placements })
  end)
end)

describe("the view of what is placed", function()
  local wedges = { snug.polygon({ { 0, 0 }, { 3, 0 }, { 0, 6 } }, { count = 2, rotate = { 90 } }) }

  local function with_one_placed(action)
    return solve(problem_for("fill", wedges), {
      metric = function(board)
        if board:placed().count == 1 then
          action(board:placed())
        end
        return board:lowest()
      end,
    })
  end

  it("gives placements and centroids, with no garbage", function()
    local seen, first, last = {}, nil, nil
    collectgarbage("stop")
    finally(function()
      collectgarbage("restart")
    end)
    local at = with_one_placed(function(placed)
      seen.x, seen.y, seen.angle = placed:get(1)
      seen.center_x, seen.center_y = placed:center(1)
      seen.shape, seen.found = placed:item(1).shape, placed:find("none")
      first, last = first or collectgarbage("count"), collectgarbage("count")
    end).placements[1]
    assert.same({ x = at.x, y = at.y, angle = 90, center_x = at.x - 2, center_y = at.y + 1, shape = "polygon" }, seen)
    assert.is_true(last <= first)
  end)

  it("refuses misuse", function()
    local kept
    with_one_placed(function(placed)
      kept = placed
    end)
    helpers.raises("used outside the call", function()
      return kept.count
    end)
    helpers.raises("there is no copy 2; the count is 1", with_one_placed, function(placed)
      placed:get(2)
    end)
    helpers.raises("placed.size: unknown field", with_one_placed, function(placed)
      return placed.size
    end)
  end)
end)

for method, extra in pairs { ordered = {}, skyline = { improve = false } } do
  describe("an order as a list, for " .. method, function()
    local items = { { 4, 1, id = "a" }, { 4, 2, id = 1 }, { 4, 3, id = "c" }, { 4, 4, id = "c" }, { 4, 5, id = 70 } }

    local function sequence(order, reverse)
      local options = tables.merge(extra, { method = method, order = order, reverse = reverse })
      return items_of(helpers.solve(helpers.strip(4, items), options))
    end

    it("takes ids, indices and tables, and puts the rest last", function()
      assert.same({ 5, 3, 4, 2, 1 }, sequence { 70, "c", items[2], "a" })
      assert.same({ 4, 5, 1, 2, 3 }, sequence { 4, { id = 70 } })
      assert.same({ 3, 2, 1, 5, 4 }, sequence({ 4, 5 }, true))
    end)

    it("names the entry at fault", function()
      helpers.raises('options.order[2]: no item has the id "b"', sequence, { "a", "b" })
      helpers.raises("options.order[1]: expected an item's id, or an index from 1 to 5, got 6", sequence, { 6 })
      helpers.raises('options.order[2]: items[3] "c" is already listed, at [1]', sequence, { 3, "c" })
      helpers.raises("options.order[1]: 1 is an index, but also the id of items[2]", sequence, { 1 })
      helpers.raises("options.order[1]: is not one of the problem's items", sequence, { { 4, 1 } })
      helpers.raises("options.order[1]: expected an item's id, index or table, got true", sequence, { true })
      helpers.raises("options.order: expected a name, a list of items or a function, got 3", sequence, 3)
    end)
  end)
end
