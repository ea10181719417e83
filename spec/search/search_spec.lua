local core = require "snug.core"
local helpers = require "spec.support.helpers"
local results = require "snug.result"
local snug = require "snug"

local FOREVER = 1e9

describe("a search", function()
  local problem = helpers.hard_strip()

  it("gives one layout for one seed and effort, on any number of threads", function()
    local one = helpers.solve(problem, { effort = 60, seed = 5 })
    assert.same({ "effort", 5 }, { one.stopped, one.seed })
    for _, threads in ipairs { 2, 3, 16 } do
      assert.same(
        one.placements,
        helpers.solve(problem, { effort = 60, seed = 5, threads = threads }).placements
      )
    end
    assert.are_not.same(one.placements, helpers.solve(problem, { effort = 60, seed = 6 }).placements)
  end)

  it("stops for time with its best layout", function()
    local result = helpers.solve(problem, { time = 0.5, threads = 2 })
    assert.same({ "time", "feasible" }, { result.stopped, result.status })
  end)

  it("says so when it is stopped before it has a layout", function()
    local result = helpers.solve(helpers.hard_strip(20000), { time = 1e-9 })
    assert.same(
      { "unknown", "time", 0, 20000 },
      { result.status, result.stopped, #result.placements, #result.unplaced }
    )
    assert.is_nil(result.objective)
  end)

  it("reports each improvement, keeps reporting without one, and stops on false", function()
    local reports, repeats = {}, 0
    local result = helpers.solve(helpers.hard_strip(12), {
      effort = FOREVER,
      threads = 2,
      on_progress = function(progress)
        local last = reports[#reports] or progress
        assert.is_true(progress.objective <= last.objective and progress.seconds >= last.seconds)
        assert.is_true(progress.bound <= progress.objective)
        repeats = repeats + (last ~= progress and last.objective == progress.objective and 1 or 0)
        reports[#reports + 1] = progress
        return repeats < 2 or progress.objective == reports[1].objective
      end,
    })
    assert.same({ "callback", result.method }, { result.stopped, reports[#reports].method })
    assert.is_true(result.objective <= reports[#reports].objective)
    assert.is_true(result.objective < reports[1].objective)
  end)

  it("raises a callback's error again, as it was, and frees everything", function()
    collectgarbage()
    local before, thrown, calls = core.memory_used(), {}, 0
    local ok, caught = pcall(snug.solve, problem, {
      effort = FOREVER,
      threads = 2,
      on_progress = function()
        calls = calls + 1
        assert.is_true(core.memory_used() > before)
        return calls < 2 or error(thrown)
      end,
    })
    assert.same({ false, 2, before }, { ok, calls, core.memory_used() })
    assert.equal(thrown, caught)
  end)

  it("lets a callback solve, but not yield", function()
    local inner
    helpers.solve(problem, {
      effort = 1,
      on_progress = function()
        inner = helpers.solve(helpers.strip(2, { { 2, 3 } }))
      end,
    })
    assert.equal(3, inner.objective)
    helpers.raises("attempt to yield", coroutine.wrap(snug.solve), problem, { on_progress = coroutine.yield })
  end)

  local function interrupt(on_interrupt)
    local script = helpers.file(
      "script.lua",
      ([[
      local pid = io.popen("echo $PPID"):read("l")
      local sent
      local options = { effort = 1e9, threads = 2, on_interrupt = %q }
      function options.on_progress()
        sent = sent or io.popen("sleep 0.05; kill -INT " .. pid)
      end
      local ok, outcome = pcall(require("snug").solve, assert(require("snug").load(...)), options)
      print(ok and outcome:verify() and outcome.stopped or outcome)
    ]]):format(on_interrupt)
    )
    local path = helpers.folder() .. "/problem.json"
    assert(snug.save(problem, path))
    return select(2, helpers.shell(("%s %s %s"):format(helpers.LUA, script, path)))
  end

  it("answers Ctrl-C with an error, or with its best layout when asked to", function()
    helpers.contains(interrupt("error"), "interrupted!")
    assert.equal("interrupt\n", interrupt("stop"))
  end)
end)

describe("a large result", function()
  it("builds its placements when first read, and acts like any other", function()
    local limit, problem = results.EAGER_LIMIT, helpers.hard_strip()
    local eager = helpers.solve(problem, { effort = 1 })
    results.EAGER_LIMIT = 10
    finally(function()
      results.EAGER_LIMIT = limit
    end)
    local lazy = helpers.solve(problem, { effort = 1 })
    lazy.seconds = eager.seconds
    assert.equal(tostring(eager), tostring(lazy))
    assert.is_nil(rawget(lazy, "placements"))
    lazy.placements[1].x = -1
    assert.is_nil((lazy:verify()))
    lazy.placements[1].x = eager.placements[1].x
    assert.same(require("snug.util.tables").merge(eager), require("snug.util.tables").merge(lazy))
  end)
end)
