local helpers = require "spec.support.helpers"

local function solve(problem, effort)
  return helpers.solve(problem, { method = "beam", effort = effort or 3 })
end

local function fill(width, height, item)
  item.count, item.value = "any", 1
  return { goal = "fill", rotate = true, container = { width = width, height = height }, items = { item } }
end

-- The most value in a box, by brute force. Items have no limit on their count. The first free cell
-- either stays empty or is the corner of a copy, and `taken` has a bit for each cell from it on.
local function most_value(width, height, items)
  local known = {}
  local function from(cell, taken)
    if cell == width * height then
      return 0
    end
    local key = taken * 128 + cell
    if not known[key] then
      local most = from(cell + 1, taken >> 1)
      for _, item in ipairs(items) do
        for turn = 0, item.rotate and 1 or 0 do
          local across, up, cells = item[1 + turn], item[2 - turn], 0
          for row = 0, up - 1 do
            cells = cells | ((1 << across) - 1) << row * width
          end
          if cell % width + across <= width and cell // width + up <= height and taken & cells == 0 then
            most = math.max(most, item.value + from(cell + 1, (taken | cells) >> 1))
          end
        end
      end
      known[key] = most
    end
    return known[key]
  end
  return from(0, 0)
end

describe("beam on few kinds", function()
  it("proves how many photos fit a sheet, and boxes a pallet", function()
    local photos, boxes = solve(fill(152.4, 101.6, { 24, 30 })), solve(fill(1200, 1000, { 400, 270 }))
    assert.same({ "optimal", 20 }, { photos.status, photos.objective })
    assert.same({ "optimal", 10 }, { boxes.status, boxes.objective })
  end)

  it("proves that bars cannot fill a box whose area they divide", function()
    local result = solve(fill(10, 10, { 4, 1 }), 50)
    assert.same({ "optimal", 24 }, { result.status, result.objective })
  end)

  it("proves a count with a gap", function()
    local problem = fill(100, 70, { 30, 30 })
    problem.gap = 2
    local result = solve(problem)
    assert.same({ "optimal", 6 }, { result.status, result.objective })
  end)

  it("allows for diagonal neighbours, which need less of the gap along each axis", function()
    -- Squares in opposite corners are 8 apart along x and y, and so over 11 apart.
    local problem = fill(28, 28, { 10, 10 })
    problem.gap = 11
    assert.is_true(solve(problem).bound >= 2)
  end)

  it("never bounds past brute force, and nearly always meets it for one kind", function()
    math.randomseed(1)
    local met = 0
    for round = 1, 200 do
      local width, height, items = math.random(5, 8), math.random(5, 9), {}
      for index = 1, round % 2 + 1 do
        items[index] = { math.random(2, 5), math.random(2, 5), count = "any", value = math.random(6) }
        items[index].rotate = math.random(4) > 1
      end
      local container, most = { width = width, height = height }, most_value(width, height, items)
      local bound = solve({ goal = "fill", container = container, items = items }).bound
      assert.is_true(bound >= most)
      if #items == 1 then
        met = met + (bound == most and 1 or 0)
        items[1].count = math.random(30)
        local bins = math.ceil(items[1].count / (most // items[1].value))
        assert.is_true(solve({ goal = "bins", container = container, items = items }).bound <= bins)
      end
    end
    assert.is_true(met >= 95)
  end)

  it("finishes once wider beams have nothing more to try", function()
    local items = { { 75, 13 }, { 25, 14 }, { 43, 17 }, { 67, 33 }, { 74, 21 }, { 36, 31 }, { 33, 31 } }
    local result = solve({ goal = "fill", container = { width = 110, height = 50 }, items = items }, 2000)
    assert.equal("finished", result.stopped)
  end)
end)
