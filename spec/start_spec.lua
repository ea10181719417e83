local core = require "snug.core"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"
local tour = require "spec.support.tour"

local function await_layout(job)
  while not job:best() and not job:poll(0.002) do
  end
  return job:best()
end

local function raster_problem()
  return { goal = "fill", container = { width = 12, height = 9 }, items = { snug.rect(3, 2, { count = 6 }) } }
end

describe("snug.start", function()
  for number, stop in ipairs(tour) do
    local method, problem = stop[1], stop[2]
    local name = ("%s for %s (%d)"):format(method, problem.goal, number)

    it("gives the layout that solve gives, and valid ones on the way: " .. name, function()
      local options = tables.merge(
        stop[3],
        { method = method, effort = method == "mip" and 1e5 or 25, threads = method == "mip" and 1 or 2 }
      )
      local job <close> = snug.start(problem, options)
      repeat
        local best = job:best()
        assert.is_true(best == nil or best:verify())
      until job:poll(0.001)
      assert.same(helpers.solve(problem, options).placements, job:wait().placements)
      assert.equal(job:wait(), job:best())
    end)

    if method ~= "ordered" and method ~= "concurrent" then
      it("shows a layout while it runs, and stops when told: " .. name, function()
        local job <close> = snug.start(problem, tables.merge(stop[3], { method = method, time = 600 }))
        local early = await_layout(job)
        assert(early:verify())
        job:stop()
        local result = job:wait()
        assert(result:verify())
        assert(({ stop = true, optimal = true, finished = true })[result.stopped], result.stopped)
      end)
    end
  end

  it("says why the search ended, not its last stage, when it ends between two", function()
    local function idle_after_first_stage(time)
      local job = snug.start(helpers.hard_strip(), { method = "nest", time = time })
      os.execute("sleep 0.3")
      return job
    end
    local stopped, late = idle_after_first_stage(600), idle_after_first_stage(0.25)
    stopped:stop()
    assert.same({ "stop", "time" }, { stopped:wait().stopped, late:wait().stopped })
    assert(stopped:wait():verify())
  end)

  it("runs callbacks only inside its own methods", function()
    local inside, calls, reports = false, 0, 0
    local function options()
      return {
        method = "ordered",
        resolution = 1,
        metric = function(board, candidate)
          calls = calls + 1
          assert(inside)
          return board:adjacent_ones() - candidate.y
        end,
        on_progress = function()
          reports = reports + 1
          assert(inside)
        end,
      }
    end
    local job = snug.start(raster_problem(), options())
    repeat
      os.execute("sleep 0.01")
      inside = true
      local result = job:poll()
      inside = false
    until result
    assert.is_true(calls > 100 and reports > 0)
    inside = true
    assert.same(helpers.solve(raster_problem(), options()).placements, job:wait().placements)
  end)

  it("passes on the other callbacks: values and generations", function()
    local generations = 0
    local ga = {
      on_generation = function()
        generations = generations + 1
      end,
    }
    assert(snug.start(raster_problem(), { method = "ordered", resolution = 1, ga = ga }):wait():verify())
    assert.is_true(generations > 0)
    local circles = { goal = "fill", container = { width = 4, height = 2 }, items = { snug.circle(1) } }
    local function value(_, x)
      return x
    end
    assert.equal(3, snug.start(circles, { method = "grid", value = value, effort = 20 }):wait().objective)
  end)

  it("raises a callback's error from every later call, and frees its memory", function()
    collectgarbage()
    local before, failure = snug.memory_used(), {}
    local job = snug.start(raster_problem(), {
      method = "ordered",
      metric = function()
        error(failure)
      end,
    })
    for _, name in ipairs { "wait", "poll", "best" } do
      assert.equal(failure, select(2, pcall(job[name], job)))
    end
    assert.equal(before, snug.memory_used())
  end)

  it("ends its work when it is closed or dropped, even while it waits for a callback", function()
    collectgarbage()
    local before = snug.memory_used()
    do
      local job <close> = snug.start(helpers.hard_strip(), { time = 600, threads = 3 })
      await_layout(job)
      assert.is_true(snug.memory_used() > before)
    end
    assert.equal(before, snug.memory_used())
    snug.start(helpers.hard_strip(), { time = 600, threads = 3 }):poll(0.01)
    snug.start(raster_problem(), { method = "ordered", metric = core.clock })
    collectgarbage()
    collectgarbage()
    assert.equal(before, snug.memory_used())
  end)

  it("ends its work when the state closes", function()
    local script =
      'job = require("snug").start({goal = "square", items = {{3, 5, count = 31}, {7, 2, count = 17}}}, {time = 600})'
    assert.equal(0, helpers.shell(("timeout 60 %s -e %s"):format(helpers.LUA, helpers.quote(script))))
  end)

  it("names misuse at once", function()
    helpers.raises("items[1].width", snug.start, helpers.strip(5, { { width = -1, height = 1 } }))
    local job
    job = snug.start(helpers.hard_strip(), {
      time = 600,
      on_progress = function()
        return job and job:wait()
      end,
    })
    helpers.raises("call it as job:poll()", job.poll)
    helpers.raises("seconds: expected", job.poll, job, "soon")
    helpers.raises("own callbacks", job.wait, job)
  end)
end)
