local Search = require "snug.search"
local file = require "snug.formats.file"
local helpers = require "spec.support.helpers"
local limits = require "snug.util.limits"
local problems = require "snug.problem"
local snug = require "snug"
local tables = require "snug.util.tables"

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

-- `attempt(amount)` must pass at the limit, and one step past it must raise an error with these words.
local function has_edge(name, limit, words, attempt, past)
  it(name, function()
    attempt(limit)
    helpers.raises(words, attempt, past or limit + 1)
  end)
end

-- For a limit that costs too much to reach: its value is pinned, and its edge is tried at a lower one.
local function has_lowered_edge(name, value, lower, words, attempt)
  it(name, function()
    assert.equal(value, limits[name])
    local _ <close> = lowering(name, lower)
    attempt(lower)
    helpers.raises(words, attempt, lower + 1)
  end)
end

local function validate(items, fields)
  local problem = { goal = "bins", container = { width = 9, height = 9 }, items = items }
  return problems.validate(tables.merge(problem, fields))
end

-- Checks a problem and its options, and runs no solver.
local function prepare(items, options)
  local _ <close> = Search.new({ goal = "square", items = items }, options)
end

local function lettered(fields)
  local mark = tables.merge({ text = "a", matrix = { 1, 0, 0, 1, 0, 0 }, size = 1 }, fields)
  return { 1, 1, artwork = { mark } }
end

describe("the edge of a problem's limit on", function()
  local function square_of(side)
    validate { { side, side } }
  end
  has_edge("long lengths", 1e12, "items[1]", square_of, 1.0001e12)
  has_edge("short lengths", 1e-12, "items[1]", square_of, 0.9999e-12)
  has_edge("copies", 10000000, "the limit is 10000000", function(count)
    validate { { 1, 1, count = count - 1 }, { 1, 1 } }
  end)
  has_edge("an outline's points", 50000, "the limit is 50000", function(count)
    validate { snug.polygon(parabola(count)) }
  end)
  has_lowered_edge("vertices_in_all", 2000000, 9, "9 points in all", function(count)
    validate { snug.polygon(parabola(3)), snug.polygon(parabola(count - 3)) }
  end)
  has_lowered_edge("mask_cells", 4096 * 4096, 9, "the limit is 9", function(count)
    validate { snug.mask { ("#"):rep(count) } }
  end)
  has_lowered_edge("mask_cells_in_all", 1 << 28, 9, "9 mask cells in all", function(count)
    validate(copies(snug.mask { "#" }, count))
  end)
  has_lowered_edge("mask_rows_in_all", 10000000, 9, "9 mask rows in all", function(count)
    validate { snug.mask(copies("##", count)) }
  end)
  has_edge("an item's angles", 3600, "1 to 3600 angles", function(count)
    validate { { 1, 1, rotate = copies(0, count) } }
  end)
  has_lowered_edge("angles_in_all", 10000000, 9, "9 listed angles in all", function(count)
    validate(copies({ 1, 1, rotate = { 0 } }, count))
  end)
  has_edge("a text", 10000, "at most 10000 bytes", function(bytes)
    validate { lettered { text = ("a"):rep(bytes) } }
  end)
  has_edge("a layer's name", 255, "at most 255 bytes", function(bytes)
    validate { lettered { layer = ("a"):rep(bytes) } }
  end)
  has_edge("a font's name", 255, "font", function(bytes)
    validate { lettered { font = ("a"):rep(bytes) } }
  end)
  has_edge("artwork", 2000000, "2000000 segments and letters", function(amount)
    -- A text counts as its bytes and one more.
    local items = copies(lettered { text = ("a"):rep(9999) }, 200)
    items[1] = lettered { text = ("a"):rep(amount - 199 * 10000 - 1) }
    validate(items)
  end)
  has_edge("a fixed item's bin", 1000, "1 to 1000", function(bin)
    local items = { { 1, 1, fixed = { x = 0, y = 0, bin = bin } }, { 2, 2 } }
    local problem = { goal = "bins", container = { width = 9, height = 9 }, items = items }
    assert.equal(bin, helpers.solve(problem, { effort = 1 }).objective)
  end)
  has_edge("stages", 10000000, "1 to 10000000", function(stages)
    local problem = helpers.strip(9, { { 4, 3, count = 3 }, { 2, 5 } }, { guillotine = { stages = stages } })
    assert.equal(4, #helpers.solve(problem, { effort = 1 }).placements)
  end)
  has_edge("a score's copies", 1000000, "at most 1000000 copies", function(count)
    prepare({ { 1, 1, count = count } }, { minimize = snug.terms.area })
  end)
  has_edge("a separation", 5000, "from 2 to 5000 copies", function(count)
    prepare({ { 1, 1, id = "a", count = count } }, { maximize = snug.terms.separation { "a" } })
  end)
  has_edge("nets", 10000000, "the limit is 10000000", function(count)
    local nets = copies({ "many" }, count // 100000)
    nets[#nets + 1] = count % 100000 > 0 and { "one" } or nil
    local items = { { 1, 1, id = "many", count = 100000 }, { 1, 1, id = "one" } }
    prepare(items, { minimize = snug.terms.wire_length(nets) })
  end)
  has_edge("a packer's growth", 30000, "from 2 to 30000", function(width)
    local packer <close> = snug.packer { container = { width = 2, height = 3 } }
    packer:grow { width = width }
    assert(packer:add { width, 3 } and packer:result():verify())
  end)
  has_edge("a population", 1000000, "2 to 1000000", function(population)
    prepare({ { 1, 1 } }, { method = "ordered", placer = "ga", ga = { population = population } })
  end)
  has_lowered_edge("genes", 30000000, 40, "the limit of 40 genes", function(population)
    snug.ga({ bounds = { { 0, 1 } }, objective = rawlen }, { population = population, effort = 0.01 })
  end)
  has_edge("threads", 1024, "1 to 1024", function(threads)
    prepare({ { 1, 1 } }, { threads = threads })
  end)

  it("the depth of saved data", function()
    local path, data = helpers.folder() .. "/a.json", 1
    for depth = 1, 25 do
      data = { data }
      if depth >= 24 then
        assert(snug.save(helpers.strip(1, { { 1, 1, data = data } }), path))
        assert.same(depth == 24 and data or nil, assert(snug.load(path)).items[1].data)
      end
    end
  end)
end)

describe("the edge of a solver's limit on", function()
  -- Raises the refusal of one solver, which `auto` would pass over in silence.
  local function run(solver, problem)
    local search <close> = Search.new(problem, { effort = 0.01 })
    local outcome = search:try_run(solver, {})
    if outcome.refusal then
      error(outcome.refusal)
    end
  end

  local function bins(items, container)
    return { goal = "bins", container = container or { width = 900, height = 900 }, items = items }
  end

  local function kinds(count, fields)
    local items = {}
    for index = 1, count do
      items[index] = snug.rect(100 + index % 50, 200 + index // 50, fields)
    end
    return items
  end

  local function boxes(count)
    local list = {}
    for index = 1, count do
      list[index] = { width = 20 + index, height = 20 }
    end
    return list
  end

  local function flawed(count)
    local obstacles = {}
    for index = 1, count do
      obstacles[index] = snug.rect(1, 1, { x = index % 200 * 2, y = index // 200 * 2 })
    end
    return { width = 900, height = 900, obstacles = obstacles }
  end

  for _, solver in ipairs { "nest", "smooth" } do
    has_edge("the copies of " .. solver, 20000, "at most 20000 copies", function(count)
      run(solver, helpers.strip(300, { snug.circle(1, { count = count }) }))
    end)
  end
  has_edge("the obstacles of nest", 19999, "20000 obstacles", function(count)
    run("nest", bins({ snug.circle(1) }, flawed(count)))
  end)
  has_edge("clusters", 100, "at most 100 clusters", function(count)
    local items = {}
    for index = 1, count do
      items[index] = snug.circle(1, { cluster = index })
    end
    run("smooth", { goal = "sparse", container = { width = 90, height = 90 }, items = items })
  end)
  has_edge("a lattice's items", 12, "only a few kinds", function(count)
    run("lattice", bins(kinds(count, { count = 30 })))
  end)
  has_edge("a lattice's containers", 8, "only a few kinds", function(count)
    run("lattice", bins({ snug.circle(3, { count = 30 }) }, boxes(count)))
  end)
  has_edge("a lattice's obstacles", 2000, "so many obstacles", function(count)
    run("lattice", bins({ snug.circle(90, { count = 30 }) }, flawed(count)))
  end)
  has_edge("the kinds on repeated sheets", 250, "too many kinds", function(count)
    run("orders", bins(kinds(count, { count = 4 })))
  end)
  has_edge("the containers of repeated sheets", 64, "too many kinds or containers", function(count)
    run("orders", bins({ { 7, 9, count = 30 } }, boxes(count)))
  end)
  has_edge("a jigsaw's items", 2000, "too many items", function(count)
    run("jigsaw", bins(copies({ 450, 450 }, count)))
  end)
  has_edge("the kinds in blocks", 1000, "from blocks", function(count)
    run("knapsack", tables.merge(bins(kinds(count)), { goal = "fill", guillotine = true }))
  end)

  -- These only choose among the searches of a method, so a layout must come on either side.
  for _, edge in ipairs { { "the assembly", 300, "beam" }, { "the staircase search", 20, "exact" } } do
    it("the copies of " .. edge[1], function()
      for count = edge[2], edge[2] + 1 do
        local problem = require "examples.bench.perfect"(1, count, true)
        problem = edge[3] == "exact" and { goal = "square", items = problem.items } or problem
        assert.equal(count, #helpers.solve(problem, { method = edge[3], effort = 20 }).placements)
      end
    end)
  end
end)

describe("the edge of a file's limit on", function()
  local function load(name, content)
    local loaded, message = snug.load(helpers.file(name, content), { goal = "square" })
    return loaded or error(message)
  end

  local function drawing(content, prolog)
    load("a.svg", (prolog or "") .. '<svg viewBox="0 0 99 99">' .. content .. "</svg>")
  end

  local PART = '<rect width="9" height="9"/>'

  has_edge("nested tables", 32, "more than 32 levels", function(depth)
    local data = ("["):rep(depth - 3) .. "1" .. ("]"):rep(depth - 3)
    load("a.json", '{"items": [{"width": 1, "height": 1, "data": ' .. data .. "}]}")
  end)
  has_edge("nested elements", 64, "more than 64 levels", function(depth)
    drawing(("<g>"):rep(depth - 2) .. PART .. ("</g>"):rep(depth - 2))
  end)
  has_lowered_edge("drawing_elements", 200000, 9, "more than 9 elements", function(count)
    drawing(PART .. ("<g/>"):rep(count - 2))
  end)
  has_lowered_edge("entity_bytes", 16 << 20, 900, "entities expand to", function(bytes)
    drawing(PART .. '<g id="&a;"/>', ('<!DOCTYPE svg [<!ENTITY a "%s">]>'):format(("x"):rep(bytes)))
  end)

  for _, limit in ipairs { { "drawing_points", 2000000, "points" }, { "drawing_steps", 100000000, "steps" } } do
    it(limit[1], function()
      assert.equal(limit[2], limits[limit[1]])
      drawing(PART)
      local _ <close> = lowering(limit[1], 3)
      helpers.raises("3 " .. limit[3], drawing, PART)
    end)
  end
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
