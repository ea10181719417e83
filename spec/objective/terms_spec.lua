local Search = require "snug.search"
local budget = require "snug.search.budget"
local conclude = require "snug.search.conclude"
local core = require "snug.core"
local helpers = require "spec.support.helpers"
local plain = require "spec.support.plain_score"
local snug = require "snug"
local tables = require "snug.util.tables"

local terms, raises = snug.terms, helpers.raises

local function board(fields)
  return tables.merge({
    goal = "fill",
    container = { width = 20, height = 10 },
    items = { { 4, 2, id = "cpu" }, { 2, 2, id = "ram", count = 2 }, { 3, 1, id = 7 } },
  }, fields)
end

local PLACES = {
  { item = 1, x = 0, y = 0 },
  { item = 2, x = 4, y = 0 },
  { item = 2, x = 4, y = 4 },
  { item = 3, x = 10, y = 1 },
}

local function score_of(objective, problem, places)
  local search = Search.new(problem or board(), { minimize = objective })
  local _ <close> = search.instance
  return search.objective:result_fields({ layout = core.layout(places or PLACES) }).score
end

local function constant(value)
  return function()
    return value
  end
end

describe("a term", function()
  it("measures the box used, by the goal", function()
    assert.same({ 13, 6, 78 }, { score_of(terms.width), score_of(terms.height), score_of(terms.area) })
    assert.same(7, score_of(terms.height, board { margin = 1 }))
    assert.same(20 * 6, score_of(terms.area, board { goal = "strip", container = { width = 20 } }))
    assert.same(13, score_of(terms.height, board { goal = "square", container = {} }))
    assert.same(16 * 8, score_of(terms.area, board { goal = "area", container = { power_of_two = true } }))
  end)

  it("measures nets through all copies of an id, with fixed points and weights", function()
    assert.same(3 + 4, score_of(terms.wire_length { { "cpu", "ram" } }))
    assert.same(2 * (11.5 + 8.5), score_of(terms.wire_length { { 7, { x = 0, y = 10 }, weight = 2 }, {}, { "cpu" } }))
  end)

  it("weighs by area unless told otherwise, and measures from the container's centre", function()
    assert.near(math.sqrt((10 - 90.5 / 19) ^ 2 + (5 - 36.5 / 19) ^ 2), score_of(terms.imbalance()), 1e-12)
    local function only_cpu(item)
      return item.id == "cpu" and 5 or 0
    end
    assert.same(4, score_of(terms.imbalance { mass = only_cpu, x = 2 }))
  end)

  it("takes the centroid of a shape with a hole, and of a mask", function()
    local ring = snug.polygon({ { 0, 0 }, { 4, 0 }, { 4, 3 }, { 0, 3 } }, { id = "a" })
    ring.holes = { { { 2.5, 1 }, { 3.5, 1 }, { 3.5, 2 }, { 2.5, 2 } } }
    local from_origin = terms.wire_length { { "a", { x = 0, y = 0 } } }
    assert.near(21 / 11 + 1.5, score_of(from_origin, board { items = { ring } }, { PLACES[1] }), 1e-12)
    local mask = snug.mask({ ".#.", ".##" }, { id = "a" })
    assert.near(2 * 2.5 / 3, score_of(from_origin, board { items = { mask } }, { PLACES[1] }), 1e-12)
  end)

  it("finds earlier places by id when the items have changed", function()
    local before = snug.import(board(), { placements = PLACES })
    local changed = board { items = { { 1, 1, id = "new" }, { 4, 2, id = "cpu" } } }
    local places = { { item = 1, x = 9, y = 9 }, { item = 2, x = 3, y = 4 } }
    assert.same(5, score_of(terms.displacement(before), changed, places))
    changed.items[2] = nil
    raises("places none of this problem's items", score_of, terms.displacement(before), changed)
  end)

  it("combines with terms, functions and numbers", function()
    local width, three = terms.width, constant(3)
    assert.same({ 16, 16 }, { score_of(width + three), score_of(three + width) })
    assert.same({ 10, -10, -13 }, { score_of(width - three), score_of(three - width), score_of(-width) })
    assert.same({ 26, 26, 6.5 }, { score_of(2 * width), score_of(width * 2), score_of(width / 2) })
    assert.same(-2 * (13 - 6 + 1) + 9, score_of(-2 * (width - terms.height + 1) + 2 * terms.custom(three) + three))
    assert.same(13, score_of(width))
    assert.same("-area + 0.5 * width - custom + 2", tostring(-terms.area + width / 2 - three + 2))
  end)

  it("names what is wrong with it", function()
    local cases = {
      ['wire_length[2][1]: no item has the id "cpi"; did you mean "cpu"?'] = function()
        return terms.wire_length { { "ram" }, { "cpi" } }
      end,
      ["terms.wire_length[1]: expected a net"] = function()
        return terms.wire_length { "cpu", "ram" }
      end,
      ["terms.wire_length[1][2].y: expected a finite number, got nil"] = function()
        return terms.wire_length { { "cpu", { x = 1 } } }
      end,
      ['terms.wire_length[1].wieght: unknown key; did you mean "weight"?'] = function()
        return terms.wire_length { { "cpu", wieght = 2 } }
      end,
      ["separation: needs from 2 to 5000 copies, but its ids have 1"] = function()
        return terms.separation { "cpu", "cpu" }
      end,
      ['imbalance.mass of items[1] "cpu": expected a number of 0 or more, got nil'] = function()
        return terms.imbalance { mass = constant(nil) }
      end,
      ["terms.displacement: expected a result, got a table"] = function()
        return terms.displacement {}
      end,
      ['terms.wirelength: unknown key; did you mean "wire_length"?'] = function()
        return terms.wirelength
      end,
      ["terms.imbalance must be called"] = function()
        return terms.area + terms.imbalance
      end,
      ["multiplied or divided only by a number"] = function()
        return 1 / terms.area
      end,
      ["expected a number other than 0"] = function()
        return terms.area / 0
      end,
      ["a term's weight: expected a finite number"] = function()
        return terms.area * (0 / 0)
      end,
      ['options.minimize: expected a function of a layout, or a term of snug.terms, got "area"'] = constant("area"),
    }
    for message, make in pairs(cases) do
      raises(message, function()
        score_of(make())
      end)
    end
  end)
end)

describe("the scorer", function()
  local SIDE, IDS = 12, { "a", "b", "c", "d", "e" }
  local PROBLEM = {
    goal = "bins",
    container = { width = SIDE, height = SIDE },
    items = {
      snug.rect(7, 5, { id = "a", count = 4, data = 3 }),
      snug.rect(2, 3, { id = "b", data = 0 }),
      snug.circle(1.5, { id = "c", count = 2, data = 0.1 }),
      snug.polygon({ { 1, 1 }, { 5, 1 }, { 5, 2 }, { 2, 2 }, { 2, 4 }, { 1, 4 } }, { id = "d", count = 2, data = 7 }),
      snug.rect(7, 7, { id = "e", data = 1 }),
    },
  }

  local function mass(item)
    return item.data
  end

  local function random_nets()
    local nets = {}
    for index = 1, 6 do
      nets[index] = { IDS[math.random(5)], IDS[math.random(5)], weight = math.random(0, 3) }
      nets[index][3] = index % 2 == 0 and { x = math.random(0, SIDE), y = -1 } or nil
    end
    return nets
  end

  local function random_move(places, items_of, bins)
    local move, after = { undo = math.random(2) == 1 }, tables.merge(places)
    for index = 1, math.random(0, 3) do
      local copy = math.random(#items_of)
      move[index] = { copy = copy, item = items_of[copy], x = 3 + 9 * math.random(), y = 3 + 9 * math.random() }
      move[index].angle, move[index].bin = 30 * math.random(0, 11), math.random(copy == 1 and 1 or 0, bins)
      after[copy] = move[index].bin > 0 and move[index] or nil
    end
    return move, after
  end

  it("agrees with the definitions through moves, turns, changes of bin, leaving out and undoing", function()
    local first = Search.new(PROBLEM, { effort = 5 })
    first:solve()
    local _ <close> = first.instance
    local start, places, items_of = first:best_layout(), {}, {}
    for item = 1, #PROBLEM.items do
      for _, place in ipairs(conclude(first).placements) do
        if place.item == item then
          places[#places + 1], items_of[#items_of + 1] = place, item
        end
      end
    end
    local bins, diagonal, before = #start:bins(), SIDE * math.sqrt(2), plain.copies(PROBLEM.items, places)
    assert(bins > 1)
    for seed = 1, 10 do
      math.randomseed(seed)
      local nets, apart = random_nets(), { IDS[seed % 5 + 1], IDS[(seed + 1) % 5 + 1] }
      local moves, expected, now = {}, {}, places
      for index = 1, 100 do
        local move, after = random_move(now, items_of, bins)
        local copies = plain.copies(PROBLEM.items, after)
        local right, top = plain.reach(copies)
        moves[index], now = move, move.undo and now or after
        expected[index] = plain.wire_length(copies, nets)
          + 2 * plain.imbalance(copies, mass, { x = SIDE / 2, y = 1 })
          - 3 * plain.separation(copies, apart, diagonal)
          + plain.displacement(copies, before, diagonal) / 2
          + right * top
      end
      local objective = terms.wire_length(nets)
        + 2 * terms.imbalance { mass = mass, y = 1 }
        - 3 * terms.separation(apart)
        + terms.displacement(conclude(first)) / 2
        + terms.area
      local search = Search.new(PROBLEM, { minimize = objective })
      local instance <close> = search.instance
      local settings = { objective = search.objective, layout = start, moves = moves }
      local costs = core.scorer_probe(instance, budget.for_solver {}, settings).costs
      for index, cost in ipairs(expected) do
        assert.near(cost, costs[index], 1e-9, ("seed %d, move %d"):format(seed, index))
      end
    end
  end)
end)
