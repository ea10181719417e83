local helpers = require "spec.support.helpers"
local snug = require "snug"

local function two_sheets(unit)
  return snug.import({
    goal = "bins",
    unit = unit,
    container = { width = 80, height = 50 },
    items = { snug.rect(60, 40, { id = "lid" }), snug.circle(9, { id = "disc", count = 2 }) },
  }, {
    placements = {
      { item = 2, x = 9, y = 9, bin = 2 },
      { item = 1, x = 0, y = 0 },
      { item = 2, x = 40, y = 9, bin = 2 },
    },
  })
end

describe("a file for each sheet", function()
  it("holds that sheet's parts on a page of its size", function()
    local folder = helpers.folder()
    assert(two_sheets("mm"):save(folder .. "/cut.svg", { per_sheet = true }))
    assert.equal("cut-1.svg\ncut-2.svg\n", (select(2, helpers.shell("ls " .. folder))))
    local first, second = snug.load(folder .. "/cut-1.svg"), snug.load(folder .. "/cut-2.svg", { goal = "bins" })
    assert.same({ 1, "lid" }, { #first.items, first.items[1].id })
    assert.same({ 1, "disc", 2 }, { #second.items, second.items[1].id, second.items[1].count })
    assert.same({ width = 80, height = 50 }, second.container)
  end)

  it("is a picture when the problem has no unit", function()
    local folder = helpers.folder()
    assert(snug.save(two_sheets(), folder .. "/cut.svg", { per_sheet = true }))
    local text = helpers.read(folder .. "/cut-2.svg")
    helpers.contains(text, "sheet 2 of 2")
    assert.equal(2, select(2, text:gsub("<use ", "")))
  end)

  it("is only for a cutter's formats", function()
    local path = helpers.folder() .. "/cut.json"
    helpers.raises("a name that ends in .svg or .dxf", snug.save, two_sheets(), path, { per_sheet = true })
  end)

  it("has a flag, which leaves other outputs whole", function()
    local folder = helpers.folder()
    assert(two_sheets("mm"):save(folder .. "/a.json"))
    local command = ("%s lua/bin/snug convert %s/a.json --per-sheet -o %s/b.csv"):format(helpers.LUA, folder, folder)
    helpers.contains(select(3, helpers.shell(command)), "--per-sheet: needs an output that ends in .svg or .dxf")
    assert.equal(0, (helpers.shell(("%s -o %s/b.svg"):format(command, folder))))
    assert.equal("a.json\nb-1.svg\nb-2.svg\nb.csv\n", (select(2, helpers.shell("ls " .. folder))))
  end)
end)
