local helpers = require "spec.support.helpers"
local snug = require "snug"

local terms = snug.terms

local function fill(width, height, items)
  return { goal = "fill", container = { width = width, height = height }, items = items }
end

--- Blocks in random order, each wired to the next in its row and in its column.
local function mesh(columns, rows, width, height)
  local items, nets = {}, {}
  for id = 1, columns * rows do
    table.insert(items, math.random(id), snug.rect(width, height, { id = id }))
    nets[#nets + 1] = id % columns ~= 0 and { id, id + 1 } or nil
    nets[#nets + 1] = id > columns and { id, id - columns } or nil
  end
  return items, terms.wire_length(nets), (columns - 1) * rows * width + (rows - 1) * columns * height
end

local function random_netlist(count, unit)
  local items, nets = {}, { { 1, { x = 0, y = 0 } } }
  for id = 1, count do
    local rotate = ({ true, false, { 90 }, { 180, 270 } })[math.random(4)]
    items[id] = snug.rect(unit * math.random(2, 7), unit * math.random(2, 7), { id = id, rotate = rotate })
    nets[id + 1] = { id, id % count + 1, math.random(count) }
  end
  return items, terms.wire_length(nets)
end

local function random_problem(goal, items, unit)
  local container = ({
    fill = { width = 24 * unit, height = 21 * unit },
    strip = { width = 19 * unit },
    area = { max_width = 25 * unit },
    square = {},
  })[goal]
  if math.random(2) == 1 then
    container.obstacles = {
      snug.rect(3 * unit, 2 * unit, { x = 5 * unit, y = 4 * unit }),
      snug.circle(1.3 * unit, { x = 12 * unit, y = 9 * unit }),
    }
  end
  local gap = unit * math.random(0, 1) / 2
  return { goal = goal, container = container, items = items, gap = gap, margin = unit * math.random(0, 1) }
end

describe("anneal, for upright rectangles,", function()
  before_each(function()
    math.randomseed(5)
  end)

  it("finds a mesh that fills its box exactly", function()
    local items, wires, planted = mesh(12, 9, 0.4, 0.3)
    assert.near(planted, helpers.solve(fill(4.8, 2.7, items), { minimize = wires, effort = 150 }).score, 1e-9)
  end)

  it("finds a mesh in a box with spare room", function()
    local items, wires, planted = mesh(8, 8, 5, 5)
    assert.near(planted, helpers.solve(fill(52, 47, items), { minimize = wires, effort = 150 }).score, 1e-9)
  end)

  it("orders unequal blocks in a full row as brute force does", function()
    local widths, items, nets = { 1, 2, 3, 5, 7, 11 }, {}, {}
    for id, width in ipairs(widths) do
      items[id] = snug.rect(width, 4, { id = id })
      nets[id] = { id, (id + math.random(5) - 1) % 6 + 1, weight = math.random(9) }
    end
    local function shortest(centres, x)
      local least
      for id, width in ipairs(widths) do
        if not centres[id] then
          centres[id] = x + width / 2
          least = math.min(least or math.huge, shortest(centres, x + width))
          centres[id] = nil
        end
      end
      local length = 0
      for _, net in ipairs(least and {} or nets) do
        length = length + net.weight * math.abs(centres[net[1]] - centres[net[2]])
      end
      return least or length
    end
    local result = helpers.solve(fill(29, 4, items), { minimize = terms.wire_length(nets), effort = 60 })
    assert.near(shortest({}, 0), result.score, 1e-9)
  end)

  it("keeps every rule, for every goal and in any unit", function()
    for round = 1, 12 do
      local unit = ({ 1, 0.1, math.pi })[round % 3 + 1]
      local items, wires = random_netlist(10, unit)
      local goal = ({ "fill", "strip", "area", "square" })[round % 4 + 1]
      local score = wires + 3 * terms.height
      local result = helpers.solve(random_problem(goal, items, unit), { minimize = score, effort = 45, seed = round })
      assert.equal(10, #result.placements)
    end
  end)

  it("shows a function only layouts that lie in the box, without overlap", function()
    local items, calls = helpers.random_rectangles(8, 3, 6), 0
    local function check_and_score(layout)
      calls = calls + 1
      for one = 1, layout.count do
        local left, bottom = layout:get(one)
        local x, y = layout:center(one)
        assert(2 * x - left < 17 + 1e-9 and 2 * y - bottom < 16 + 1e-9, "beyond a wall")
        for other = 1, one - 1 do
          local other_left, other_bottom = layout:get(other)
          local other_x, other_y = layout:center(other)
          local depth_x = x - left + other_x - other_left - math.abs(x - other_x)
          local depth_y = y - bottom + other_y - other_bottom - math.abs(y - other_y)
          assert(math.min(depth_x, depth_y) < 1e-9, "overlap")
        end
      end
      return layout:center(1) - layout:center(2)
    end
    helpers.solve(fill(17, 16, items), { minimize = check_and_score, effort = 40 })
    assert.is_true(calls > 1000)
  end)

  it("gives the same layout on any number of threads", function()
    local items, wires = random_netlist(20, 1)
    local function placements(threads)
      return helpers.solve(fill(24, 24, items), { minimize = wires, effort = 150, threads = threads }).placements
    end
    assert.same(placements(1), placements(3))
  end)
end)
