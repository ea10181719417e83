local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local strip = helpers.strip

describe("constructors", function()
  it("make plain tables", function()
    assert.same({ shape = "rect", width = 2, height = 3, count = 4 }, snug.rect(2, 3, { count = 4 }))
    assert.same({ shape = "circle", radius = 2 }, snug.circle(2))
    assert.same({ shape = "ellipse", a = 2, b = 1, id = "e" }, snug.ellipse(2, 1, { id = "e" }))
    assert.same({ shape = "polygon", points = { { 0, 0 } } }, snug.polygon { { 0, 0 } })
    assert.same({ shape = "mask", rows = { "#." } }, snug.mask { "#." })
  end)

  it("refuse options that are no table or that contradict the size", function()
    helpers.raises("snug.rect: expected a table of options, got 3", snug.rect, 1, 2, 3)
    helpers.raises("give radius a second value", snug.circle, 1, { radius = 2 })
  end)
end)

describe("a bad item", function()
  local square = { { 0, 0 }, { 9, 0 }, { 9, 9 }, { 0, 9 } }
  local function holed(...)
    return snug.polygon(square, { holes = { ... } })
  end
  local small, large = { { 3, 3 }, { 4, 3 }, { 3, 4 } }, { { 1, 1 }, { 8, 1 }, { 1, 8 } }

  for _, case in ipairs {
    { { -2, 1 }, ".width: expected a positive number, got -2" },
    { { 1, 0 }, ".height: expected a positive number, got 0" },
    { { 1, 0 / 0 }, ".height: expected a positive number, got nan" },
    { { math.huge, 1 }, ".width: expected a positive number, got inf" },
    { { 1e13, 1 }, ".width: expected a length from 1e-12 to 1e+12" },
    { { "3", 1 }, '.width: expected a positive number, got "3"' },
    { { 1 }, ".height: expected a positive number, got nil" },
    { { 1, 2, 3 }, ": expected {width, height}, got a third value, 3" },
    { { 1, 2, width = 1 }, ".width: is given twice" },
    { 7, ": expected a table, got 7" },
    { { widht = 1, height = 1 }, '.widht: unknown key; did you mean "width"?' },
    { { 1, 1, zzz = 1 }, ".zzz: unknown key; expected one of artwork, cluster, count" },
    { { radius = 1 }, '.radius: is not a field of a rect; did you mean shape = "circle"?' },
    { { shape = "cirle" }, '.shape: unknown name "cirle"; did you mean "circle"?' },
    { { 1, 1, count = 1.5 }, ".count: expected a whole number from 1 to 10000000, got 1.5" },
    { { 1, 1, count = "any" }, '.count: "any" needs the goal "fill"' },
    { { 1, 1, count = 2, min_count = 3 }, ".min_count: expected at most the count, 2, got 3" },
    { { 1, 1, value = -1 }, ".value: expected a number of 0 or more, got -1" },
    { { 1, 1, id = {} }, ".id: expected text or a number, got a table" },
    { { 1, 1, id = "\255" }, '.id: expected UTF-8 text, got "\\xFF"' },
    { { 1, 1, rotate = 90 }, ".rotate: expected true, false" },
    { { 1, 1, rotate = {} }, ".rotate: expected 1 to 3600 angles, got 0" },
    { { 1, 1, rotate = { 0, "x" } }, '.rotate[2]: expected a finite number, got "x"' },
    { { 1, 1, rotate = { step = 0.01 } }, ".rotate.step: expected a step from 0.1 to 360" },
    { snug.circle(1, { inner_radius = 2 }), ".inner_radius: expected at most the radius, 1, got 2" },
    { snug.ellipse(1), ".b: expected a positive number, got nil" },
    { snug.polygon { { 0, 0 }, { 1, 1 } }, ".points: expected at least 3 different points, got 2" },
    { snug.polygon { { 0, 0 }, { 1, 1 }, { 1 } }, ".points[3]: expected a point {x, y}" },
    { snug.polygon { { 0, 0 }, { 1, 1 }, { 1, "y" } }, ".points[3][2]: expected a finite number" },
    { snug.polygon { { 0, 0 }, { 1, 1 }, { 2, 2 } }, ".points: crosses or touches itself" },
    {
      snug.polygon { { 0, 0 }, { 2, 2 }, { 2, 0 }, { 0, 2 } },
      ".points: crosses or touches itself near (1, 1)",
    },
    { holed { { 8, 8 }, { 12, 8 }, { 8, 5 } }, ".holes[1]: crosses or touches the outline" },
    { holed { { 20, 20 }, { 21, 20 }, { 20, 21 } }, ".holes[1]: does not lie inside the outline" },
    { holed(large, small), ".holes[2]: lies inside holes[1]" },
    { snug.mask { "#.", "#" }, ".rows[2]: has 1 cells, but the first row has 2" },
    { snug.mask { "#x" }, '.rows[1]: expected a string of "#" and "."' },
    { snug.mask { ".." }, '.rows: has no "#"' },
  } do
    it("gives items[2]" .. case[2], function()
      helpers.raises("items[2]" .. case[2], snug.solve, strip(10, { { 1, 1 }, case[1] }))
    end)
  end
end)

describe("a bad problem", function()
  for _, case in ipairs {
    { { goal = "stirp" }, 'goal: unknown name "stirp"; did you mean "strip"?' },
    { { margins = 1 }, 'margins: unknown key; did you mean "margin"?' },
    { { gap = -1 }, "gap: expected a number of 0 or more, got -1" },
    { { items = "x" }, 'items: expected a list, got "x"' },
    { { items = { [1] = { 1, 1 }, [3] = { 1, 1 } } }, "items[2]: is nil, but the list goes on" },
    { { items = { a = { 1, 1 } } }, 'items: expected a list, got a table with the key "a"' },
    { { items = { { 1, 1, count = 1e7 }, { 1, 1 } } }, "items: 10000001 copies in all" },
    { { container = {} }, 'container.width: is missing; the goal "strip" needs it' },
    { { container = { 3, 4 } }, "container: give its sizes by name" },
    { { container = { width = 3, height = 4 } }, 'container.height: the goal "strip" does not take it' },
    { { container = { { width = 3 } } }, 'container: a list of containers needs the goal "bins"' },
    { { goal = "fill", container = { width = 1, radius = 1 } }, "container: give only one of" },
    { { goal = "bins", container = { { radius = 1 }, { width = 1 } } }, "container[2].height: is missing" },
    { { goal = "sparse", container = { width = 1, height = 1 } }, "items[1].cluster: is missing" },
    {
      { container = { width = 3, obstacles = { { 1, 1 } } } },
      "container.obstacles[1].x: expected a finite",
    },
  } do
    it("gives " .. case[2], function()
      helpers.raises(case[2], snug.solve, tables.merge(strip(10, { { 1, 1 } }), case[1]))
    end)
  end

  it("may be no table at all", function()
    helpers.raises("problem: expected a table, got nil", snug.solve)
  end)
end)

describe("bad options", function()
  for _, case in ipairs {
    { 5, "options: expected a table, got 5" },
    { { tme = 1 }, 'options.tme: unknown key; did you mean "time"?' },
    { { method = "skylin" }, 'did you mean "skyline"?' },
    { { time = 0 }, "options.time: expected a positive number, got 0" },
    { { effort = 0 / 0 }, "options.effort: expected a positive number, got nan" },
    { { threads = 0 }, "options.threads: expected a whole number from 1 to 1024, got 0" },
    { { seed = 1.5 }, "options.seed: expected a whole number, got 1.5" },
    { { on_progress = true }, "options.on_progress: expected a function, got true" },
    { { improve = false }, 'options.improve: is not an option of the method "auto"; it needs method =' },
  } do
    it("give " .. case[2], function()
      helpers.raises(case[2], snug.solve, strip(10, {}), case[1])
    end)
  end
end)

describe("a good problem", function()
  it("is never changed, and later changes do not reach the result", function()
    local problem = strip(10, { { 5, 5 }, snug.rect(2, 3, { rotate = { 0, 90 }, count = 3.0 }) })
    local before = tables.copy(problem)
    local result = helpers.solve(problem)
    assert.same(before, problem)
    problem.container.width, problem.items[1][1], problem.items[2].rotate[1] = 1, 50, 45
    assert.is_true(result:verify())
    assert.equal(4, #result.placements)
  end)

  it("may have items that inherit fields", function()
    local item = setmetatable({ width = 2, height = 1 }, { __index = { count = 3, id = "base" } })
    local result = helpers.solve(strip(2, { item }))
    assert.same({ 3, "base" }, { result.objective, result.placements[3].id })
  end)
end)
