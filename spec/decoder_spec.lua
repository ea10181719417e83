local failures = require "spec.support.failures"
local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local snug = require "snug"

local PLACERS = { "bottom_left", "skyline", "raster" }

local function shuffled(count)
  local order = {}
  for index = 1, count do
    local other = math.random(index)
    order[index] = order[other]
    order[other] = index
  end
  return order
end

local function random_turns(decoder)
  local turns = {}
  for copy, pair in ipairs(decoder.bounds) do
    turns[copy] = math.random(pair[1], pair[2])
  end
  return turns
end

local function listing(view)
  local list = {}
  for copy = 1, view.count do
    list[copy] = { view:get(copy) }
  end
  return list
end

local function size_at(item, angle)
  if angle % 180 == 0 then
    return item.width, item.height
  end
  return item.height, item.width
end

local function random_box_problem(round)
  local width, height, obstacles = math.random(8, 14), math.random(8, 14), {}
  for index = 1, round % 3 do
    obstacles[index] = snug.rect(math.random(3), math.random(3), { x = math.random(0, 5), y = math.random(0, 5) })
  end
  local items = {}
  for index = 1, 8 do
    items[index] = snug.rect(math.random(6), math.random(6), { count = math.random(2), rotate = index % 2 == 0 })
  end
  return { goal = "fill", container = { width = width, height = height, obstacles = obstacles }, items = items }
end

-- Tries every cell for every copy. With `as_skyline` a copy also blocks all that lies beneath it.
local function plain_lowest(problem, decoder, order, turns, as_skyline)
  local box, blocked, places = problem.container, {}, {}
  local function block(x, bottom, width, top)
    blocked[#blocked + 1] = { left = x, right = x + width, bottom = bottom, top = top }
  end
  for _, obstacle in ipairs(box.obstacles) do
    block(obstacle.x, obstacle.y, obstacle.width, obstacle.y + obstacle.height)
  end
  local function lowest(width, height)
    for y = 0, box.height - height do
      for x = 0, box.width - width do
        local free = true
        for _, other in ipairs(blocked) do
          free = free and (x >= other.right or x + width <= other.left or y >= other.top or y + height <= other.bottom)
        end
        if free then
          return { x = x, y = y, width = width, top = y + height }
        end
      end
    end
  end
  for _, copy in ipairs(order) do
    local best
    for turn, angle in ipairs(decoder:angles(copy)) do
      local place = (not turns or turns[copy] == turn) and lowest(size_at(decoder:item(copy), angle))
      if place and (not best or place.top < best.top) then
        best, place.angle = place, angle
      end
    end
    places[copy] = best and { best.x, best.y, best.angle, 1 } or {}
    if best then
      block(best.x, as_skyline and 0 or best.y, best.width, best.top)
    end
  end
  return places
end

-- Best fit in an open strip, over a plain list of the columns' heights.
local function plain_best_fit(width, decoder, order, turns)
  local tops, places, waiting = { [-1] = math.huge, [width] = math.huge }, {}, { table.unpack(order) }
  for x = 0, width - 1 do
    tops[x] = 0
  end
  while waiting[1] do
    local from = 0
    for x = 1, width - 1 do
      from = tops[x] < tops[from] and x or from
    end
    local y, to = tops[from], from
    while tops[to] == y do
      to = to + 1
    end
    local left, right, best = tops[from - 1] - y, tops[to] - y, { fitness = -1 }
    for position, copy in ipairs(waiting) do
      for turn, angle in ipairs(decoder:angles(copy)) do
        local w, h = size_at(decoder:item(copy), angle)
        local level = (h == left or h == right) and 1 or 0
        local fitness = w > to - from and -1 or level + (w == to - from and 1 or 0)
        if fitness > best.fitness and (not turns or turns[copy] == turn) then
          best = { fitness = fitness, position = position, angle = angle, width = w, height = h }
        end
      end
    end
    local x = from
    if best.position then
      x = (best.height == left or (best.height ~= right and left >= right)) and from or to - best.width
      places[table.remove(waiting, best.position)] = { x, y, best.angle, 1 }
    end
    for column = x, x + (best.width or to - from) - 1 do
      tops[column] = y + (best.height or math.min(left, right))
    end
  end
  return places
end

describe("snug.decoder", function()
  for placer, options in pairs { bottom_left = {}, raster = { resolution = 1 } } do
    it(placer .. " agrees with trying every cell", function()
      math.randomseed(1)
      options.placer = placer
      for round = 1, 40 do
        local problem = random_box_problem(round)
        local decoder <close> = snug.decoder(problem, options)
        for pass = 1, 4 do
          local order, turns = shuffled(decoder.count), pass % 2 == 0 and random_turns(decoder) or nil
          local expected = plain_lowest(problem, decoder, order, turns, placer == "bottom_left")
          assert.same(expected, listing(decoder:pack(order, turns)))
        end
      end
    end)
  end

  it("skyline agrees with a plain best fit", function()
    math.randomseed(2)
    for round = 1, 60 do
      -- Few copies and many take different paths.
      local width, items = math.random(6, 14), random_box_problem(round).items
      items[9] = round % 2 == 0 and snug.rect(2, 3, { count = 30, rotate = true }) or nil
      local decoder <close> = snug.decoder(helpers.strip(width, items), { placer = "skyline" })
      local order, turns = shuffled(decoder.count), round % 3 == 0 and random_turns(decoder) or nil
      assert.same(plain_best_fit(width, decoder, order, turns), listing(decoder:pack(order, turns)))
    end
  end)

  it("finds the same lowest places on a wide raster as a metric does", function()
    math.randomseed(3)
    local items = {}
    for index = 1, 12 do
      items[index] = snug.polygon(geometry.star(5 + index % 3, 2, 3 + index % 4), { rotate = { 0, 30, 200 } })
    end
    local problem = helpers.strip(40, items, { gap = 0.5, margin = 1 })
    local quick <close> = snug.decoder(problem, { resolution = 4 })
    local plain <close> = snug.decoder(problem, {
      resolution = 4,
      metric = function(board, candidate)
        return 1000 * (candidate.row + candidate.rows - board:size()) - candidate.column
      end,
    })
    local order, turns = shuffled(12), random_turns(quick)
    assert.same(listing(plain:pack(order, turns)), listing(quick:pack(order, turns)))
    assert.is_true(quick:result(order, turns):verify())
  end)

  for _, placer in ipairs(PLACERS) do
    it(placer .. " keeps the rules of every goal, and its view is its result", function()
      math.randomseed(4)
      local obstacles = { snug.rect(2, 1.5, { x = 3, y = 2 }), snug.circle(1, { x = 8, y = 7 }) }
      local containers = {
        { "strip", { width = 12, obstacles = obstacles } },
        { "square", { obstacles = obstacles } },
        { "area", { max_width = 15, obstacles = obstacles } },
        { "area", { max_width = 31, max_height = 100, power_of_two = true } },
        { "fill", { width = 40, height = 30, obstacles = obstacles } },
        { "bins", { { width = 5, height = 9, count = 1, cost = 1 }, { width = 12, height = 10, cost = 9 } } },
      }
      for round = 1, 24 do
        local goal, container = table.unpack(containers[round % #containers + 1])
        local items = random_box_problem(round).items
        items[9] = placer == "raster" and snug.ellipse(3, 1, { rotate = "free" }) or snug.rect(2.25, 0.7)
        local problem = { goal = goal, container = container, items = items }
        problem.gap, problem.margin = math.random(0, 1) * 0.3, math.random(0, 1) * 0.25
        local decoder <close> = snug.decoder(problem, { placer = placer })
        local order, turns = shuffled(decoder.count), round > 12 and random_turns(decoder) or nil
        local result, view = decoder:result(order, turns), decoder:pack(order, turns)
        assert.is_true(result:verify())
        assert.same({ {}, decoder.count }, { result.unplaced, #result.placements })
        for copy, placement in ipairs(result.placements) do
          assert.same({ placement.x, placement.y, placement.angle, placement.bin }, { view:get(copy) })
          assert.equal(turns and decoder:angles(copy)[turns[copy]] or placement.angle, placement.angle)
        end
        if goal ~= "fill" and goal ~= "bins" then
          assert.near(result.width * result.height, view.width * view.height, 1e-9)
        end
      end
    end)

    it(placer .. " gives an error and leaks nothing when an allocation fails", function()
      local problem = { goal = "bins", container = { width = 5, height = 4 }, items = { { 2, 3, count = 3 } } }
      local function use()
        local decoder <close> = snug.decoder(problem, { placer = placer })
        return decoder:result { 3, 1, 2 }
      end
      local function check(result)
        assert.equal(2, result.objective)
      end
      assert.is_true(failures.each(use, { check = check }) >= 10)
    end)

    it(placer .. " leaves out only what cannot fit, whatever the turns", function()
      local problem = helpers.strip(4, { { 2, 6 }, { 5, 5 }, { 1, 1 } }, { rotate = true })
      local decoder <close> = snug.decoder(problem, { placer = placer })
      local view = decoder:pack({ 1, 2, 3 }, { 2, 1, 1 })
      assert.same({ 6, { 0, 0, 0, 1 }, {} }, { view.height, { view:get(1) }, { view:get(2) } })
      assert.equal(2, decoder:result({ 1, 2, 3 }).unplaced[1].item)
      local none <close> = snug.decoder(helpers.strip(1, { { 5, 5 } }), { placer = placer })
      assert.is_nil(none:pack({ 1 }):get(1))
    end)
  end

  it('numbers as many copies of "any" as the area allows', function()
    local problem = { goal = "fill", container = { width = 7, height = 4 }, items = { { 2, 2, count = "any" } } }
    local decoder <close> = snug.decoder(problem)
    assert.equal(7, decoder.count)
    assert.equal(6, #decoder:result(shuffled(7)).placements)
  end)

  it("packs a square in a strip of the given width", function()
    local decoder <close> = snug.decoder({ goal = "square", items = { { 1, 1, count = 9 } } }, { width = 2 })
    assert.equal(5, decoder:result(shuffled(9)).objective)
  end)

  it("lets a metric see the copies placed, and forbid places", function()
    local problem = { goal = "bins", container = { width = 4, height = 2 }, items = { { 1, 1, count = 5 } } }
    local decoder <close> = snug.decoder(problem, {
      resolution = 1,
      metric = function(board, candidate)
        return board:placed().count < candidate.bin and candidate.x
      end,
    })
    assert.same({ { 3, 0, 0, 1 }, { 3, 0, 0, 2 }, { 3, 1, 0, 2 }, { 3, 0, 0, 3 }, { 3, 1, 0, 3 } },
      listing(decoder:pack { 1, 2, 3, 4, 5 }))
  end)

  it("serves snug.ga, whose best carries its turns", function()
    local items = { { 1, 4, count = 2 }, { 4, 1, count = 2 }, { 2, 4 } }
    local decoder <close> = snug.decoder(helpers.strip(5, items, { rotate = true }))
    local found = snug.ga {
      permutation = decoder.count,
      bounds = decoder.bounds,
      objective = function(order, turns)
        return decoder:pack(order, turns).height
      end,
      minimize = true,
    }
    assert.equal(found.value, decoder:result(found.best).objective)
    assert.is_true(found.value <= 6)
  end)

  it("names the place of a bad order or turn", function()
    local decoder <close> = snug.decoder(helpers.strip(4, { { 1, 2, count = 2 }, { 1, 3, rotate = true } }))
    helpers.raises("order: expected a list", decoder.pack, decoder)
    helpers.raises("order: has 2 numbers, but there are 3 copies", decoder.pack, decoder, { 1, 2 })
    helpers.raises("order[3]: repeats the 1 at position 1", decoder.pack, decoder, { 1, 2, 1 })
    for _, wrong in ipairs { 0, 4, 1.5, "2", 0 / 0, 2 + (1 << 32) } do
      helpers.raises("order[2]: expected", decoder.result, decoder, { 1, wrong, 3 })
    end
    helpers.raises("turns: has 1 numbers", decoder.pack, decoder, { 1, 2, 3 }, { 1 })
    helpers.raises("turns[2]: expected", decoder.pack, decoder, { 1, 2, 3 }, { 1, 2, 2 })
    helpers.raises("decoder:pack(order)", decoder.pack, { 1, 2, 3 })
    assert.equal(3, decoder:pack({ 1.0, 2, 3 }).height)
  end)

  it("refuses what it cannot do", function()
    local discs, boxes = helpers.strip(4, { snug.circle(1) }), helpers.strip(4, { { 1, 1 } })
    helpers.raises('placer = "raster" takes any shapes', snug.decoder, discs, { placer = "skyline" })
    helpers.raises("needs a lower resolution", snug.decoder, discs, { resolution = 1e7 })
    helpers.raises('metric: needs placer = "raster"', snug.decoder, boxes, { placer = "skyline", metric = print })
    helpers.raises("options.width: is for the goals", snug.decoder, boxes, { width = 3 })
    local sparse = { goal = "sparse", container = { width = 9, height = 9 }, items = { { 1, 1, cluster = 1 } } }
    helpers.raises('not "sparse"', snug.decoder, sparse)
  end)

  it("survives a metric that fails, or that uses the decoder", function()
    local decoder, action
    decoder = snug.decoder(helpers.strip(4, { { 1, 1 } }), {
      metric = function()
        return action(decoder, { 1 })
      end,
    })
    for _, misuse in ipairs { decoder.pack, decoder.close } do
      action = misuse
      helpers.raises("from its own metric", decoder.pack, decoder, { 1 })
    end
    action = tostring
    helpers.raises("options.metric: expected", decoder.pack, decoder, { 1 })
    action = os.clock
    assert.equal(1, decoder:pack({ 1 }).height)
    decoder:close()
  end)

  it("lives as long as its view, and frees its memory when closed", function()
    local problem = helpers.strip(4, { { 1, 2 } })
    local orphan = snug.decoder(problem):pack { 1 }
    collectgarbage()
    collectgarbage()
    assert.equal(2, orphan.height)
    local before, decoder = snug.memory_used(), snug.decoder(problem)
    local view = decoder:pack { 1 }
    decoder:close()
    decoder:close()
    assert.equal(before, snug.memory_used())
    helpers.raises("decoder: is closed", decoder.pack, decoder, { 1 })
    helpers.raises("this layout is gone", view.get, view, 1)
  end)
end)
