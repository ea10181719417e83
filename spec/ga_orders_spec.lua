local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local function disorder(order)
  local sum = 0
  for position, number in ipairs(order) do
    sum = sum + math.abs(number - position)
  end
  return sum
end

local function sorted(count)
  local order = {}
  for number = 1, count do
    order[number] = number
  end
  return order
end

local SORT = { permutation = 12, objective = disorder, minimize = true }
local TURNED = {
  permutation = 4,
  bounds = { { 1, 4 }, { 2, 4 } },
  objective = function(order, turns)
    return disorder(order) + math.abs(turns[1] - 3) + math.abs(turns[2] - 4)
  end,
  minimize = true,
}

-- Every order that gets evaluated, each checked to be a permutation.
local function evaluated(count, options)
  local seen, all = {}, table.concat(sorted(count), " ")
  local function objective(order, ...)
    local copy = tables.copy(order)
    table.sort(copy)
    assert(table.concat(copy, " ") == all and select("#", ...) == 0)
    seen[#seen + 1] = order
    return disorder(order)
  end
  snug.ga({ permutation = count, objective = objective, minimize = true }, options)
  return seen
end

-- The distinct children of a population that holds only these parents, without the parents.
local function children_of(parents, options)
  local initial, set = {}, {}
  for index = 1, 1500 do
    initial[index] = parents[index % #parents + 1]
  end
  options = tables.merge({ initial = initial, generations = 1, tournament = 1 }, options)
  for _, order in ipairs(evaluated(#parents[1], options)) do
    set[table.concat(order)] = true
  end
  for _, parent in ipairs(parents) do
    set[table.concat(parent)] = nil
  end
  return set
end

local function returning(child)
  return function()
    return child
  end
end

describe("snug.ga with a permutation", function()
  it("sorts, with each mutation", function()
    for _, mutate in ipairs { "swap", "insert", "both" } do
      assert.same(sorted(12), snug.ga(SORT, { mutate = mutate, crossover = "order" }).best)
    end
  end)

  it("breeds only permutations, by the seed alone", function()
    for _, count in ipairs { 1, 2, 3, 17 } do
      local options = { seed = count, generations = 10, mutation = 0.3 }
      assert.same(evaluated(count, options), evaluated(count, options))
    end
    assert.are_not.same(evaluated(9, { generations = 0 }), evaluated(9, { generations = 0, seed = 2 }))
  end)

  it("crosses by keeping a stretch of one parent and the other's order", function()
    local expected = {}
    local parents = { { 1, 2, 3, 4, 5 }, { 3, 5, 1, 4, 2 } }
    for index, first in ipairs(parents) do
      for from = 1, 5 do
        for to = from, 5 do
          local stretch = table.concat(first, "", from, to)
          local rest = table.concat(parents[3 - index]):gsub("[" .. stretch .. "]", "")
          expected[rest:sub(1, from - 1) .. stretch .. rest:sub(from)] = true
        end
      end
    end
    expected["12345"], expected["35142"] = nil, nil
    assert.same(expected, children_of(parents, { crossover_fraction = 1, mutation = 0 }))
  end)

  it("tells a swap from an insert", function()
    local function has(mutate)
      local set = children_of({ sorted(9) }, { crossover_fraction = 0, mutation = 0.02, mutate = mutate })
      return { set["923456781"] or false, set["234567891"] or set["912345678"] or false }
    end
    assert.same({ true, false }, has("swap"))
    assert.same({ false, true }, has("insert"))
  end)

  it("carries turns in best, on_generation and initial", function()
    local found = snug.ga(TURNED, {
      on_generation = function(state)
        assert.equal(state.value, TURNED.objective(state.best, state.best.turns))
      end,
    })
    assert.same({ 1, 2, 3, 4, turns = { 3, 4 } }, found.best)
    assert.same(found.best, snug.ga(TURNED, { initial = { found.best }, population = 2, generations = 0 }).best)
    local plain = { 4, 3, 2, 1 }
    found = snug.ga(TURNED, { initial = { plain, plain }, population = 2, generations = 0 })
    assert.same({ 4, 3, 2, 1, turns = { 1, 2 } }, found.best)
  end)

  it("uses Lua operators on the order, and still breeds the turns", function()
    local options = { population = 4, initial = { { 4, 3, 2, 1 }, { 4, 3, 2, 1 }, { 4, 3, 2, 1 }, { 4, 3, 2, 1 } } }
    options.crossover, options.mutate, options.stall = returning { 2, 1, 3, 4 }, returning { 2, 1, 3.0, 4 }, 200
    assert.same({ 2, 1, 3, 4, turns = { 3, 4 } }, snug.ga(TURNED, options).best)
  end)

  it("uses Lua operators on integers", function()
    local problem = { bounds = { { 0, 1 << 40 } }, minimize = true }
    function problem.objective(x)
      return math.abs(x[1] - 12345)
    end
    assert.same({ 12345 }, snug.ga(problem, { crossover = returning { 12345 }, generations = 1 }).best)
    assert.same({ 12345 }, snug.ga(problem, { mutate = returning { 12345 }, generations = 1 }).best)
  end)

  it("gives operators random numbers that follow the seed", function()
    local function draws(seed)
      local drawn, set = {}, {}
      local function crossover(first, second, random)
        assert(#first == 12 and #second == 12)
        local unit, die, signed = random(), random(3), random(-2, -1)
        assert(unit >= 0 and unit < 1)
        drawn[#drawn + 1], set[die], set[signed] = unit, true, true
        return second
      end
      snug.ga(SORT, { seed = seed, generations = 2, crossover = crossover })
      assert.same({ true, true, true, [-1] = true, [-2] = true }, set)
      return drawn
    end
    assert.same(draws(5), draws(5))
    assert.are_not.same(draws(5), draws(6))
  end)

  for message, call in pairs {
    ["problem: expected `bounds`, `permutation` or both"] = { { objective = disorder } },
    ["permutation: expected a whole number from 1"] = { { permutation = 0, objective = disorder } },
    ["options.initial[1][3]: repeats the 2 at position 1"] = { TURNED, { initial = { { 2, 1, 2, 4 } } } },
    ["options.initial[1]: has 2 numbers, but the permutation has 12"] = { SORT, { initial = { { 2, 1 } } } },
    ["options.initial[1].turns[2]: expected a whole number from 2 to 4, got 1"] = {
      TURNED,
      { initial = { { 1, 2, 3, 4, turns = { 1, 1 } } } },
    },
    ["options.crossover()[4]: expected a whole number from 1 to 4, got 5"] = {
      TURNED,
      { crossover = returning { 1, 2, 3, 5 } },
    },
    ["options.mutate()[2]: repeats the 1 at position 1"] = { TURNED, { mutate = returning { 1, 1, 3, 4 } } },
    ["options.mutate(): expected a list, got nil"] = { SORT, { mutate = function() end } },
    ['options.mutate: unknown name "swop"; did you mean "swap"?'] = { SORT, { mutate = "swop" } },
    ['options.mutate: "swap" works on an order'] = {
      { bounds = { { 1, 2 } }, objective = disorder },
      { mutate = "swap" },
    },
    ["interval is empty"] = {
      SORT,
      {
        mutate = function(_, random)
          return random(0)
        end,
      },
    },
  } do
    it("raises " .. message, function()
      helpers.raises(message, snug.ga, call[1], call[2])
    end)
  end
end)
