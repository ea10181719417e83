local helpers = require "spec.support.helpers"
local plain = require "spec.support.plain_score"
local snug = require "snug"
local tables = require "snug.util.tables"

local terms, raises, solve = snug.terms, helpers.raises, helpers.solve

local CONTAINERS = {
  strip = { width = 9 },
  square = {},
  area = {},
  fill = { width = 12, height = 10 },
  bins = { width = 7, height = 6 },
}

local NETS = { { "a", "c" }, { "b", "d", { x = 6, y = 5 }, weight = 2 } }

local function board(goal, fields)
  local items = {
    { 4, 2, id = "a", data = print },
    { 2, 2, id = "b", count = 3 },
    { 3, 5, id = "c" },
    { 5, 3, id = "d" },
  }
  return tables.merge({ goal = goal, container = CONTAINERS[goal], items = items }, fields)
end

local function wire_length(result)
  return plain.wire_length(plain.copies(result.problem.items, result.placements), NETS)
end

local function x_of_a(layout)
  return (layout:get(layout:find("a"))) or 0
end

describe("a score", function()
  for goal in pairs(CONTAINERS) do
    it("improves on the goal's own layout for " .. goal, function()
      local problem = board(goal, { gap = 0.25 })
      local unscored = solve(problem, { effort = 10 })
      local result = solve(problem, { minimize = terms.wire_length(NETS), effort = 30 })
      assert.near(wire_length(result), result.score, 1e-9)
      assert(result.score < wire_length(unscored))
      assert.same({ "feasible", "minimize", "anneal" }, { result.status, result.score_sense, result.method })
      assert.is_nil(unscored.score)
      if goal == "fill" or goal == "bins" then
        assert.same(unscored.objective, result.objective)
      end
    end)
  end

  it("is maximised on request, and may use spare room", function()
    local result = solve(board("fill"), { maximize = x_of_a, effort = 30 })
    assert.near(8, result.score, 0.05)
    assert.same({ "maximize", result.objective }, { result.score_sense, result.bound })
  end)

  it("never costs value or a bin", function()
    local function placed(layout)
      local count = 0
      for copy = 1, layout.count do
        count = count + (layout:get(copy) and 1 or 0)
      end
      return count
    end
    assert.same(6, solve(board("fill"), { minimize = placed, effort = 10 }).score)
    assert.same(2, #solve(board("bins"), { maximize = terms.separation { "b" }, effort = 10 }).bins)
  end)

  it("ranks after a violation", function()
    local function at_most_3(layout)
      return x_of_a(layout), x_of_a(layout) - 3
    end
    local result = solve(board("fill"), { maximize = at_most_3, effort = 30 })
    assert(result.score > 2.5 and result.score <= 3 and result.violation == nil)
    local function never_kept()
      return math.huge, 2
    end
    result = solve(board("fill"), { minimize = terms.custom(never_kept) + never_kept, effort = 1 })
    assert.same({ 2e30, 4 }, { result.score, result.violation })
    helpers.contains(tostring(result), "with violation 4")
  end)

  it("is not spoilt by the step for the last bin", function()
    local problem = { goal = "bins", container = { width = 10, height = 10 }, items = { { 2, 2 } } }
    assert(solve(problem, { minimize = terms.imbalance(), effort = 20 }).score < 0.05)
  end)

  it("is optimal only when it is proved", function()
    local result = solve(board("strip"), { minimize = 2 * terms.height + 1 })
    local least = result.objective
    assert.same({ "optimal", 2 * least + 1, least }, { result.status, result.score, result.bound })
    result = solve(board("strip"), { maximize = terms.separation { "a", "c" }, effort = 10 })
    assert(result.status == "feasible" and result.bound <= least and result.objective > least)
    result = solve(board("fill"), { minimize = terms.displacement(solve(board("fill"))) })
    assert.same({ "optimal", 0 }, { result.status, result.score })
  end)

  it("is given for the rest when an item fits nowhere", function()
    local problem = board("strip")
    problem.items[1] = { 40, 2, id = "a" }
    local result = solve(problem, { minimize = terms.wire_length(NETS), effort = 10 })
    assert.same({ "infeasible", 1 }, { result.status, #result.unplaced })
    assert.near(wire_length(result), result.score, 1e-9)
  end)

  it("is followed by on_progress, which can stop the search", function()
    local scores = {}
    local function listen(progress)
      assert.same("maximize", progress.score_sense)
      assert(not progress.score or progress.score >= (scores[#scores] or -math.huge))
      scores[#scores + 1] = progress.score
      return (progress.score or -math.huge) < 85
    end
    local result = solve(board("fill"), { maximize = 100 - terms.wire_length { NETS[2] }, on_progress = listen })
    assert.same("callback", result.stopped)
    assert(result.score >= scores[#scores] - 1e-9 and result.score >= 85)
  end)

  it("is the same under snug.start, whose best layouts only improve", function()
    for _, objective in ipairs { terms.wire_length(NETS), terms.wire_length(NETS) - x_of_a } do
      local options = { minimize = objective, effort = 20 }
      local job <close> = snug.start(board("fill"), options)
      local last = math.huge
      repeat
        local result, best = job:poll(0.001), job:best()
        assert(not best or (best:verify() and best.score <= last + 1e-9))
        last = best and best.score or last
      until result
      assert.same(solve(board("fill"), options).placements, job:wait().placements)
    end
  end)

  it("is saved, loaded, summarised and drawn with its nets", function()
    local result, folder = solve(board("fill"), { minimize = terms.wire_length(NETS), effort = 5 }), helpers.folder()
    for _, path in ipairs { folder .. "/a.json", folder .. "/a.lua" } do
      assert(result:save(path))
      assert(helpers.read(path):find('version"?%s*[:=]%s*2'))
      local loaded = assert(snug.load(path))
      assert.same({ result.score, "minimize", result.nets }, { loaded.score, loaded.score_sense, loaded.nets })
      assert(tostring(loaded):find("^score [%d.]+ %(feasible%), value 50"))
      assert(loaded:save(folder .. "/a.svg"))
      assert.same(#NETS, select(2, helpers.read(folder .. "/a.svg"):gsub('class="net"', "")))
    end
    result.problem.unit = "mm"
    assert(result:save(folder .. "/cut.svg"))
    assert.is_nil(helpers.read(folder .. "/cut.svg"):find('class="net"'))
  end)

  it("is refused where it has no meaning", function()
    local problem, area = board("area"), terms.area
    raises('it needs method = "auto" or "anneal"', snug.solve, problem, { method = "beam", minimize = area })
    raises("cannot be given with `minimize`", snug.solve, problem, { minimize = area, maximize = area })
    raises("give `minimize` or `maximize`", snug.solve, problem, { method = "anneal" })
    local sparse = { goal = "sparse", container = CONTAINERS.fill, items = { { 1, 1, cluster = 1 } } }
    raises('does not go with the goal "sparse"', snug.solve, sparse, { minimize = area })
    local dust = board("fill", { items = { { 0.001, 0.001, count = "any" } } })
    raises("takes at most 1000000 copies", snug.solve, dust, { minimize = area })
  end)
end)

describe("a function of a layout", function()
  local function solve_with(objective)
    return solve(board("fill"), { minimize = objective, effort = 3, threads = 2 })
  end

  it("sees the copies in the order of the items, during its call alone", function()
    local kept
    solve_with(function(layout)
      if not kept then
        assert.same({ 6, 1, 2, 5 }, { layout.count, layout:find("a"), layout:find("b"), layout:find("c") })
        assert.same({ "b", 2, print }, { layout:item(4).id, layout:item(4).index, layout:item(1).data })
        local x, y, angle, bin = layout:get(1)
        assert.same({ x + 2, y + 1, 0, 1 }, { layout:center(1), select(2, layout:center(1)), angle, bin })
        assert(layout.width >= x + 4 and layout.height >= y + 2 and not layout:find("z"))
        raises("from 1 to 6, got 7", layout.get, layout, 7)
        raises("from 1 to 6, got 1.5", layout.center, layout, 1.5)
        raises('no item has the id "z"', layout.center, layout, layout:find("z"))
        raises("call it as layout:get", layout.get, 1)
      end
      kept = layout
      return 0
    end)
    raises("this layout is gone", kept.get, kept, 1)
  end)

  it("makes no garbage", function()
    local calls, before, after = 0, nil, nil
    collectgarbage("stop")
    finally(function()
      collectgarbage("restart")
    end)
    solve_with(function(layout)
      calls = calls + 1
      before = calls == 100 and collectgarbage("count") or before
      after = calls == 600 and collectgarbage("count") or after
      return x_of_a(layout) + (layout:center(2) or 0) + layout:item(3).width + layout.count + layout.width, 0
    end)
    assert(after - before < 1)
  end)

  it("ends the search cleanly when it fails, at its first call or a later one", function()
    local failures = {
      ["my own words"] = function()
        error("my own words")
      end,
      ["attempt to yield"] = coroutine.yield,
      ["options.minimize: expected the function to return a number, got nan"] = function()
        return 0 / 0
      end,
      ["to return a number, got nil"] = function() end,
      ["a number or nil as the violation, got true"] = function()
        return 1, true
      end,
    }
    local function in_a_job(objective)
      local job <close> = snug.start(board("fill"), { minimize = objective })
      repeat
      until job:poll(0.01)
    end
    collectgarbage()
    local used = snug.memory_used()
    for message, fail in pairs(failures) do
      for _, run in ipairs { solve_with, in_a_job } do
        for _, good_calls in ipairs { 0, 50 } do
          local calls, kept = 0, nil
          raises(message, coroutine.wrap(run), function(layout)
            calls, kept = calls + 1, layout
            if calls > good_calls then
              return fail()
            end
            return x_of_a(layout)
          end)
          assert.same({ good_calls + 1, used }, { calls, snug.memory_used() })
          raises("this layout is gone", kept.get, kept, 1)
        end
      end
    end
  end)
end)
