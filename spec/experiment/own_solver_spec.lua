local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local SMALL = helpers.strip(10, { { 4, 3 }, { 6, 3 }, { 5, 2 }, { 5, 2 } }, { name = "small" })

local function stacked(problem)
  local placements, top = {}, 0
  for index, item in ipairs(problem.items) do
    placements[index], top = { item = index, x = 0, y = top }, top + item[2]
  end
  return snug.import(problem, { placements = placements })
end

local function define(solve, fields, setting)
  return snug.experiment(tables.merge({
    instances = { SMALL },
    settings = { tables.merge({ name = "mine", solve = solve }, setting), { name = "ours", method = "skyline" } },
    options = { effort = 1 },
    seeds = 2,
  }, fields))
end

local function run(...)
  return define(...):run { progress = false }
end

-- A solver that changes an honest result.
local function altering(change)
  return function(problem)
    local result = stacked(problem)
    change(result)
    return result
  end
end

describe("a setting with its own solve", function()
  it("runs beside ours, with the shared options and its own", function()
    local seen = {}
    local findings = run(function(problem, options)
      seen[#seen + 1] = { options.seed, options.effort, options.tuning.depth, options.solve, options.name }
      options.tuning.depth = 0
      return stacked(problem)
    end, nil, { tuning = { depth = 7 } })
    assert.same({ { 1, 1, 7 }, { 2, 1, 7 } }, seen)
    assert.same({ 0, 10, 5 }, { findings.failed, findings.rows[1].mean, findings.rows[2].mean })
    assert.is_true(findings:best("small", "mine"):verify())
    assert.equal(10, findings.records[1].curve[1][2])
  end)

  it("is resumed, and refused once its function has changed", function()
    local fields = { records = helpers.folder() .. "/runs.jsonl" }
    local first = run(stacked, fields)
    assert.equal(first.records[1].seconds, run(stacked, fields).records[1].seconds)
    helpers.contains(select(2, run(altering(function() end), fields)), 'the setting "mine" has changed')
  end)

  it("runs in shards and under --jobs", function()
    local folder = helpers.folder()
    local source = [[
      local snug = require "snug"
      local function mine(problem, options)
        local result = snug.solve(problem, options)
        result.placements[1].x = options.seed == 3 and 99 or result.placements[1].x
        return result
      end
      return snug.experiment {
        instances = { { goal = "strip", container = { width = 4 }, items = { { 4, 3 }, { 4, 2 } } } },
        settings = { { name = "mine", solve = mine, effort = 1 } },
        seeds = 4,
      }]]
    local path = helpers.file("study.lua", source, folder)
    for _, flags in ipairs { "--shard 1/2 --jobs 2", "--shard 2/2", "--merge 2" } do
      helpers.shell(("%s lua/bin/snug experiment %s %s"):format(helpers.LUA, helpers.quote(path), flags))
    end
    local row = assert(snug.experiment.load(folder .. "/study.jsonl")).rows[1]
    assert.same({ 4, 1, 5 }, { row.runs, row.failed, row.mean })
  end)

  it("keeps no claim that cannot be verified", function()
    local record = run(function(problem, options)
      for _, objective in ipairs { 30, 0 / 0, 20, 1 } do
        options.on_progress { objective = objective, seconds = -1 }
      end
      local result = stacked(problem)
      result.status, result.bound, result.stopped, result.seconds = "optimal", 10, "optimal", 1e6
      return result
    end).records[1]
    assert.same({ "feasible" }, { record.status, record.bound, record.stopped })
    assert.is_true(record.seconds < 1e6 and record.curve[1][1] >= 0)
    assert.same({ 3, 30, 20, 10 }, { #record.curve, record.curve[1][2], record.curve[2][2], record.curve[3][2] })
  end)

  for message, solve in pairs {
    ["solve(): expected a result"] = function()
      return { objective = 1, status = "optimal" }
    end,
    ["solve(): gave up"] = function()
      return nil, "gave up"
    end,
    ["problem.container: differs"] = function(problem)
      problem.container.width = 20
      return stacked(problem)
    end,
    ["problem.items[2]: differs"] = function(problem)
      problem.items[2][2] = 1
      return stacked(problem)
    end,
    ["problem.items: differs"] = function(problem)
      table.remove(problem.items)
      return stacked(problem)
    end,
    ["overlaps"] = altering(function(result)
      result.placements[2].y, result.verify = 1, function()
        return true
      end
    end),
    ["objective: is 5, but the layout's height is 10"] = altering(function(result)
      result.objective = 5
    end),
    ["objective: expected a finite number, got nil"] = altering(function(result)
      result.objective = nil
    end),
    ["state values of their own"] = altering(function(result)
      result.placements[1].value = 1000
    end),
  } do
    it("records as a failure: " .. message, function()
      local findings = run(solve)
      helpers.contains(findings.records[1].error, message)
      assert.same({ 2, 5 }, { findings.failed, findings.rows[2].mean })
    end)
  end

  it("checks the values that placements state", function()
    local board = { goal = "fill", container = { width = 4, height = 4 }, items = { { shape = "circle", radius = 1 } } }
    local findings = run(function(problem, options)
      local result = snug.solve(problem, options)
      result.placements[1].value, result.objective = options.seed, options.seed
      return result
    end, { instances = { board } }, { method = "grid", value = "count" })
    assert.equal(1, findings.rows[1].mean)
    helpers.contains(findings.records[3].error, "placements[1].value: expected 1, got 2")
  end)

  it("is checked before the first run", function()
    helpers.raises("settings[1].solve: expected a function, got 3", define, 3)
    helpers.raises("settings[1].time: expected a positive number", define, stacked, nil, { time = 0 })
    helpers.raises("options.solve: belongs in a setting", define, stacked, { options = { solve = stacked } })
  end)
end)
