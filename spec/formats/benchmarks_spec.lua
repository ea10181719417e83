local helpers = require "spec.support.helpers"
local snug = require "snug"

local function load(name, content)
  return snug.load(helpers.file(name, content))
end

describe("OR-Library's gcut", function()
  it("is a sheet to fill", function()
    local problem = assert(snug.load "spec/samples/lists/orlib-gcut.txt")
    assert.same({ "fill", { width = 10, height = 10 } }, { problem.goal, problem.container })
    assert.same({ snug.rect(4, 5), snug.rect(6, 5) }, problem.items)
  end)

  it("is not confused with rows that have ids or counts", function()
    assert.same({ snug.rect(7, 7, { id = 1 }) }, load("a.txt", "1\n9 9\n1 7 7\n").items)
    helpers.contains(select(2, load("a.txt", "2\n9 9\n4 5 2\n6 5 3\n")), "in OR-Library's gcut format")
  end)
end)

describe("ESICUP nesting XML", function()
  local XML = helpers.read "spec/samples/nesting.xml"

  it("with one board is a strip, turned to grow along y", function()
    local problem = assert(load("a.xml", XML))
    assert.same({ "strip", { width = 8 } }, { problem.goal, problem.container })
    local points = { { 0, 0 }, { 0, 5 }, { -3, 0 } }
    assert.same({
      snug.polygon(points, { id = "a", count = 2, rotate = { 0, 180 } }),
      snug.polygon(points, { id = "b" }),
    }, problem.items)
  end)

  it("with several boards is packed into them unturned", function()
    local problem = assert(load("a.xml", (XML:gsub('quantity="1"', 'quantity="4"', 1))))
    assert.same({ "bins", { width = 90, height = 8, count = 4 } }, { problem.goal, problem.container })
    assert.same({ 5, 0 }, problem.items[1].points[2])
  end)

  it("names the format, or the line of a fault", function()
    helpers.contains(select(2, snug.load "spec/samples/lists/esicup.xml"), ":2: <lot> has no <piece>, which ESICUP")
    helpers.contains(select(2, load("a.xml", (XML:gsub('x0="5"', 'x0="v"')))), ':20: x0: expected a number, got "v"')
  end)
end)

describe("PackingSolver's JSON", function()
  local JSON = helpers.read "spec/samples/packingsolver.json"

  it("has one of each bin unless it says more", function()
    local problem = assert(snug.load "spec/samples/lists/packingsolver-irregular.json")
    assert.same({ "bins", { width = 20, height = 10, count = 1 } }, { problem.goal, problem.container })
    assert.same({ snug.polygon({ { 0, 0 }, { 5, 0 }, { 0, 5 } }, { count = 2 }) }, problem.items)
  end)

  it("gives holes, rotations, defects and spacings", function()
    local problem = assert(load("a.json", JSON))
    assert.same({ 0.5, 1, 3 }, { problem.gap, problem.margin, problem.container.count })
    assert.same({ { shape = "rect", x = 2, y = 3, width = 1, height = 1 } }, problem.container.obstacles)
    assert.same({ { 0, 90 }, 1 }, { problem.items[1].rotate, #problem.items[1].holes })
    assert.same(snug.circle(2, { rotate = "free", value = 7 }), problem.items[2])
  end)

  it("refuses what snug cannot keep", function()
    local message = select(2, load("a.json", (JSON:gsub("360", "45"))))
    helpers.contains(message, "item_types[2].allowed_rotations[1]: expected one angle or a full turn")
  end)
end)
