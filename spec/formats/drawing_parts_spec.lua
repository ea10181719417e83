local core = require "snug.core"
local curves = require "spec.support.curves"
local helpers = require "spec.support.helpers"
local marks = require "snug.formats.drawing.marks"
local snug = require "snug"

local PAGE = '<svg width="900mm" height="900mm" viewBox="0 0 900 900"><g fill="none" stroke="black">\n%s\n</g></svg>'
local PLATE = '<rect x="10" y="10" width="80" height="50"/>'
local HOLE = '<circle cx="40" cy="35" r="8"/>'

local function path(data, attributes)
  return ('<path d="%s" %s/>'):format(data, attributes or "")
end

local function drawing(body, name)
  return helpers.file(name or "a.svg", PAGE:format(body))
end

local function load(body, overrides)
  local problem, _, skipped, found = assert(snug.load(drawing(body), overrides))
  return problem.items, found, skipped
end

local function only_part(body, overrides)
  local items, found, skipped = load(body, overrides)
  assert.same({ 1, {} }, { found.parts, skipped })
  return items[1], found
end

local function drawn_length(item)
  local length = 0
  for _, mark in ipairs(item.artwork) do
    for _, one in ipairs(mark.paths or {}) do
      length = length + marks.length(one, 1e-5)
    end
  end
  return length
end

local function area_of(item)
  return core.shape_frame(item, 0).area
end

local function assert_holds_artwork(item, slack)
  for _, mark in ipairs(item.artwork) do
    for _, one in ipairs(mark.paths) do
      for _, point in ipairs(marks.flattened(one, 0.02)) do
        local depth = curves.depth(item.points, point)
        assert(depth >= -slack, ("a line lies %g outside"):format(-depth))
      end
    end
  end
end

local function run(format, ...)
  return helpers.shell(helpers.LUA .. " lua/bin/snug " .. format:format(...))
end

describe("a part's artwork", function()
  it("keeps an engraved letter black and in place", function()
    local letter = path("M35 30h30v40h-30zM42 37h16v26h-16z", 'stroke="none" fill="black" fill-rule="evenodd"')
    local item, found = only_part('<circle cx="50" cy="50" r="40" stroke="red"/>' .. letter)
    local mark = item.artwork[2]
    assert.same({ 40, 0 }, { item.radius, found.holes })
    assert.same({ "#000000", "evenodd", 2 }, { mark.fill, mark.fill_rule, #mark.paths })
    assert.same({ -15, 20 }, mark.paths[1].segments[1].from)
  end)

  for name, case in pairs {
    ["the slits of a hinge"] = { PLATE .. path("M55 10v18M55 42v18M58 14v32"), 260 + 68 },
    ["an open subpath"] = { path("M10 10H90V60H10Z M40 20V50"), 260 + 30 },
    ["a hole that is nearly closed"] = { PLATE .. path("M47 47H53V53H47V47.11"), 260 + 23.89 },
    ["holes that touch"] = { PLATE .. HOLE .. '<circle cx="55.9" cy="35" r="8"/>', 260 + 32 * math.pi },
    ["a small round hole"] = { PLATE .. '<circle cx="50" cy="30" r="0.5"/>', 260 + math.pi },
  } do
    it("keeps all of " .. name, function()
      assert.near(case[2], drawn_length((only_part(case[1]))), 1e-3)
    end)
  end

  it("keeps a round hole as an arc, and text as text", function()
    local item = only_part(PLATE .. HOLE .. '<text x="60" y="50" font-size="4">lid</text>')
    assert.same({ { 30, 25 }, "lid" }, { item.artwork[2].paths[1].segments[1].arc.centre, item.artwork[3].text })
  end)

  it("enlarges the polygon where it sticks out", function()
    local item = only_part(PLATE .. path("M50 30V5") .. '<circle cx="88" cy="30" r="6" stroke="blue"/>')
    assert_holds_artwork(item, 1e-6)
    assert.near(4035, area_of(item), 5)
  end)

  it("tells parts of one shape apart", function()
    local function tile(x, slit)
      return path(("M%d 0h9v9h-9zm2 2h%d"):format(x, slit))
    end
    local items = load(tile(0, 3) .. tile(20, 4) .. tile(40, 3))
    assert.same({ 2, 2 }, { #items, items[1].count })
  end)
end)

describe("a drawing's goal", function()
  it("is bins if the caller gives a sheet's height, also for several drawings", function()
    local file, sheet = drawing(PLATE), { width = 100, height = 60 }
    for _, files in ipairs { file, { { path = file, count = 2 }, file } } do
      local problem = assert(snug.load(files, { container = sheet }))
      assert.same({ "bins", sheet }, { problem.goal, problem.container })
      assert.equal("strip", snug.load(files, { container = { width = 100 } }).goal)
    end
  end)
end)

describe("loose lines", function()
  it("form one panel with its hole", function()
    local sides = path("M10 10H90") .. path("M90 10V60") .. '<line x1="90" y1="60" x2="10" y2="60"/>'
    local item, found = only_part(sides .. path("M10 60V10") .. HOLE)
    assert.same({ 1, 4, true }, { found.usable_holes, #item.points, item.artwork[1].paths[1].closed })
  end)

  it("are joined in any order and direction, with ends a little apart and some doubled", function()
    for seed = 1, 30 do
      math.randomseed(seed)
      local corners, pieces, count = {}, {}, math.random(3, 12)
      for index = 1, count do
        local angle = 2 * math.pi * index / count
        corners[index] = { 99 + 50 * math.cos(angle), 99 + 50 * math.sin(angle), slip = 0.04 * math.random() }
      end
      for index = 1, count + 2 do
        local from, to, way = corners[index % count + 1], corners[(index + 1) % count + 1], math.random(0, 1)
        from = { from[1] + from.slip + 0.005 * math.random(), from[2] }
        if way == 1 then
          from, to = to, from
        end
        local data = ("M%f %fA50 50 0 0 %d %f %f"):format(from[1], from[2], 1 - way, to[1], to[2])
        table.insert(pieces, math.random(index), path(data))
      end
      local items, found, skipped = load(table.concat(pieces, "\n"))
      assert.same({ 1, 0, 2 }, { found.parts, found.stray_length, #skipped })
      assert.near(100 * math.pi, drawn_length(items[1]), 0.06 * count)
    end
  end)

  it("are joined though each is shorter than the tolerance", function()
    local pieces = {}
    for step = 0, 19 do
      pieces[#pieces + 1] = path(("M%g 0h0.05"):format(step / 20))
    end
    assert.near(4, drawn_length((only_part(table.concat(pieces) .. path("M1 0v1H0V0")))), 1e-6)
  end)

  it("keep a tiny loop in the outline that it is part of", function()
    local item, found = only_part(path("M0 0h9v4c0 .1-.1 0 0 0h5v5") .. path("M0 0v9h14"))
    assert.same({ 0, 1, 7 }, { found.holes, #item.artwork, #item.artwork[1].paths[1].segments })
  end)

  it("close across a small gap, which stays uncut", function()
    assert.near(79.8, drawn_length((only_part(path("M0 0h20v20") .. path("M0 0.2V20h20")))), 1e-6)
  end)

  it("keep a thin wall, a branch and a second outline at a corner", function()
    assert.equal(1, select(2, only_part(path("M0 0h9v9M9 9H0V0M.05 .05h8.9v8.9m0 0H.05V.05"))).holes)
    assert.near(41, drawn_length((only_part(path("M0 0h9v9M9 9H0V0M0 0l3 4")))), 1e-6)
    assert.equal(2, select(2, load(path("M0 0h9v9v9h9M0 0v9h9h9v9"))).parts)
  end)

  it("are dropped where they double a closed one", function()
    local items, _, skipped = load(PLATE .. path("M90 10H10"))
    assert.same({ 260, "a line lies on an earlier one" }, { drawn_length(items[1]), skipped[1].reason })
  end)

  for name, case in pairs {
    ["two slits a hair apart"] = { PLATE .. path("M20 30h40") .. path("M20 30.05h40"), 260 + 80 },
    ["a line a hair inside the outline"] = { PLATE .. path("M10.05 10.05H89.95"), 260 + 79.9 },
  } do
    it("are all kept where they do not coincide: " .. name, function()
      local item, found = only_part(case[1])
      assert.near(case[2], drawn_length(item), 1e-6)
      assert.equal(0, found.holes)
    end)
  end

  it("are dropped as doubled only if they run the same way between their ends and middle", function()
    local curve = PLATE .. path("M20 30C30 20 40 40 50 30")
    local once = drawn_length((only_part(curve)))
    assert.near(2 * once - 260, drawn_length((only_part(curve .. path("M20 30C30 40 40 20 50 30")))), 1e-3)
    assert.near(once, drawn_length(load(curve .. path("M50 30C40 40 30 20 20 30"))[1]), 1e-6)
  end)

  it("take in the loops at an outline's corners, which a DXF has as entities of their own", function()
    local problem = assert(snug.load(drawing(path("M0 0h9v4c0 .1-.1 0 0 0h5v5H0z"))))
    local file = helpers.folder() .. "/cut.dxf"
    assert(helpers.solve(problem, { effort = 1 }):save(file))
    local again, _, _, found = assert(snug.load(file))
    assert.same({ 1, 0, 0 }, { found.parts, found.holes, found.stray_length })
    assert.near(drawn_length(problem.items[1]), drawn_length(again.items[1]), 1e-4)
  end)

  it("that belong to no part are reported first, with their length", function()
    local file = drawing("<image/>\n" .. PLATE .. HOLE .. path("M200 0h30v12.5"))
    local status, output, errors = run("solve %s --effort 5 --threads 1", file)
    assert.same({ 0, "found 1 part and 1 hole, in millimetres" }, { status, output:match("[^\n]*") })
    helpers.contains(errors:match("[^\n]*"), "a.svg: 42.5 mm of cut lines belong to no part")
    helpers.contains(errors, "a.svg:3: skipped <path>: it is open, and lies on no part")
  end)
end)

describe("a tangled outline", function()
  for name, case in pairs {
    ["a loop for the kerf"] = { "M10 10H90V40H49.9L50 40.1V39.95L49.95 70H10Z", 3600 },
    ["a bow tie"] = { "M0 0L20 20V0L0 20z", 200 },
    ["a curved 8"] = { "M0 0C30 30 30 -30 0 0C-30 30 -30 -30 0 0z", 540 },
    ["a star"] = { "M0 10H30L5 30L15 0L25 30z", 305 },
    ["a spike"] = { "M0 0H20V10H30H20V20H0z", 400 },
  } do
    it("is packed by what it encloses: " .. name, function()
      local item = only_part(path(case[1]))
      assert_holds_artwork(item, 1e-6)
      assert.near(case[2], area_of(item), 15)
    end)
  end

  it("lies within its polygon, whatever it is", function()
    for seed = 1, 30 do
      math.randomseed(seed)
      local data = { "M0 0" }
      for _ = 1, math.random(3, 7) do
        local is_curve = seed % 2 == 0 and math.random() < 0.5
        data[#data + 1] = is_curve and "C" or "L"
        for _ = 1, is_curve and 6 or 2 do
          data[#data + 1] = 5 * math.random(0, 5)
        end
      end
      local item = only_part(path(table.concat(data, " ") .. "L-5 9L-9 0z"))
      assert_holds_artwork(item, 2e-3)
    end
  end)

  it("takes work in step with its length", function()
    local Ledger = require "snug.formats.drawing.ledger"
    local function steps_for(fingers)
      local spy = require("luassert.spy").on(Ledger, "in_order")
      local finger = "h6c.1 0 0 .1 0 0v-3h6v3c0 .1-.1 0 0 0"
      local item = only_part(path("M0 9" .. finger:rep(fingers) .. "h6v50H0z"))
      spy:revert()
      assert.near(618 * fingers + 300, area_of(item), 0.1 * fingers)
      return spy.calls[1].refs[1].used.drawing_steps
    end
    assert(steps_for(200) < 6 * steps_for(50))
  end)

  it("that needs too many points is reported, and counts as lost", function()
    local _, found, skipped = load(PLATE .. '<circle cx="2e10" r="1e10"/>')
    assert.near(2e10 * math.pi, found.stray_length, 1e6)
    helpers.contains(skipped[2].reason, "an outline needs more than 50000 points")
  end)
end)

describe("a hole that other parts may use", function()
  local BLUE = HOLE:gsub("/>", ' stroke="blue"/>')

  for name, case in pairs {
    ["is drawn like the outline"] = { HOLE, nil, 1, 1 },
    ["is not of another colour"] = { BLUE, nil, 0, 0 },
    ["is not in another layer"] = { '<g inkscape:groupmode="layer" id="x">' .. HOLE .. "</g>", nil, 0, 0 },
    ["is not a fill"] = { HOLE:gsub("/>", ' stroke="none" fill="black"/>') .. "", nil, 0, 0 },
    ["may have any colour that cuts"] = { BLUE, { cut = { "black", "#00F" } }, 1, 1 },
    ["may be forbidden"] = { HOLE, { use_holes = false }, 1, 0 },
    ["has no line in it"] = { HOLE .. path("M20 35h15", 'stroke="blue"'), nil, 1, 0 },
    ["may have a line that ends at it"] = { HOLE .. path("M20 35h12", 'stroke="blue"'), nil, 1, 1 },
    ["has no text in it"] = { HOLE .. '<text x="38" y="36" font-size="3">a</text>', nil, 1, 0 },
    ["has no fill across it"] = { HOLE .. path("M20 20h40v30H20z", 'stroke="none" fill="red"'), nil, 1, 0 },
    ["meets no other hole"] = { HOLE .. '<circle cx="55" cy="35" r="8"/>', nil, 2, 0 },
  } do
    it(name, function()
      local item, found = only_part(PLATE .. case[1], case[2])
      assert.same({ case[3], case[4], case[4] }, { found.holes, found.usable_holes, #(item.holes or {}) })
    end)
  end

  it("follows the command's flags, and a name that matches nothing gets a note", function()
    local file = drawing(PLATE .. BLUE)
    helpers.contains(select(3, run("convert %s", file)), "kept 1 closed line in another colour or layer")
    local errors = select(3, run("convert %s --cut black --cut blue --cut teal --no-holes", file))
    helpers.contains(errors, "found 1 part and 1 hole (0 that other parts may use)")
    helpers.contains(errors, 'no colour or layer is "teal"; the drawing has "#000000", "#0000ff"')
  end)
end)

describe("several drawings", function()
  it("are one problem, with a count for each", function()
    local lid, disc = drawing(PLATE .. HOLE, "lid.svg"), drawing(HOLE .. path("M200 0h5"), "disc.svg")
    local problem, _, skipped, found = assert(snug.load({ { path = lid, count = 3 }, disc }, { gap = 1 }))
    local first, second = table.unpack(problem.items)
    assert.same({ "lid", 3, "disc", 4, 3 }, { first.id, first.count, second.id, found.parts, found.holes })
    assert.equal("strays", skipped[1].element)
    assert(snug.solve(problem, { effort = 20 }):verify())
    local status, output = run("solve %s:2 %s:5 --effort 20 --threads 1", lid, disc)
    assert.same({ 0, "found 7 parts and 2 holes, in millimetres" }, { status, output:match("[^\n]*") })
    helpers.contains(select(3, run("solve %s:0", lid)), "the count of drawing 1: expected a whole number")
  end)

  it("number the unnamed parts of a file that has several", function()
    local pair = drawing(PLATE .. path("M110 10h20v20z"), "pair.svg")
    local items = assert(snug.load { { path = pair, count = 3 } }).items
    assert.same({ "pair 1", "pair 2" }, { items[1].id, items[2].id })
  end)

  it("must be drawings, in one unit", function()
    local lid, inches = drawing(PLATE), helpers.file("b.svg", PAGE:gsub("mm", "in"):format(HOLE))
    helpers.contains(select(2, snug.load { lid, inches }), "b.svg: is in in, but")
    assert.equal(8 * 25.4, snug.load({ lid, inches }, { unit = "mm" }).items[2].radius)
    local list = helpers.file("c.csv", "Width,Length\n1,2\n")
    helpers.contains(select(2, snug.load({ lid, list }, { container = { width = 99 } })), "c.csv: is no drawing")
    helpers.raises("path: is an empty list", snug.load, {})
  end)
end)
