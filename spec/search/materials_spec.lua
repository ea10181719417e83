local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local function solve(problem, options)
  return helpers.solve(problem, tables.merge({ effort = 30 }, options))
end

--- Each material fills one bin and a quarter, so that mixing them would save one.
local function order(changes)
  return tables.merge({
    goal = "bins",
    container = { width = 10, height = 10 },
    items = {
      { 5, 5, id = "door", count = 3, material = "oak" },
      { 5, 5, id = "back", count = 5, material = "ply" },
      { 5, 5, id = "lid", count = 2, material = "oak" },
    },
  }, changes)
end

local function bin_materials(result)
  local list = {}
  for index, bin in ipairs(result.bins) do
    list[index] = bin.material or "-"
  end
  return table.concat(list, " ")
end

local function refuses(words, ...)
  local ok, message = pcall(...)
  assert.is_false(ok)
  assert.matches(words, message, 1, true)
end

local function saved_text(result, extension)
  local base = os.tmpname()
  assert(result:save(base .. extension))
  local file <close> = assert(io.open(base .. extension))
  local text = file:read("a")
  os.remove(base)
  os.remove(base .. extension)
  return text
end

describe("the verifier, on materials,", function()
  local function fault(container, bins, second_bin)
    local problem = order { container = container, items = { { 1, 1, material = "oak" }, { 1, 1, material = "ply" } } }
    local placements = { { item = 1, x = 0, y = 0 }, { item = 2, x = 2, y = 0, bin = second_bin } }
    return select(2, snug.import(problem, { placements = placements, bins = bins }):verify())
  end
  local PLAIN, OAK = { width = 10, height = 10, count = 1 }, { width = 10, height = 10, material = "oak" }

  it("keeps two materials out of one bin", function()
    assert.equal('placements[2] (items[2]): has the material "ply", but bin 1 has the material "oak"', fault(PLAIN))
  end)

  it("keeps an item out of a container of another material", function()
    assert.matches('has the material "ply", but bin 2 has the material "oak"', fault(OAK, nil, 2))
  end)

  it("counts a container without a material once for each", function()
    assert.is_nil(fault(PLAIN, nil, 2))
    local bins = { { container = 1 }, { container = 1 }, { container = 1, material = "oak" } }
    assert.matches('its count of 1 for the material "oak"', fault(PLAIN, bins, 2))
  end)

  it("tells containers of one size apart by what their bins hold", function()
    local size = { width = 10, height = 10 }
    assert.is_nil(fault({ tables.merge(OAK, { material = "ply" }), OAK }, { size, size }, 2))
  end)

  it("checks the material that a bin states", function()
    local result = solve(order())
    result.bins[1].material = "ply"
    assert.matches('has the material "oak", but bin 1 has the material "ply"', select(2, result:verify()))
  end)
end)

describe("a solve with several materials", function()
  for _, method in ipairs { "auto", "beam", "ordered", "nest", "smooth" } do
    it("gives each its own bins with " .. method, function()
      local result = solve(order(), { method = method })
      assert.matches("^oak oak .*ply ply$", bin_materials(result))
      assert.same({}, result.unplaced)
    end)
  end

  it("gives cuts for the bins of each", function()
    local result = solve(order { guillotine = { stages = 2 } })
    assert.same({ "oak oak ply ply", 4 }, { bin_materials(result), result.cuts[#result.cuts].bin })
  end)

  it("adds up the bounds, and keeps patterns apart", function()
    local result = solve(order())
    assert.same({ "optimal", 4, 4, 4 }, { result.status, result.objective, result.bound, #result.patterns })
  end)

  it("adds up the bounds of a grid", function()
    local items = {}
    for index, material in ipairs { "oak", "ply" } do
      items[index] = snug.circle(2.6, { count = 5, material = material })
    end
    local alone = solve(order { items = { items[1] } }, { method = "grid", grid = { 4, 4 } })
    local both = solve(order { items = items }, { method = "grid", grid = { 4, 4 } })
    assert.same({ 2 * alone.objective, 2 * alone.bound }, { both.objective, both.bound })
    assert.same({ alone.status, alone.bound_scope }, { both.status, both.bound_scope })
  end)

  it("tidies the last bin of each", function()
    local items = {}
    for _, material in ipairs { "oak", "ply" } do
      table.insert(items, snug.circle(2.4, { count = 5, material = material }))
    end
    local result, counts = solve(order { items = items }, { effort = 200 }), { 0, 0, 0, 0 }
    for _, placement in ipairs(result.placements) do
      counts[placement.bin] = counts[placement.bin] + 1
    end
    assert.same({ 4, 1, 4, 1 }, counts)
  end)

  it("uses the stock of each, at its cost", function()
    local result = solve(order {
      container = {
        { width = 10, height = 10, count = 1, cost = 2 },
        { width = 5, height = 5, material = "ply", cost = 1 },
        { width = 10, height = 10, material = "oak", cost = 7 },
        { radius = 50, material = "glass", cost = 0 },
      },
    })
    assert.equal(2 + 7 + 2 + 1, result.objective)
  end)

  it("says why an item is unplaced", function()
    local problem = order { container = { width = 10, height = 10, material = "oak" } }
    table.insert(problem.items, { 1, 1 })
    table.insert(problem.items, { 11, 1, material = "oak" })
    local result = solve(problem)
    assert.same({ "infeasible", "oak oak" }, { result.status, bin_materials(result) })
    assert.same({
      { item = 2, id = "back", count = 5, reason = 'no container has the material "ply"' },
      { item = 4, count = 1, reason = "it has no material, but every container has one" },
      { item = 5, count = 1, reason = "it is too large for the container at every allowed angle" },
    }, result.unplaced)
    problem.container.material = "glass"
    assert.equal(5, #solve(problem).unplaced)
  end)

  it("keeps items without a material apart from the others", function()
    assert.equal("- oak", bin_materials(solve(order { items = { { 1, 1 }, { 1, 1, material = "oak" } } })))
  end)

  it("reports the progress of the whole, and stops with a whole layout", function()
    local problem, heard = order(), {}
    for index = 1, 30 do
      problem.items[index] = { 2 + index % 5, 3.1 + index % 3, material = index % 2 == 0 and "oak" or "ply" }
    end
    local result = solve(problem, {
      on_progress = function(progress)
        heard[#heard + 1] = progress.objective
        assert((progress.bound or 0) <= (progress.objective or math.huge))
      end,
    })
    assert.equal(result.objective, math.min(table.unpack(heard)))
    assert.same(result.placements, solve(problem).placements)
    local calls = 0
    local stopped = solve(problem, {
      on_progress = function()
        calls = calls + 1
        return false
      end,
    })
    assert.same({ 1, 30 }, { calls, #stopped.placements })
    assert.equal(stopped.status == "optimal" and "optimal" or "callback", stopped.stopped)
  end)

  it("runs as a job", function()
    local items = {}
    for index = 1, 12 do
      items[index] = snug.ellipse(2 + index / 10, 1.7, { count = 2, material = "m" .. index % 3 })
    end
    local job <close> = snug.start(order { items = items }, { time = 600 })
    repeat
      assert.is_nil(job:poll(0.001))
      local best = job:best()
      assert(not best or best:verify())
    until best and #best.placements == 24
    job:stop()
    local result = job:wait()
    assert(result:verify())
    assert.same({ "stop", 24 }, { result.stopped, #result.placements })
  end)

  it("keeps fixed items in their bins", function()
    local problem = order()
    table.insert(problem.items, { 5, 5, material = "ply", fixed = { x = 5, y = 5 } })
    table.insert(problem.items, { 5, 5, material = "oak", fixed = { x = 0, y = 5, bin = 3 } })
    assert.equal("ply oak oak ply", bin_materials(solve(problem)))
    problem.items[5].fixed.bin = 1
    refuses('items[5].fixed.bin: is 1, but items[4] gives that bin the material "ply"', snug.solve, problem)
    problem.items[5].material = "ply"
    problem.items[5].fixed.x = 3
    refuses("the fixed items[4]", snug.solve, problem)
  end)

  it("goes on from a start, even if an item has changed its material", function()
    local problem, placements = order(), {}
    problem.items[1].count, problem.items[2].count, problem.items[3].count = 1, 1, 1
    for item, bin in ipairs { 2, 1, 2 } do
      placements[item] = { item = item, x = item == 3 and 5 or 0, y = 5, bin = bin }
    end
    local earlier = snug.import(problem, { placements = placements })
    local result = solve(problem, { start = earlier })
    assert.same({ 1, 2, "start" }, { result.generation, result.objective, result.method })
    problem.items[3].material = "glass"
    assert.equal("oak ply glass", bin_materials(solve(problem, { start = earlier })))
  end)

  it("takes an order by the user's indices", function()
    local result = solve(order(), { method = "ordered", order = { 3, 2, 1 } })
    assert.equal("lid", result.placements[1].id)
  end)

  it("is refused where it has no meaning", function()
    local clash = 'items[2]: has the material "ply", but items[1] has the material "oak"; '
    refuses(clash .. 'several materials need the goal "bins"', snug.solve, order { goal = "fill" })
    refuses(clash .. "a decoder takes one material", snug.decoder, order())
    refuses("options.minimize: takes one material", snug.solve, order(), { minimize = function() end })
    refuses("items[1].material: expected", snug.solve, order { items = { { 1, 1, material = "" } } })
    local problem = order()
    problem.items[2] = snug.circle(1, { material = "ply" })
    refuses("items[2]", snug.solve, problem, { method = "beam" })
  end)

  it("shows the materials in every output", function()
    local problem = order()
    problem.items[2].material = "=<ply>"
    local result = solve(problem)
    assert.matches("\n2 bins of oak\n2 bins of =<ply>\n", tostring(result), 1, true)
    assert.matches("height,material\n.*,oak\n.*,'=<ply>\n$", saved_text(result, ".csv"))
    assert.matches(">=&lt;ply&gt;</text>", saved_text(result, ".svg"), 1, true)
    assert.matches('"version": 2', saved_text(result, ".json"))
    problem.unit = "mm"
    assert.matches(">=&lt;ply&gt;</text>", saved_text(solve(problem), ".svg"), 1, true)
  end)
end)

it("one material goes with any goal, and names the bin", function()
  local result = solve { goal = "strip", container = { width = 4 }, items = { { 2, 2, material = "oak" } } }
  assert.equal("oak", bin_materials(result))
end)
