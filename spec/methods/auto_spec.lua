local helpers = require "spec.support.helpers"
local methods = require "snug.methods"
local snug = require "snug"
local turns = require "snug.methods.auto.turns"

describe("the turns of auto", function()
  -- Each rival lists what its turns take off the objective. Returns the turns, each as "name:effort", and their seeds.
  local function play(rivals)
    local search = { effort = 1000, options = { seed = 1 }, best = { layout = {}, missing = 0, objective = 100 } }
    function search.continues()
      return search.effort > 0
    end
    local stages, log, seeds = {}, {}, {}
    for index, rival in ipairs(rivals) do
      local function run(_, share, seed)
        if rival.refuses then
          return { refusal = "no" }
        end
        log[#log + 1], seeds[#seeds + 1] = ("%s:%.0f"):format(rival.name, search.effort * share), seed
        search.effort = search.effort * (1 - share)
        local gain = table.remove(rival, 1)
        if gain then
          search.best = { layout = {}, missing = 0, objective = search.best.objective - gain }
        end
        return { stopped = "effort" }
      end
      stages[index] = { share = 0.4, run = run }
    end
    turns.share(search, stages)
    return table.concat(log, " "), seeds, search
  end

  it("go to the rival that gains", function()
    assert.equal("a:400 b:60 b:270 b:270", (play { { 20, name = "a" }, { 1, 1, name = "b" } }))
  end)

  it("go round when none gains, each with a new seed", function()
    local log, seeds = play { { 20, name = "a" }, { name = "b" } }
    assert.equal("a:400 b:60 a:270 b:270", log)
    assert.same({ 1, 1 }, { seeds[1], seeds[2] })
    assert.are_not.equal(seeds[1], seeds[3])
  end)

  it("leave a sole rival one unbroken run", function()
    assert.equal("b:1000", (play { { refuses = true }, { name = "b" } }))
  end)

  it("finish when every rival is past its limits", function()
    assert.equal("finished", select(3, play { { refuses = true } }).stopped)
  end)
end)

describe("auto", function()
  local function pipes()
    local items = {
      snug.circle(8.2, { count = 7 }),
      snug.circle(6.3, { count = 9 }),
      snug.circle(3, { count = 6 }),
      snug.circle(6.7, { count = 11 }),
    }
    return { goal = "fill", container = { width = 53, height = 37 }, items = items, nesting = true }
  end

  local function ellipses()
    local items = { snug.ellipse(11, 5, { count = 9 }), snug.ellipse(7, 6, { count = 8 }) }
    return { goal = "fill", container = { width = 53, height = 47 }, items = items, rotate = "free" }
  end

  local function methods_heard(problem)
    local heard = {}
    local function note(progress)
      heard[progress.method] = true
    end
    helpers.solve(problem, { effort = 60, on_progress = note })
    return heard
  end

  it("takes nested circles off the grid", function()
    local on_grid = helpers.solve(pipes(), { method = "grid", effort = 40 })
    assert.is_true(helpers.solve(pipes(), { effort = 40 }).objective > on_grid.objective)
  end)

  it("needs no more bins than smooth for hundreds of circles of a few sizes", function()
    local items = {}
    for index, radius in ipairs { 14, 21, 29, 36, 43 } do
      items[index] = snug.circle(radius, { count = 60 })
    end
    local problem = { goal = "bins", container = { width = 360, height = 225 }, items = items }
    local named = helpers.solve(problem, { method = "smooth", effort = 100 })
    assert.is_true(helpers.solve(problem, { effort = 100 }).objective <= named.objective)
  end)

  it("keeps up with repair when drawing many items takes much of the budget", function()
    local items = {}
    for index = 1, 150 do
      local width, height = 20 + index % 13, 15 + index % 17
      local points = { { 0, 0 }, { width, 1 }, { width / 2, height / 2 }, { 1, height } }
      items[index] = snug.polygon(points, { count = 4 })
    end
    local problem = { goal = "fill", container = { radius = 200 }, items = items, rotate = true }
    local named = helpers.solve(problem, { method = "repair", effort = 80 })
    assert.is_true(helpers.solve(problem, { effort = 80 }).objective >= 0.95 * named.objective)
  end)

  it("leaves out a method that refuses the problem", function()
    assert.is_true(methods_heard(ellipses()).smooth)
    local smooth = methods.get("smooth")
    local refuses = smooth.refuses
    finally(function()
      smooth.refuses = refuses
    end)
    function smooth.refuses()
      return "cannot keep a rule"
    end
    assert.is_nil(methods_heard(ellipses()).smooth)
  end)

  it("gives one layout on any number of threads", function()
    local expected = helpers.solve(ellipses(), { effort = 60 }).placements
    assert.same(expected, helpers.solve(ellipses(), { effort = 60, threads = 3 }).placements)
  end)
end)
