local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local function bowl(x)
  return (x[1] - 17) ^ 2 + (x[2] + 40) ^ 2 + (x[3] - 3) ^ 2
end

local BOWL = { bounds = { { -99, 99 }, { -99, 99 }, { 3, 3 } }, objective = bowl, minimize = true }

-- Every individual that gets evaluated, as text.
local function evaluated(options)
  local seen = {}
  local function objective(x)
    seen[#seen + 1] = table.concat(x, " ")
    return bowl(x)
  end
  return seen, snug.ga(tables.merge(BOWL, { objective = objective }), options)
end

describe("snug.ga", function()
  it("finds the bottom of a bowl, and stops when it stalls", function()
    local found = snug.ga(BOWL)
    assert.same(
      { { 17, -40, 3 }, 0, 0, "stall" },
      { found.best, math.abs(found.value), found.violation, found.stopped }
    )
  end)

  it("puts feasible before infeasible, and stays within the bounds", function()
    local found = snug.ga({
      bounds = { { 0, 30 }, { -5, 30 } },
      objective = function(x)
        assert(math.type(x[1]) == "integer" and x[1] >= 0 and x[1] <= 30 and x[2] >= -5 and x[2] <= 30)
        return x[1] * x[2], x[1] + x[2] - 20
      end,
    })
    assert.same({ { 10, 10 }, 100, 0 }, { found.best, found.value, found.violation })
  end)

  it("depends on the seed alone", function()
    assert.same(evaluated { seed = 3 }, (evaluated { seed = 3 }))
    assert.are_not.same(evaluated { seed = 3 }, (evaluated { seed = 4 }))
  end)

  it("honours population, elite, generations and starting individuals", function()
    local seen, found =
      evaluated { population = 10, elite = 3, generations = 4, initial = { { 17, -40, 3 } } }
    assert.same({ "17 -40 3", 10 + 4 * 7, #seen }, { seen[1], #seen, found.evaluations })
    assert.same({ 4, "generations" }, { found.generation, found.stopped })
    assert.equal(7, select(2, evaluated { stall = 7, initial = { { 17, -40, 3 } } }).generation)
  end)

  it("honours crossover fraction, mutation and tournament size", function()
    local function distinct(options)
      local set, count = {}, 0
      for index, text in ipairs((evaluated(tables.merge({ population = 20, generations = 1 }, options)))) do
        count = count + ((index > 20 and not set[text]) and 1 or 0)
        set[text] = true
      end
      return count
    end
    assert.equal(0, distinct { crossover_fraction = 0, mutation = 0 })
    assert.is_true(distinct { crossover_fraction = 0, mutation = 1 } > 10)
    assert.is_true(distinct { crossover_fraction = 1, mutation = 0 } > 10)
    assert.equal(0, distinct { crossover_fraction = 1, tournament = 1000 })
  end)

  it("reports each generation, and stops on false", function()
    local values = {}
    local found = snug.ga(BOWL, {
      on_generation = function(state)
        values[state.generation + 1] = state.value
        assert.equal(bowl(state.best), state.value)
        return state.generation < 5
      end,
    })
    assert.same({ 6, "callback" }, { #values, found.stopped })
    assert.is_true(values[6] < values[1])
  end)

  it("stops for effort", function()
    assert.equal("effort", snug.ga(BOWL, { effort = 0.1, stall = 1e6 }).stopped)
  end)

  for message, call in pairs {
    ["bounds[1]: expected {low, high} with low at most high, got {2, 1}"] = { { bounds = { { 2, 1 } } } },
    ["bounds: expected at least one"] = { { bounds = {} } },
    ["objective: expected it to return a number, got nan"] = {
      {
        objective = function()
          return 0 / 0
        end,
      },
    },
    ["boom"] = { {
      objective = function()
        error("boom")
      end,
    } },
    ["options.elite: expected fewer than the population, 5, got 5"] = { {}, { population = 5, elite = 5 } },
    ["options.initial[1][3]: expected a whole number from 3 to 3"] = { {}, { initial = { { 0, 0, 0 } } } },
    ["options.initial[1]: has 1 variables, but there are 3"] = { {}, { initial = { { 0 } } } },
    ['options.stal: unknown key; did you mean "stall"?'] = { {}, { stal = 1 } },
  } do
    it("raises " .. message, function()
      helpers.raises(message, snug.ga, tables.merge(BOWL, call[1]), call[2])
    end)
  end
end)
