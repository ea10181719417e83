local file = require "snug.formats.file"
local helpers = require "spec.support.helpers"
local limits = require "snug.util.limits"
local snug = require "snug"

local function refusal(name, content)
  local loaded, message = snug.load(helpers.file(name, content), { goal = "square" })
  assert.is_nil(loaded)
  return message
end

local function lowering(name, value)
  local usual = limits[name]
  limits[name] = value
  return setmetatable({}, {
    __close = function()
      limits[name] = usual
    end,
  })
end

local function copies(value, count)
  local list = {}
  for index = 1, count do
    list[index] = value
  end
  return list
end

local function parabola(count)
  local points = {}
  for index = 1, count do
    points[index] = { index, index * index }
  end
  return points
end

describe("a problem past a limit", function()
  local function refuses(part, items, container)
    helpers.raises(part, snug.solve, { goal = "square", container = container, items = items })
  end

  it("is refused for its copies", function()
    refuses("10000002 copies in all; the limit is 10000000", copies({ 1, 1, count = 5000001 }, 2))
  end)

  it("is refused for its points, in one shape or in all", function()
    refuses("items[1].points: has 50001 points", { snug.polygon(parabola(50001)) })
    local ring, past = parabola(50000), "takes the problem past the limit of 2000000 points in all"
    refuses("items: " .. past, copies(snug.polygon(ring), 41))
    refuses("items: " .. past, { snug.polygon(parabola(3), { holes = copies(ring, 41) }) })
    refuses("container: " .. past, {}, { obstacles = copies(snug.polygon(ring, { x = 0, y = 0 }), 41) })
  end)

  it("is refused for its masks, one or all", function()
    local row = ("#"):rep(4096)
    refuses("makes 16781312 cells", { snug.mask(copies(row, 4097)) })
    refuses("268435456 mask cells in all", copies(snug.mask(copies(row, 4096)), 17))
    refuses("10000000 mask rows in all", copies(snug.mask(copies("#", 10000)), 1001))
  end)

  it("is refused for its angles", function()
    refuses("10000000 listed angles in all", copies({ 1, 1, rotate = copies(0, 3600) }, 3000))
  end)
end)

describe("a file past a limit", function()
  it("is refused for its size, also when it has no end", function()
    local path = helpers.file("a.json", "")
    local handle <close> = assert(io.open(path, "wb"))
    handle:seek("set", limits.file_bytes)
    handle:write(" "):flush()
    helpers.contains(select(2, snug.load(path)), "it is larger than the limit of 256 MiB")
    helpers.contains(select(2, snug.load("/dev/zero")), "it is larger than the limit of 256 MiB")
  end)

  it("is refused for its lines, tables, values or points", function()
    local entries, values = limits.file_entries, limits.file_values
    helpers.contains(refusal("a.txt", ("1\n"):rep(entries + 1)), "has more than 5000000 lines")
    helpers.contains(refusal("a.txt", ("1\n"):rep(2) .. ("1 "):rep(99)), ":3: expected a few numbers")
    helpers.contains(refusal("a.csv", "Radius\n" .. ("1\n"):rep(entries)), "has more than 5000000 lines")
    helpers.contains(refusal("a.csv", "W,L\n" .. (","):rep(values)), "has more than 25000000 cells")
    helpers.contains(refusal("a.json", "[" .. ("[],"):rep(entries)), "more than 5000000 lists and objects")
    helpers.contains(refusal("a.json", "[" .. ("1,"):rep(values + 1)), "more than 25000000 values")
    local polygon = '{"points": [' .. ("[1,1],"):rep(49999) .. "[1,1]]},\n"
    helpers.contains(refusal("a.json", "[" .. polygon:rep(42)), ":41: is past the limit of 2000000 points")
  end)

  it("is counted exactly, whether it is held or streams by", function()
    for _, padding in ipairs { "", (" "):rep(1 << 21) } do
      local problem = '{"items": [' .. padding .. "[1, 2], [3, 4]]}"
      local _ <close> = lowering("file_entries", 4)
      assert(snug.load(helpers.file("a.json", problem), { goal = "square" }))
      helpers.contains(refusal("a.json", problem:gsub("]}", ", [5, 6]]}")), "more than 4 lists and objects")
    end
  end)
end)

describe("what is saved", function()
  local result = helpers.solve(helpers.strip(9, { { 1, 1, count = 40, id = "[a,{b}]" } }))

  for _, limit in ipairs { "file_bytes", "file_entries", "file_values" } do
    it("loads again, or is refused and leaves the old file, at any " .. limit, function()
      for _, extension in ipairs { "json", "lua" } do
        local saved, refused, folder = 0, 0, helpers.folder()
        for step = 30, 100 do
          local path = helpers.file("a." .. extension, "old", folder)
          local _ <close> = lowering(limit, math.floor(1.1 ^ step))
          local done, message = result:save(path)
          if done then
            saved = saved + 1
            assert.same(result.placements, assert(snug.load(path)).placements)
          else
            refused = refused + 1
            helpers.contains(message, "cannot write: it could not be loaded again, as it has more than")
            assert.equal("old", helpers.read(path))
          end
        end
        assert.is_true(saved > 0 and refused > 0)
      end
    end)
  end

  it("loads again at any size, if it is an experiment's records", function()
    local _ <close> = lowering("file_bytes", 100)
    local _ <close> = lowering("file_entries", 1)
    local read = require("snug.experiment.records").read
    assert.is_true(#read("spec/samples/records-1.jsonl").records > 0)
  end)

  it("loads again when its bins together have more points than a problem may", function()
    local ring = { { 0, 0 }, { 3, 0 }, { 3, 3 }, { 0, 3 } }
    local problem = { goal = "bins", container = { points = ring }, items = { { 2, 2, count = 9 } } }
    local path = helpers.folder() .. "/a.json"
    assert(helpers.solve(problem, { effort = 5 }):save(path))
    local _ <close> = lowering("vertices_in_all", 10)
    assert.equal(9, #assert(snug.load(path)).bins)
  end)
end)

describe("a file within the limits", function()
  it("gives a message when memory runs out, and the next file loads", function()
    local large = helpers.file("a.txt", "2000000\n9\n" .. ("1 1\n"):rep(2000000))
    local script = ('local load = require("snug").load print(load %q) print(load(%q).goal)'):format(
      large,
      "spec/samples/problem-1.json"
    )
    if helpers.shell(("ulimit -v 100000; %s -e 'require \"snug\"'"):format(helpers.LUA)) ~= 0 then
      return pending("this build cannot start under a cap on its address space")
    end
    local status, output =
      helpers.shell(("ulimit -v 100000; %s -e %s"):format(helpers.LUA, helpers.quote(script)))
    helpers.contains(output, "a.txt: cannot read: there is not enough memory for what it holds\nfill")
    assert.equal(0, status)
  end)
end)

describe("a Lua file is stopped", function()
  local SPARSE = {}
  for power = 0, 61 do
    SPARSE[power + 1] = ("[%d] = 1"):format(1 << power)
  end
  for _, case in ipairs {
    { "doubling a string", 'local s = "x" while true do s = s .. s end', "needs too much memory" },
    {
      "hoarding strings",
      'local t = {} for i = 1, 1e9 do t[i] = ("x"):rep(1e6) end',
      "needs too much memory",
    },
    { "repeating nothing", 'while true do string.rep("", 1e18) end', ":1: runs for too long" },
    { "recursing", "local function f() return 1 + f() end f()", ":1: stack overflow" },
    { "matching a pattern", 'string.gsub("a", "a*a*b", "")', "nil value (field 'gsub')" },
    { "catching errors", "while true do pcall(error) end", "nil value (global 'pcall')" },
    { "in a coroutine", "coroutine.wrap(error)()", "nil value (global 'coroutine')" },
    { "setting a finaliser", "setmetatable({}, {})", "nil value (global 'setmetatable')" },
    {
      "shifting a sparse list",
      ("table.remove({%s}, 1)"):format(table.concat(SPARSE, ",")),
      "list is too long",
    },
    {
      "sorting long strings",
      'local s, t = ("\\0"):rep(3e6), {} for i = 1, 1e4 do t[i] = s end\ntable.sort(t)',
      ":2: runs for too long",
      milliseconds = 1000,
    },
    {
      "compiling a long condition",
      "local _ = " .. ("a or "):rep(2e5) .. "a",
      "takes too long to compile",
      milliseconds = 1,
    },
    { "sharing tables", "local t = {} for _ = 1, 30 do t = {t, t} end return t", "returns more data than" },
    {
      "sharing a string",
      'local s, t = ("x"):rep(1e6), {} for i = 1, 999 do t[i] = s end return t',
      "returns more data than",
    },
    { "with a long message", 'error(("x"):rep(1e6))', "xxx..." },
  } do
    it(case[1], function()
      local _ <close> = lowering("script_milliseconds", case.milliseconds or limits.script_milliseconds)
      local message = refusal("a.lua", case[2])
      -- On a slow machine, time may run out before memory does.
      local timed_out = case[3] == "needs too much memory" and message:find("runs for too long", 1, true)
      helpers.contains(message, timed_out and ":1: " or case[3])
    end)
  end

  it("but may sort, insert and remove", function()
    local script =
      "local t = {3, 1} table.insert(t, 1, 2) table.sort(t) table.remove(t, 1) return {items = {t}}"
    assert.same({ snug.rect(2, 3) }, snug.load(helpers.file("a.lua", script), { goal = "square" }).items)
  end)
end)

describe("a failed write", function()
  local function assert_untouched(path)
    local _, listing = helpers.shell("ls -A " .. path:match("^(.*)/"))
    assert.same({ "old", path:match("[^/]*$") .. "\n" }, { helpers.read(path), listing })
  end

  it("leaves only the old file when the writer raises", function()
    local path = helpers.file("old.json", "old")
    helpers.raises("halfway", file.write, path, function(write)
      write(("x"):rep(1e5))
      error("halfway")
    end)
    assert_untouched(path)
  end)

  it("leaves only the old file when there is no room, in every format", function()
    local source = helpers.folder() .. "/result.json"
    assert(snug.solve(helpers.strip(9, { { 1, 1, count = 200 } })):save(source))
    for _, extension in ipairs { "json", "lua", "csv", "svg" } do
      local path = helpers.file("old." .. extension, "old")
      local script = helpers.quote(('print(require("snug").load(%q):save(%q))'):format(source, path))
      local _, output = helpers.shell(("trap '' XFSZ; ulimit -f 1; %s -e %s"):format(helpers.LUA, script))
      assert.equal(("nil\t%s: cannot write: File too large\n"):format(path), output)
      assert_untouched(path)
    end
  end)
end)
