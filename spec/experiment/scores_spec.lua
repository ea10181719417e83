local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local terms = snug.terms

local CHIP = helpers.strip(10, { { 2, 2, id = "a" }, { 4, 2, id = "b" }, { 2, 2, id = "c" } }, { name = "chip" })

local function wires()
  return terms.height + terms.wire_length { { "a", "c" } }
end

-- The first two items lie on the floor, and the third on top of them, `seed` from the left wall.
local function by_seed(problem, options)
  local result = snug.import(problem, {
    placements = { { item = 1, x = 0, y = 0 }, { item = 2, x = 2, y = 0 }, { item = 3, x = options.seed, y = 2 } },
  })
  result.score, result.score_sense = -1, "minimize"
  return result
end

local function define(settings, fields)
  return snug.experiment(
    tables.merge({ instances = { CHIP }, settings = settings, options = { effort = 1 }, seeds = 3 }, fields)
  )
end

local function run(...)
  return assert(define(...):run { progress = false })
end

local function saved(findings, name)
  local path = helpers.folder() .. "/" .. name
  assert(findings:save(path))
  return helpers.read(path)
end

local function versions(path)
  local found = {}
  for line in io.lines(path) do
    found[#found + 1] = tonumber(line:match('"snug%-[plr][a-z]*n", "version": (%d)'))
  end
  return table.concat(found)
end

describe("an experiment with a score", function()
  it("records what `solve` gives", function()
    local findings = run { { minimize = wires() } }
    local direct, record = snug.solve(CHIP, { minimize = wires(), effort = 1, seed = 2 }), findings.records[2]
    assert.same({ direct.score, direct.objective }, { record.score, record.objective })
    assert.equal(direct.score, record.curve[#record.curve][2])
    assert.equal(findings.rows[1].best, findings:best("chip").score)
  end)

  it("works out the score of a user's own result, in both directions", function()
    for sense, expected in pairs { minimize = { 7, 9, 1, 1 }, maximize = { 9, 7, 3, 3 } } do
      local findings = run({ { solve = by_seed } }, {
        instances = { { problem = CHIP, known = 7, options = { [sense] = wires() } } },
      })
      local row, best, record = findings.rows[1], findings:best("chip")
      assert.same(expected, { row.best, row.worst, row.successes, record.seed })
      assert.same({ "score", 8, 4, row.best }, { row.of, row.mean, row.objective, best.score })
    end
  end)

  it("scores a user's bins in their own containers", function()
    local problem = {
      goal = "bins",
      container = { { width = 2, height = 2 }, { width = 10, height = 2 } },
      items = { { 2, 2 } },
    }
    local function in_the_long_one(own)
      return snug.import(own, { placements = { { item = 1, x = 0, y = 0 } }, bins = { { container = 2 } } })
    end
    local settings = { { solve = in_the_long_one, minimize = terms.imbalance() } }
    assert.equal(4, run(settings, { instances = { problem } }).rows[1].mean)
  end)

  it("leaves runs with a violation out of the figures", function()
    local function score(layout)
      local x = layout:get(3)
      return x, 2 - x
    end
    local findings = run { { solve = by_seed, minimize = score } }
    local row = findings.rows[1]
    assert.same({ 1, 2, 2, 2.5 }, { findings.records[1].violation, row.successes, row.best, row.mean })
    assert.equal(2, findings:best("chip").score)
  end)

  it("ranks layouts by the goal first, for fill", function()
    local function some(problem, options)
      local placements = {}
      for index = 1, options.seed do
        placements[index] = { item = 1, x = index, y = 0 }
      end
      return snug.import(problem, { placements = placements })
    end
    local board = { name = "b", goal = "fill", container = { width = 9, height = 1 }, items = { { 1, 1, count = 3 } } }
    local function placed(layout)
      return layout:get(3) and 1 or 0
    end
    assert.equal(3, run({ { solve = some, minimize = placed } }, { instances = { board } }):best("b").objective)
  end)

  it("resumes with terms and functions that are made anew, and sees a change in them", function()
    local fields = { records = helpers.folder() .. "/runs.jsonl" }
    local function settings(weight, net)
      local function left(layout)
        return weight * layout:get(1)
      end
      local near = terms.displacement(snug.solve(CHIP, { effort = 1 }))
      return { { name = "s", minimize = terms.wire_length { net } + near + left } }
    end
    local first = run(settings(1, { "a", "c" }), fields)
    assert.equal(first.records[3].seconds, run(settings(1, { "a", "c" }), fields).records[3].seconds)
    helpers.contains(select(2, define(settings(2, { "a", "c" }), fields):run()), "has changed")
    helpers.contains(select(2, define(settings(1, { "a", "b" }), fields):run()), "has changed")
  end)

  it("plots scores and objectives apart, and gives only lines with a score version 2", function()
    local path = helpers.folder() .. "/runs.jsonl"
    run({ { name = "plain" } }, { records = path, seeds = 1 })
    assert.equal("11", versions(path))
    run({ { name = "plain" }, { solve = by_seed, maximize = wires() } }, { records = path, seeds = 1 })
    assert.equal("212", versions(path))
    local findings = assert(snug.experiment.load(path))
    for _, name in ipairs { "a.svg", "a.html" } do
      helpers.contains(saved(findings, name), "Convergence: score, more is better")
      helpers.contains(saved(findings, name), "Spread: height, less is better")
    end
    helpers.contains(saved(findings, "a.csv"), "success,of,mean")
    assert.equal(7, findings:best("chip").score)
  end)

  it("opens records of version 2", function()
    local findings = assert(snug.experiment.load("spec/samples/records-2.jsonl"))
    assert.same({ 9, 7, 9 }, { findings.rows[1].best, findings.rows[1].worst, findings:best("chip").score })
  end)

  it("checks terms against each instance before the first run", function()
    local message = 'instances[1]: under the setting "s": options.minimize: separation[2]: no item has the id "z"'
    helpers.raises(message, define, { { name = "s", minimize = terms.separation { "a", "z" } } })
  end)
end)
