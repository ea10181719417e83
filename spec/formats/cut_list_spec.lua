local helpers = require "spec.support.helpers"
local snug = require "snug"

local function load(content, overrides, name)
  overrides = overrides or {}
  overrides.goal = overrides.goal or not overrides.container and "square" or nil
  return snug.load(helpers.file(name or "list.csv", content), overrides)
end

local function items(content, overrides, name)
  return assert(load(content, overrides, name)).items
end

local CLEAN = "Name,Width,Length,Qty\nCôté,400.5,1800,2\nShelf,380,764,5\n"
local PARTS =
  { snug.rect(400.5, 1800, { id = "Côté", count = 2 }), snug.rect(380, 764, { id = "Shelf", count = 5 }) }

local function latin(text)
  return (
    text:gsub(utf8.charpattern, function(character)
      return string.char(utf8.codepoint(character))
    end)
  )
end

describe("a cut list", function()
  for form, content in pairs {
    ["no oddity"] = CLEAN,
    ["a byte-order mark and CRLF"] = "\u{FEFF}" .. CLEAN:gsub("\n", "\r\n"),
    ["CR line ends and a DOS end mark"] = CLEAN:gsub("\n", "\r") .. "\26",
    ["UTF-16 and tabs"] = "\255\254" .. latin(CLEAN):gsub(",", "\t"):gsub(".", "%0\0"),
    ["Windows-1252"] = latin(CLEAN),
    ["semicolons and decimal commas"] = CLEAN:gsub(",", ";"):gsub("%.", ","),
    ["a sep= line"] = "sep=|\n" .. CLEAN:gsub(",", "|"),
    ["titles and empty rows"] = '2026 kitchen, 24" run\nWidth,1220,Length,2440,\n,,,\n'
      .. CLEAN:gsub("\n", "\n\n,,,\n"),
    ["other headings in another order"] = "QUANTITY, finished_length ,Part Name,W\n2,1800,Côté,400.5\n5,764,Shelf,380",
    ["extra columns"] = "#,Description,Material,Name,Width,Height,Thickness,No. of pieces,Notes\n"
      .. '1,tall,Oak,Côté,400.5,1800,18,2,"sand,\nthen return"\n2,,Oak,Shelf,380,764,18,5,total width\n',
    ["German headings and thousands"] = "Bezeichnung;LÄNGE;Breite;Stück\nCôté;1.800;400,5;2\nShelf;764;380,00;5\n",
    ["quotes and thousands"] = '"Name","Width","Length","Qty"\n"Côté","400.5","1,800","2"\n"Shelf","380","764","5"\n',
    ["typed numbers"] = "Name,Width,Length,Qty\nCôté,400 1/2,1\u{202F}800,2 pcs\nShelf,3.8E+02,７６４,5.0\n",
  } do
    it("with " .. form .. " reads as the clean one, whatever its name", function()
      for _, name in ipairs { "list.csv", "LIST.TXT" } do
        local problem, message, skipped = load(content, nil, name)
        assert.same({ PARTS }, { problem and problem.items, message, skipped })
      end
    end)
  end

  it("takes its unit from the headings, a row under them, a column or the cells", function()
    for unit, content in pairs {
      mm = 'Length,"Width\n(mm)"\n6,2.5\n',
      cm = "Length,Width\ncm,[cm]\n6,2.5\n",
      ["in"] = 'Length,Width\n6",2½ in.\n',
      px = "length_px,Width in pixels\n6,2.5\n",
      pt = "Length,Width,Unit\n6,2.5,PT\n",
    } do
      local problem = assert(load(content))
      assert.same({ unit, { snug.rect(2.5, 6) } }, { problem.unit, problem.items })
    end
    assert.is_nil(load(CLEAN).unit)
  end)

  it("converts to the unit that is asked for", function()
    local content = "Width (cm),Length (m)\n60.1,1.2\n2 in,30 mm\n"
    assert.same({ snug.rect(601, 1200), snug.rect(50.8, 30) }, items(content, { unit = "mm" }))
  end)

  it("reads three decimals by the mark that is stated or shown", function()
    assert.equal(23.625, items("Width,Length\n23.625,2\n")[1].width)
    assert.equal(1.234, items("Width;Length\n1,234;2,5\n")[1].width)
    assert.equal(1.234, items("Width;Length\n1.234;2\n", { decimal = "." })[1].width)
    assert.equal(1234, items("Width;Length\n1.234;2\n", { decimal = "," })[1].width)
  end)

  it("mixes circles and rectangles", function()
    assert.same(
      { snug.rect(3, 4, { rotate = false }), snug.circle(2.5, { inner_radius = 2, rotate = true }) },
      items("Width,Height,Diameter,Inner diameter,Can rotate\n3,4,,,No\n,,Ø5,4,YES\n")
    )
    assert.same({ snug.circle(7) }, items("Radius\n7\n"))
  end)

  it("lists what it leaves out", function()
    local problem, _, skipped =
      load("Name,Width,Length,Qty,Tag,Material,Bay\na,1,2,0,x,Oak,L\n# doors\nb,3,4,,x,Ply,L\nc,5,6,1,x,Oak,L\n")
    assert.same({ snug.rect(3, 4, { id = "b" }), snug.rect(5, 6, { id = "c", count = 1 }) }, problem.items)
    local messages = {}
    for index, entry in ipairs(skipped) do
      messages[index] = entry.message:match("list.csv:(.*)")
    end
    assert.same({
      '1: skipped the column "Material": parts with "Ply" and with "Oak" are packed together; '
        .. 'the goal "bins" keeps them apart',
      '2: skipped the row "a": its quantity is 0',
      '3: skipped the row "# doors": it has no size',
      '4: "Qty" is empty, so the part counts once',
      '1: skipped the columns "Tag", "Bay": snug does not know them',
    }, messages)
  end)

  it("goes onto sheets when the container has a height, and else into a strip", function()
    assert.equal("strip", load(CLEAN, { container = { width = 1220 } }).goal)
    local problem = assert(load(CLEAN, { container = { width = 1220, height = 2440 } }))
    assert.same({ "bins", 7 }, { problem.goal, #helpers.solve(problem, { effort = 5 }).placements })
  end)

  it("takes several bins from beside it, in its own unit", function()
    local folder = helpers.folder()
    local path = helpers.file("a_items.csv", "WIDTH (mm),HEIGHT (mm),PROFIT\n3,4,9\n", folder)
    local bins = helpers.file("a_bins.csv", "WIDTH (cm),HEIGHT (cm),COST,COPIES\n1,2,5,3\n2,2,8,1\n", folder)
    local problem = assert(snug.load(path))
    assert.same({ "bins", 9 }, { problem.goal, problem.items[1].value })
    assert.same({ width = 10, height = 20, cost = 5, count = 3 }, problem.container[1])
    helpers.contains(select(2, snug.load(bins)), "holds bins; give the items file")
    helpers.file("a_bins.csv", "WIDTH,HEIGHT\n1,x\n", folder)
    helpers.contains(select(2, snug.load(path)), 'a_bins.csv:2: HEIGHT: expected a number, got "x"')
    assert.same(PARTS, items(CLEAN, nil, "storage_bins.csv"))
  end)

  it("is not found in a comment of strip text, or in a script", function()
    assert.same({ snug.rect(3, 4) }, items("1\n9\n#\twidth\theight\n3\t4\n", nil, "a.txt"))
    assert.same({}, items("local _,\nwidth, height\nreturn {items = {}}", nil, "a.lua"))
  end)
end)

describe("a doubtful cut list", function()
  for _, case in ipairs {
    {
      "Width;Length\n1.234;5\n",
      '2: Width: "1.234" may be 1.234 or 1234; write 1234 or 1.2340, or set decimal',
    },
    { 'Width,Length\n5,"1,234"\n', '2: Length: "1,234" may be 1.234 or 1234' },
    { "Width;Length\n1,5;2.5\n1,234;5\n", '3: Width: "1,234" may be' },
    { "Length,Width,Height\n1,2,3\n", '1: the columns "Width", "Length" and "Height" give three sizes' },
    { "Diameter,Length\n1,2\n", '1: the column "Length" stands beside a diameter' },
    { "Width,Length,Qty,Count\n1,2,3,4\n", '1: the columns "Qty" and "Count" both give the count' },
    { "Width,Length,Needed\n1,2,3\n", '1: the column "Needed" holds whole numbers such as 3' },
    { "No.,Width,Length\n4,1,2\n2,1,2\n", '1: the column "No." holds whole numbers such as 4' },
    { "OD,ID\n5,4\n", '1: the column "ID" beside "OD" may be a name or a size' },
    {
      "Width (mm),Length (in)\n1,2\n",
      '2: Length (in): "2" has the unit in, but on line 2 "1" has the unit mm; use one unit',
    },
    { "Width,Length\n1,2\n3 cm,4\n", '3: Width: "3 cm" has the unit cm, but on line 2 "1" has no unit' },
    {
      "Width (m),Length (m)\n1,2\n",
      '2: Width (m): "1" has the unit m, which a problem cannot have; set unit',
    },
    { "Width,Length\n4' 6\",2\n", "2: Width: expected a number" },
    { "Width,Length\n600/400,2\n", "2: Width: expected a number" },
    { "Width,Length\n3 kg,2\n", "2: Width: expected a number, with at most a unit of length" },
    { "Width,Length\n−3,2\n", "2: Width: expected a positive number" },
    { "Radius\n1e999\n", '2: Radius: expected a smaller number, got "1e999"' },
    { "Width,Length,Qty\n3,2,1.5\n", '2: Qty: expected a whole number of 0 or more, got "1.5"' },
    { "Width,Length,Rotate\n3,2,90\n", "2: Rotate: expected yes or no" },
    { CLEAN .. "Grand Total:,,,7\n", '4: "Grand Total:" looks like a row of totals' },
    { CLEAN .. ",780.5,2564,7\n", "4: the sizes are the sums of those above" },
    { CLEAN .. ",,,7\n", '4: ",,,7" has nothing under "Width"' },
    { CLEAN .. "Door\n", '4: "Door" has nothing under "Width"' },
    { CLEAN .. "\n" .. CLEAN, "5: repeats the headings" },
    { "Door,5,6,1\n" .. CLEAN, '1: "Door,5,6,1" looks like a part, but is above the headings' },
    { CLEAN .. "Door,12,5,600,1\n", "4: has 5 cells under 4 headings" },
    { "Width,Length,Notes\n12,5,600,\n", "2: has 4 cells under 3 headings" },
    {
      'Width,Length,Material\n1,2,"\n3,4,"\n',
      '2: the quoted cell "\\x0A3,4," seems to take in the next row',
    },
    { "Width,Height,Diameter\n1,2,3\n", '2: "1,2,3" has both a diameter and a side' },
    {
      "600,400,2\n",
      '1: expected headings with two of Width, Length and Height, or Diameter, got "600,400,2"',
    },
    {
      "Shed\nName,Width,Size\n",
      '2: expected headings with two of Width, Length and Height, or Diameter, got "Name',
    },
    { "item,id,x,y,angle,bin,width,height\n", "1: the columns x, y and angle are a layout's" },
    {
      "Name,Width,Length\n\207\238\235\234\224,1,2\n",
      '2: "\\xCF\\xEE\\xEB\\xEA\\xE0,1,2" is neither UTF-8 nor',
    },
    { "Name,Width,Length\n\235,1,2\nCôté,1,2\n", "2: the byte 0xEB is not UTF-8, though other text" },
    { "PK\3\4\0\0", " is a spreadsheet or an archive, not text; save the sheet as CSV" },
  } do
    it("gives " .. case[2], function()
      local loaded, message = load(case[1])
      assert.is_nil(loaded)
      helpers.contains(message, "list.csv:" .. case[2])
    end)
  end
end)
