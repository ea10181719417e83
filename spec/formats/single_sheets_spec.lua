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

describe("a job for a cutter", function()
  --- Solves five copies of a square of one unit, which has a blue and a green line on it.
  local function solve(unit, flags)
    local folder = helpers.folder()
    local drawing = '<svg width="2%s" height="2%s" viewBox="0 0 2 2" fill="none" stroke-width=".01">'
      .. '<path stroke="red" d="M0 0H1V1H0Z"/><path stroke="blue" d="M.2 .2H.8"/><path stroke="#00e000" d="M.2 .6H.8"/>'
      .. "</svg>"
    local file = assert(io.open(folder .. "/a.svg", "w"))
    assert(file:write(drawing:format(unit, unit)))
    file:close()
    local command = "%s lua/bin/snug solve %s/a.svg:5 --effort 5 --threads 1 %s"
    local status, output, errors = helpers.shell(command:format(helpers.LUA, folder, flags:gsub("@", folder .. "/")))
    assert(status == 0, errors)
    return folder, output, errors
  end

  it("warns when bare lengths are in the drawing's inches", function()
    local _, output, errors = solve("in", "--width 9 --height 9")
    helpers.contains(output, "holes, in inches")
    helpers.contains(errors, "--width 9 means 9 inches")
    assert.equal("", (select(3, solve("in", "--width 90mm --height 9in"))))
    assert.equal("", (select(3, solve("in", "--width 90 --height 90 --unit mm"))))
    assert.equal("", (select(3, solve("mm", "--width 9 --height 9"))))
  end)

  it("says which files to run, and how often", function()
    local folder, _, errors = solve("mm", "--width 1.5 --height 1.5 --per-sheet -o @cut.svg")
    helpers.contains(errors, ("the 5 files repeat, so you need only run %s/cut-1.svg 5 times\n"):format(folder))
  end)

  it("gives the sheets and labels colours that the drawing does not have", function()
    local folder = solve("mm", "--width 9 --height 9 -o @cut.svg -o @cut.dxf")
    local svg, dxf = helpers.read(folder .. "/cut.svg"), helpers.read(folder .. "/cut.dxf")
    assert.equal("#ff00ff", svg:match('id="sheets".-stroke="(.-)"'))
    assert.equal("#00ffff", svg:match('id="labels".-fill="(.-)"'))
    assert.same({ "6", "4" }, { dxf:match("\nsheets%s.-%s62%s+(%d+)"), dxf:match("\nlabels%s.-%s62%s+(%d+)") })
  end)

  it("can leave the guides out", function()
    local folder = solve("mm", "--width 9 --height 9 --no-guides -o @cut.svg -o @cut.dxf -o @cut.json")
    for _, path in ipairs { folder .. "/cut.svg", folder .. "/cut.dxf" } do
      local text = helpers.read(path)
      assert.is_nil(text:find("sheets") or text:find("labels"))
      assert.equal(5, select(4, snug.load(path)).parts)
    end
    local result = assert(snug.load(folder .. "/cut.json"))
    helpers.raises("for a file without guides", snug.save, result, folder .. "/b.json", { guides = false })
  end)
end)
