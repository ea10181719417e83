-- The rules for atlases: `align`, and `power_of_two` for a square.
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local function assert_aligned(result, align)
  for _, placement in ipairs(result.placements) do
    assert.equal(0, placement.x % align)
    assert.equal(0, placement.y % align)
  end
end

-- The least height of a strip of upright rectangles, by trying every aligned place.
local function least_height(problem)
  local items, align, margin, best, placed = problem.items, problem.align, problem.margin, math.huge, {}
  local first = -(-margin // align) * align
  local function is_free(box, count)
    for index = 1, count do
      local other = placed[index]
      local apart_x = math.max(0, other.x - box.x - box.width, box.x - other.x - other.width)
      local apart_y = math.max(0, other.y - box.y - box.height, box.y - other.y - other.height)
      local overlaps = box.x < other.x + other.width
        and other.x < box.x + box.width
        and box.y < other.y + other.height
        and other.y < box.y + box.height
      if overlaps or apart_x ^ 2 + apart_y ^ 2 < problem.gap ^ 2 then
        return false
      end
    end
    return true
  end
  local function place(index, count, top)
    local item = items[index]
    if not item then
      best = top
      return
    end
    for y = first, 40, align do
      for x = first, problem.container.width - margin - item.width, align do
        local box, reach = tables.merge(item, { x = x, y = y }), math.max(top, y + item.height + margin)
        if reach < best and is_free(box, count) then
          placed[count + 1] = box
          place(index + 1, count + 1, reach)
        end
      end
    end
  end
  placed[1] = (problem.container.obstacles or {})[1]
  place(1, #placed, 0)
  return best
end

describe("align", function()
  it("is checked by the verifier", function()
    local result = helpers.solve(helpers.strip(10, { { 3, 3 } }, { align = 4 }))
    result.placements[1].x = 2
    helpers.contains(select(2, result:verify()), "lies at (2, 0), but align is 4")
  end)

  it("has bounds that brute force does not beat", function()
    local proved = 0
    for seed = 1, 150 do
      math.randomseed(seed)
      local rules = { align = math.random(2, 4), gap = math.random(0, 3) // 3, margin = math.random(0, 2) // 2 }
      local problem = helpers.strip(math.random(10, 13), helpers.random_rectangles(3, 1, 5), rules)
      if seed % 3 == 0 then
        problem.container.obstacles = { snug.rect(1, 2, { x = math.random(0, 11), y = math.random(0, 4) }) }
      end
      local result, least = helpers.solve(problem, { effort = 1 }), least_height(problem)
      assert_aligned(result, rules.align)
      assert(result.bound <= least and least <= result.objective, seed)
      proved = proved + (result.status == "optimal" and 1 or 0)
    end
    assert(proved > 20)
  end)

  it("lets an item end within the last part of a step", function()
    assert.equal(3, helpers.solve(helpers.strip(7, { { 3, 3, count = 2 } }, { align = 4 })).height)
    assert.equal(3, helpers.solve(helpers.strip(3, { { 2, 3 }, { 4, 9 } }, { align = 4 })).height)
    local result = helpers.solve(helpers.strip(7, { { 7, 4 }, { 4, 4 } }, { align = 4 }))
    assert.equal(8, result.height)
  end)

  it("holds for lengths that have no common unit", function()
    local items = { { math.pi, math.exp(1), count = 5 }, { math.sqrt(2), math.sqrt(3), count = 5 } }
    local result = helpers.solve({ goal = "area", items = items, align = 0.3, margin = 0.1 }, { effort = 2 })
    assert.equal(10, #result.placements)
  end)

  it("lets masks interlock", function()
    local ells = { snug.mask({ "#.", "##" }, { count = 4 }) }
    assert.equal(3, helpers.solve(helpers.strip(4, ells, { align = 1, rotate = true }), { effort = 50 }).height)
    local result = helpers.solve(helpers.strip(6, ells, { align = 4 }), { effort = 5 })
    assert_aligned(result, 4)
    assert.equal(6, result.height)
    local frame = snug.mask { "######", "#....#", "#....#", "#....#", "#....#", "######" }
    assert.equal(6, helpers.solve(helpers.strip(6, { frame, { 2, 2 } }, { align = 2 }), { effort = 5 }).height)
  end)

  it("is kept in a round container", function()
    local problem = { goal = "fill", container = { radius = 5 }, items = { { 3, 3, count = "any" } }, align = 2 }
    local result = helpers.solve(problem, { effort = 5 })
    assert_aligned(result, 2)
    assert(#result.placements >= 2)
  end)

  it("is kept with a score", function()
    local box = { width = 40, height = 40 }
    local problem = { goal = "fill", container = box, items = { { 3, 3, id = "a" } }, align = 4 }
    local wire = snug.terms.wire_length { { "a", { x = 22, y = 14 } } }
    local placement = helpers.solve(problem, { minimize = wire, effort = 5 }).placements[1]
    assert.same({ 20, 12 }, { placement.x, placement.y })
  end)

  it("is kept by a decoder", function()
    local decoder = snug.decoder(helpers.strip(10, { { 3, 2, count = 3 } }, { align = 4, margin = 1 }))
    local result = decoder:result { 1, 2, 3 }
    assert(result:verify())
    assert.equal(15, result.height)
  end)

  it("is refused where it cannot be kept", function()
    local problem = helpers.strip(10, { { 3, 3 } }, { align = 4 })
    helpers.raises('cannot keep `align`; "auto" can', snug.solve, problem, { method = "smooth" })
    helpers.raises("align: only the placers", snug.decoder, problem, { placer = "raster" })
    helpers.raises("align: expected a positive number", snug.solve, tables.merge(problem, { align = 0 }))
  end)
end)

describe("power_of_two for an area", function()
  local function sprites(container)
    local items = {}
    for index = 1, 56 do
      items[index] = snug.rect(9 + index * 40 % 41, 9 + index * 53 % 37)
    end
    return { goal = "area", container = container, items = items, rotate = true, gap = 2, margin = 1, align = 4 }
  end

  it("rounds the bound up to a power of two", function()
    local result = helpers.solve(sprites { power_of_two = true }, { effort = 200 })
    assert.same({ 65536, 65536, "optimal" }, { result.objective, result.bound, result.status })
    local circles = { goal = "area", container = { power_of_two = true }, items = { snug.circle(1.9, { count = 4 }) } }
    assert.equal(64, helpers.solve(circles, { effort = 20 }).bound)
  end)

  it("takes the squarer of two boxes with the same area", function()
    local problem = { goal = "area", container = { power_of_two = true }, items = { { 8, 8, count = 16 } } }
    local result = helpers.solve(sprites { power_of_two = true }, { effort = 200 })
    assert.same({ 256, 256 }, { result.width, result.height })
    problem.container.max_width = 16
    result = helpers.solve(problem, { effort = 20 })
    assert.same({ 16, 64 }, { result.width, result.height })
  end)
end)

describe("power_of_two for a square", function()
  local function square(items)
    return { goal = "square", container = { power_of_two = true }, items = items }
  end

  it("is kept and proved by every method for rectangles", function()
    for _, method in ipairs { "auto", "beam", "exact", "randomized", "nest", "smooth", "ordered" } do
      local result = helpers.solve(square { { 5, 3, count = 5 } }, { method = method, effort = 20 })
      assert.same({ method, 16, 16, "optimal" }, { method, result.width, result.height, result.status })
    end
  end)

  it("is proved where area does not decide", function()
    local result = helpers.solve(square { { 5, 5, count = 2 } }, { method = "exact" })
    assert.same({ 16, 16 }, { result.objective, result.bound })
  end)

  it("is kept for other shapes", function()
    assert.equal(8, helpers.solve(square { snug.circle(1.9, { count = 4 }) }, { effort = 20 }).width)
  end)

  it("needs version 2 of the file format", function()
    local path = helpers.folder() .. "/square.json"
    assert(helpers.solve(square { { 3, 3 } }):save(path))
    helpers.contains(helpers.read(path), '"version": 2')
  end)
end)
