local curves = require "spec.support.curves"
local helpers = require "spec.support.helpers"
local snug = require "snug"

local A4 = 'width="210mm" height="297mm" viewBox="0 0 210 297"'

-- The body starts on line 2.
local function drawing(body, page)
  return helpers.file("a.svg", ("<svg %s>\n%s\n</svg>"):format(page or A4, body))
end

-- These specs are about shapes, so they load items without their artwork.
local function load_shapes(file, overrides)
  local problem, message, skipped = snug.load(file, overrides)
  for _, item in ipairs(problem and problem.items or {}) do
    item.artwork = nil
  end
  return problem, message, skipped
end

local function items_of(body, overrides, page)
  local problem, _, skipped = assert(load_shapes(drawing(body, page), overrides))
  assert.same({}, skipped)
  return problem.items
end

local function path(data, attributes)
  return ('<path d="%s" %s/>'):format(data, attributes or "")
end

local function square(x, y, side, attributes)
  return ('<rect x="%s" y="%s" width="%s" height="%s" %s/>'):format(x, y, side, side, attributes or "")
end

local function area_of(item)
  return require("snug.core").shape_frame(item, 0).area
end

local function areas_of(items)
  local areas = {}
  for index, item in ipairs(items) do
    areas[index] = math.floor(area_of(item) + 0.5)
  end
  return areas
end

local function run(format, ...)
  return helpers.shell(helpers.LUA .. " lua/bin/snug " .. format:format(...))
end

describe("a drawing", function()
  it("is a strip as wide as its page, with y up and no part mirrored", function()
    local file = drawing('<polygon id="wedge" points="10,10 10,40 30,40"/>')
    assert.same({
      name = "a",
      goal = "strip",
      unit = "mm",
      container = { width = 210 },
      items = { snug.polygon({ { 0, 30 }, { 0, 0 }, { 20, 0 } }, { id = "wedge" }) },
    }, (load_shapes(file)))
    assert.same({ width = 210, height = 297 }, snug.load(file, { goal = "bins" }).container)
  end)

  it("keeps rectangles, circles and ellipses where that is exact", function()
    assert.same(
      { snug.rect(6, 20), snug.circle(8), snug.ellipse(2, 5), snug.ellipse(3, 1), snug.rect(4, 2) },
      items_of [[
        <rect width="10" height="3" transform="translate(50) scale(2) rotate(90)"/>
        <circle cx="100" cy="100" r="8" transform="rotate(17)"/>
        <ellipse rx="5" ry="2" transform="rotate(90 0 50)"/>
        <circle cy="200" r="1" transform="scale(3 1)"/>
        <polyline points="0 80 4 80 4 82 0 82 0 80"/>]]
    )
    local tilted = items_of('<ellipse rx="5" ry="2" transform="rotate(30)"/>', { curve_tolerance = 1e-3 })
    assert.near(10 * math.pi, area_of(tilted[1]), 0.03)
    local rounded = items_of('<rect width="40" height="10" rx="8"/>', { curve_tolerance = 1e-3 })
    assert.near(240 + 40 * math.pi, area_of(rounded[1]), 0.03)
  end)

  for _, case in ipairs {
    { 'width="4in" height="2in" viewBox="0 0 400 200"', "in", 4, 0.1 },
    { 'width="20cm" viewBox="-5 -5 100 100"', "cm", 20, 2 },
    { 'width="72pt" height="72pt"', "pt", 72, 7.5 },
    { 'width="6pc" height="25.4mm" viewBox="0 0 20 20"', "pc", 6, 3 },
    { 'width="100%" height="100%" viewBox="0,0,50,50"', "px", 50, 10 },
    { 'width="200mm" height="100mm" viewBox="0 0 50 50"', "mm", 100, 20 },
    { "", "px", 10, 10 },
  } do
    it("takes its unit and scale from <svg " .. case[1] .. ">", function()
      local problem = assert(snug.load(drawing(square(0, 0, 10), case[1])))
      assert.same(
        { case[2], case[3], case[4] },
        { problem.unit, problem.container.width, problem.items[1].width }
      )
    end)
  end

  it("converts lengths with units, and the whole drawing to a unit that is asked for", function()
    local body, page = '<rect width="1in" height="50%"/>', 'width="192" height="384"'
    assert.same({ snug.rect(25.4, 50.8) }, load_shapes(drawing(body, page), { unit = "mm" }).items)
    local stretched = 'width="20mm" height="10mm" viewBox="0 0 10 10" preserveAspectRatio="none"'
    assert.same({ snug.rect(4, 2) }, items_of(square(0, 0, 2), nil, stretched))
  end)

  for _, case in ipairs {
    { "M10 10 L20 10 L20 20 L15 25 Z", "m10,10 10,0v10l-5 5z" },
    { "M0 0 L0.5 0.5 L-10 0.25 Z", "M0 0 .5.5-1e1+25E-2z" },
    { "M0 0 C0 9 9 9 9 0 C9 -9 20 -9 20 0 V20 H0 Z", "M0 0c0 9 9 9 9 0s11-9 11 0v20h-20z" },
    { "M0 0 Q5 8 10 0 Q15 -8 20 0 Q25 8 30 0 V20 H0 Z", "M0 0q5 8 10 0t10 0 10 0V20H0z" },
    { "M0 0 Q5 -8 10 0 C10 0 20 0 20 9 Z", "M0 0Q5-8 10 0S20 0 20 9z" },
    { "M0 0 A10 10 0 0 1 20 0 Z", "M0 0a1 1 0 0120 0z" },
    { "M0 0 A20 10 90 1 0 8 8 Z", "M0 0A10 20 0 108 8z" },
    { "M0 0 L9 0 L9 5 Z", "M0 0A0 4 0 0 0 9 0a3 3 0 0 0 0 0v5L0 0" },
  } do
    it("reads " .. case[2] .. " as " .. case[1], function()
      assert.same(items_of(path(case[1])), items_of(path(case[2])))
    end)
  end

  it("draws an arc on the side and of the length that its flags say", function()
    local QUARTER = 25 * math.pi
    for flags, area in pairs { ["0 0"] = 100 - QUARTER, ["0 1"] = QUARTER, ["1 1"] = 100 + 3 * QUARTER } do
      local item = items_of(path("M0 0H10A10 10 0 " .. flags .. " 0 10z"), { curve_tolerance = 1e-3 })[1]
      assert.near(area, area_of(item), 0.05)
    end
  end)

  it("follows groups, uses, symbols and nested viewports, and counts copies with one id", function()
    assert.same({
      snug.rect(2, 1, { id = "tile", count = 2 }),
      snug.rect(6, 3, { id = "big" }),
      snug.circle(10, { id = "dot" }),
      snug.rect(3, 3, { id = "inner" }),
      snug.polygon({ { 0, 2 }, { 2, 2 }, { 4, 0 }, { 2, 0 } }),
    }, items_of [[
      <defs><rect id="tile" width="2" height="1"/><circle r="50"/></defs>
      <symbol id="dot" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol>
      <use href="#tile"/><use xlink:href="#tile" x="5"/>
      <g transform="translate(0,20)"><a transform="matrix(3 0 0 3 0 0)"><use id="big" href="#tile"/></a></g>
      <use href="#dot" x="50" width="20" height="40"/>
      <svg id="inner" y="100" width="30" height="30" viewBox="0 0 10 10"><rect width="1" height="1"/></svg>
      <rect y="200" width="2" height="2" transform="skewX(45)"/>]])
  end)

  it("reads what editors wrap around a drawing", function()
    local problem, _, skipped = assert(load_shapes(helpers.file(
      "export.txt",
      [=[<?xml version="1.0"?><!-- <rect/> -->
      <!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
        <!-- it's > --> <!ENTITY ns "http://www.w3.org/2000/svg">]>
      <s:svg xmlns:s="&ns;"><editor:view><s:rect width="9" height="9"/></editor:view>
      <s:style><![CDATA[ /* a { */ .off, g.gone { display: none } #on { display: inline } ]]></s:style>
      <s:switch><s:foreignObject requiredExtensions="private"/><s:g>
      <s:rect class="off" id="on" data-name='R&amp;D &#xE9;&#233;' width="2" height="3"/>
      <s:g class="a gone"><s:rect width="7" height="7"/></s:g></s:g></s:switch></s:svg>]=]
    )))
    assert.same({ snug.rect(2, 3, { id = "R&D éé" }) }, problem.items)
    assert.same({ 2, 8, "g" }, { #skipped, skipped[2].line, skipped[2].element })
  end)
end)

describe("a drawing's holes", function()
  local NESTED = "M0 0h50v50H0z M10 10h30v30H10z M20 20h10v10H20z"

  it("alternate with parts under evenodd, and in a path without fill", function()
    assert.same({ 1600, 100 }, areas_of(items_of(path(NESTED, 'style="fill-rule: evenodd"'))))
    assert.same({ 1600, 100 }, areas_of(items_of(path(NESTED, 'fill="none" stroke="red"'))))
  end)

  it("must run the other way round under nonzero", function()
    assert.same({ 1600 }, areas_of(items_of(path("M0 0h50v50H0z m10 10v30h30V10z"))))
    local problem, _, skipped = load_shapes(drawing(path(NESTED)))
    assert.same({ snug.rect(50, 50) }, problem.items)
    assert.same({}, skipped)
  end)

  it("may be separate elements in any order, and an outline that crosses another is a part", function()
    local body = square(20, 20, 10) .. square(0, 0, 50) .. square(10, 10, 30) .. square(45, 45, 20)
    assert.same({ 100, 1600, 400 }, areas_of(items_of(body)))
  end)

  it("are found behind a wall that is thinner than the tolerance", function()
    local items = items_of('<circle r="20"/><circle r="19.99"/>', { curve_tolerance = 1 })
    assert.same({ 1, 1 }, { #items, #items[1].holes })
  end)

  it("are parts when what holds them is the sheet", function()
    local background = '<rect width="100%" height="100%"/>\n<rect x="5" y="5" width="200" height="287"/>'
    local file = drawing(background .. square(20, 20, 10), A4)
    local problem, _, skipped = load_shapes(file)
    assert.same({ { snug.rect(10, 10) }, 200, 2 }, { problem.items, problem.container.width, #skipped })
    helpers.contains(skipped[2].message, "a.svg:3: skipped <rect>: it is taken for the sheet")
    assert.same({ 210 * 297 - 200 * 287, 100 }, areas_of(snug.load(file, { frame = false }).items))
    local small_frame = drawing(square(0, 0, 50) .. square(20, 20, 10))
    assert.same({ snug.rect(10, 10) }, load_shapes(small_frame, { frame = true }).items)
    assert.same({ snug.rect(210, 297) }, items_of('<rect width="210" height="297"/>'))
  end)
end)

describe("a drawing's curves", function()
  -- Whether the ring is on the given side of the samples, and nowhere farther than the tolerance.
  local function check_ring(ring, samples, side, tolerance)
    for _, sample in ipairs(samples) do
      local depth = side * curves.depth(ring, sample)
      assert(depth >= -1e-8 and depth <= tolerance, ("a curve lies %g deep"):format(depth))
    end
    for _, corner in ipairs(ring) do
      -- The samples' own chords stray a little.
      assert(math.abs(curves.depth(samples, corner)) <= tolerance + 0.01, "a corner is far from its curve")
    end
  end

  it("lie inside the polygon and within the tolerance, under any transform", function()
    for seed = 1, 40 do
      math.randomseed(seed)
      local tolerance = ({ 0.02, 0.1, 0.5, 3 })[seed % 4 + 1]
      local outer, outer_samples = curves.blob(40)
      local hole, hole_samples = curves.blob(12)
      local a, b, c = 0.5 + math.random(), math.random() - 0.5, math.random() - 0.5
      local d = seed % 3 > 0 and 1 or -1
      local matrix = ('transform="matrix(%.17g %.17g %.17g %d 0 0)"'):format(a, b, c, d)
      -- This hole's first corner shows where the drawing's origin has gone.
      local marker = path("M0 0h1v1z")
      local body = path(outer .. hole, matrix .. ' fill-rule="evenodd"')
      local item = items_of(body, { curve_tolerance = tolerance })[1]
      local origin = items_of(path(outer, matrix) .. marker, { curve_tolerance = tolerance })[1].holes[1][1]
      for _, samples in ipairs { outer_samples, hole_samples } do
        for index, point in ipairs(samples) do
          local x, y = table.unpack(point)
          samples[index] = { origin[1] + a * x + c * y, origin[2] - b * x - d * y }
        end
      end
      check_ring(item.points, outer_samples, 1, tolerance)
      check_ring(item.holes[1], hole_samples, -1, tolerance)
    end
  end)

  for name, case in pairs {
    ["a notch between tangent arcs"] = { "M0 0a5 5 0 0 1 10 0 5 5 0 0 1 10 0L10 9z", 90 + 25 * math.pi },
    ["a notch between tangent cubics"] = { "M0 0C0-9 10-9 10 0 10-7 20-7 20 0L10 9z", 186 },
    ["a cusp within a cubic"] = { "M0 0C10 10 0 10 10 0V20H0z", 170 },
    ["a crescent"] = { "M0 0a10 10 0 0 0 20 0 10 9 0 0 1-20 0z", 5 * math.pi },
    ["an end that overshoots the start"] = { "M0 0h20l-5 9L-.01-.004l.003.005z", 90 },
  } do
    it("may form " .. name .. ", in a part or a hole", function()
      local solid = area_of(items_of(path(case[1]))[1])
      local plate = items_of(square(-30, -30, 60) .. path(case[1]))
      local hole = 3600 - area_of(plate[1])
      assert(case[2] - 0.1 <= solid and solid <= case[2] + 6, solid)
      assert(case[2] - 6 <= hole and hole <= case[2] + 0.1, hole)
    end)
  end
end)

describe("what a drawing cannot give", function()
  for _, case in ipairs {
    { '<image href="a.png"/>', "<image>: an image has no outline" },
    { "<blob/>", "<blob>: snug does not know this element" },
    { path("M0 0h9z"), "<path>: it lies on no part" },
    { path(""), "<path>: it is empty" },
    { path("M0 0L5 x"), '<path>: d: expected a number, got "x"' },
    { path("M0 0h5v5z 4"), '<path>: d: expected a command, got "4"' },
    { path("M0 0h1e999v5z"), "<path>: it has a coordinate that is out of range" },
    { '<rect width="-1" height="2"/>', "<rect>: width: expected a positive number, got -1" },
    { '<circle r="2em"/>', "<circle>: r: expected a length in mm, cm, in, pt, pc, px or %" },
    { square(0, 0, 5, 'transform="spin(3)"'), "<rect>: transform: expected steps such as" },
    { square(0, 0, 5, 'style="transform: scale(2)"'), "<rect>: it is transformed by CSS" },
    { '<g style="display:none">' .. square(0, 0, 5) .. "</g>", "<g>: it is hidden" },
    { '<g visibility="hidden">' .. square(0, 0, 5) .. "</g>", "<rect>: it is hidden" },
    { square(0, 0, 5, 'fill="none"'), "<rect>: it has neither fill nor stroke" },
    { "<style>g > rect { display: none }</style>", '<style>: the selector "g > rect" is not applied' },
    { path("M150 150H100V100h50z"), "<path>: an outline lies exactly on that of line 2" },
    { '<use href="other.svg#a"/>', '<use>: it refers to "other.svg#a", which is not in this file' },
    { '<g id="a"><use href="#a"/></g>', '<use>: it refers to "#a", which it is part of' },
  } do
    it("is reported: " .. case[2], function()
      local problem, _, skipped = assert(snug.load(drawing(square(100, 100, 50) .. "\n" .. case[1])))
      assert.same({ case[3] or 1, 1 }, { #problem.items, #skipped })
      helpers.contains(skipped[1].message, "a.svg:3: skipped " .. case[2])
    end)
  end

  it("goes to standard error on the command line, which passes the drawing's flags on", function()
    local file = drawing(square(0, 0, 50) .. '<circle cx="9" cy="9" r="5"/>\n<image/>', 'viewBox="0 0 50 50"')
    local status, output, errors = run("convert %s --no-frame --unit pt --curve-tolerance 2", file)
    local expected = snug.load(file, { frame = false, unit = "pt", curve_tolerance = 2 })
    assert.same({ 0, 8 }, { status, #expected.items[1].holes[1] })
    assert.same(expected, snug.load(helpers.file("a.json", output)))
    helpers.contains(errors, ("snug: %s:3: skipped <image>: an image has no outline"):format(file))
    helpers.contains(select(3, run("convert %s", file)), "it is taken for the sheet")
    helpers.contains(select(3, run("convert %s --curve-tolerance 0", file)), "--curve-tolerance: expected")
  end)
end)

describe("a bad drawing", function()
  local function doubling(levels)
    local groups = { '<svg><defs><g id="g0"/>' }
    for level = 1, levels do
      local use = ('<use href="#g%d"/>'):format(level - 1)
      groups[level + 1] = ('<g id="g%d">%s%s</g>'):format(level, use, use)
    end
    return table.concat(groups) .. ('</defs><use href="#g%d"/></svg>'):format(levels)
  end

  local function with_entities(declarations, text)
    return ("<!DOCTYPE svg [%s]>\n<svg><desc>%s</desc></svg>"):format(declarations, text)
  end

  for _, case in ipairs {
    { "hello", ':1: expected an element, got "hello"' },
    { "<html/>", ":1: expected an <svg> drawing, got <html>" },
    { "<svg>\n<g>\n</svg>", ":3: expected </g> for line 2, got </svg>" },
    { "<svg>\n<g>\n", ":2: <g> is not closed" },
    { "<svg>\n<rect x=1/></svg>", ":2: expected a value in quotes" },
    { '<svg>\n<rect x="1/>\n<rect x="2"/></svg>', ':2: x: has a "<", or its quote is not closed' },
    { '<svg>\n<rect x="1" x="2"/></svg>', ":2: the attribute x is given twice" },
    { "<svg>\n<!-- </svg>", ":2: a comment is not closed" },
    { "<svg/>\n<svg/>", ":2: expected the end of the file" },
    { "<svg>\n<desc>R&D</desc></svg>", ':2: "&D" is not a known entity' },
    { '\n<svg viewBox="0 0 9"/>', ":2: viewBox: expected x, y, and a positive width and height" },
    { "<svg>\n<text/></svg>", ": has no closed outline to pack\n" },
    { with_entities('<!ENTITY a "x"><!ENTITY b "&a;&a;">', "&b;"), ':2: "&a;": an entity may hold only' },
    { with_entities('<!ENTITY a SYSTEM "b.txt">', "&a;"), ':2: "&a;" is not a known entity' },
    { with_entities('<!ENTITY a "' .. ("x"):rep(1e5) .. '">', ("&a;"):rep(1e3)), ":2: entities expand to" },
    { ("<svg>"):rep(1e4), ":1: is nested more than 64 levels deep" },
    { doubling(40), ":1: is nested more than 64 levels deep" },
    { doubling(25), ":1: the drawing has more than 200000 elements" },
  } do
    it("gives a.svg" .. case[2], function()
      local loaded, message = snug.load(helpers.file("a.svg", case[1]))
      assert.is_nil(loaded)
      helpers.contains(message, "a.svg" .. case[2])
    end)
  end
end)

describe("a result with a unit", function()
  local NAME = '<b>&"x"'

  -- The block fills the frame's hole, and touches it all round.
  local function layout(unit)
    local hole = { { 10, 10 }, { 30, 10 }, { 30, 20 }, { 10, 20 } }
    local outline = { { 0, 0 }, { 60, 0 }, { 40, 30 }, { 0, 30 } }
    local frame = snug.polygon(outline, { holes = { hole }, id = NAME })
    return snug.import({
      goal = "bins",
      unit = unit,
      container = { width = 80, height = 50, obstacles = { snug.circle(2, { x = 70, y = 40 }) } },
      items = { frame, snug.rect(10, 20, { id = "block", rotate = true }), snug.circle(9, { id = "disc" }) },
    }, {
      placements = {
        { item = 1, x = 0, y = 0 },
        { item = 2, x = 10, y = 10, angle = 90 },
        { item = 3, x = 9, y = 9, bin = 2 },
      },
    })
  end

  local function saved(result, name)
    local file = helpers.folder() .. "/" .. name
    assert(result:save(file))
    return file
  end

  it("keeps it in JSON and Lua, and refuses an unknown one", function()
    assert.equal("cm", snug.load(saved(layout("cm"), "a.json")).problem.unit)
    assert.equal("in", snug.load(saved(layout("in"), "a.lua")).problem.unit)
    helpers.raises('unit: unknown name "inch"; did you mean "in"?', layout, "inch")
  end)

  it("is saved at true size, with only bare outlines in the layer of parts", function()
    local file = saved(layout("mm"), "a.svg")
    local text = helpers.read(file)
    assert.equal(0, (helpers.shell("xmllint --noout " .. file)))
    helpers.contains(text, 'width="170mm" height="50mm" viewBox="0 0 170 50"')
    local layer = text:match('<g id="parts".-</g>')
    helpers.contains(layer, 'fill="none" stroke-width="0.1" stroke="#ff0000"')
    helpers.contains(layer, 'transform="matrix(1 0 0 -1 90 50) translate(9 9)" r="9"')
    assert.is_nil(layer:find("<text") or layer:find("<use"))
    helpers.contains(text:match('<g id="labels".-</g>'), ">disc</text>")
  end)

  for _, unit in ipairs { "mm", "in", "px" } do
    it("reads back from its SVG at the same size in " .. unit, function()
      local result = layout(unit)
      local problem, _, skipped = assert(load_shapes(saved(result, "a.svg")))
      local items = result.problem.items
      assert.same({ items[1], snug.rect(20, 10, { id = "block" }), items[3] }, problem.items)
      assert.same({ unit, {} }, { problem.unit, skipped })
    end)
  end

  it("is not drawn over a drawing of the same name", function()
    local file = saved(layout("mm"), "a.json")
    assert.same({ 0, 0 }, { run("draw %s", file), (run("draw %s", file)) })
    local original = helpers.file("a.svg", "<svg/>", file:match("^(.*)/"))
    local status, _, errors = run("draw %s", file)
    helpers.contains(errors, "a.svg: is not a picture that snug drew")
    assert.same({ 2, "<svg/>" }, { status, helpers.read(original) })
  end)
end)
