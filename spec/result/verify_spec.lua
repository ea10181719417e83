local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

-- Each entry is {item, x, y, angle, bin}. Returns what `verify` does.
local function verdict(fields, entries, options)
  local problem =
    tables.merge({ goal = "fill", container = { width = 20, height = 20 }, rotate = "free" }, fields)
  local placements = {}
  problem.items = {}
  for index, entry in ipairs(entries) do
    problem.items[index] = entry[1]
    placements[index] = { item = index, x = entry[2], y = entry[3], angle = entry[4], bin = entry[5] }
  end
  return snug.import(problem, { placements = placements }):verify(options)
end

local function refuses(part, ...)
  local valid, violation = verdict(...)
  assert.is_nil(valid)
  helpers.contains(violation, part)
end

local function box(left, bottom, right, top)
  return { { left, bottom }, { right, bottom }, { right, top }, { left, top } }
end

describe("verify, on rectangles", function()
  it("allows touching and no more", function()
    assert(verdict({}, { { { 10, 20 }, 0, 0 }, { { 20, 10 }, 10, 0, 90 } }))
    refuses(
      "placements[1] (items[1]): overlaps placements[2] (items[2]) by 1",
      {},
      { { { 10, 5 }, 0, 0 }, { { 10, 5 }, 9, 0 } }
    )
    refuses("overlaps", {}, { { { 10, 5 }, 0, 0 }, { { 10, 5 }, 10 - 1e-12, 0 } })
    refuses("overlaps", {}, { { { 10, 10 }, 0, 0 }, { { 1, 1 }, 4, 4 } })
    refuses("overlaps", {}, { { { 3, 3 }, 1, 1 }, { { 3, 3 }, 1, 1 } })
  end)

  it("takes decimals as written", function()
    local tenth = { 0.1, 1 }
    assert(
      verdict(
        { container = { width = 0.3, height = 1 } },
        { { tenth, 0, 0 }, { tenth, 0.1, 0 }, { tenth, 0.2, 0 } }
      )
    )
  end)

  it("checks all four walls and the margin", function()
    for _, at in ipairs { { -1e-12, 0 }, { 0, -1 }, { 15.5, 0 }, { 0, 15 + 1e-12 } } do
      refuses("reaches outside the container", {}, { { { 5, 5 }, at[1], at[2] } })
    end
    assert(verdict({ margin = 1, gap = 3 }, { { { 18, 18 }, 1, 1 } }))
    refuses("is 0.5 from the wall, but the margin is 1", { margin = 1 }, { { { 5, 5 }, 0.5, 1 } })
  end)

  it("measures the gap as a true distance", function()
    assert(verdict({ gap = 5 }, { { { 2, 2 }, 0, 0 }, { { 2, 2 }, 5, 6 } }))
    refuses("but the gap is 5", { gap = 5 }, { { { 2, 2 }, 0, 0 }, { { 2, 2 }, 5, 5.9 } })
  end)

  it("checks the angle", function()
    assert(verdict({ rotate = { step = 30 } }, { { { 2, 1 }, 5, 5, -30 } }))
    refuses("may not turn to the angle 45", { rotate = true }, { { { 2, 1 }, 5, 5, 45 } })
    refuses("may not turn to the angle 90", { rotate = false }, { { { 2, 1 }, 5, 5, 90 } })
  end)

  it("finds the one overlap among many", function()
    math.randomseed(1)
    local result = helpers.solve(helpers.strip(300, helpers.random_rectangles(1000, 3, 20)), { effort = 1 })
    for _ = 1, 25 do
      local moved, onto = result.placements[math.random(500)], result.placements[math.random(501, 800)]
      local x, y = moved.x, moved.y
      moved.x, moved.y = math.min(onto.x, 300 - moved.width), onto.y
      helpers.contains(select(2, result:verify()), "overlaps")
      moved.x, moved.y = x, y
    end
  end)
end)

describe("verify, on other shapes", function()
  local frame = snug.polygon(box(0, 0, 10, 10), { holes = { box(2, 2, 8, 8) } })

  it("allows touching, within 1e-9 of the container", function()
    for _, case in ipairs {
      { snug.circle(2), 0, snug.circle(3), 0, 5 },
      { snug.ellipse(3, 1), 0, snug.ellipse(4, 2), 90, 5 },
      { snug.ellipse(3, 1), 180, snug.polygon(box(0, -1, 2, 1)), 0, 3 },
      { snug.circle(1), 0, snug.polygon(box(0, -2, 2, 0)), 45, 1 },
    } do
      local function pair(shift)
        return { { case[1], 8, 8, case[2] }, { case[3], 8 + case[5] - shift, 8, case[4] } }
      end
      assert(verdict({}, pair(1e-8)))
      refuses("overlaps", {}, pair(1e-7))
      assert(verdict({}, pair(1e-4), { tolerance = 1e-5 }))
      refuses("overlaps", {}, pair(1e-3), { tolerance = 1e-5 })
    end
  end)

  it("lets items sit in holes and notches, but not on each other", function()
    assert(verdict({}, { { frame, 0, 0 }, { snug.circle(3), 5, 5 } }))
    refuses("overlaps", {}, { { frame, 0, 0 }, { snug.circle(3.1), 5, 5 } })
    refuses("overlaps", {}, { { frame, 0, 0 }, { snug.circle(0.5), 1, 1 } })
    refuses("overlaps", {}, { { frame, 0, 0 }, { frame, 0, 0 } })
    refuses("the gap is 1", { gap = 1 }, { { frame, 0, 0 }, { snug.circle(2.5), 5, 5 } })
    local corner = snug.mask { "#.", "##" }
    refuses("overlaps", {}, { { corner, 0, 0 }, { corner, 0, 0, 180 } })
    assert(verdict({}, { { corner, 0, 0 }, { corner, 0, 1, 180 } }))
  end)

  it("allows nesting only when asked, and only inside the inner radius", function()
    local pipe = snug.circle(5, { inner_radius = 4 })
    local nested = { { pipe, 10, 10 }, { snug.circle(2), 12, 10 } }
    refuses("overlaps", {}, nested)
    assert(verdict({ nesting = true }, nested))
    refuses("the gap is 0.5", { nesting = true, gap = 0.5 }, nested)
    refuses("overlaps", { nesting = true }, { { pipe, 10, 10 }, { snug.circle(2), 12.5, 10 } })
    refuses("overlaps", { nesting = true }, { { snug.circle(2), 5, 5 }, { snug.circle(2), 5, 5 } })
  end)

  it("keeps the gap from obstacles", function()
    local container = { width = 20, height = 20, obstacles = { snug.circle(2, { x = 5, y = 5 }) } }
    assert(verdict({ container = container }, { { { 2, 2 }, 7, 4 } }))
    refuses("overlaps obstacles[1] by 1", { container = container }, { { { 2, 2 }, 6, 4 } })
    refuses("is 0 from obstacles[1]", { container = container, gap = 1 }, { { { 2, 2 }, 7, 4 } })
  end)

  local function intricate_shape()
    return snug.polygon(geometry.star(math.random(20, 70), 1, 2), { holes = { geometry.star(20, 0.4, 0.8) } })
  end

  for detail, case in pairs { simple = { geometry.random_shape, 9 }, intricate = { intricate_shape, 60 } } do
    local random_shape, walls = table.unpack(case)

    it("agrees with plain geometry on the distance between any two shapes, " .. detail, function()
      math.randomseed(2)
      local apart = 0
      for _ = 1, 150 do
        local entries, rings = {}, {}
        for index = 1, 2 do
          local at = { x = 5 + 7 * math.random(), y = 5 + 7 * math.random(), angle = 15 * math.random(0, 23) }
          entries[index] = { random_shape(), at.x, at.y, at.angle }
          rings[index] = geometry.rings(entries[index][1], at)
        end
        local distance = geometry.distance(rings[1], rings[2])
        if distance > 0.02 then
          apart = apart + 1
          assert(verdict({ gap = distance - 0.01 }, entries))
          refuses("but the gap is", { gap = distance + 1e-6 }, entries)
        elseif distance == 0 then
          refuses("overlaps", {}, entries)
        end
      end
      assert.is_true(apart > 30 and apart < 120)
    end)

    it("agrees with plain geometry on round and concave containers, " .. detail, function()
      math.randomseed(3)
      local inside = 0
      for round = 1, 120 do
        local disc = round % 2 == 0
        local container = disc and { radius = 8 } or { points = geometry.star(walls, 5, 11) }
        local centre = disc and 8 or 0
        local wall = geometry.rings(
          disc and snug.circle(8) or snug.polygon(container.points),
          { x = centre, y = centre }
        )
        local at =
          { x = centre + 12 * math.random() - 7, y = centre + 12 * math.random() - 7, angle = round * 7 }
        local entries = { { random_shape(), at.x, at.y, at.angle } }
        local rings = geometry.rings(entries[1][1], at)
        local distance = geometry.outline_distance(rings, wall)
        if
          distance > 0.03
          and geometry.holds(wall, rings[1][1])
          and geometry.holds(wall, rings[#rings][1])
        then
          inside = inside + 1
          assert(verdict({ container = container, margin = distance - 0.02 }, entries))
          refuses("but the margin is", { container = container, margin = distance + 0.02 }, entries)
        else
          assert.is_nil((verdict({ container = container, margin = 0.06 }, entries)))
        end
      end
      assert.is_true(inside > 30 and inside < 110)
    end)
  end
end)

describe("verify, on each goal", function()
  it("keeps bins apart and counts them", function()
    local fields = { goal = "bins", container = { width = 5, height = 5, count = 2 } }
    assert(verdict(fields, { { { 5, 5 }, 0, 0, 0, 2 }, { { 5, 5 }, 0, 0, 0, 1 } }))
    refuses(
      "overlaps",
      fields,
      { { { 5, 5 }, 0, 0, 0, 2 }, { { 1, 1 }, 0, 0, 0, 1 }, { { 5, 5 }, 0, 0, 0, 2 } }
    )
    refuses("more often than its count of 2", fields, { { { 5, 5 }, 0, 0, 0, 3 } })
  end)

  it("checks an area's limits", function()
    refuses(
      "width: is 6, but max_width is 5",
      { goal = "area", container = { max_width = 5 } },
      { { { 6, 1 }, 0, 0 } }
    )
    local problem = { goal = "area", container = { power_of_two = true }, items = { { 6, 3 } } }
    local result = snug.import(problem, { placements = { { item = 1, x = 0, y = 0 } } })
    assert.same({ 8, 4, 32 }, { result.width, result.height, result.objective })
    result.width, result.objective = 6, 24
    helpers.contains(select(2, result:verify()), "is not made of powers of two")
  end)

  it("measures clearance between hulls and to the walls", function()
    local function disc(cluster)
      return snug.circle(1, { cluster = cluster })
    end
    local function clearance(x)
      local problem = { goal = "sparse", container = { width = 20, height = 20 } }
      problem.items = { disc "a", disc "a", disc "b" }
      return snug.import(problem, {
        placements = { { item = 1, x = 5, y = 5 }, { item = 2, x = 5, y = 15 }, { item = 3, x = x, y = 10 } },
      })
    end
    assert.near(1.5, clearance(8.5).objective, 1e-9)
    assert.near(4, clearance(13).objective, 1e-9)
    helpers.contains(select(2, clearance(6):verify()), "two clusters' hulls overlap by 1")
  end)

  it("holds a fill to its least counts", function()
    refuses("items[1]: needs 2 placed but has 1", {}, { { { 1, 1, count = 3, min_count = 2 }, 0, 0 } })
  end)
end)

describe("verify, on a result's claims", function()
  for _, case in ipairs {
    {
      "has a count of 2, but 1 placed",
      function(r)
        r.placements[2] = nil
      end,
    },
    {
      "has a count of 2, but 3 placed",
      function(r)
        r.placements[3] = { item = 1, x = 8, y = 0 }
      end,
    },
    {
      "is fully placed, yet listed",
      function(r)
        r.unplaced[1] = { item = 1, count = 1 }
      end,
    },
    {
      'yet the status is "optimal"',
      function(r)
        r.placements[2], r.unplaced[1] = nil, { item = 1, count = 1 }
      end,
    },
    {
      "objective: is 2, but the layout's height is 3",
      function(r)
        r.objective = 2
      end,
    },
    {
      "reaches outside the container by 1",
      function(r)
        r.objective, r.height = 2, 2
      end,
    },
    {
      "width: is 99, but the container's is 12",
      function(r)
        r.width = 99
      end,
    },
    {
      "bound: is 4, but the layout beats it",
      function(r)
        r.bound = 4
      end,
    },
    {
      "placements[1].width: is 1, but the item as placed has 4",
      function(r)
        r.placements[1].width = 1
      end,
    },
    {
      'placements[1].id: is "b"',
      function(r)
        r.placements[1].id = "b"
      end,
    },
    {
      "placements[1].item: expected a whole number from 1 to 1",
      function(r)
        r.placements[1].item = 2
      end,
    },
    {
      "placements[2].x: expected a finite number, got nan",
      function(r)
        r.placements[2].x = 0 / 0
      end,
    },
    {
      "placements[2].bin: expected a whole number from 1 to 1",
      function(r)
        r.placements[2].bin = 2
      end,
    },
  } do
    it("reports " .. case[1], function()
      local result = snug.import(
        helpers.strip(12, { { 4, 3, count = 2, id = "a" } }),
        { placements = { { item = 1, x = 0, y = 0 }, { item = 1, x = 4, y = 0 } } }
      )
      result.status = "optimal"
      assert.is_true(result:verify())
      case[2](result)
      local valid, violation = result:verify()
      assert.is_nil(valid)
      helpers.contains(violation, case[1])
    end)
  end

  it("raises on misuse", function()
    local result = helpers.solve(helpers.strip(1, {}))
    helpers.raises('did you mean "tolerance"?', result.verify, result, { tolerence = 1 })
    helpers.raises("call it as result:verify()", result.verify)
  end)
end)
