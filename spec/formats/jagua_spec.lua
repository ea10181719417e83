local helpers = require "spec.support.helpers"
local snug = require "snug"

local HOOK = '{"type": "simple_polygon", "data": [[0, 0], [4, 0], [4, 1], [1, 1], [1, 2], [0, 2], [0, 0]]}'
local FRAME = '{"outer": [[0, 0], [9, 0], [9, 8], [0, 8]], "inner": [[[1, 1], [3, 1], [1, 2]]]}'
local SLAB = '{"type": "rectangle", "data": {"x_min": 5, "y_min": 7, "width": 30, "height": 20}}'
local KNOT = '{"type": "rectangle", "data": {"x_min": 6, "y_min": 9, "width": 1, "height": 2}}'

local function load(format, ...)
  return snug.load(helpers.file("a.json", format:format(...)))
end

local function strip_of(fields)
  return load('{"strip_height": 40,\n"items": [\n{%s}]}', fields)
end

describe("jagua-rs JSON", function()
  it("is turned a quarter turn, not mirrored, and loses a repeated closing point", function()
    local points = { { 0, 0 }, { 0, 4 }, { -1, 4 }, { -1, 1 }, { -2, 1 }, { -2, 0 } }
    assert.same({
      name = "a",
      goal = "strip",
      container = { width = 40 },
      items = { snug.polygon(points, { id = 0, count = 3, rotate = { 0, 180 } }) },
    }, strip_of('"id": 0, "demand": 3, "dxf": "x", "allowed_orientations": [0.0, 180.0], "shape": ' .. HOOK))
  end)

  it("lets an item turn freely without orientations, and not at all with an empty list", function()
    assert.equal("free", strip_of('"shape": ' .. HOOK).items[1].rotate)
    assert.equal("free", strip_of('"allowed_orientations": null, "shape": ' .. HOOK).items[1].rotate)
    assert.is_false(strip_of('"allowed_orientations": [], "shape": ' .. HOOK).items[1].rotate)
  end)

  it("turns rectangles and holes too", function()
    assert.same(snug.rect(20, 30, { rotate = "free" }), strip_of('"shape": ' .. SLAB).items[1])
    for _, shape in ipairs { '"polygon", "data": %s', '"multi_polygon", "data": [%s]' } do
      local item = strip_of('"shape": {"type": ' .. shape:format(FRAME) .. "}").items[1]
      assert.same({ { { -1, 1 }, { -1, 3 }, { -2, 1 } } }, item.holes)
    end
  end)

  it("reads bins, whose holes and poor zones are obstacles", function()
    local problem = assert(load(
      [[{"name": "hides", "items": [{"min_quality": 2, "shape": %s}], "bins": [
        {"id": 0, "stock": 2, "cost": 7, "shape": %s,
         "zones": [{"quality": 1, "shape": %s}, {"quality": 2, "shape": %s}]},
        {"id": 1, "stock": 5, "cost": 3, "shape": {"type": "polygon", "data": %s}}]}]],
      HOOK,
      SLAB,
      KNOT,
      HOOK,
      FRAME
    ))
    assert.same({ "hides", "bins", { 4, 0 } }, { problem.name, problem.goal, problem.items[1].points[2] })
    local knot = snug.rect(1, 2, { x = 1, y = 2 })
    assert.same(
      { id = 0, count = 2, cost = 7, width = 30, height = 20, obstacles = { knot } },
      problem.container[1]
    )
    assert.same(
      { snug.polygon({ { 1, 1 }, { 3, 1 }, { 1, 2 } }, { x = 0, y = 0 }) },
      problem.container[2].obstacles
    )
  end)

  for _, case in ipairs {
    { '"shape": {"type": "circle"}', ':3: items[1].shape.type: unknown name "circle"' },
    { '"demand": 0, "shape": ' .. HOOK, ":3: items[1].demand: expected a whole number from 1" },
    { '"shape": {"type": "polygon", "data": {}}', ":3: items[1].shape.data.outer: expected a list" },
    {
      ('"shape": {"type": "multi_polygon", "data": [%s, %s]}'):format(FRAME, FRAME),
      ":3: items[1].shape.data: has 2 polygons, but a shape in snug is one piece",
    },
    {
      '"shape": {"type": "simple_polygon", "data": [[0, 0], [2, 2], [2, 0], [0, 2]]}',
      ":3: items[1].points: crosses or touches itself",
    },
  } do
    it("reports " .. case[2], function()
      helpers.contains(select(2, strip_of(case[1])), "a.json" .. case[2])
    end)
  end

  it("refuses a zone that only some items may use, and a file with no container", function()
    local items = ('"items": [{"min_quality": 1, "shape": %s}, {"shape": %s}]'):format(HOOK, HOOK)
    local bins = ('"bins": [{"shape": %s, "zones": [{"quality": 1, "shape": %s}]}]'):format(SLAB, KNOT)
    helpers.contains(select(2, load("{%s,\n%s}", items, bins)), ":2: bins[1].zones[1].quality: suits some")
    helpers.contains(select(2, load("{%s}", items)), "strip_height: expected either this or bins")
  end)
end)
