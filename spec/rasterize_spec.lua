local geometry = require "spec.support.plain_geometry"
local helpers = require "spec.support.helpers"
local snug = require "snug"

describe("rasterize, in the paper's model", function()
  it("gives the paper's cell counts for rectangles at 30 degrees", function()
    for count, size in pairs { [92] = { 12, 8 }, [595] = { 30, 20 }, [2414] = { 60, 40 } } do
      assert.equal(count, snug.rasterize(size, { angle = 30, model = "cells" }):count())
    end
    assert.equal(
      2414,
      snug.rasterize({ 0.6, 0.4 }, { angle = 210, model = "cells", resolution = 100 }):count()
    )
  end)

  it("gives the paper's cell counts for circles", function()
    for diameter, count in pairs { [7] = 37, [11] = 97, [19] = 293, [39] = 1201 } do
      assert.equal(count, snug.rasterize(snug.circle(diameter / 2), { model = "cells" }):count())
    end
  end)

  it("treats quarter turns apart", function()
    for _, angle in ipairs { 90, -90, 270 } do
      assert.same({ "##", "##", "##" }, snug.rasterize({ 3, 2 }, { angle = angle, model = "cells" }).rows)
    end
  end)

  it("sets the cells whose centres a polygon covers", function()
    local triangle = snug.polygon { { 0, 0 }, { 4, 0 }, { 0, 2 } }
    assert.same({ "#...", "###." }, snug.rasterize(triangle, { model = "cells" }).rows)
  end)
end)

describe("rasterize, in the exact model", function()
  it("takes no cell that a shape only touches", function()
    assert.equal(3 * 7, snug.rasterize({ 0.1 * 3, 0.7 }, { resolution = 10 }):count())
    assert.equal(4 * 7, snug.rasterize({ 0.3 + 1e-12, 0.7 }, { resolution = 10 }):count())
    assert.same({ "#..", "##.", "###" }, snug.rasterize(snug.polygon { { 0, 0 }, { 3, 0 }, { 0, 3 } }).rows)
    local frame = snug.polygon(
      { { 0, 0 }, { 3, 0 }, { 3, 3 }, { 0, 3 } },
      { holes = { { { 1, 1 }, { 2, 1 }, { 2, 2 }, { 1, 2 } } } }
    )
    assert.equal("###\n#.#\n###", tostring(snug.rasterize(frame)))
  end)

  it("turns masks, and counts rows from the top", function()
    local bitmap = snug.rasterize(snug.mask { "#..", "###" }, { angle = 90 })
    assert.same({ ".#", ".#", "##" }, bitmap.rows)
    assert.same(
      { false, true, false, false },
      { bitmap:get(1, 1), bitmap:get(3, 1), bitmap:get(4, 1), bitmap:get(1, -1) }
    )
  end)

  it("sets just the cells that plain geometry says a shape enters", function()
    math.randomseed(1)
    for round = 1, 30 do
      local item, angle = geometry.random_shape(), round * 37 + 0.5
      local bitmap = snug.rasterize(item, { angle = angle, resolution = 2 })
      local low, high = { math.huge, math.huge }, { -math.huge, -math.huge }
      local rings = geometry.rings(item, { x = 0, y = 0, angle = angle })
      for _, ring in ipairs(rings) do
        for _, point in ipairs(ring) do
          for axis = 1, 2 do
            low[axis], high[axis] = math.min(low[axis], point[axis]), math.max(high[axis], point[axis])
          end
        end
      end
      local left, top = (low[1] + high[1] - bitmap.width / 2) / 2, (low[2] + high[2] + bitmap.height / 2) / 2
      for row = 1, bitmap.height do
        for column = 1, bitmap.width do
          local cell = geometry.rings(
            snug.rect(0.498, 0.498),
            { x = left + (column - 1) / 2 + 0.001, y = top - row / 2 + 0.001 }
          )
          local distance = geometry.distance(rings, cell)
          assert(bitmap:get(row, column) and distance < 0.01 or not bitmap:get(row, column) and distance > 0)
        end
      end
    end
  end)

  it("refuses bad input", function()
    helpers.raises("item.radius: expected a positive number, got -1", snug.rasterize, snug.circle(-1))
    helpers.raises('options.model: unknown name "cell"', snug.rasterize, { 1, 1 }, { model = "cell" })
    helpers.raises(
      "options.resolution: makes 1000000 by 1000000 cells",
      snug.rasterize,
      { 1, 1 },
      { resolution = 1e6 }
    )
  end)
end)
