local helpers = require "spec.support.helpers"
local snug = require "snug"

local function failure_of(width, score)
  local container = { width = width, height = 2, count = 1 }
  local problem = { goal = "bins", container = container, items = { { 2, 2, count = 3 } } }
  local solved, failure = pcall(snug.solve, problem, { minimize = score, effort = 2 })
  assert.is_false(solved)
  return failure
end

describe("an error in a score function", function()
  it("says that copies are left out, and what to do", function()
    local failure = failure_of(4, function(layout)
      return layout:center(1) + layout:center(2) + layout:center(3)
    end)
    assert.matches("left_out_spec.lua:%d+: attempt to perform arithmetic", failure)
    helpers.contains(failure, "leaves out 1 of the 3 copies")
    helpers.contains(failure, "give the items more room")
  end)

  it("stays as it is if every copy is placed, or if it is not text", function()
    local object = {}
    for width, raised in pairs { [6] = "mine", [4] = object } do
      local function raise()
        error(raised, 0)
      end
      assert.equal(raised, failure_of(width, raise))
    end
  end)
end)
