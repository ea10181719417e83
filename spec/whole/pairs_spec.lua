-- Every pair of features, under every goal, either works or is refused with words that say why.
local Search = require "snug.search"
local combination = require "spec.support.combination"
local features = require "spec.support.features"
local helpers = require "spec.support.helpers"
local problems = require "snug.problem"
local refusals = require "spec.support.refusals"
local snug = require "snug"
local tables = require "snug.util.tables"

-- With SNUG_ROUNDS=1, as under the sanitizers, each pair gets only every third goal.
local GOAL_STEP = os.getenv("SNUG_ROUNDS") == "1" and 3 or 1

local EFFORT = 1

local function try(goal, names, options, solve)
  local case = combination.new(goal, names, options)
  local expected = refusals.of(case.has)
  if case.has.decoder and case.has.align and case.has.shapes then
    table.insert(expected, 'only the placers for rectangles in boxes keep it; use snug.solve with method = "nest"')
  end
  local solved, outcome = pcall(combination.run, case, solve)
  if solved then
    assert(not expected[1], "it was not refused")
    return combination.check(case, outcome, options.time or options.on_progress or solve)
  end
  for _, words in ipairs(expected) do
    if outcome:find(words, 1, true) then
      return
    end
  end
  error(outcome, 0)
end

-- Tries each list of features under the goals that suit it, and reports all faults together.
local function try_all(lists, options, solve)
  local faults, tried = {}, 0
  for number, names in ipairs(lists) do
    for position, goal in ipairs(problems.GOALS) do
      if combination.suit(names, goal) and (#names == 1 or (number + position) % GOAL_STEP == 0) then
        local passed, fault = pcall(try, goal, names, options, solve)
        faults[#faults + 1] = not passed and ("%s for %s: %s"):format(table.concat(names, " + "), goal, fault) or nil
        tried = tried + 1
      end
    end
  end
  assert(tried > 0 and not faults[1], table.concat(faults, "\n"))
end

describe("alone and with each later feature,", function()
  for position, name in ipairs(features.NAMES) do
    it(name .. " works or is refused", function()
      local lists = { { name } }
      for later = position + 1, #features.NAMES do
        lists[#lists + 1] = { name, features.NAMES[later] }
      end
      try_all(lists, { effort = EFFORT })
    end)
  end
end)

describe("each feature gives a valid result", function()
  local lists = {
    { "order", "stages", "materials", "grain", "start" },
    { "lattice", "materials", "fixed", "start" },
    { "outlines", "fixed", "align", "displacement", "function", "start" },
  }
  for _, name in ipairs(features.NAMES) do
    lists[#lists + 1] = name ~= "packer" and name ~= "decoder" and { name } or nil
  end

  it("when the time is spent before it begins", function()
    try_all(lists, { time = 1e-9 })
  end)

  it("when its first report of progress stops it", function()
    try_all(lists, {
      effort = 2,
      on_progress = function()
        return false
      end,
    })
  end)

  it("when its job is stopped at once", function()
    try_all(lists, { effort = 1e6 }, function(problem, options)
      local job <close> = snug.start(problem, options)
      job:stop()
      return job:wait()
    end)
  end)
end)

describe("the features' problems", function()
  for _, row in ipairs {
    { "lattice", "strip", "lattice" },
    { "lattice", "bins", "lattice" },
    { "order", "bins", "orders" },
    { "jigsaw", "bins", "jigsaw" },
    { "outlines", "strip", "nest" },
    { "guillotine", "fill", "guillotine" },
    { "wire_length", "strip", "anneal" },
  } do
    it(("reach the solver %s for %s"):format(row[3], row[2]), function()
      local try_run, has_run = Search.try_run, {}
      finally(function()
        Search.try_run = try_run
      end)
      function Search.try_run(search, solver, ...)
        local outcome = try_run(search, solver, ...)
        has_run[solver] = has_run[solver] or not outcome.refusal
        return outcome
      end
      combination.run(combination.new(row[2], { row[1] }, { effort = EFFORT }))
      assert.is_true(has_run[row[3]])
    end)
  end
end)

describe("a decoder and a packer", function()
  local problem = { goal = "fill", container = { width = 4, height = 4 }, items = { { 1, 1 } } }

  it("say where a score or a start belongs", function()
    for key, value in pairs { minimize = snug.terms.area, maximize = snug.terms.area, start = snug.solve(problem) } do
      local advice = ":result() to snug.solve as its `start`"
      helpers.raises("pass decoder" .. advice, snug.decoder, problem, { [key] = value })
      helpers.raises("pass packer" .. advice, snug.packer, tables.merge(problem, { items = {}, [key] = value }))
    end
  end)
end)

describe("the manual's table of features", function()
  local TRAITS = {
    ["a score"] = { score = true },
    ["`stages`"] = { stages = true, guillotine = true },
    ["one material"] = { material = true },
    ["several materials"] = { material = true, materials = true },
    ["other shapes than rectangles"] = { shapes = true },
  }

  local function cells_of(line)
    local cells = {}
    for cell in line:gmatch("| ([^|]*) ") do
      cells[#cells + 1] = cell
    end
    return cells
  end

  local function traits_of(label)
    return TRAITS[label] or { [label:match("(%w+)`$")] = true }
  end

  it("marks exactly the pairs that are refused", function()
    local text, head, compared = helpers.read("docs/reference/limits.md"), nil, 0
    for line in text:match("\n(| with |.-)\n\n"):gsub("\n|%-[^\n]*", ""):gmatch("[^\n]+") do
      local cells = cells_of(line)
      for column = 2, head and #cells or 0 do
        local is_refused = refusals.of(tables.merge(traits_of(cells[1]), traits_of(head[column])))[1] ~= nil
        assert.equal(is_refused, cells[column] == "no", cells[1] .. " with " .. head[column])
        compared = compared + 1
      end
      head = head or cells
    end
    assert.is_true(compared > 100)
  end)
end)
