local failures = require "spec.support.failures"
local helpers = require "spec.support.helpers"
local plain_place = require "spec.support.plain_packer"
local snug = require "snug"

local ROUNDS = tonumber(os.getenv("SNUG_ROUNDS")) or 1

local function square(side)
  return snug.packer { container = { width = side, height = side } }
end

local function take_any(list)
  return table.remove(list, math.random(#list))
end

local function random_problem()
  local obstacles = {}
  for index = 1, math.random(0, 3) do
    obstacles[index] =
      { x = math.random(-4, 40), y = math.random(-4, 40), width = math.random(9), height = math.random(9) }
  end
  return {
    container = { width = math.random(10, 40), height = math.random(10, 40), obstacles = obstacles },
    gap = math.random(0, 2),
    margin = math.random(0, 2),
    rotate = math.random(2) == 1,
    align = math.random(3) == 1 and math.random(2, 4) or nil,
  }
end

local function divided(value, divisor)
  if type(value) ~= "table" then
    return type(value) == "number" and value / divisor or value
  end
  local copy = {}
  for key, field in pairs(value) do
    copy[key] = divided(field, divisor)
  end
  return copy
end

--- The packer gets every length over `divisor`, and the plain version gets them whole.
local function compare_with_plain(divisor)
  local problem = random_problem()
  local packer <close> = snug.packer(divided(problem, divisor))
  local held = {}
  for _ = 1, 120 do
    local choice = math.random(40)
    if choice == 1 then
      local size = problem.container
      size.width, size.height = size.width + math.random(0, 5), size.height + math.random(0, 5)
      packer:grow { width = size.width / divisor, height = size.height / divisor }
    elseif choice < 14 and #held > 0 then
      packer:remove(take_any(held).placement)
    else
      local width, height = math.random(9), math.random(9)
      local box = plain_place(problem, held, width, height)
      local placement = packer:add { width / divisor, height / divisor }
      assert.equal(box and box.y / divisor, placement and placement.y)
      if box then
        box.x = problem.align and math.floor(placement.x * divisor + 0.5) or box.x
        assert(placement.x == box.x / divisor and placement.angle == box.angle)
        assert(placement.width == box.width / divisor and placement.height == box.height / divisor)
        held[#held + 1], box.placement = box, placement
      end
    end
  end
  local result = packer:result()
  assert(result:verify())
  assert.same({ #held, #held }, { #result.placements, packer.count })
end

--- Adds or removes `steps` times, each through `attempt`, and returns what is held.
local function churn(packer, steps, attempt)
  local held = {}
  for _ = 1, steps do
    if #held > 0 and math.random(4) == 1 then
      attempt(packer.remove, packer, take_any(held))
    else
      local width = math.random(12)
      held[#held + 1] = attempt(packer.add, packer, { width, math.random(12) })
    end
  end
  return held
end

local function call(action, ...)
  return action(...)
end

describe("snug.packer", function()
  for _, divisor in ipairs { 1, 10, 3, 1000 } do
    it("places as the plain version does, with lengths over " .. divisor, function()
      for seed = 1, 10 * ROUNDS do
        math.randomseed(seed, divisor)
        compare_with_plain(divisor)
      end
    end)
  end

  it("is as new once emptied in any order, and needs no more memory the next time", function()
    local packer <close> = square(400)
    local first, used
    for round = 1, 3 do
      math.randomseed(1)
      local held, places = churn(packer, 4000, call), {}
      for index, placement in ipairs(held) do
        places[index] = placement.x .. " " .. placement.y
      end
      assert(packer:result():verify())
      first, used = first or table.concat(places, ","), used or snug.memory_used()
      assert.equal(first, table.concat(places, ","))
      assert.is_true(snug.memory_used() < 1.2 * used)
      math.randomseed(round)
      while #held > 0 do
        packer:remove(take_any(held))
      end
      packer:remove(assert(packer:add { 400, 400 }))
    end
    assert.same({}, packer:result().placements)
  end)

  it("fills every cell that it has left free", function()
    math.randomseed(2)
    local packer <close> = square(200)
    churn(packer, 3000, call)
    repeat
      local placed = packer:add { 1, 1 }
    until not placed
    assert.equal(1, packer:result().density)
  end)

  it("keeps an item's own fields, and its own rotation", function()
    local data = {}
    local packer <close> = snug.packer { container = { width = 3, height = 9 }, unit = "px" }
    assert.same({ nil, "no free place is large enough" }, { packer:add { 5, 2 } })
    local turned = packer:add(snug.rect(5, 2, { rotate = { 45, -90 }, id = "a", data = data, value = 7 }))
    assert.same({ x = 0, y = 0, width = 2, height = 5, angle = 270, id = "a", handle = turned.handle }, turned)
    packer:add { width = 1, height = 1, id = 2 }
    turned.x = 99
    local result = packer:result()
    assert.same({ "packer", "feasible", 8 }, { result.method, result.status, result.objective })
    assert.equal("px", result.problem.unit)
    assert.same({ 0, "a", 2 }, { result.placements[1].x, result.placements[1].id, result.placements[2].id })
    assert.equal(data, result.problem.items[1].data)
  end)

  it("goes around any obstacle, at any scale", function()
    for _, scale in ipairs { 1e-9, math.pi, 1e10 } do
      local obstacles = { snug.circle(3 * scale, { x = 5 * scale, y = 4 * scale }), { 1e12, 1, x = -1e12, y = 1e12 } }
      local packer <close> =
        snug.packer { container = { width = 20 * scale, height = 20 * scale, obstacles = obstacles }, gap = scale / 7 }
      assert.is_nil(packer:add { 1e12, 1e12 })
      repeat
        local placed = packer:add { 2.3 * scale, 1.7 * scale }
      until not placed
      assert.is_true(packer.count > 50)
      assert(packer:result():verify())
    end
  end)

  it("gives a start from which solve gathers the free room", function()
    math.randomseed(4)
    local packer <close> = snug.packer { container = { width = 60, height = 60 }, gap = 0.5, margin = 1 }
    local held = churn(packer, 150, call)
    for _ = 1, #held // 2 do
      packer:remove(take_any(held))
    end
    local start, problem = packer:result(), packer:result().problem
    assert.equal(start.objective, snug.solve(problem, { start = start, effort = 5 }).objective)
    local refused = { 58, 20 }
    assert.is_nil(packer:add(refused))
    table.insert(problem.items, refused)
    local result = snug.solve(problem, { start = start, effort = 20 })
    assert(result:verify())
    assert.equal(packer.count + 1, #result.placements)
  end)

  it("refuses a placement that it does not hold", function()
    local packer, other = square(9), square(9)
    local removed, foreign = packer:add { 1, 1 }, other:add { 1, 1 }
    packer:remove(removed)
    packer:add { 1, 1 }
    for _, placement in ipairs { removed, foreign, { handle = -1 }, { handle = 1 << 40 } } do
      helpers.raises("placement: is not in this packer", packer.remove, packer, placement)
    end
    helpers.raises("placement: comes from a result, and has no handle", packer.remove, packer, { item = 1, x = 0 })
    helpers.raises("placement: has no handle", packer.remove, packer, { x = 0, y = 0 })
    helpers.raises("placement: expected one that packer:add gave, got nil", packer.remove, packer, nil)
    assert.equal(1, packer.count)
    packer:close()
    other:close()
    helpers.raises("packer: is closed", packer.add, packer, { 1, 1 })
    helpers.raises("packer: is closed", packer.result, packer)
  end)

  it("names what is wrong", function()
    local box = { width = 9, height = 9 }
    for message, problem in pairs {
      ['goal: expected "fill" or none'] = { goal = "strip", container = box },
      ["items: a packer starts empty"] = { container = box, items = { { 1, 1 } } },
      ["container.radius: a packer does not take it"] = { container = { radius = 3 } },
      ["width: belongs in the container"] = box,
      ["zzz: unknown key; expected one of align, container, gap, margin, name, rotate, unit"] = { zzz = 1 },
      ["container.height: is missing"] = { container = { width = 3 } },
      ["rotate: a packer needs an angle"] = { container = box, rotate = { 30 } },
      ["align: expected a length with fewer digits"] = { container = box, align = math.pi },
    } do
      helpers.raises(message, snug.packer, problem)
    end
    local packer <close> = square(9)
    for message, item in pairs {
      ["item.width: expected a positive number"] = { 0 / 0, 1 },
      ["item.hieght: unknown key"] = { width = 1, hieght = 1 },
      ["item.id: expected text or a number"] = { 1, 1, id = true },
      ["item.count: expected 1"] = { 1, 1, count = 2 },
      ["item.shape: a packer takes only rectangles"] = snug.circle(1),
    } do
      helpers.raises(message, packer.add, packer, item)
    end
    helpers.raises("size.width: expected a length from 9 to 90000, got 8", packer.grow, packer, { width = 8 })
    helpers.raises("size.height: expected a length from 9 to 90000", packer.grow, packer, { height = 1e6 })
    helpers.raises("call it as packer:add()", packer.add, { 1, 1 })
  end)

  it("counts against the cap on memory, until it is closed", function()
    finally(snug.limit_memory)
    collectgarbage()
    local before, packer = snug.memory_used(), square(1000)
    snug.limit_memory(before + 300000)
    helpers.raises("not enough memory", churn, packer, 100000, call)
    snug.limit_memory(nil)
    assert.equal(packer.count, #packer:result().placements)
    packer:close()
    assert.equal(before, snug.memory_used())
  end)

  for side, fail in pairs(failures.at) do
    it("is unchanged by each failed allocation: " .. side, function()
      local errors = 0
      local function starved(action, ...)
        local first, second = ...
        for turn = 1, math.huge do
          local _, ok, outcome = fail(turn, function()
            return (action(first, second))
          end)
          if ok then
            return outcome
          end
          assert.matches("memory$", outcome)
          errors = errors + 1
        end
      end
      local function outcome_of(attempt)
        math.randomseed(3)
        local packer <close> = square(300)
        local held = churn(packer, side == "lua" and 12 or 2500, attempt)
        return { #held, packer:result().placements }
      end
      assert.same(outcome_of(call), outcome_of(starved))
      assert.is_true(errors > 10)
    end)
  end
end)
