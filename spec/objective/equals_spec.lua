local helpers = require "spec.support.helpers"
local snug = require "snug"

local terms, solve = snug.terms, helpers.solve

local function liking(layout)
  local total = 0
  for copy = 1, layout.count do
    total = total + (layout:get(copy) and layout:item(copy).data or 0)
  end
  return total
end

local function best_liked(container, items)
  return solve({ goal = "fill", container = container, items = items }, { maximize = liking, effort = 40 })
end

describe("among layouts of equal value, the score", function()
  it("decides although the values differ by rounding", function()
    for _, likings in ipairs { { 1, 5 }, { 5, 1 } } do
      local items = { { 1.2, 0.6, data = likings[1] }, { 0.9, 0.8, data = likings[2] } }
      local result = best_liked({ width = 1.2, height = 0.8 }, items)
      assert.same(5, result.score)
    end
  end)

  it("trades one copy for several, and several for one", function()
    local box = { width = 4, height = 4 }
    assert.same(10, best_liked(box, { { 4, 4, data = 1 }, { 4, 2, count = 2, data = 5 } }).score)
    assert.same(9, best_liked(box, { { 4, 4, data = 9 }, { 2, 2, count = 4, data = 1 } }).score)
    assert.same(9, best_liked(box, { { 2, 2, count = 4, data = 1 }, { 4, 4, data = 9 } }).score)
    assert.same(7, best_liked(box, { { 4, 4, data = 1 }, { 4, 3, data = 3 }, { 4, 1, data = 4 } }).score)
  end)

  it("never costs value or a required copy", function()
    local box = { width = 4, height = 4 }
    assert.same(1, best_liked(box, { { 4, 4, data = 1 }, { 4, 1.999, count = 2, data = 5 } }).score)
    assert.same(1, best_liked(box, { { 4, 4, data = 1, min_count = 1 }, { 4, 2, count = 2, data = 5 } }).score)
  end)
end)

describe("a mistake in a score", function()
  it("is named when a term is called", function()
    helpers.raises("area: is a term already", terms.area)
  end)

  it("is raised before the goal's search spends its share", function()
    local shapes = { snug.polygon({ { 0, 0 }, { 5, 0 }, { 1, 3 } }, { count = 30 }), { 3, 2, count = 9 } }
    local rectangles = {}
    for index = 1, 60 do
      rectangles[index] = { 2 + index * 0.618 % 3, 1 + index * 0.414 % 4 }
    end
    for _, items in ipairs { shapes, rectangles } do
      -- A search that spent its share of this effort would never end.
      helpers.raises("faulty", snug.solve, { goal = "fill", container = { width = 14, height = 13 }, items = items }, {
        effort = 1e9,
        minimize = function()
          error("faulty")
        end,
      })
    end
  end)
end)
