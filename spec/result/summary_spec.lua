local helpers = require "spec.support.helpers"
local snug = require "snug"

describe("a result's words", function()
  it("give the unit of lengths and areas, and of nothing else", function()
    local items = { snug.rect(2, 3, { count = 2 }) }
    local function summary(goal, container)
      return tostring(helpers.solve { goal = goal, container = container, items = items, unit = "mm" })
    end
    helpers.contains(summary("strip", { width = 4 }), "height 3 mm (optimal), bound 3 mm\n2 items in 4 × 3 mm,")
    helpers.contains(summary("area"), "area 12 mm² (optimal)")
    helpers.contains(summary("bins", { width = 4, height = 3 }), "cost 1 (optimal), bound 1\n")
  end)

  it("call the area of bins without prices an area, and not a cost", function()
    local containers = { { width = 4, height = 3 }, { width = 9, height = 9 } }
    local problem = { goal = "bins", container = containers, items = { { 4, 3 } }, unit = "mm" }
    helpers.contains(tostring(helpers.solve(problem)), "bin area 12 mm² (optimal), bound 12 mm²\n")
    containers[1].cost = 5
    helpers.contains(tostring(helpers.solve(problem)), "cost 5 (optimal), bound 5\n")
  end)

  it("count the bins of each container, which the picture names beside a key to the pipes", function()
    local result = helpers.solve({
      goal = "bins",
      container = { { id = "<artic>", width = 9, height = 9, count = 1 }, { width = 5, height = 5 } },
      items = { snug.circle(4.5, { id = "a&b", inner_radius = 4.4 }), snug.circle(2.5, { count = 2 }) },
    }, { effort = 20 })
    helpers.contains(tostring(result), "\nbins: 1 of <artic>, 2 of 5 × 5\n")
    local path = helpers.folder() .. "/trucks.svg"
    assert(result:save(path))
    helpers.contains(helpers.read(path), ">bin 1: &lt;artic&gt;</text>")
    assert.matches('class="key"[^\n]*>a&amp;b</text>', helpers.read(path))
  end)

  it("say first that a layout is incomplete", function()
    local items = { snug.rect(2, 2), snug.rect(9, 9) }
    local result = helpers.solve { goal = "bins", container = { width = 4, height = 3 }, items = items }
    assert.matches("^incomplete layout %(infeasible%): cost 1 for the placed items only\n", tostring(result))
  end)

  it("blame the stock when it is proved too small", function()
    local container, items = { width = 4, height = 3, count = 2 }, { snug.rect(3, 3, { count = 3 }) }
    local result = helpers.solve { goal = "bins", container = container, items = items, guillotine = true }
    assert.equal("the containers in stock cannot hold all the items", result.unplaced[1].reason)
  end)

  it("blame the container, not the budget, when a fill cannot hold everything", function()
    local items = { snug.circle(3, { count = 9 }), snug.rect(3, 2, { count = 9 }) }
    local problem = { goal = "fill", container = { width = 13, height = 11 }, items = items }
    local result = helpers.solve(problem, { effort = 2 })
    assert.equal("effort", result.stopped)
    helpers.contains(result.unplaced[1].reason, "the container cannot hold all the items")
  end)

  it("blame the budget for what it left unplaced, and the method only when it finished", function()
    local function reason(side, options)
      local container, items = { width = side, height = side }, { snug.rect(3, 2, { count = 9999 }) }
      return helpers.solve({ goal = "fill", container = container, items = items }, options).unplaced[1].reason
    end
    local function slow_metric()
      return 0
    end
    helpers.contains(reason(900, { method = "ordered", metric = slow_metric, time = 0.05 }), "the time ran out")
    helpers.contains(reason(900, { method = "ordered", effort = 1 }), "the effort ran out")
    assert.equal('the method "ordered" found no place for it', reason(7, { method = "ordered" }))
  end)
end)
