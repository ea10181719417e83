local helpers = require "spec.support.helpers"
local snug = require "snug"

local contains = helpers.contains

local SQUARES = helpers.strip(4, { { 2, 2, count = 4 } })

local function run(fields)
  fields.options = fields.options or { effort = 1 }
  return assert(snug.experiment(fields):run { progress = false })
end

local function saved(findings, name, options)
  local path = helpers.folder() .. "/" .. name
  assert(findings:save(path, options))
  return helpers.read(path)
end

local function failing(message)
  return function()
    return nil, message
  end
end

describe("an experiment's findings", function()
  it("say when runs beat the known value, and only then", function()
    local findings = run { instances = { { problem = SQUARES, known = 8 } }, seeds = 2 }
    assert.equal(2, findings.rows[1].beat_known)
    contains(tostring(findings), "Some runs beat the known value")
    contains(saved(findings, "a.html"), "Some runs beat the known value")
    assert.is_nil(tostring(run { instances = { { problem = SQUARES, known = 4 } } }):find("beat"))
  end)

  it("say when the total gap leaves instances out", function()
    local known = { problem = SQUARES, known = 4 }
    local findings = run { instances = { known, SQUARES } }
    contains(tostring(findings), "covers only 1 of the 2 instances")
    contains(saved(findings, "a.html"), "covers only 1 of the 2 instances")
    assert.is_nil(tostring(run { instances = { known, known } }):find("covers only"))
  end)

  it("give each setting its own row of errors, however many there are", function()
    local settings = {}
    for index = 1, 12 do
      settings[index] = { name = "s" .. index, solve = failing("no luck") }
    end
    local rows = run({ instances = { SQUARES }, settings = settings, seeds = 2 }):errors()
    for index = 1, 12 do
      assert.same({ 2, "instance 1", "s" .. index, 1, "solve(): no luck" }, rows[index + 1])
    end
  end)

  it("tell two instances of one file apart", function()
    local instance = "1 PROBLEM CLASS\n1 N. OF ITEMS\n%d %d RELATIVE AND ABSOLUTE N. OF INSTANCE\n"
      .. "10 10 HBIN,WBIN\n5 5 H(I),W(I),I=1,...,N\n\n"
    local path = helpers.file("class.2bp", instance:format(1, 1) .. instance:format(2, 2))
    local findings = run {
      instances = { { file = path, overrides = { instance = 1 } }, { file = path, overrides = { instance = 2 } } },
    }
    assert.same({ "class", "class #2" }, { findings.rows[1].instance, findings.rows[2].instance })
  end)

  it("plot whole figures with whole ticks, and keep words off the known line", function()
    local findings = run {
      instances = { { problem = SQUARES, known = 3 } },
      settings = { { name = "auto" }, { name = "none", solve = failing("no luck") } },
    }
    local plot = saved(findings, "a.svg", { plot = "spread" })
    contains(plot, ">4</text>")
    assert.is_nil(plot:find(">3%.%d</text>"))
    assert.matches('"end"[^>]*>no layout', plot)
  end)

  it("have curves that only improve, although a rule costs score", function()
    local function against_the_rule(layout)
      local x, y = layout:center(1)
      local other_x, other_y = layout:center(2)
      return x + y + other_x + other_y, 90 - x
    end
    local problem = { goal = "fill", container = { width = 100, height = 100 }, items = { { 5, 5, count = 6 } } }
    local findings = run { instances = { problem }, options = { effort = 5, minimize = against_the_rule }, seeds = 4 }
    for _, record in ipairs(findings.records) do
      assert.equal(record.score, record.curve[#record.curve][2])
      for index = 2, #record.curve do
        assert.is_true(record.curve[index][2] <= record.curve[index - 1][2])
      end
    end
  end)

  it("time a user's algorithm by snug.clock", function()
    local function waiting(problem, options)
      local deadline = snug.clock() + options.time
      local result = snug.solve(problem, { effort = 1 })
      repeat
      until snug.clock() >= deadline
      return result
    end
    local findings = run { instances = { SQUARES }, settings = { { solve = waiting } }, options = { time = 0.02 } }
    assert.is_true(findings.records[1].seconds >= 0.02)
  end)
end)
