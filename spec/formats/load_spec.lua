local helpers = require "spec.support.helpers"
local snug = require "snug"

local function load(name, content, overrides)
  return snug.load(helpers.file(name, content), overrides)
end

local function sizes(problem)
  local list = {}
  for index, item in ipairs(problem.items) do
    list[index] = { item.width, item.height }
  end
  return list
end

local BIN_FILE = [[
    1        PROBLEM CLASS
    1        N. OF ITEMS
    1    1   RELATIVE AND ABSOLUTE N. OF INSTANCE
   30   20   HBIN,WBIN
    9    5   H(I),W(I),I=1,...,N

    1        PROBLEM CLASS
    2        N. OF ITEMS
    2    2   RELATIVE AND ABSOLUTE N. OF INSTANCE
    8   12   HBIN,WBIN
    4    3   H(I),W(I),I=1,...,N
    2.5  7
]]

local OR_DATASETS = [[{"Name": "x", "Objects": [{"Length": 12, "Height": 8, "Stock": null, "Cost": 96}],
  "Items": [{"Length": 3, "Height": 4, "Demand": 2, "DemandMax": null, "Value": 12},
            {"Length": 7, "Height": 2.5, "Demand": 1, "DemandMax": null, "Value": 5}]}]]

describe("load", function()
  local LAYOUTS = {
    ["count, container, sizes"] = "2\n12 8\n3 4\n7 2.5",
    ["count, container, ids"] = "2\t\t\n12\t8\t\n1\t3\t4\n2\t7\t2.5\n\n",
    ["container, count, sizes"] = "12 8\n2\n3\t4\n7\t2.5\n",
    ["count, width, ids"] = "# a comment\n2\n12\n0 3 4\n1 7 2.5 # another\n",
    ["OR-Datasets"] = OR_DATASETS,
    ["snug's JSON"] = '{"goal": "strip",\n"container": {"width": 12}, "items": [[3, 4], [7, 2.5]]}',
    ["Lua"] = 'local snug = require "snug"\nlocal items = {}\n'
      .. "for i, w in ipairs {3, 7} do items[i] = snug.rect(w, math.max(2.5, 7 - w)) end\n"
      .. 'return {goal = ("%s"):format("strip"), container = {width = 12}, items = items}',
    ["a bare Lua table"] = "{goal = 'strip', container = {width = 12}, items = {{3, 4}, {7, 2.5}}}",
  }
  local ENCODINGS = {
    function(text)
      return text
    end,
    function(text)
      return "\u{FEFF}" .. text:gsub("\n", "\r\n")
    end,
    function(text)
      return (text:gsub("\n", "\r"))
    end,
    function(text)
      return "\255\254" .. text:gsub(".", "%0\0")
    end,
    function(text)
      return "\254\255" .. text:gsub(".", "\0%0")
    end,
  }
  for name, content in pairs(LAYOUTS) do
    it("recognises " .. name .. " from content, in any encoding", function()
      for _, encode in ipairs(ENCODINGS) do
        local problem = assert(load("instance", encode(content)))
        assert.same({ "strip", { width = 12 } }, { problem.goal, problem.container })
        assert.same({ { 3, 4 }, { 7, 2.5 } }, sizes(problem))
      end
    end)
  end

  it("decodes text beyond ASCII", function()
    local text = '{"name": "%s", "goal": "square", "items": []}'
    assert.equal("é€", load("a", text:format("\233\128")).name)
    local wide = text:gsub(".", "%0\0"):gsub("%%\0s\0", "\61\216\0\222")
    assert.equal("\u{1F600}", load("a", "\255\254" .. wide).name)
  end)

  it("reads any instance of a .2bp file, with heights first", function()
    local first = assert(load("class", BIN_FILE))
    assert.same(
      { "bins", { width = 20, height = 30 }, { { 5, 9 } } },
      { first.goal, first.container, sizes(first) }
    )
    assert.same({ { 3, 4 }, { 7, 2.5 } }, sizes(load("class", BIN_FILE, { instance = 2 })))
    helpers.contains(select(2, load("class", BIN_FILE, { instance = 3 })), "has no instance 3; it holds 2")
  end)

  it("keeps OR-Datasets' demands and values", function()
    local problem = assert(load("x.json", OR_DATASETS, { goal = "fill" }))
    assert.same({ width = 12, height = 8 }, problem.container)
    assert.same({ 2, 5 }, { problem.items[1].count, problem.items[2].value })
  end)

  it("reads PackingSolver's items with the bins beside them", function()
    local folder = helpers.folder()
    local items = helpers.file("a_items.csv", "ID,WIDTH,HEIGHT,COPIES,ORIENTED\n007,3,4,2,0\n", folder)
    helpers.contains(select(2, snug.load(items)), "container.width: is missing")
    helpers.file("a_bins.csv", "ID,WIDTH,HEIGHT\n0,12,8\n", folder)
    local problem = assert(snug.load(items))
    assert.equal(12, problem.container.width)
    assert.same({ snug.rect(3, 4, { id = "007", count = 2, rotate = true }) }, problem.items)
  end)

  it("applies overrides, and fits the container to a new goal", function()
    local content = '{"goal": "fill", "container": {"width": 4, "height": 5}, "items": []}'
    assert.same({ width = 9, height = 5 }, load("a", content, { container = { width = 9 } }).container)
    assert.same({ radius = 2 }, load("a", content, { container = { radius = 2 } }).container)
    assert.same(
      { goal = "strip", container = { width = 4 }, items = {}, rotate = true },
      load("a", content, { goal = "strip", rotate = true })
    )
    helpers.raises(
      'overrides.rotat: unknown key; did you mean "rotate"?',
      load,
      "a",
      content,
      { rotat = true }
    )
    helpers.raises("path: expected a file name, got nil", snug.load)
  end)
end)

describe("a bad file", function()
  local STRIP = '{"goal": "strip", "container": {"width": 5},\n"items": [\n[1, 1],\n%s\n]}'
  for _, case in ipairs {
    { "a.txt", "", ": the file is empty" },
    { "a.txt", "hello there", ":1: expected JSON, Lua, SVG, DXF, lines of numbers, or headings" },
    { "a.txt", "2\n\n10\0", ":3: has a zero byte" },
    { "a.txt", "2\n10\n1 2\n3 x\n", ':4: expected a number, got "x"' },
    { "a.txt", "1\n10\n1,5 2\n", ':3: expected a number, got "1,5"; write decimals with a point' },
    { "a.txt", "3\n10\n1 2\n3 4\n", ":1: promises 3 items, but the file has 2" },
    { "a.txt", "1\n10\n1 2\n3 4\n", ":1: promises 1 items, but the file has 2" },
    { "a.txt", "2\n10\n1 2\n3 4 5\n", ':4: expected "width height", got 3 numbers' },
    { "a.txt", "2\n10\n3 2 1\n7 4 5\n", ':4: expected "id width height" with each id once' },
    { "a.txt", "2\n10\n1 2\n\n3 -4\n", ":5: items[2].height: expected a positive number, got -4" },
    { "a.txt", "2\n", ":1: the file ends here" },
    { "a.2bp", BIN_FILE:sub(1, -12), ":11: the file ends here" },
    { "a.json", STRIP:format("[2, 2] [3, 3]"), ':4: expected "," or "]", got "[3, 3]"' },
    { "a.json", STRIP:format("null"), ':4: expected a value, got "null"' },
    { "a.json", STRIP:format("[2, 2],"), ":5: expected a value after the last comma" },
    { "a.json", STRIP:format('{"width": 1, "width": 2}'), ':4: the key "width" is given twice' },
    { "a.json", STRIP:format('{"width": 1,\n"height": -2}'), ":5: items[2].height: expected a positive" },
    { "a.json", STRIP:format("[2, 2]") .. "\n{}", ":6: expected the end of the file" },
    { "a.json", '{"name": "abc', ":1: expected the text's closing quote" },
    { "a.json", "{goal: 1}", ":1: expected a key in double quotes" },
    { "a.json", '{"a": ' .. ("["):rep(1e5), ":1: is nested more than 32 levels deep" },
    { "a.json", '{"format": "snug-result",\n"version": 99}', ":2: version: 99 is from a newer snug" },
    { "a.json", '{"placements": []}', ": holds a layout but no problem" },
    { "a.json", (OR_DATASETS:gsub("2%.5", "0")), ":3: Items[2].Height: expected a positive number" },
    { "a.csv", "ID,WIDTH,HEIGHT\n1,2,3\n2,x,3", ':3: WIDTH: expected a number, got "x"' },
    { "a.csv", "ID,WIDTH,HEIGHT\n1,2,3\nTotal,2,3", ':3: "Total" looks like a row of totals' },
    { "a.csv", "WIDTH,HEIGHT,DEPTH\n1,2,3", ':1: the columns "WIDTH", "DEPTH" and "HEIGHT" give three' },
    { "a.csv", 'ID,WIDTH,HEIGHT\n"a\nb",2,3\n"2,3,3', ":4: a quote is not closed" },
    { "a.lua", "return {\n\n1 2}", ":3: '}' expected" },
    { "a.lua", "return {goal = 0/0, container = {width = 1}, items = {}}", ": goal: expected one of" },
    { "a.lua", "return 5", ": expected the file to return a table, got 5" },
    { "a.lua", "\nreturn io.open('x')", ":2: attempt to index a nil value (global 'io')" },
    { "a.lua", "local os = require 'os' return {}", ':1: a problem file can require only "snug"' },
    { "a.lua", "return load('return 1')", ":1: attempt to call a nil value (global 'load')" },
    { "a.lua", "return ('a'):find('a')", ":1: attempt to call a nil value (method 'find')" },
    { "a.lua", "return {name = function() end}", ": it returns a function" },
    { "a.lua", "\nwhile true do end return {}", ":2: runs for too long" },
    { "a.lua", "return {name = ('x'):rep(1 << 30)}", ": it needs too much memory" },
    {
      "a.lua",
      "local t = {} for _ = 1, 99 do t = {t, t} end return t",
      ": its tables are nested too deeply",
    },
    { "a.lua", "local t = {goal = 'square'} t.items = {t} return t", ": its tables are nested too deeply" },
  } do
    it("gives " .. case[1] .. case[3], function()
      local loaded, message = load(case[1], case[2])
      assert.is_nil(loaded)
      helpers.contains(message, case[1] .. case[3])
    end)
  end

  it("may claim cells for a container without a size, and then does not verify", function()
    local text = helpers.read("spec/samples/strip-1.json"):gsub('"exact"', '"cells", "resolution": 1')
    local result = assert(load("a.json", text))
    assert.same({ nil, 'model: "cells" needs the goal "fill", not "strip"' }, { result:verify() })
  end)

  it("may be missing, or a folder", function()
    local folder = helpers.folder()
    assert.same(
      { nil, folder .. "/x: cannot read: No such file or directory" },
      { snug.load(folder .. "/x") }
    )
    assert.same({ nil, folder .. ": cannot read: Is a directory" }, { snug.load(folder) })
  end)

  it("cannot change the host's state", function()
    assert(load("a.lua", "string.upper, math.pi = nil, 3 return {goal = 'square', items = {}}"))
    assert.same({ "A", true }, { ("a"):upper(), math.pi > 3 })
  end)
end)
