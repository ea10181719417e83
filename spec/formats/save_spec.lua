local helpers = require "spec.support.helpers"
local showcase = require "spec.support.showcase"
local snug = require "snug"

local AWKWARD = '=1+1 <b>&"x",]]\n\\ é\1'

local function saved(value, extension)
  local path = helpers.folder() .. "/out." .. extension
  assert(snug.save(value, path))
  return helpers.read(path), path
end

local function awkward_result()
  local items = { { 1 / 3, 0.1 + 0.2, id = AWKWARD }, { 1 / 3, 0.3, id = 7 }, { 5, 5 } }
  return helpers.solve(helpers.strip(1, items, { name = AWKWARD }), { seed = math.maxinteger })
end

local function xpath(path, query)
  local status, output, errors = helpers.shell(("xmllint --xpath %s %s"):format(helpers.quote(query), path))
  assert(status == 0, errors)
  return (output:gsub("\n$", ""))
end

describe("save", function()
  for _, extension in ipairs { "json", "lua" } do
    it("writes ." .. extension .. " that loads back equal", function()
      for _, result in ipairs { awkward_result(), showcase(), helpers.solve(helpers.strip(1, {})) } do
        local loaded = assert(snug.load((select(2, saved(result, extension)))))
        assert.same(result, loaded)
        assert.is_true(loaded:verify())
        assert.same(result.problem, snug.load((select(2, saved(result.problem, extension)))))
      end
    end)
  end

  it("writes CSV in which ids stay text", function()
    local result = helpers.solve(helpers.strip(4, { { 4, 0.5, id = '=A1,"x"' } }))
    assert.equal(
      'item,id,x,y,angle,bin,width,height\n1,"\'=A1,""x""",0,0,0,1,4,0.5\n',
      (saved(result, "csv"))
    )
  end)

  it("gives nil and a message when it cannot write, and leaves nothing behind", function()
    local folder, result = helpers.folder(), showcase()
    assert.same(
      { nil, folder .. "/no/a.svg: cannot write: No such file or directory" },
      { result:save(folder .. "/no/a.svg") }
    )
    os.execute("mkdir " .. folder .. "/taken.json")
    helpers.contains(select(2, result:save(folder .. "/taken.json")), "cannot write")
    assert.equal("taken.json\n", (select(2, helpers.shell("ls -A " .. folder))))
  end)

  it("writes a density that `verify` checks again", function()
    local text = saved(helpers.solve(helpers.strip(4, { { 3, 2 } })), "json")
    local edited = snug.load(helpers.file("a.json", (text:gsub('"density": 0.75', '"density": 0.9'))))
    assert.same({ nil, "density: is 0.9, but the layout's is 0.75" }, { edited:verify() })
  end)

  it("leaves the old file whole when a write fails", function()
    local path = helpers.file("old.json", "old")
    local status, _, errors = helpers.shell(
      ("trap '' XFSZ; ulimit -f 1; %s lua/bin/snug convert %s %s"):format(
        helpers.LUA,
        "spec/samples/result-1.json",
        path
      )
    )
    helpers.contains(errors, "cannot write: File too large")
    assert.same({ 2, "old" }, { status, helpers.read(path) })
  end)

  it("raises on a format that it does not have", function()
    local expected = "path: expected a name that ends in .svg, .dxf, .html, .json, .csv or .lua"
    helpers.raises(expected, saved, showcase(), "png")
    helpers.raises("ends in .json or .lua, for a problem", saved, showcase().problem, "svg")
  end)
end)

describe("an awkward id", function()
  local IDS = {
    "=1+1",
    "+1",
    "-1",
    "@SUM(A1)",
    " =A1",
    "\t=A1",
    "'quoted'",
    '" onload="x',
    "</title><b>&amp;</b>",
    "<!-- ]]>",
    '" .. error() .. "',
    "]] --",
    "a\nb\r\nc\rd",
    "a,b;c",
    "\0\1\0271\127\\",
    "%s %1",
    "\u{FEFF}\u{85}\u{2028}\u{FFFF}",
    "007",
    "",
  }

  local function result_with(unit)
    local items, placements = {}, {}
    for index, id in ipairs(IDS) do
      items[index], placements[index] = { 900, 20, id = id }, { item = index, x = 0, y = 20 * (index - 1) }
    end
    return snug.import(helpers.strip(900, items, { unit = unit }), { placements = placements })
  end

  local function as_xml_holds(id)
    return (id:gsub("[\0\1\27]", "\u{FFFD}"):gsub("\u{FFFF}", "\u{FFFD}"))
  end

  it("comes back unchanged from JSON and Lua", function()
    for _, extension in ipairs { "json", "lua" } do
      local loaded = assert(snug.load((select(2, saved(result_with(), extension)))))
      for index, id in ipairs(IDS) do
        assert.same({ id, id }, { loaded.problem.items[index].id, loaded.placements[index].id })
      end
    end
  end)

  it("stays in its own CSV cell, and is no formula", function()
    local rows = require("snug.formats.csv").rows((saved(result_with(), "csv")))
    assert.equal(#IDS + 1, #rows)
    for index, id in ipairs(IDS) do
      local row = rows[index + 1]
      assert.same({ 8, id }, { #row, (row[2]:gsub("^'", "")) })
      assert.is_nil(row[2]:find("^%s*[=+@-]"))
    end
  end)

  it("stays text in the picture and in the file for a cutter", function()
    local _, picture = saved(result_with(), "svg")
    local _, cutting = saved(result_with("mm"), "svg")
    for index, id in ipairs(IDS) do
      local shown = as_xml_holds(id)
      assert.equal(
        shown,
        xpath(picture, ("substring-before((//*[local-name()='use'])[%d], ': rect')"):format(index))
      )
      assert.equal(shown, xpath(cutting, ("string((//@data-name)[%d])"):format(index)))
    end
    for _, path in ipairs { picture, cutting } do
      assert.equal("0", xpath(path, "count(//*[local-name()='b'] | //@onload | //comment())"))
      assert.equal(IDS[9], xpath(path, "string((//*[local-name()='text'])[9])"))
    end
  end)
end)

describe("files of version 1", function()
  for _, extension in ipairs { "json", "lua" } do
    it("open whole from ." .. extension, function()
      local result = assert(snug.load("spec/samples/result-1." .. extension))
      assert.is_true(result:verify())
      assert.same(showcase().placements, result.placements)
      assert.same(showcase().problem, result.problem)
      assert.same(result.problem, snug.load("spec/samples/problem-1." .. extension))
      local strip = assert(snug.load("spec/samples/strip-1." .. extension))
      assert.is_true(strip:verify())
      assert.same(
        { "optimal", 2120, 2120, "skyline" },
        { strip.status, strip.objective, strip.bound, strip.method }
      )
    end)
  end
end)

describe("the picture", function()
  it("defines each kind once, in its own colour, and places it with y up", function()
    local text, path = saved(showcase(), "svg")
    assert.equal("6", xpath(path, "count(//*[local-name()='defs']/*)"))
    assert.equal("8", xpath(path, "count(//*[local-name()='use']/*[local-name()='title'])"))
    local colours = {}
    for colour in text:gmatch('id="item%-%d+" fill="(#%x+)"') do
      assert.is_nil(colours[colour])
      colours[colour] = true
    end
    helpers.contains(text, '<g transform="matrix(30 0 0 -30 16 616)"')
    helpers.contains(
      text,
      '"#item-1" transform="translate(12 1) rotate(90)"><title>plank: rect 8 × 2 at (10, 1)'
    )
    helpers.contains(text, ">frame</text>")
  end)

  it("has a caption with size, density and bound", function()
    local text = saved(helpers.solve(helpers.strip(4, { { 3, 2 } })), "svg")
    helpers.contains(text, ">height 2 (optimal), bound 2</text>")
    helpers.contains(text, ">1 item in 4 × 2, density 75.00%</text>")
  end)

  it("leaves out labels that do not fit", function()
    local text =
      saved(helpers.solve(helpers.strip(1000, { { 900, 900, id = "big" }, { 2, 2, id = "tiny" } })), "svg")
    helpers.contains(text, ">big</text>")
    assert.is_nil(text:find(">tiny</text>"))
  end)

  it("keeps users' text as text", function()
    local _, path = saved(awkward_result(), "svg")
    helpers.contains(xpath(path, "string(//*[local-name()='title'])"), (AWKWARD:gsub("\1", "\u{FFFD}")))
    assert.equal("0", xpath(path, "count(//*[local-name()='b'])"))
  end)

  it("is sound for an empty layout", function()
    for _, goal in ipairs { "square", "bins" } do
      local problem = { goal = goal, container = goal == "bins" and { radius = 1 } or nil, items = {} }
      local text, path = saved(snug.import(problem, { placements = {} }), "svg")
      assert.is_true(tonumber(xpath(path, "string(/*/@height)")) > 0)
      assert.is_nil(text:find("nan") or text:find("inf"))
    end
  end)
end)
