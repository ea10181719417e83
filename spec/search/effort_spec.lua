local Search = require "snug.search"
local conclude = require "snug.search.conclude"
local helpers = require "spec.support.helpers"
local snug = require "snug"

describe("a small effort", function()
  local EFFORT = 40
  local triangle = { { 0, 0 }, { 9, 1 }, { 3, 7 } }
  local strip = { goal = "strip", container = { width = 200 }, items = { snug.ellipse(5, 3, { count = 1000 }) } }
  local fill = {
    goal = "fill",
    container = { width = 400, height = 400 },
    items = { snug.polygon(triangle, { count = "any", rotate = true }) },
  }

  for method, problem in pairs { smooth = strip, nest = strip, repair = fill } do
    it("is not overspent by " .. method .. " on many copies", function()
      local search = Search.new(problem, { method = method, effort = EFFORT })
      local _ <close> = search.instance
      search:solve()
      assert.is_true(EFFORT - search.effort < 1.6 * EFFORT)
      local result = conclude(search)
      assert.equal("effort", result.stopped)
      assert(result:verify())
    end)
  end
end)

describe("a first layout that outlasts the effort", function()
  it("can still be stopped", function()
    local obstacles = {}
    for index = 1, 300 do
      obstacles[index] = { 1, 1, x = index * 37 % 997, y = index * 61 % 491 + 500 }
    end
    local container = { width = 1000, height = 1000, obstacles = obstacles }
    local result = helpers.solve({ goal = "bins", container = container, items = { { 900, 400, count = 50000 } } }, {
      method = "beam",
      effort = 1,
      on_progress = function()
        return false
      end,
    })
    assert.equal("callback", result.stopped)
    assert.is_true(#result.placements < 50000)
  end)
end)
