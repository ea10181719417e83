local Search = require "snug.search"
local conclude = require "snug.search.conclude"
local failures = require "spec.support.failures"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local ELL = { { 0, 0 }, { 12, 0 }, { 12, 3 }, { 3, 3 }, { 3, 9 }, { 0, 9 } }

local function bins(container, items, fields)
  return tables.merge({ goal = "bins", container = container, items = items }, fields)
end

local function panels(count)
  math.randomseed(3)
  local items = helpers.random_rectangles(6, 15, 55)
  for _, item in ipairs(items) do
    item.count = count
  end
  return bins({ width = 120, height = 90 }, items, { rotate = true })
end

local function shapes(count)
  local items = { snug.polygon(ELL, { count = count }), snug.circle(3.3, { count = count }) }
  return bins({ width = 30, height = 20 }, items, { rotate = true, gap = 0.2 })
end

-- The patterns, by comparing each bin's placements as text.
local function plain_patterns(result)
  local lines, list, by_text = {}, {}, {}
  for bin = 1, #result.bins do
    lines[bin] = { "container " .. result.bins[bin].container }
  end
  for _, one in ipairs(result.placements) do
    table.insert(lines[one.bin], ("%d %a %a %a"):format(one.item, one.x, one.y, one.angle))
  end
  for bin, own in ipairs(lines) do
    table.sort(own)
    local text = table.concat(own, "\n")
    list[#list + 1] = not by_text[text] and { bins = {} } or nil
    by_text[text] = by_text[text] or list[#list]
    table.insert(by_text[text].bins, bin)
  end
  return list
end

-- The search for any shapes by itself, which `auto` would only start on a larger budget.
local function solve_shapes(problem, options)
  local search <close> = Search.new(problem, options)
  search:run("orders", { sheet_work = 1e6 })
  return conclude(search)
end

local function count_in(text, pattern)
  return select(2, text:gsub(pattern, ""))
end

describe("a large order", function()
  it("repeats a few sheets, and beats the search that moves single copies", function()
    local result = helpers.solve(panels(2000), { effort = 60 })
    assert.equal("orders", result.method)
    assert.is_true(#result.patterns <= 14)
    assert.is_true(result.objective < helpers.solve(panels(2000), { method = "beam", effort = 60 }).objective)
    assert.same(plain_patterns(result), result.patterns)
  end)

  it("does so for any shapes", function()
    local result = solve_shapes(shapes(400), { effort = 100 })
    assert(result:verify())
    assert.equal("feasible", result.status)
    assert.is_true(#result.patterns <= 8)
    assert.is_true(result.objective < helpers.solve(shapes(400), { method = "nest", effort = 100 }).objective)
  end)

  it("gives one layout on any number of threads", function()
    for problem, solve in pairs { [panels(100)] = snug.solve, [shapes(60)] = solve_shapes } do
      local one = solve(problem, { effort = 40 })
      assert.equal("orders", one.method)
      assert.same(one.placements, solve(problem, { effort = 40, threads = 3 }).placements)
    end
  end)

  it("takes hundreds of kinds", function()
    math.randomseed(4)
    local items = helpers.random_rectangles(130, 15, 55)
    for _, item in ipairs(items) do
      item.count = 20
    end
    local result = helpers.solve(bins({ width = 120, height = 90 }, items), { effort = 150 })
    assert.is_true(result.objective <= 1.1 * result.bound)
  end)

  it("costs what brute force does, for bars from stocks with costs and counts", function()
    math.randomseed(5)
    for _ = 1, 12 do
      local long, short = math.random(5, 9), math.random(2, 4)
      local counts, stock = { math.random(8, 14), math.random(8, 14) }, math.random(1, 4)
      local containers = {
        { width = math.random(10, 16), height = 1, cost = math.random(3, 6), count = stock },
        { width = math.random(10, 20), height = 1, cost = math.random(6, 9) },
      }
      local known = {}
      local function least(longs, shorts, left)
        local key = ("%d %d %d"):format(longs, shorts, left)
        known[key] = known[key] or (longs + shorts == 0 and 0 or nil)
        if not known[key] then
          known[key] = math.huge
          for index = left > 0 and 1 or 2, 2 do
            local bar = containers[index]
            for some = 0, math.min(longs, bar.width // long) do
              local others = math.min(shorts, (bar.width - some * long) // short)
              local rest = least(longs - some, shorts - others, index == 1 and left - 1 or left)
              known[key] = math.min(known[key], bar.cost + rest)
            end
          end
        end
        return known[key]
      end
      local items = { { long, 1, count = counts[1] }, { short, 1, count = counts[2] } }
      local result = helpers.solve(bins(containers, items), { effort = 30 })
      assert.equal(least(counts[1], counts[2], stock), result.objective)
    end
  end)

  it("keeps every rule at any scale, and loses no copy when the stock runs out", function()
    math.randomseed(7)
    for round = 1, 30 do
      local scale, items = ({ 1, 1e-3, math.pi, 1e6 })[round % 4 + 1], {}
      for index = 1, math.random(2, 6) do
        local width, height = math.random(2, 70) * scale, math.random(2, 40) * scale
        items[index] = { width, height, count = math.random(4, 80), rotate = ({ false, true, "free" })[math.random(3)] }
      end
      local obstacles = round % 3 == 0 and { snug.rect(9 * scale, 7 * scale, { x = 20 * scale, y = 5 * scale }) } or nil
      local containers = {
        { width = 66 * scale, height = 50 * scale, obstacles = obstacles, count = round % 5 == 0 and 3 or nil },
        round % 2 == 0 and { width = 45 * scale, height = 45 * scale, count = math.random(9) } or nil,
      }
      local rules = { gap = math.random(0, 1) * scale, margin = math.random(0, 1) * scale }
      rules.align = round % 7 == 0 and 2 * scale or nil
      local result = helpers.solve(bins(containers, items, rules), { effort = 12 })
      local left = -#result.placements
      for _, item in ipairs(items) do
        left = left + item.count
      end
      for _, entry in ipairs(result.unplaced) do
        left = left - entry.count
      end
      assert.equal(0, left)
      assert.same(plain_patterns(result), result.patterns)
    end
  end)

  it("leaks nothing when an allocation fails", function()
    local pallet = bins({ width = 43, height = 26 }, { { 7, 3, count = 106, rotate = true } })
    for problem, solve in pairs { [panels(30)] = snug.solve, [shapes(10)] = solve_shapes, [pallet] = snug.solve } do
      failures.each(function()
        return solve(problem, { effort = 6 })
      end, {
        check = function(result)
          assert(result:verify())
        end,
        step = function(turn)
          return 1 + turn // 8
        end,
      })
    end
  end)
end)

describe("a result's patterns", function()
  local function imported(fields)
    local problem = bins({ { width = 4, height = 2 }, { width = 5, height = 2 } }, { { 2, 2, count = 8 } }, fields)
    local placements = {}
    for bin, places in ipairs { { 0, 2 }, { 0 }, { 2, -0.0 }, { 0, 2 }, { 2 } } do
      for _, x in ipairs(places) do
        placements[#placements + 1] = { item = 1, x = x, y = 0, bin = bin }
      end
    end
    local small = { container = 1 }
    return snug.import(problem, { placements = placements, bins = { small, small, small, { container = 2 }, small } })
  end

  local function drawn(result)
    local path = helpers.folder() .. "/sheets.svg"
    assert(result:save(path))
    return helpers.read(path)
  end

  it("tell sheets apart by container and places, in any order, and come back from a file", function()
    local result, path = imported(), helpers.folder() .. "/result.json"
    assert.same({ { bins = { 1, 3 } }, { bins = { 2 } }, { bins = { 4 } }, { bins = { 5 } } }, result.patterns)
    assert(result:save(path))
    assert.is_nil(helpers.read(path):find("patterns"))
    assert.same(result.patterns, assert(snug.load(path)).patterns)
  end)

  it("are for bins alone", function()
    assert.is_nil(snug.solve(helpers.strip(4, { { 2, 2 } })).patterns)
  end)

  it("are drawn once each, but cut as often as they occur", function()
    local picture = drawn(imported())
    assert.equal(6, count_in(picture, "<use "))
    assert.equal(1, count_in(picture, ">× 2<"))
    assert.equal(3, count_in(picture, ">× 1<"))
    local path = helpers.file("cut.svg", drawn(imported { unit = "mm" }))
    local copies = 0
    for _, item in ipairs(assert(snug.load(path)).items) do
      copies = copies + (item.count or 1)
    end
    assert.equal(8, copies)
  end)
end)

describe("a pallet", function()
  local function pallet(width, height, long, short)
    local item = { long, short, count = "any", value = 1, rotate = true }
    return { goal = "fill", container = { width = width, height = height }, items = { item } }
  end

  it("gets a pattern that needs L-shaped pieces, either way up and in bins", function()
    assert.equal(53, helpers.solve(pallet(43, 26, 7, 3), { effort = 100 }).objective)
    assert.equal(97, helpers.solve(pallet(4.6, 7.4, 0.5, 0.7), { effort = 500 }).objective)
    local order = bins({ width = 43, height = 26 }, { { 7, 3, count = 53 * 60, rotate = true } })
    local result = helpers.solve(order, { effort = 200 })
    assert.equal(60, result.objective)
    assert.equal(1, #result.patterns)
  end)

  it("is valid at any size, and no worse than two grids side by side", function()
    math.randomseed(11)
    for _ = 1, 25 do
      local width, height, long, short = math.random(12, 60), math.random(12, 45), math.random(5, 11), math.random(2, 4)
      local plain = 0
      for cut = 0, width do
        plain = math.max(plain, (cut // long) * (height // short) + ((width - cut) // short) * (height // long))
      end
      assert.is_true(helpers.solve(pallet(width, height, long, short), { effort = 20 }).objective >= plain)
    end
  end)
end)
