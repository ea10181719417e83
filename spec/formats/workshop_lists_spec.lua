local helpers = require "spec.support.helpers"
local snug = require "snug"

local UPRIGHT, LYING = { width = 1220, height = 2440 }, { width = 2440, height = 1220 }

local function sample(name, overrides)
  return snug.load("spec/samples/lists/" .. name, overrides or { container = UPRIGHT })
end

local function load(content, overrides)
  return snug.load(helpers.file("list.csv", content), overrides or { container = UPRIGHT })
end

local function with_stock(parts, sheets)
  return load(parts, { stock = helpers.file("stock.csv", sheets) })
end

local function field_of(list, field)
  local values = {}
  for index, entry in ipairs(list) do
    values[index] = entry[field] or false
  end
  return values
end

describe("a cut list's materials", function()
  it("come from the material and the thickness, and get sheets of their own", function()
    local problem, _, skipped = sample "two-materials.csv"
    assert.same({ { "Oak 18", "HDF 3" } }, { field_of(problem.items, "material"), skipped })
    assert.equal(2, #helpers.solve(problem, { effort = 5 }).bins)
  end)

  it("do not differ by case, spaces or the way that a thickness is written", function()
    local problem = assert(load [[
Length,Width,Material,Thickness
9,8,White  oak,3/4"
9,8,white oak,0.75
9,8,WHITE OAK,19.05 mm
9,8,White oak,18 mm
9,8,Steel,16 ga
9,8,,
]])
    local oak = "White oak 3/4 in"
    assert.same({ oak, oak, oak, "White oak 18 mm", "Steel 16 ga", false }, field_of(problem.items, "material"))
  end)

  it("do not differ by how an accent is stored", function()
    local problem = assert(load "Length,Width,Material\n9,8,Chêne\n9,8,CHE\u{302}NE\n9,8,CHÊNE\n")
    assert.same({ "Chêne", "Chêne", "Chêne" }, field_of(problem.items, "material"))
  end)

  it("are cut to their raw sizes", function()
    assert.same({
      snug.rect(410, 710, { id = "door", count = 1, material = "Walnut 18 mm" }),
      snug.rect(310, 510, { id = "shelf", count = 2, material = "White MFC 18 mm" }),
    }, sample("opencutlist-raw-material.csv").items)
    assert.same({ snug.rect(410, 710, { id = "door", count = 1 }) }, sample("opencutlist-raw-only.csv").items)
    assert.same({ snug.rect(4, 6) }, load("Finished length,Cut length,Width\n5,6,4\n").items)
  end)

  it("leave out edge banding and disabled rows", function()
    local problem, _, skipped =
      load "Name,Length,Width,Material type,Material\na,9,8,Sheet Goods,Oak\nb,9,,Edge Banding,Oak\n"
    assert.same({ { "a" }, { "b" } }, { field_of(problem.items, "id"), field_of(skipped, "id") })
    problem, _, skipped = sample "enabled-false.csv"
    assert.same({ { "side" }, { "optional shelf" } }, { field_of(problem.items, "id"), field_of(skipped, "id") })
  end)

  it("keep a row whose switch is not understood, with a note", function()
    local problem, _, skipped = assert(load "Length,Width,Enabled,Include\n9,8,maybe,yes\n9,8,no,yes\n")
    assert.same({ 1, { "Enabled", "Include", false } }, { #problem.items, field_of(skipped, "id") })
    helpers.contains(skipped[1].reason, 'got "maybe", so the row is kept')
  end)

  it("may stand alone in a row, as a title", function()
    local problem, _, skipped = assert(load "Material,Length,Width\nOak,,\nOak,9,8\n")
    assert.same({ 1, "it has no size" }, { #problem.items, skipped[1].reason })
  end)

  it("take a third size that is far the least as the thickness", function()
    local problem, _, skipped = sample "fusion-three-sizes.csv"
    assert.same({ snug.rect(400, 700, { id = "door", count = 2, material = "Birch 18 mm" }) }, problem.items)
    helpers.contains(skipped[1].message, '"height (mm)": it is far the least size')
    helpers.contains(select(2, load "Length,Width,Height\n700,400,18\n700,18,400\n"), "give three sizes")
  end)
end)

describe("a cut list's grain", function()
  it("lies along the sheet's longer side, and is not turned", function()
    for _, case in ipairs { { UPRIGHT, 300, 900, "height" }, { LYING, 900, 300, "width" } } do
      local problem = assert(sample("grain.csv", { container = case[1], rotate = true }))
      local door = snug.rect(case[2], case[3], { id = "door", count = 2, grain = case[4], rotate = false })
      assert.same({ door }, problem.items)
      assert.same({ 0, 0 }, field_of(helpers.solve(problem, { effort = 5 }).placements, "angle"))
    end
  end)

  it("may run along either side, or be absent", function()
    local items = load("Length,Width,Grain\n3,9,L\n9,3,across\n9,3,yes\n9,3,none\n9,3,\n").items
    assert.same({ 3, 3, 9, 9, 9 }, field_of(items, "height"))
    assert.same({ "height", "height", "height", false, false }, field_of(items, "grain"))
  end)

  it("that names no side keeps the part as it is listed, and the first note says so", function()
    local list = "Length,Width,Grain,Priority\n3,9,none,a\n3,9,H,a\n3,9,?,a\n"
    local problem, _, skipped = assert(load(list, { container = LYING, rotate = true }))
    assert.same(snug.rect(9, 3, { rotate = false }), problem.items[2])
    assert.same({ "Grain", "Priority" }, field_of(skipped, "id"))
    helpers.contains(skipped[1].message, "list.csv:3: ")
    helpers.contains(skipped[1].reason, '"H", so the part lies as it is listed and is not turned (and likewise 1 more)')
  end)

  it("must name a side in a stock", function()
    local _, message = with_stock("Length,Width\n3,9\n", "Length,Width,Grain\n30,90,H\n")
    helpers.contains(message, 'stock.csv:2: Grain: expected "length", "width" or')
  end)

  it("comes from one of two columns, with a note", function()
    local problem, _, skipped = assert(load "Length,Width,Grain,Grain direction\n3,9,L,W\n")
    assert.same({ 3, "another gives the grain" }, { problem.items[1].height, skipped[1].reason })
  end)

  it("keeps the part as it is listed on sheets that are longer in different directions", function()
    local problem, _, skipped = assert(sample("grain.csv", { container = { UPRIGHT, LYING }, rotate = true }))
    assert.same({ snug.rect(300, 900, { id = "door", count = 2, rotate = false }) }, problem.items)
    helpers.contains(skipped[1].reason, "some sheets are wide and others tall")
  end)
end)

describe("a stock", function()
  local PARTS = "Length (mm),Width (mm),Material,Thickness,Grain\n700,400,Oak,18,length\n700,400,HDF,3,\n"

  it("gives each material its sheets, in the unit of the parts and with the grain along y", function()
    local problem, _, skipped = with_stock(
      PARTS,
      "Name,Length (cm),Width (cm),Qty,Material,Thickness (mm),Price,Grain\n"
        .. "full,244,122,,oak,18,$90,\noffcut,50,80,1,Oak,18,,width\n"
        .. "thin,244,122,2,Oak,12,70,\nback,200,100,3,HDF,,9,\n"
    )
    assert.same({
      { id = "full", width = 1220, height = 2440, cost = 90, material = "Oak 18 mm" },
      { id = "offcut", width = 500, height = 800, cost = 0, count = 1, material = "Oak 18 mm" },
      { id = "back", width = 1000, height = 2000, cost = 9, count = 3, material = "HDF 3 mm" },
    }, problem.container)
    assert.same({ "Qty", "Price", false }, field_of(skipped, "id"))
    helpers.contains(skipped[3].message, 'stock.csv:4: skipped the row: no part has the material "Oak 12 mm"')
    assert.equal(9, helpers.solve(problem, { effort = 20 }).objective)
  end)

  it("without materials serves them all, and serves a problem of any format", function()
    local stock = helpers.file("stock.csv", "Width,Length\n1220,2440\n")
    assert.same(UPRIGHT, load(PARTS, { stock = stock }).container)
    local problem = assert(sample("orlib-gcut.txt", { stock = stock, goal = "bins" }))
    assert.same({ "bins", UPRIGHT }, { problem.goal, problem.container })
  end)

  it("is refused where it lacks a material, is faulty or leaves a doubt", function()
    for sheets, message in pairs {
      ["Length,Width,Material\n9,9,Oak\n"] = 'stock.csv: has no sheet for the parts with "HDF 3 mm"',
      ["Length,Width\n9,x\n"] = 'stock.csv:2: Width: expected a number, got "x"',
      ["Length,Width\n"] = "stock.csv:1: the stock has no sheets",
    } do
      helpers.contains(select(2, with_stock(PARTS, sheets)), message)
    end
    local plain, thick = "Length,Width,Qty,Material\n9,9,1,Oak\n", "Length,Width,Material,T\n9,9,Oak,6\n9,9,Oak,8\n"
    helpers.contains(select(2, with_stock(plain, thick)), 'could be cut from "Oak 6" or from "Oak 8"')
    helpers.contains(select(2, with_stock(thick, plain)), 'could serve parts with "Oak 6" or with "Oak 8"')
    helpers.contains(select(2, load(PARTS, { stock = "absent.csv" })), "absent.csv: cannot")
    helpers.contains(select(2, load(PARTS, { stock = "a.csv", container = UPRIGHT })), "give no container")
    helpers.contains(select(2, load(PARTS, { stock = "a.csv", goal = "strip" })), 'a stock needs the goal "bins"')
  end)
end)

describe("a list from another program", function()
  it("may leave rotation to the default with a 2", function()
    local door = snug.rect(400, 700, { id = "door", count = 1, material = "Oak" })
    assert.same({ door }, sample("maxcut-rotate-2.csv").items)
    assert.is_false(load("Length,Width,Can Rotate (0 = No / 1 = Yes)\n3,4,0\n").items[1].rotate)
  end)

  it("may round its inches, and is remembered to have fractions", function()
    local problem = assert(sample "sketchup-tilde.csv")
    assert.same({ snug.rect(11.25, 23.625, { id = "side", count = 2, material = "3/4 in" }) }, problem.items)
    assert.same({ "in", true }, { problem.unit, problem.fractions })
    assert.is_nil(load('Length,Width\n2.5",3"\n').fractions)
  end)

  it("may be empty, which the command refuses", function()
    local problem, _, skipped = sample("header-only.csv", { container = { width = 10 } })
    assert.same({}, problem.items)
    helpers.contains(skipped[1].message, "header-only.csv:1: skipped the list: it has no parts")
    local command = "%s lua/bin/snug solve spec/samples/lists/header-only.csv --width 10"
    local status, _, errors = helpers.shell(command:format(helpers.LUA))
    assert.equal(2, status)
    helpers.contains(errors, "header-only.csv: the list has no parts")
  end)

  it("may be PackingSolver's, with defects, stacks, unlimited bins or a strip", function()
    local problem = assert(sample("defect_items.csv", { goal = "bins" }))
    assert.same({ { shape = "rect", x = 2, y = 2, width = 3, height = 3 } }, problem.container.obstacles)
    assert.is_true(helpers.solve(problem, { effort = 5 }).placements[1].x >= 5)
    local stacked, _, skipped = sample("stack_items.csv", {})
    assert.equal(3, #stacked.items)
    helpers.contains(skipped[1].message, '"STACK_ID": snug does not keep this rule')
    assert.same({ id = 0, width = 10, height = 10 }, sample("unlimited_items.csv", { goal = "bins" }).container)
    assert.same({ id = 0, width = 10 }, sample("widthonly_items.csv", {}).container)
  end)
end)
