local brute_force = require "spec.support.brute_force"
local failures = require "spec.support.failures"
local helpers = require "spec.support.helpers"
local snug = require "snug"

local function squares(count)
  local items = {}
  for side = 1, count do
    items[side] = { side, side }
  end
  return { goal = "square", items = items }
end

local function random_problem(goal, count, longest, round)
  local items = helpers.random_rectangles(count, 1, longest)
  for _, item in ipairs(items) do
    item.rotate = round % 3 == 1 or (round % 3 == 2 and math.random(2) == 1)
  end
  items[count] = round % 4 == 0 and items[1] or items[count]
  return { goal = goal, items = items, container = goal == "strip" and { width = longest + round % 3 } or nil }
end

local function exact(problem)
  local result = helpers.solve(problem, { method = "exact", effort = 1e5 })
  assert.same({ "optimal", "exact" }, { result.status, result.method })
  return result.objective
end

describe("exact", function()
  it("agrees with brute force on squares and strips, and no early bound passes the optimum", function()
    math.randomseed(1)
    for round = 1, 120 do
      local problem = random_problem(round % 2 == 0 and "square" or "strip", math.random(2, 4), 4, round // 2)
      local optimum = problem.container and brute_force.strip_height(problem.items, problem.container.width)
        or brute_force.square_side(problem.items)
      assert.equal(optimum, exact(problem))
      assert.is_true(helpers.solve(problem, { method = "exact", effort = 0.001 }).bound <= optimum)
    end
  end)

  it("agrees with brute force when sides are long", function()
    math.randomseed(8)
    for round = 1, 18 do
      local longest = ({ 300, 5000, 3000000 })[round // 6 % 3 + 1]
      local problem = random_problem(round % 2 == 0 and "square" or "strip", 4, longest, round // 2)
      local width = problem.container and problem.container.width
      assert.equal(brute_force.least_by_orders(problem.items, width), exact(problem))
    end
  end)

  it("has a staircase search that agrees with brute force when it runs alone", function()
    local status, output = helpers.shell(helpers.BUILD .. "/staircases")
    assert.equal(0, status)
    assert(tonumber(output:match "^compared (%d+)%s*$" or 0) > 500, output)
  end)

  it("proves the same with long sides on any number of threads, also when stopped early", function()
    math.randomseed(10)
    local problem = { goal = "square", items = helpers.random_rectangles(12, 70, 130) }
    for effort, status in pairs { [20] = "feasible", [1e5] = "optimal" } do
      local one = helpers.solve(problem, { method = "exact", effort = effort, threads = 1 })
      local three = helpers.solve(problem, { method = "exact", effort = effort, threads = 3 })
      assert.same({ status, one.bound, one.placements }, { three.status, three.bound, three.placements })
    end
  end)

  -- Short sides are tested by coordinates and long ones by staircases. Each long side is just short of a multiple
  -- of the factor, by so little that no row saves a whole one.
  it("finds the same optimum when all sides are scaled up", function()
    math.randomseed(9)
    for round = 1, 24 do
      local factor = round % 5 < 3 and 100 or 100003
      local problem = random_problem(round % 2 == 0 and "square" or "strip", math.random(6, 8), 12, round // 2)
      local scaled = { goal = problem.goal, items = {} }
      scaled.container = problem.container and { width = problem.container.width * factor }
      for index, item in ipairs(problem.items) do
        local short = math.random(0, 9)
        scaled.items[index] = { item.width * factor - short, item.height * factor - short, rotate = item.rotate }
      end
      assert.equal(exact(problem), math.ceil(exact(scaled) / factor))
    end
  end)

  it("proves long sides or reports a lack of memory, whichever allocation fails", function()
    local items = { { 120, 91 }, { 79, 131 }, { 83, 70 }, { 85, 74 }, { 123, 128 }, { 60, 101 } }
    local problem = { goal = "square", items = items }
    local side = exact(problem)
    failures.each(function()
      return snug.solve(problem, { method = "exact", effort = 1e5, threads = 1 })
    end, {
      check = function(result)
        assert.equal(side, result.objective)
      end,
    })
  end)

  it("is never beaten by a long beam search, on any open goal", function()
    math.randomseed(2)
    for round = 1, 45 do
      local problem = random_problem(({ "square", "strip", "area" })[round // 3 % 3 + 1], 7, 9, round)
      assert.is_true(exact(problem) <= helpers.solve(problem, { method = "beam", effort = 10 }).objective)
    end
  end)

  it("finds the least area, as a strip of every width confirms", function()
    math.randomseed(3)
    for round = 1, 12 do
      local problem, least = random_problem("area", 5, 5, round), math.huge
      for width = 1, 25 do
        local result = helpers.solve(helpers.strip(width, problem.items), { method = "exact", effort = 1e5 })
        least = math.min(least, result.status == "optimal" and width * result.objective or least)
      end
      assert.equal(least, exact(problem))
    end
  end)

  it("proves the known sides for consecutive squares", function()
    for count, side in pairs { [9] = 18, [12] = 27, [14] = 33, [18] = 47 } do
      assert.equal(side, exact(squares(count)))
    end
  end)

  it("gives one layout and bound on any number of threads, also when stopped early", function()
    local one = helpers.solve(squares(24), { method = "exact", effort = 60 })
    local two = helpers.solve(squares(24), { method = "exact", effort = 60, threads = 3 })
    assert.same({ "feasible", "effort", 70 }, { one.status, one.stopped, one.bound })
    assert.same(one.placements, two.placements)
  end)

  it("still gives a layout and a bound for more items than it can prove", function()
    local result = helpers.solve(squares(100), { method = "exact", effort = 20 })
    assert.is_true(result.bound <= result.objective and result.density > 0.95)
  end)
end)

describe("randomized and auto", function()
  it("reach the best-known side for 21 squares", function()
    assert.equal(58, helpers.solve(squares(21), { method = "randomized" }).objective)
    assert.equal("optimal", helpers.solve(squares(14)).status)
  end)
end)

describe("randomized", function()
  it("finds the side that brute force does, for a few rectangles", function()
    math.randomseed(6)
    for round = 1, 30 do
      local problem = random_problem("square", math.random(3, 4), 4, round)
      local result = helpers.solve(problem, { method = "randomized", effort = 5 })
      assert.equal(brute_force.square_side(problem.items), result.objective)
    end
  end)

  it("improves on its first layout around obstacles, alike on any number of threads", function()
    math.randomseed(7)
    local problem = {
      goal = "square",
      container = { obstacles = { { width = 30, height = 20, x = 15, y = 40 } } },
      items = helpers.random_rectangles(25, 5, 40),
      rotate = true,
      gap = 0.5,
      margin = 2,
    }
    local function solve(effort, threads)
      return helpers.solve(problem, { method = "randomized", effort = effort, threads = threads })
    end
    local alone = solve(40, 1)
    assert.same(alone.placements, solve(40, 3).placements)
    assert.is_true(alone.objective < solve(0.001, 1).objective)
    assert.are_not.same(alone.placements, helpers.solve(problem, { method = "beam", effort = 40 }).placements)
  end)
end)

describe("mip", function()
  for _, solver in ipairs { "cbc", "glpk" } do
    it("agrees with exact and brute force, through " .. solver, function()
      math.randomseed(4)
      for round = 1, 25 do
        local problem = random_problem("square", math.random(3, 4), 4, round)
        local result = helpers.solve(problem, { method = "mip", solver = solver, time = 60 })
        assert.same(
          { "optimal", brute_force.square_side(problem.items) },
          { result.status, result.objective }
        )
        assert.equal(exact(problem), result.objective)
      end
      -- No construction finds this pinwheel, so it must come from the solver.
      local wheel = { goal = "square", items = { { 4, 1, count = 2 }, { 1, 4, count = 2 }, { 3, 3 } } }
      assert.equal(5, helpers.solve(wheel, { method = "mip", solver = solver, time = 60 }).objective)
    end)
  end

  -- Runs a script with its own PATH and temporary folder. Returns its output and what was left there.
  local function run_alone(path_folder, options)
    local temporary = helpers.folder()
    local script = helpers.file(
      "script.lua",
      ([[
      local items = {}
      for side = 1, 12 do items[side] = { side, side } end
      local ok, result = pcall(require("snug").solve, { goal = "square", items = items }, %s)
      print(ok and result:verify() and result.stopped or result)
    ]]):format(options)
    )
    local command = ('lua=$(command -v %s); PATH=%s TMPDIR=%s "$lua" %s'):format(
      helpers.LUA,
      path_folder,
      temporary,
      script
    )
    return select(2, helpers.shell(command)), (select(2, helpers.shell("ls -A " .. temporary)))
  end

  local function fake_cbc(body)
    local folder = helpers.folder()
    os.execute(
      "chmod +x " .. helpers.file("cbc", "#!/bin/sh\nfor last; do :; done\n" .. body .. "\n", folder)
    )
    return folder
  end

  it("says what to install", function()
    local output, left = run_alone(helpers.folder(), '{ method = "mip" }')
    helpers.contains(output, "install CBC (Debian's coinor-cbc)")
    assert.equal("", left)
    helpers.contains(run_alone(helpers.folder(), '{ method = "mip", solver = "glpk" }'), "glpk-utils")
  end)

  it("ends the child at the deadline or on a stop, and removes its files", function()
    local folder = fake_cbc('echo $$ >"${0%/*}/pid"; exec /bin/sleep 600')
    for options, stopped in pairs {
      ['{ method = "mip", time = 1.5 }'] = "time\n",
      ['{ method = "mip", time = 500, on_progress = function(p) return p.seconds < 1 end }'] = "callback\n",
    } do
      local output, left = run_alone(folder, options)
      assert.equal(stopped, output)
      assert.equal("", left)
      assert.equal(1, (helpers.shell("kill -0 " .. helpers.read(folder .. "/pid"))))
    end
  end)

  it("does not trust what comes back", function()
    local options = '{ method = "mip", time = 60 }'
    helpers.contains(
      run_alone(fake_cbc('echo "Optimal - objective value 1" >"$last"'), options),
      "breaks the model"
    )
    helpers.contains(run_alone(fake_cbc('echo "what?" >"$last"'), options), "no readable solution from cbc")
    helpers.contains(run_alone(fake_cbc("exit 1"), options), "no readable solution from cbc")
  end)

  it("refuses a model that is too large, and gives its size", function()
    local ok, message = pcall(snug.solve, squares(40), { method = "mip" })
    assert.is_false(ok)
    assert.matches("would need a model of %d+ variables, %d+ rows and %d+ coefficients", message)
  end)

  it("exports MPS and LP files that both solvers read", function()
    local folder = helpers.folder()
    for extension, flag in pairs { mps = "--mps", lp = "--lp" } do
      local path = folder .. "/model." .. extension
      assert(snug.export(squares(4), path))
      assert.matches("Objective value: +7%.0", (select(2, helpers.shell("cbc " .. path .. " -solve"))))
      helpers.contains(
        select(2, helpers.shell(("glpsol %s %s -o /dev/stdout"):format(flag, path))),
        "COST = 7 "
      )
    end
    helpers.contains(select(2, snug.export(squares(4), folder .. "/no/model.lp")), "cannot write")
    helpers.raises("ends in .mps or .lp", snug.export, squares(4), folder .. "/model.txt")
  end)
end)
