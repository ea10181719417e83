local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local function pin(item, x, y, more)
  return tables.merge(item, { fixed = tables.merge({ x = x, y = y }, more) })
end

local function problem(goal, container, ...)
  return { goal = goal, container = container, items = { ... } }
end

local function solve(given, options)
  return helpers.solve(given, tables.merge({ effort = 20 }, options))
end

local function placement_of(result, item)
  for _, placement in ipairs(result.placements) do
    if placement.item == item then
      return placement
    end
  end
end

local BOX = { width = 4, height = 4 }
local function square(low, high)
  return { { low, low }, { high, low }, { high, high }, { low, high } }
end

describe("fixed items", function()
  it("count toward the open size and its bound", function()
    for goal, objective in pairs { strip = 9, square = 9, area = 36 } do
      local container = goal == "strip" and { width = 4 } or {}
      local result = solve(problem(goal, container, { 2, 2, count = 5 }, pin({ 2, 2 }, 2, 7)))
      assert.same({ "optimal", objective, objective }, { result.status, result.objective, result.bound })
    end
  end)

  it("get the least area that brute force finds, and no higher bound", function()
    -- Tries every whole position for each size, beside the boxes that are placed.
    local function least_area(sizes, placed, right, top, best)
      local size = sizes[#placed]
      if not size or right * top >= best then
        return math.min(best, right * top)
      end
      for cell = 0, 12 * 12 - 1 do
        local box, free = { cell % 12, cell // 12, cell % 12 + size[1], cell // 12 + size[2] }, true
        for _, other in ipairs(placed) do
          free = free and (box[1] >= other[3] or other[1] >= box[3] or box[2] >= other[4] or other[2] >= box[4])
        end
        if free then
          table.insert(placed, box)
          best = least_area(sizes, placed, math.max(right, box[3]), math.max(top, box[4]), best)
          table.remove(placed)
        end
      end
      return best
    end
    for seed = 1, 20 do
      math.randomseed(seed)
      local x, y, sizes = math.random(0, 3), math.random(0, 3), {}
      for index = 1, 3 do
        sizes[index] = { math.random(3), math.random(3) }
      end
      local least = least_area(sizes, { { x, y, x + 1, y + 1 } }, x + 1, y + 1, math.huge)
      local result = solve(problem("area", {}, pin({ 1, 1 }, x, y), table.unpack(sizes)))
      assert.same({ seed, least, true }, { seed, result.objective, result.bound <= least })
    end
  end)

  it("count toward the value, in the progress too", function()
    local heard
    local result = solve(problem("fill", BOX, pin({ 2, 4, value = 100 }, 1, 0), { 1, 1, count = "any" }), {
      on_progress = function(progress)
        heard = progress.objective or heard
      end,
    })
    assert.same({ "optimal", 108, 108 }, { result.status, result.objective, heard })
  end)

  it("may be all that there is, at any angle", function()
    for goal, container in pairs { strip = { width = 4 }, square = {}, area = {}, fill = BOX, bins = BOX } do
      local result = solve(problem(goal, container, pin(snug.ellipse(1, 0.5), 2, 2, { angle = 33 })))
      assert.same({ "optimal", 33 }, { result.status, result.placements[1].angle })
    end
  end)

  it("let other parts into their holes", function()
    local frame = pin(snug.polygon(square(0, 4), { holes = { square(1, 3) } }), 0, 0)
    assert.equal(2, #solve(problem("fill", BOX, frame, snug.circle(0.9))).placements)
    local pipes = problem("fill", BOX, pin(snug.circle(2, { inner_radius = 1.8 }), 2, 2), snug.circle(1.5))
    assert.equal(1, #solve(pipes).placements)
    pipes.nesting = true
    assert.equal(1, placement_of(solve(pipes), 2).inside)
  end)

  it("open their bins, which keep their numbers and are filled first", function()
    for _, method in ipairs { "auto", "nest", "smooth", "ordered" } do
      local given = problem("bins", BOX, pin({ 1, 1 }, 0, 0, { bin = 2 }), { 2, 2, count = 6 })
      local result = solve(given, { method = method })
      assert.same({ method, 2, 2 }, { method, result.objective, placement_of(result, 1).bin })
    end
    local result = solve(problem("bins", BOX, pin({ 1, 1 }, 0, 0), { 4, 4, count = 2 }))
    assert.same({ 3, 1 }, { result.objective, placement_of(result, 1).bin })
  end)

  it("count their area in the bound for bins", function()
    local given = problem("bins", BOX, pin({ 4, 4 }, 0, 0), pin({ 4, 4 }, 0, 0, { bin = 2 }), snug.circle(1))
    local result = solve(given)
    assert.same({ "optimal", 3, 3 }, { result.status, result.objective, result.bound })
  end)

  it("take the container that they name, or else the first in stock", function()
    local stock = { { width = 4, height = 4, count = 1 }, { width = 5, height = 5 }, { width = 6, height = 6 } }
    local result = solve(problem("bins", stock, pin({ 1, 1 }, 5, 5, { bin = 3, container = 3 })))
    assert.same({ 1, 2, 3 }, { result.bins[1].container, result.bins[2].container, result.bins[3].container })
    assert.equal(16 + 25 + 36, result.objective)
    result.bins[1], result.bins[2] = result.bins[2], result.bins[1]
    helpers.contains(select(2, result:verify()), "bins[1]: is container 2, but the fixed items make it 1")
  end)

  it("count in every kind of score", function()
    local pinned, free = pin({ 1, 1, id = "pin" }, 8, 8), { 1, 1, id = "free" }
    local function distance(layout)
      local x, y = layout:center(layout:find("free"))
      local pin_x, pin_y = layout:center(layout:find("pin"))
      return math.abs(x - pin_x) + math.abs(y - pin_y)
    end
    for _, goal in ipairs { "fill", "bins" } do
      for _, case in ipairs {
        { 1, minimize = snug.terms.wire_length { { "pin", "free" } } },
        { 1, minimize = distance },
        { 0, minimize = snug.terms.imbalance() },
      } do
        local heard
        local result = solve(problem(goal, { width = 10, height = 10 }, pinned, free), {
          minimize = case.minimize,
          on_progress = function(progress)
            heard = progress.score or heard
          end,
        })
        assert.near(case[1], result.score, 0.05)
        assert.near(result.score, heard, 1e-6)
      end
    end
  end)

  it("win over a start, of which the rest stays", function()
    for goal, container in pairs { strip = { width = 4 }, bins = BOX } do
      local given = problem(goal, container, { 2, 2 }, { 2, 2, count = 7 })
      local before = solve(given)
      local old, other = placement_of(before, 1), placement_of(before, 2)
      given.items[1].fixed = { x = old.x, y = old.y, bin = old.bin }
      local stay = snug.terms.displacement(before)
      assert.equal(0, solve(given, { start = before, minimize = stay }).score)
      given.items[1].fixed = { x = other.x, y = other.y, bin = other.bin }
      local after = solve(given, { start = before })
      local new = placement_of(after, 1)
      assert.same({ other.x, other.y, other.bin, before.objective }, { new.x, new.y, new.bin, after.objective })
    end
  end)

  it("leave the other items their indices", function()
    local given = problem("strip", { width = 4 }, pin({ 1, 1 }, 3, 0), { 9, 9 }, { 3, 1 }, { 3, 2 })
    local result = solve(given, { method = "ordered", order = { 3, 4 } })
    assert.same({ 2, 0 }, { result.unplaced[1].item, placement_of(result, 3).y })
    helpers.contains(result.unplaced[1].reason, "too large")
    given.items[2] = snug.circle(1)
    helpers.raises("the shape of items[2]", solve, given, { method = "beam" })
  end)

  it("are verified, saved, drawn, and shown by a job", function()
    local given = problem("fill", BOX, pin({ 1, 1 }, 3, 3), { 2, 2 })
    local result, folder = snug.start(given, { effort = 5 }):wait(), helpers.folder()
    assert(result:save(folder .. "/a.json") and result:save(folder .. "/a.svg"))
    helpers.contains(helpers.read(folder .. "/a.json"), '"version": 2')
    helpers.contains(helpers.read(folder .. "/a.svg"), 'class="fixed"')
    local loaded = assert(snug.load(folder .. "/a.json"))
    assert(loaded:verify())
    placement_of(loaded, 1).y = 2.5
    helpers.contains(select(2, loaded:verify()), "is fixed at (3, 3) in bin 1, but lies at (3, 2.5)")
    helpers.contains(select(2, snug.import(given, { placements = {} }):verify()), "is fixed, but not placed")
  end)

  it("are errors where they cannot be", function()
    local a, b = pin({ 2, 2, id = "a" }, 0, 0), pin({ 2, 2, id = "b" }, 1, 1)
    local blocked = { width = 4, obstacles = { snug.circle(1, { x = 1, y = 1 }) } }
    for words, given in pairs {
      ['the fixed items[1] "a": overlaps the fixed items[2] "b" by 1'] = problem("fill", BOX, a, b),
      ['the fixed items[1] "b": overlaps obstacles[1]'] = problem("strip", blocked, b),
      ["reaches outside the container by 1"] = problem("strip", { width = 2 }, b),
      ["needs a height of 3, but the container's max_height is 2"] = problem("area", { max_height = 2 }, b),
      ["items[1].count"] = problem("fill", BOX, tables.merge(a, { count = 2 })),
      ["items[1].fixed.y"] = problem("fill", BOX, { 1, 1, fixed = { x = 0 } }),
      ["items[1].fixed.bin"] = problem("fill", BOX, pin({ 1, 1 }, 0, 0, { bin = 2 })),
      ["allow fewer bins"] = problem("bins", { radius = 9, count = 1 }, pin({ 1, 1 }, 8, 8, { bin = 2 })),
      ['"sparse" does not take it'] = problem("sparse", BOX, tables.merge(a, { cluster = 1 })),
    } do
      helpers.raises(words, solve, given)
    end
    helpers.raises("cannot pack around fixed items", solve, problem("square", {}, a), { method = "exact" })
    helpers.raises("items[1].fixed: a decoder", snug.decoder, problem("square", {}, a))
  end)
end)
