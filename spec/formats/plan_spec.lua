local helpers = require "spec.support.helpers"
local showcase = require "spec.support.showcase"
local snug = require "snug"

--- The plan is well-formed XML too, so xmllint can read it.
local function plan_of(result)
  local path = helpers.folder() .. "/plan.html"
  assert(result:save(path))
  local plan = { source = helpers.read(path) }
  function plan.query(query)
    local status, output, errors = helpers.shell(("xmllint --xpath %s %s"):format(helpers.quote(query), path))
    assert(status == 0, errors)
    return (output:gsub("\n$", ""))
  end
  function plan.rows(class)
    local rows = {}
    for body in plan.source:gmatch('<table class="' .. class .. '">.-<tbody>(.-)</tbody>') do
      for row in body:gmatch("<tr>(.-)</tr>") do
        rows[#rows + 1] = row:gsub("<td.->(.-)</td>", "%1|"):sub(1, -2)
      end
    end
    return rows
  end
  function plan.has(text)
    return plan.source:find(text, 1, true) ~= nil
  end
  return plan
end

local function laid_out(problem, places)
  local placements = {}
  for index, place in ipairs(places) do
    placements[index] = { item = place[1], x = place[2], y = place[3], angle = place.angle, bin = place.bin }
  end
  problem.goal = problem.goal or "bins"
  local result = snug.import(problem, { placements = placements })
  assert(result:verify())
  return result
end

--- Splits the largest piece of a sheet until there are enough, and leaves some waste beside a third of them.
local function sawn_sheet(seed, count)
  math.randomseed(seed)
  local kerf, pieces = 3, { { 0, 0, 2440, 1220 } }
  while #pieces < count do
    table.sort(pieces, function(one, other)
      return one[3] * one[4] > other[3] * other[4]
    end)
    local piece = pieces[1]
    local rest, axis = { table.unpack(piece) }, piece[3] > piece[4] and 1 or 2
    piece[axis + 2] = math.random(piece[axis + 2] // 5, piece[axis + 2] * 4 // 5)
    rest[axis], rest[axis + 2] = rest[axis] + piece[axis + 2] + kerf, rest[axis + 2] - piece[axis + 2] - kerf
    pieces[#pieces + 1] = rest
  end
  local items, places = {}, {}
  for index, piece in ipairs(pieces) do
    items[index] = { piece[3] - (index % 3 == 0 and math.random(10) or 0), piece[4] }
    places[index] = { index, piece[1], piece[2] }
  end
  local container = { width = 2440, height = 1220 }
  return laid_out({ guillotine = true, gap = kerf, container = container, items = items }, places)
end

describe("the printed plan", function()
  it("has a page for each distinct sheet, and counts every sheet in the totals", function()
    local plan = plan_of(laid_out({
      unit = "mm",
      container = { width = 100, height = 50, cost = 7.5, id = "half" },
      items = { { 100, 40, id = "top", count = 2 }, { 20, 50 } },
    }, { { 1, 0, 0, bin = 1 }, { 2, 0, 0, bin = 2 }, { 1, 0, 0, bin = 3 } }))
    assert.equal("2", plan.query("count(//svg)"))
    assert.equal("Sheet 1 of 2: 100 × 50 mm", plan.query("string(//h1)"))
    assert.equal("Quantity 2", plan.query('string(//p[@class="quantity"])'))
    assert.same({ "A|top|100 × 40|1", "B|item 2|20 × 50|1" }, plan.rows("parts"))
    assert.same({ "3|half|100 × 50 mm|22.5|60.0%|1, 2" }, plan.rows("stock"))
    assert.is_true(plan.has("3 parts from 3 sheets"))
    assert.is_false(plan.has("To buy"))
  end)

  it("tells the sheets on hand from those to buy", function()
    local function supplied(count)
      return plan_of(helpers.solve {
        goal = "bins",
        container = { { width = 10, height = 10, cost = 7 }, { width = 10, height = 9, cost = 1, count = 2 } },
        items = { { 10, 9, count = count } },
      })
    end
    local mixed, on_hand = supplied(5), supplied(1)
    local rows = mixed.rows("stock")
    table.sort(rows)
    assert.matches("^2|10 × 9|2 on hand|2|", rows[1])
    assert.matches("^3|10 × 10|to buy|21|", rows[2])
    assert.is_true(mixed.has("To buy: 3 sheets, for 21"))
    assert.same({ "1|10 × 9|2 on hand|1|100.0%|1" }, on_hand.rows("stock"))
    assert.is_true(on_hand.has("To buy: nothing"))
    assert.same({ {}, { "1|10 × 9" } }, { mixed.rows("stock unused"), on_hand.rows("stock unused") })
  end)

  it("starts with the parts that are left out", function()
    local plan = plan_of(helpers.solve(helpers.strip(10, { { 4, 4 }, { 30, 20, id = "worktop", count = 2 } })))
    assert.equal("Not in this plan: 2 parts", plan.query("string(//h1)"))
    assert.matches("^worktop|30 × 20|2|.", plan.rows("missing")[1])
  end)

  it("says so when nothing is placed", function()
    for _, items in ipairs { {}, { { 30, 20 } } } do
      local plan = plan_of(helpers.solve(helpers.strip(10, items)))
      assert.equal("0", plan.query("count(//svg)"))
      assert.is_true(plan.has("no part is placed"))
    end
  end)

  it("writes inches as fractions if asked, but never rounds to one", function()
    local function sizes(fields)
      fields.container, fields.items = { width = 96, height = 48 }, { { 23.625, 3 / 64 }, { 12, 10.1 } }
      return plan_of(laid_out(fields, { { 1, 0, 0 }, { 2, 30, 0 } })).rows("parts")
    end
    assert.same({ "A|item 1|23 5/8 × 3/64|1", "B|item 2|12 × 10.1|1" }, sizes { unit = "in", fractions = true })
    assert.equal("A|item 1|23.625 × 0.046875|1", sizes({ unit = "in" })[1])
    assert.equal("A|item 1|23.625 × 0.046875|1", sizes({ unit = "mm", fractions = true })[1])
  end)

  it("shows the sheet's grain only where its parts agree", function()
    local function grained(angle, width, height)
      return plan_of(laid_out({
        container = { width = width, height = height },
        rotate = true,
        items = { { 40, 30, grain = "width" }, { 40, 20, grain = "height" } },
      }, { { 1, 0, 0 }, { 2, 50, 0, angle = angle } }))
    end
    local agreed = grained(90, 100, 90)
    assert.same({ "A|item 1|40 × 30|40|1", "B|item 2|40 × 20|20|1" }, agreed.rows("parts"))
    local arrows = 'count(//path[@class="grain"][contains(@transform, "rotate(%d)")])'
    assert.equal("3", agreed.query(arrows:format(0)))
    assert.equal("3", grained(90, 100, 110).query(arrows:format(90)))
    local crossed = grained(0, 100, 90)
    assert.same({ "1", "1" }, { crossed.query(arrows:format(0)), crossed.query(arrows:format(90)) })
  end)

  it("makes a label smaller to give a narrow part its arrow", function()
    local plan = plan_of(laid_out({
      container = { width = 2800, height = 2070 },
      items = { { 180, 565, grain = "width", id = "Drawer front, upper" } },
    }, { { 1, 0, 0 } }))
    assert.same({ "1", "2" }, { plan.query('count(//g[@class="part"])'), plan.query('count(//path[@class="grain"])') })
  end)

  it("has no bare keys on a sheet of one item, and keeps its table in one column", function()
    local problem = { container = { width = 2440, height = 1220 } }
    for _, side in ipairs { 10, 80 } do
      problem.items = { { side, side, count = 2 } }
      local plan = plan_of(laid_out(problem, { { 1, 0, 0 }, { 1, 500, 0 } }))
      assert.equal("0", plan.query('count(//g[@class="key" or @class="part"])'))
      assert.equal("1", plan.query('count(//div[@class="unbroken"]/table[@class="parts"])'))
    end
  end)

  it("keeps users' text as text", function()
    local text = '</title></style><script>alert("%s")</script> &amp; é'
    local plan = plan_of(helpers.solve {
      goal = "bins",
      name = text,
      container = { width = 10, height = 10, id = text, material = text },
      items = { { 10, 10, id = text, material = text }, { 20, 20, id = text, material = text } },
    })
    assert.equal("0", plan.query("count(//script)"))
    assert.equal(text, plan.query('string(//table[@class="parts"]//td[2])'))
    assert.equal(text, plan.query('string(//table[@class="stock"]//td[2])'))
    assert.equal(text, plan.query('string(//table[@class="missing"]//td[1])'))
  end)

  it("draws other shapes, without cuts", function()
    local result = showcase()
    local plan = plan_of(result)
    assert.equal(tostring(#result.placements), plan.query('count(//*[@class="shape"])'))
    assert.same({}, plan.rows("cuts"))
    local discs = helpers.solve { goal = "circle", items = { snug.circle(2, { id = "lid" }) } }
    assert.same({ "A|lid|Ø 4|1" }, plan_of(discs).rows("parts"))
  end)

  it("gives a key to a part that is too small to write in", function()
    local problem = { container = { width = 2440, height = 1220 }, items = { { 10, 10, id = "peg" } } }
    local plan = plan_of(laid_out(problem, { { 1, 0, 0 } }))
    assert.equal("A", plan.query('string(//g[@class="key"])'))
  end)
end)

describe("the printed plan's cuts", function()
  --- A strip of two parts along the bottom, inside a margin of 5, with a kerf of 3.
  local function two_parts(height)
    return plan_of(laid_out({
      unit = "mm",
      guillotine = { first_cut = "horizontal", stages = 2 },
      gap = 3,
      margin = 5,
      container = { width = 1010, height = height },
      items = { { 600, 200 }, { 397, 200 } },
    }, { { 1, 5, 5 }, { 2, 608, 5 } }))
  end

  it("are measured from the edge of the piece to the near side of the blade", function()
    local plan = two_parts(510)
    assert.same({ "1|1000 × 500|200|bottom|", "2|1000 × 200|600|left|A, B" }, plan.rows("cuts"))
    assert.equal("1000\u{A0}×\u{A0}297", plan.query('string(//p[@class="offcuts"])'))
    assert.equal("2", plan.query('count(//g[@class="number"])'))
    assert.is_true(plan.has("First take 5 mm off every edge"))
    assert.is_true(plan.has("Length of cut: 1.2 m in 2 cuts"))
    assert.is_true(plan.has("2 cuts, total length 1.2 m"))
  end)

  it("leave a sliver as waste, and not as an offcut", function()
    local plan = two_parts(214)
    assert.equal(2, #plan.rows("cuts"))
    assert.equal("0", plan.query('count(//*[@class="offcuts" or @class="offcut"])'))
    assert.equal("1", two_parts(220).query('count(//*[@class="offcut"])'))
  end)

  it("are followed by the sheets needed, which may be on hand", function()
    assert.equal("Sheets needed", two_parts(510).query("string((//h1)[last()])"))
  end)

  it("name the edges as drawn when the sheet is turned", function()
    assert.same({ "1|1000 × 2000|200|left|", "2|1000 × 200|600|top|A, B" }, two_parts(2010).rows("cuts"))
  end)

  it("put the part at the fence, and not the waste", function()
    local problem = { guillotine = true, gap = 3, container = { width = 100, height = 50 }, items = { { 99, 50 } } }
    assert.same({ "1|100 × 50|99|right|A" }, plan_of(laid_out(problem, { { 1, 1, 0 } })).rows("cuts"))
  end)

  it("give every one of 100 parts its size, for someone who follows the table", function()
    for seed = 1, 3 do
      local result = sawn_sheet(seed, 100)
      local plan, kerf, sizes = plan_of(result), result.problem.gap, {}
      for _, row in ipairs(plan.rows("parts")) do
        local key, size = row:match("^(.-)|.-|(.-)|")
        sizes[key] = size
      end
      local pieces, freed = { ["2440 × 1220"] = 1 }, 0
      for _, row in ipairs(plan.rows("cuts")) do
        local piece, fence, edge, keys = row:match("^.-|(.-)|(.-)|(.-)|(.*)")
        assert.is_true(pieces[piece] > 0)
        pieces[piece] = pieces[piece] - 1
        local size = { piece:match("(%d+) × (%d+)") }
        -- A sheet with so many parts is drawn upright, on a page to itself.
        local side = (edge == "top" or edge == "bottom") and 1 or 2
        for _, length in ipairs { fence, size[side] - fence - kerf } do
          size[side] = length
          pieces[table.concat(size, " × ")] = (pieces[table.concat(size, " × ")] or 0) + 1
        end
        for key in keys:gmatch("%u+") do
          assert.is_true(pieces[sizes[key]] > 0)
          pieces[sizes[key]], freed = pieces[sizes[key]] - 1, freed + 1
        end
      end
      assert.equal(100, freed)
      assert.equal(tostring(#result.cuts), plan.query('count(//g[@class="number"])'))
      assert.equal("100", plan.query('count(//g[@class="part" or @class="key"])'))
    end
  end)
end)
