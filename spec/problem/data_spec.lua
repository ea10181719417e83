local digest = require "snug.experiment.digest"
local helpers = require "spec.support.helpers"
local snug = require "snug"

local function strip_with(data)
  return {
    goal = "strip",
    container = { width = 4 },
    items = { { 2, 1, data = data }, snug.rect(1, 1, { data = data }), snug.circle(1, { data = data }) },
  }
end

local function nested(levels)
  return levels == 0 and 1 or { nested(levels - 1) }
end

local function cyclic()
  local data = {}
  data.self, data.again = data, data
  return data
end

describe("an item's data", function()
  it("reaches the result as the very value", function()
    for _, data in ipairs { cyclic(), false, print } do
      local result = snug.solve(strip_with(data), { effort = 1 })
      assert(result:verify())
      for _, item in ipairs(result.problem.items) do
        assert.is_true(rawequal(data, item.data))
      end
    end
  end)

  it("reaches an order's function as the very value", function()
    local problem, same = strip_with(cyclic()), 0
    problem.items[3] = nil
    local function order(item, index)
      same = same + (rawequal(item.data, problem.items[index].data) and 1 or 0)
      return index
    end
    assert(snug.solve(problem, { method = "skyline", order = order, effort = 1 }):verify())
    assert.equal(2, same)
  end)

  it("counts in an experiment's digest, and may hold itself there", function()
    assert.equal(digest(strip_with { mass = 1 }), digest(strip_with { mass = 1 }))
    assert.not_equal(digest(strip_with { mass = 1 }), digest(strip_with { mass = 2 }))
    local data = cyclic()
    assert.is_true(rawequal(data, require("snug.util.tables").copy(strip_with(data)).items[1].data))
    assert.equal(digest(strip_with(data)), digest(strip_with(cyclic())))
  end)

  for _, extension in ipairs { "json", "lua" } do
    local function round_trip(value)
      local stem = os.tmpname()
      local path = stem .. "." .. extension
      assert(snug.save(value, path))
      local version, loaded = helpers.read(path):match('version"?%s*[:=] (%d+)'), assert(snug.load(path))
      os.remove(path)
      os.remove(stem)
      return loaded, tonumber(version)
    end

    it("is saved in ." .. extension .. " when plain, at version 2", function()
      local odd_keys = { ["end"] = 1, ['a"] = 1, --\n'] = "é\0", [""] = {}, ["1"] = 0.1, container = {} }
      for _, data in ipairs { false, "text", -2.5, math.maxinteger, { 1, { true } }, odd_keys, nested(24) } do
        local loaded, version = round_trip(snug.solve(strip_with(data), { effort = 1 }))
        assert.same({ data, 2 }, { loaded.problem.items[3].data, version })
      end
    end)

    it("is left out of ." .. extension .. " otherwise, which stays at version 1", function()
      local object = setmetatable({}, {})
      for _, data in ipairs { { print }, cyclic(), 0 / 0, "\255", { 1, a = 2 }, { [2] = 1 }, object, nested(25) } do
        local problem = strip_with(data)
        local loaded, version = round_trip(problem)
        assert.is_nil(loaded.items[1].data)
        assert.equal(1, version)
        assert.is_not_nil(problem.items[1].data)
      end
    end)

    it("loads from the ." .. extension .. " sample of version 2", function()
      local result = assert(snug.load("spec/samples/result-2." .. extension))
      assert(result:verify())
      assert.same({ mass = 2.5, ["made of"] = { "oak", "glue" } }, result.problem.items[1].data)
    end)
  end
end)
