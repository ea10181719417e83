local Search = require "snug.search"
local conclude = require "snug.search.conclude"
local cut_sheets = require "examples.bench.cut_sheets"
local failures = require "spec.support.failures"
local snug = require "snug"
local tables = require "snug.util.tables"

local function solve(problem, options)
  local result = snug.solve(problem, options or { effort = 200 })
  assert(result:verify())
  return result
end

--- The outcome of the solver alone.
local function run_alone(problem, settings)
  local search <close> = Search.new(problem, { effort = 200 })
  local outcome = search:try_run("jigsaw", settings or {})
  if outcome.layout and outcome.missing == 0 then
    assert(conclude(search):verify())
  end
  return outcome
end

local function bins(width, height, items)
  return { goal = "bins", container = { width = width, height = height }, items = items }
end

describe("the stage for jigsaws", function()
  before_each(function()
    math.randomseed(1)
  end)

  it("puts cut sheets together again", function()
    for sheets = 1, 5 do
      local result = solve(cut_sheets.problem(sheets, 9, sheets / 5))
      assert.are.same({ sheets, "jigsaw", "optimal" }, { result.objective, result.method, result.status })
    end
  end)

  it("turns parts back by their listed angles", function()
    local problem = cut_sheets.problem(2, 8, 0.5)
    for index, item in ipairs(problem.items) do
      local points, cos, sin = {}, math.cos(math.rad(30 * index)), math.sin(math.rad(30 * index))
      for corner, point in ipairs(item.points) do
        points[corner] = { point[1] * cos + point[2] * sin, point[2] * cos - point[1] * sin }
      end
      problem.items[index] = snug.polygon(points, { rotate = { 0, 30 * index % 360, 45 } })
    end
    assert.are.equal(2, solve(problem).objective)
  end)

  it("fills notches and holes, with rectangles too, inside a margin", function()
    local problem = bins(12, 12, {
      snug.polygon(
        { { 0, 0 }, { 10, 0 }, { 10, 7 }, { 6, 7 }, { 6, 10 }, { 0, 10 } },
        { holes = { { { 1, 1 }, { 5, 2 }, { 2, 6 } } }, count = 3 }
      ),
      snug.polygon({ { 0, 0 }, { 4, 1 }, { 1, 5 } }, { count = 3 }),
      snug.rect(3, 4, { rotate = true, count = 3 }),
    })
    problem.margin = 1
    assert.are.equal(9, run_alone(problem).layout:size())
  end)

  it("covers the container under fill", function()
    local result = solve(tables.merge(cut_sheets.problem(3, 8, 0.5), { goal = "fill" }))
    assert.is_near(cut_sheets.SIDE ^ 2, result.objective, 1e-3)
  end)

  it("leaves other parts to further bins", function()
    local problem = cut_sheets.problem(6, 10, 0.5)
    table.insert(problem.items, snug.circle(480))
    local result = solve(problem, { effort = 100 })
    assert.are.same({ 7, 0 }, { result.objective, #result.unplaced })
  end)

  it("keeps to the stock of bins", function()
    local problem = cut_sheets.problem(3, 6, 0.5)
    problem.container.count = 2
    assert.are.equal(2, #run_alone(problem).layout:bins())
    assert.is_true(#solve(problem, { effort = 20 }).unplaced > 0)
  end)

  it("ends at once where no edges match, and else when its patience does", function()
    local triangles, oblongs = {}, {}
    for index = 1, 60 do
      local width, height = 2 + 3 * math.random(), 2 + 3 * math.random()
      triangles[index] = snug.polygon { { 0, 0 }, { width, 0 }, { 0, height } }
      oblongs[index] = snug.rect(width, height)
    end
    local outcome = run_alone(bins(10, 10, triangles))
    assert.is_true(outcome.layout == nil and outcome.effort < 0.5)
    outcome = run_alone(bins(15, 15, oblongs), { patience = 5e6 })
    assert.is_true(outcome.layout == nil and outcome.effort > 5 and outcome.effort < 6)
  end)

  it("refuses a gap", function()
    assert.is_string(run_alone(tables.merge(cut_sheets.problem(1, 4, 1), { gap = 1 })).refusal)
  end)

  it("survives the failure of each allocation", function()
    local problem = cut_sheets.problem(2, 3, 0.5)
    failures.each(function()
      return run_alone(problem)
    end)
  end)
end)
