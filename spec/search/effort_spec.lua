local Search = require "snug.search"
local conclude = require "snug.search.conclude"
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
