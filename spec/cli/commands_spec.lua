local helpers = require "spec.support.helpers"
local snug = require "snug"

local function run(format, ...)
  return helpers.shell(helpers.LUA .. " lua/bin/snug " .. format:format(...))
end

describe("the command line", function()
  local small = helpers.file("small.txt", "2\n10 4\n4 10\n10 2\n")

  it("solves, prints a summary, and saves each output", function()
    local folder = helpers.folder()
    local status, output, errors = run("solve %s --rotate -o %s/a.svg -o %s/a.json", small, folder, folder)
    assert.same({ 0, "" }, { status, errors })
    helpers.contains(output, "small: height 6 (optimal), bound 6\n2 items in 10 × 6, density 100.00%")
    helpers.contains(helpers.read(folder .. "/a.svg"), "</svg>")
    assert.is_true(snug.load(folder .. "/a.json"):verify())
  end)

  it("tells whether a list of cables fits a round bore", function()
    local cables = helpers.file("cables.csv", "Cable,OD (mm),Qty\npower,10,2\n")
    local status, output, errors = run("solve %s --goal fill --radius 1.1cm --effort 20", cables)
    assert.same({ 0, "" }, { status, errors })
    helpers.contains(output, "2 items in a circle of diameter 22 mm,")
    output = select(2, run("solve %s --goal fill --radius 9 --effort 20", cables))
    helpers.contains(output, 'unplaced: 1 of items[1] "power"')
    errors = select(3, run("convert %s --goal circle", helpers.file("wires.csv", "Wire,OD\npower,10\n")))
    helpers.contains(errors, '"Wire": snug does not know it; a column of names should be headed "Name"')
  end)

  it("saves its best layout on Ctrl-C", function()
    local folder = helpers.folder()
    assert(snug.save(helpers.hard_strip(), folder .. "/hard.json"))
    -- A second thread shows that the search has begun.
    local status = helpers.shell(([[
      %s lua/bin/snug solve %s/hard.json --time 600 --threads 2 -o %s/best.json &
      while [ "$(ls /proc/$!/task | wc -l)" -lt 2 ]; do sleep 0.02; done
      sleep 0.3; kill -INT $!; wait $!]]):format(helpers.LUA, folder, folder))
    local result = assert(snug.load(folder .. "/best.json"))
    assert.same(
      { 0, "interrupt", "feasible", true },
      { status, result.stopped, result.status, result:verify() }
    )
  end)

  it("passes every flag on, and prints JSON for scripts", function()
    local flags = "--goal strip --width 16 --gap 1 --margin 0.5 --method skyline --time 5 --effort 1 --seed 7"
    local status, output = run("solve %s %s --threads 2 --json", small, flags)
    local result = assert(snug.load(helpers.file("out.json", output)))
    assert.is_true(result:verify())
    assert.same({ 0, 16, 11, 7, 1 }, { status, result.width, result.height, result.seed, result.problem.gap })
  end)

  it("converts lengths with a unit to that of the file", function()
    local function read_as(list, flags)
      local _, output = run("convert %s %s", helpers.file("list.csv", list), flags)
      local problem = require("dkjson").decode(output)
      return { problem.unit, problem.container.width, problem.container.height, problem.gap, problem.items[1].width }
    end
    local metric, bare = "Width (mm),Length (mm)\n20,30\n", "Width,Length\n20,30\n"
    assert.same({ "mm", 2440, 1220, 3, 20 }, read_as(metric, "--width 2440mm --height 1220 --gap 3mm"))
    assert.same({ "mm", 2438.4, 1220, 3.175, 20 }, read_as(metric, "--width 8ft --height 122cm --gap 1/8in"))
    assert.same({ "in", 96, 48, 0.125, 20 }, read_as(bare, "--unit in --width 8ft --height 48 --gap 1/8"))
  end)

  it("goes on from a saved result, but not from a problem", function()
    local saved = helpers.folder() .. "/first.json"
    assert.equal(0, (run("solve %s --effort 1 -o %s", small, saved)))
    local status, output = run("solve %s --gap 1 --effort 1 --start %s --json", small, saved)
    assert.same({ 0, 1 }, { status, assert(snug.load(helpers.file("out.json", output))).generation })
    local refused, _, errors = run("solve %s --start %s", small, small)
    assert.equal(2, refused)
    helpers.contains(errors, "holds a problem but no layout")
  end)

  it("exits with 1 when the goal is not met", function()
    local status, output = run("solve %s --width 5", small)
    assert.equal(1, status)
    helpers.contains(output, "unplaced: 1 of items[2]: it is too large")
  end)

  it("verifies results, and layouts from elsewhere", function()
    assert.equal(0, (run("verify spec/samples/result-1.json")))
    local layout = helpers.file(
      "layout.json",
      '{"placements": [{"item": 1, "x": 0, "y": 0}, {"item": 2, "x": 0, "y": 9.99}]}'
    )
    local status, output = run("verify %s %s", small, layout)
    assert.equal(1, status)
    helpers.contains(output, "invalid: placements[1] (items[1]): overlaps placements[2] (items[2]) by 0.01")
    status, output = run("verify %s %s --tolerance 0.001 --json", small, layout)
    assert.same({ 0, true }, { status, require("dkjson").decode(output).valid })
  end)

  it("draws and converts", function()
    local folder = helpers.folder()
    assert.equal(0, (run("convert spec/samples/result-1.json %s/a.lua", folder)))
    assert.equal(0, (run("draw %s/a.lua", folder)))
    helpers.contains(helpers.read(folder .. "/a.svg"), "every shape")
    assert.equal(0, (run("convert %s --goal fill -o %s/b.json", small, folder)))
    assert.same({ width = 10, height = 4 }, snug.load(folder .. "/b.json").container)
  end)

  it("shows help and its version", function()
    helpers.contains(select(2, run("solve --help")), "--threads N")
    assert.same({ 0, "snug " .. snug.version .. "\n", "" }, { run("--version") })
  end)

  for arguments, message in pairs {
    [""] = "a command is required",
    ["slove"] = "Did you mean 'solve'?",
    ["solve missing.json"] = "missing.json: cannot read",
    ["solve %s --time soon"] = "--time: expected a number, got 'soon'",
    ["solve %s --gap=-1"] = "--gap: expected a number of 0 or more, got -1",
    ["solve %s --gap 3kg"] = "--gap: expected a length such as 2440, 2.5mm or 1/8in, got '3kg'",
    ["solve %s --width 1,200"] = "--width: expected a length such as 2440, 2.5mm or 1/8in, got '1,200'",
    ["solve %s --gap 3mm"] = "--gap: '3mm' has a unit, but the file states none",
    ["solve %s --width 0"] = "--width: expected a positive number, got 0",
    ["solve %s --method skylin"] = '--method: unknown name "skylin"; did you mean "skyline"?',
    ["solve %s -o a.png"] = "--output: expected a name that ends in .svg",
    ["solve %s -o no/such/a.svg"] = "no/such/a.svg: cannot write",
    ["solve %s >/dev/full"] = "standard output: No space left",
    ["verify %s"] = "holds a problem but no layout",
  } do
    it("exits with 2 and says " .. message, function()
      local status, output, errors = run(arguments, small)
      assert.same({ 2, "" }, { status, output })
      helpers.contains(errors, message)
      assert.is_nil(errors:find("traceback"))
    end)
  end
end)

describe("make install", function()
  it("fills a prefix from which the command runs alone", function()
    local prefix = helpers.folder() .. "/a prefix"
    assert.equal(0, (helpers.shell("make -s install PREFIX=" .. helpers.quote(prefix))))
    local command = "cd / && env -u LUA_PATH_5_4 -u LUA_CPATH_5_4 %s %s solve %s"
    local problem = helpers.file("a.json", '{"goal": "strip", "container": {"width": 2}, "items": [[2, 3]]}')
    local _, output =
      helpers.shell(command:format(helpers.LUA, helpers.quote(prefix .. "/bin/snug"), problem))
    helpers.contains(output, "height 3 (optimal)")
  end)
end)
