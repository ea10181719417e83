-- Small inputs that trip other packers, all with default options.

local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local strip = helpers.strip

local function fill(width, height, items, fields)
  return tables.merge(
    { goal = "fill", container = { width = width, height = height }, items = items },
    fields
  )
end

local LENGTHS = { 1, 2, "width", "height", "radius", "gap", "margin", "max_width", "max_height" }

local function scaled(value, factor)
  local copy = tables.merge(value)
  for key, field in pairs(value) do
    copy[key] = type(field) == "table" and scaled(field, factor) or field
  end
  for _, key in ipairs(LENGTHS) do
    copy[key] = type(value[key]) == "number" and value[key] * factor or copy[key]
  end
  return copy
end

local function bins(container, items, fields)
  return tables.merge({ goal = "bins", container = container, items = items }, fields)
end

local function area(container, items)
  return { goal = "area", container = container, items = items }
end

local TURNING = { rotate = true }
local NARROW, WIDE = { width = 2, height = 2 }, { width = 3, height = 2 }

-- `placed` counts placements, and any other key is a field of the result.
local CASES = {
  ["rotation in a sheet"] = {
    fill(4, 6, { { 2, 3, count = "any" } }, TURNING),
    placed = 4,
    status = "optimal",
  },
  ["what fits only when turned"] = {
    bins({ width = 256, height = 1024 }, { { 260, 80, count = 4 } }, TURNING),
    objective = 1,
  },
  ["bins in one order"] = { bins({ NARROW, WIDE }, { { 1, 2, count = 3 } }), objective = 6, width = 3 },
  ["bins in the other"] = { bins({ WIDE, NARROW }, { { 1, 2, count = 3 } }), objective = 6, width = 3 },
  ["a bin too many"] = {
    bins({ width = 6000, height = 100 }, { { 3700, 100, count = 2 }, { 2200, 100 } }),
    objective = 2,
  },
  ["identical items"] = {
    fill(114, 120, { { 24, 18, count = "any" } }, TURNING),
    placed = 31,
    status = "optimal",
  },
  ["a row where two fit"] = { strip(200, { { 89, 134, count = 10 } }), objective = 670, status = "optimal" },
  ["a gap at the wall"] = {
    bins({ width = 512, height = 512 }, { { 512, 512, count = 2 } }, { gap = 1 }),
    objective = 2,
    placed = 2,
  },
  ["an exact fit with a gap"] = { fill(103, 50, { { 50, 50, count = 2 } }, { gap = 3 }), placed = 2 },
  ["an oversized item"] = {
    bins({ width = 1024, height = 1024 }, { { 2000, 1000 }, { 10, 10 } }),
    placed = 1,
    unplaced = {
      { item = 1, count = 1, reason = "it is too large for the container at every allowed angle" },
    },
  },
  ["one awkward count"] = {
    area({ max_width = 1026, max_height = 1026 }, { { 50, 50, count = 256 } }),
    objective = 640000,
  },
  ["limits on both sides"] = {
    area({ max_width = 8478, max_height = 8478 }, { { 2736, 3648, count = 4 }, { 3648, 2736 } }),
    placed = 5,
  },
  ["a perfect fit"] = {
    fill(256, 256, { { 128, 128, count = 2 }, { 192, 128 }, { 64, 64, count = 2 } }),
    placed = 5,
  },
  ["an area past 2^31"] = {
    strip(12992, { { 8604, 17470, count = 10 } }),
    objective = 174700,
    status = "optimal",
  },
  ["decimal sums"] = { strip(0.3, { { 0.1, 1, count = 3 } }), objective = 1, status = "optimal" },
  ["circles on the plain grid"] = { fill(810, 810, { snug.circle(200, { count = "any" }) }), placed = 4 },
  ["a gap in a strip"] = {
    strip(512, { { 512, 512, count = 2 } }, { gap = 1 }),
    objective = 1025,
    status = "optimal",
  },
  ["no items"] = { strip(5, {}, { margin = 1 }), objective = 0, status = "optimal" },
}

describe("with default options", function()
  for name, case in pairs(CASES) do
    it(name .. " is solved, in any unit", function()
      local result = helpers.solve(case[1])
      for key, expected in pairs(case) do
        assert.same(expected, key == 1 and case[1] or key == "placed" and #result.placements or result[key])
      end
      for _, factor in ipairs { 0.001, 1000 } do
        local other = helpers.solve(scaled(case[1], factor))
        assert.equal(#result.placements, #other.placements)
        for index, at in ipairs(result.placements) do
          local to = other.placements[index]
          assert.same({ at.item, at.angle, at.bin }, { to.item, to.angle, to.bin })
          assert.near(at.x, to.x / factor, 1e-9)
          assert.near(at.y, to.y / factor, 1e-9)
        end
      end
    end)
  end

  it("very unequal circles do not overlap", function()
    local items = {}
    for index, size in ipairs { 656, 1, 41, 240, 17, 10, 85 } do
      items[index] = snug.circle(math.sqrt(size / math.pi))
    end
    local result = helpers.solve { goal = "square", items = items }
    assert.same({ 7, true }, { #result.placements, result.density > 0.65 })
  end)

  it("a gap is kept between concave polygons", function()
    local hook = snug.polygon(
      { { 0, 0 }, { 6, 0 }, { 6, 2 }, { 2, 2 }, { 2, 6 }, { 0, 6 } },
      { count = 4, rotate = true }
    )
    assert.equal(4, #helpers.solve(fill(14, 10, { hook }, { gap = 0.5 })).placements)
  end)

  it("an atlas is no larger than it needs to be", function()
    local items = { { 800, 600 }, { 186, 409 }, { 208, 454 }, { 206, 270 } }
    local result = helpers.solve(area({ power_of_two = true }, items))
    assert.same({ 1024, 1024, "optimal" }, { result.width, result.height, result.status })
  end)
end)

describe("a search", function()
  it("takes the same path in any unit", function()
    local problem, options = helpers.hard_strip(), { effort = 30 }
    local result, other = helpers.solve(problem, options), helpers.solve(scaled(problem, 0.001), options)
    for index, at in ipairs(result.placements) do
      assert.same({ at.item, at.x / 1000 }, { other.placements[index].item, other.placements[index].x })
    end
  end)

  it("breaks ties by index", function()
    local items = {}
    for index = 1, 300 do
      items[index] = { 2, 3 }
    end
    for index, placement in ipairs(helpers.solve(strip(20, items)).placements) do
      assert.equal(index, placement.item)
    end
  end)
end)

describe("under a locale with a decimal comma", function()
  it("files are read and written the same", function()
    local folder = helpers.folder()
    assert.equal(0, helpers.shell(("localedef -i de_DE -f UTF-8 %s/de_DE.UTF-8"):format(folder)))
    helpers.file("in.txt", "2\n2.5\n1.25 0.5\n0.75 1.5\n", folder)
    local script = helpers.file(
      "script.lua",
      [[
      local folder, locale = ...
      assert(os.setlocale(locale))
      assert((("%.1f"):format(0.5) == "0,5") == (locale ~= "C"))
      local snug = require "snug"
      local result = snug.solve(assert(snug.load(folder .. "/in.txt", { gap = 0.125 })), { effort = 1 })
      result.seconds = 0.5
      for _, extension in ipairs { "json", "lua", "csv", "svg" } do
        local path = folder .. "/out." .. extension
        assert(result:save(path))
        io.write(io.open(path):read("a"))
      end
      print(snug.load(folder .. "/out.json"), snug.load(folder .. "/out.lua"))
    ]],
      folder
    )
    local command = ("LOCPATH=%s %s %s %s "):format(folder, helpers.LUA, script, folder)
    local plain = { helpers.shell(command .. "C") }
    helpers.contains(plain[2], '"gap": 0.125')
    assert.same(plain, { helpers.shell(command .. "de_DE.UTF-8") })
  end)
end)
