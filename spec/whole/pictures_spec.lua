local helpers = require "spec.support.helpers"

local function draw(folder, names)
  return helpers.shell(("%s examples/pictures/draw.lua %s %s"):format(helpers.LUA, helpers.quote(folder), names))
end

describe("draw.lua", function()
  -- These leave nothing to a search's choice, so they change only with the library's drawing or geometry.
  for _, name in ipairs { "placement", "gap-and-margin", "stages", "raster-rows" } do
    it(("draws %s.svg as the manual has it"):format(name), function()
      local folder = helpers.folder() .. "/it's new"
      local status, _, errors = draw(folder, name)
      assert.same({ 0, "" }, { status, errors })
      local file = "/" .. name .. ".svg"
      local drawn, kept = helpers.read(folder .. file), helpers.read("docs/pictures" .. file)
      assert(drawn == kept, "the picture has changed; look at it after `make pictures`")
    end)
  end

  it("draws every goal, and nothing that was not asked for", function()
    local folder = helpers.folder()
    assert.equal(0, (draw(folder, "goals")))
    assert.equal("goals.svg\n", (select(2, helpers.shell("ls " .. helpers.quote(folder)))))
    local picture = helpers.read(folder .. "/goals.svg")
    for _, goal in ipairs { "strip", "square", "area", "circle", "fill", "bins", "sparse" } do
      helpers.contains(picture, ">" .. goal .. "</text>")
    end
    assert.equal(0, (helpers.shell("xmllint --noout " .. helpers.quote(folder .. "/goals.svg"))))
  end)

  it("refuses an unknown name, and lists the known ones", function()
    local status, _, errors = draw(helpers.folder(), "stages gaols")
    assert.equal(2, status)
    helpers.contains(errors, 'no picture "gaols"')
    helpers.contains(errors, "goals")
  end)
end)
