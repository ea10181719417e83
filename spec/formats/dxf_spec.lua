local colours = require "snug.formats.dxf.colours"
local helpers = require "spec.support.helpers"
local json = require "dkjson"
local marks = require "snug.formats.drawing.marks"
local snug = require "snug"
local splines = require "snug.formats.dxf.splines"
local text = require "snug.formats.dxf.text"

local SAMPLE = "spec/samples/curves.dxf"
local PLATE = "0 LWPOLYLINE 70 1 10 0 20 0 10 100 20 0 10 100 20 50 10 0 20 50 "

-- A file from groups that are written on one line.
local function dxf(entities, more)
  more = more or {}
  local header = more.header or "9 $INSUNITS 70 4"
  local sections = { HEADER = header, TABLES = more.layers, BLOCKS = more.blocks, ENTITIES = entities }
  local words = ""
  for _, name in ipairs { "HEADER", "TABLES", "BLOCKS", "ENTITIES" } do
    words = ("%s0 SECTION 2 %s %s 0 ENDSEC "):format(words, name, sections[name] or "")
  end
  return helpers.file("a.dxf", (words:gsub(" +", "\r\n")) .. "0\r\nEOF\r\n")
end

local function notes_of(path, overrides)
  local problem, message, skipped = snug.load(path, overrides)
  local lines = {}
  for index, entry in ipairs(assert(problem, message) and skipped) do
    lines[index] = entry.message
  end
  return table.concat(lines, "\n"), problem
end

local function refusal(path)
  return (select(2, snug.load(path)))
end

-- What ezdxf finds. Python does not run under a sanitizer's runtime.
local function measure(path, reach)
  local command = "env -u LD_PRELOAD /usr/bin/python3 examples/bench/measure_dxf.py %s %s"
  local status, output, errors = helpers.shell(command:format(helpers.quote(path), reach or ""))
  assert(status == 0, errors)
  return json.decode(output)
end

local function saved(result, reach)
  local path = helpers.folder() .. "/out.dxf"
  assert(snug.save(result, path))
  local found = measure(path, reach)
  assert.same({}, found.faults)
  return found, path
end

local function lettering_of(problem)
  for _, mark in ipairs(problem.items[1].artwork) do
    if mark.text then
      return mark
    end
  end
end

local function ignore() end

describe("reading DXF", function()
  it("joins every kind of curve into one part, with the holes of an array", function()
    local notes, problem = notes_of(SAMPLE)
    assert.same({ 1, 7, "mm" }, { #problem.items, #problem.items[1].holes, problem.unit })
    local engraving = lettering_of(problem)
    assert.same({ "45°", "Score", "#0000ff" }, { engraving.text, engraving.layer, engraving.fill })
    helpers.contains(notes, "skipped POINT")
    helpers.contains(notes, "skipped MTEXT")
  end)

  it("takes the file's unit, and says which it assumed if there is none", function()
    local function width_in(header, overrides)
      local notes, problem = notes_of(dxf(PLATE, { header = header }), overrides)
      return ("%g %s"):format(problem.items[1].width, problem.unit), notes:match("taken as (%a+)")
    end
    assert.same({ "1200 in" }, { width_in("9 $INSUNITS 70 2") })
    assert.same({ "2540 mm" }, { width_in("9 $INSUNITS 70 1", { unit = "mm" }) })
    assert.same({ "100 mm", "mm" }, { width_in("") })
    assert.same({ "100 in", "in" }, { width_in("9 $INSUNITS 70 0 9 $MEASUREMENT 70 0") })
    assert.same({ "100 cm", "cm" }, { width_in("", { unit = "cm" }) })
  end)

  it("reads text in the declared code page", function()
    local function shown(page, bytes)
      local path = dxf(PLATE .. "0 TEXT 10 20 20 20 40 3 1 " .. bytes, { header = "9 $DWGCODEPAGE 3 ANSI_" .. page })
      return lettering_of(assert(snug.load(path))).text
    end
    assert.equal("Полка", shown(1251, "\207\238\235\234\224"))
    assert.equal("Tür Ω", shown(1252, "T\252r%%032\\U+03A9"))
    assert.equal("\\M+5B0E5", shown(936, "\176\229"))
    assert.same({ "a 1/2", "{b}" }, text.of_paragraphs("{\\fArial|b1;a} \\S1#2;\\P\\{b\\}"))
  end)

  it("lists what it leaves out", function()
    local layers = "0 LAYER 2 off 62 -1 0 LAYER 2 cold 70 1"
    local blocks = "0 BLOCK 2 loop 0 INSERT 2 LOOP 0 ENDBLK"
    local circle = "0 CIRCLE 10 20 20 20 40 3 "
    for entity, reason in pairs {
      ["0 DIMENSION"] = "skipped DIMENSION: dimensions are not cut",
      ["0 LEADER"] = "notes are not cut",
      ["0 3DSOLID"] = "does not read this kind",
      [circle .. "8 OFF"] = 'its layer "OFF" is off',
      [circle .. "8 cold"] = 'its layer "cold" is off, frozen',
      [circle .. "67 1"] = "paper space",
      [circle .. "210 1 220 0 230 1"] = "XY plane",
      ["0 INSERT 2 loop"] = "holds itself",
      ["0 INSERT 2 gone"] = '"gone" is not in this file',
      ["0 SPLINE 71 1 40 0 10 1 20 1 10 2 20 2"] = "it has 1 knots, and needs 4",
    } do
      local notes, problem = notes_of(dxf(PLATE .. entity, { layers = layers, blocks = blocks }))
      helpers.contains(notes, reason)
      assert.equal("rect", problem.items[1].shape)
    end
    helpers.contains(notes_of(dxf(PLATE .. circle .. "6 CENTER")), '"CENTER" are read as solid')
  end)

  it("refuses what it cannot read, by name", function()
    helpers.contains(refusal(helpers.file("a.dxf", "AutoCAD Binary DXF\r\n\26\0\0\0SECTION")), "is a binary DXF")
    helpers.contains(refusal(helpers.file("a.dwg", "AC1032\0\0\0\0\0")), "is a DWG file")
    helpers.contains(refusal(dxf("0 CIRCLE 10 0 20 0 40 1,5")), ':27: CIRCLE: expected a number in group 40, got "1,5"')
    helpers.contains(refusal(helpers.file("a.dxf", helpers.read(SAMPLE):match("^(.*)0\nCIRCLE"))), "cut short")
    local array = dxf("0 INSERT 2 a 70 30000 71 30000", { blocks = "0 BLOCK 2 a 0 ENDBLK" })
    helpers.contains(refusal(array), "more than 200000 elements")
  end)

  it("closes an ellipse whose full turn is rounded", function()
    local problem = assert(snug.load(dxf("0 ELLIPSE 10 0 20 0 11 900 21 300 40 0.5 41 0 42 6.28318")))
    assert.equal(2 * math.pi, math.abs(problem.items[1].artwork[1].paths[1].segments[1].arc.sweep))
  end)

  it("keeps a weighted spline on its circle", function()
    local corner = { { 1, 0 }, { 1, 1 }, { 0, 1 } }
    local cubics = splines.from_control_points(corner, { 1, 0.5 ^ 0.5, 1 }, { 0, 0, 0, 1, 1, 1 }, 2, ignore)
    assert.is_true(#cubics > 1)
    for _, cubic in ipairs(cubics) do
      local point = marks.point_at({ from = cubic[1], controls = { cubic[2], cubic[3] }, to = cubic[4] }, 0.4)
      assert.near(1, math.sqrt(point[1] ^ 2 + point[2] ^ 2), 1e-6)
    end
  end)

  it("draws through fit points with no jump in curvature, even where the curve closes", function()
    local cubics = splines.through({ { 0, 0 }, { 3, 0 }, { 3, 4 } }, {}, true, ignore)
    local chords = { 3, 4, 5 }
    for index, before in ipairs(cubics) do
      local following = index % 3 + 1
      local after = cubics[following]
      for axis = 1, 2 do
        local arriving = (before[2][axis] - 2 * before[3][axis] + before[4][axis]) / chords[index] ^ 2
        assert.near(arriving, (after[1][axis] - 2 * after[2][axis] + after[3][axis]) / chords[following] ^ 2, 1e-9)
      end
    end
    assert.equal(3, #cubics)
  end)

  it("knows the numbered colours", function()
    assert.same({ "#ff7f00", "#007fff" }, { colours.of_index(30), colours.of_index(150) })
    assert.same({ 1, 0xfe0101 }, { colours.nearest("#fe0101") })
  end)
end)

describe("writing DXF", function()
  it("keeps each layer's and colour's length, the arcs and the gap, as ezdxf measures them", function()
    local problem = assert(snug.load(SAMPLE, { gap = 2, rotate = { 33, 213 }, container = { width = 250 } }))
    problem.items[1].count = 2
    local original, output, path = measure(SAMPLE), saved(helpers.solve(problem, { effort = 5 }), 3)
    for key, length in pairs(original.lengths) do
      -- ezdxf gives a curve through fit points other tangents at its ends.
      assert.near(2 * length, output.lengths[key], (key == "Score #123456" and 0.03 or 1e-4) * length, key)
    end
    assert.same({ 2 * original.kinds.ARC, 2, 4 }, { output.kinds.ARC, output.kinds.CIRCLE, output.kinds.ELLIPSE })
    assert.is_true(output.gap >= 2 - 1e-3)
    local again = assert(snug.load(path))
    local copies = 0
    for _, item in ipairs(again.items) do
      copies = copies + (item.count or 1)
      assert.equal(7, #item.holes)
    end
    assert.equal(2, copies)
  end)

  it("writes every shape on its sheet, and ids as text", function()
    local items = {
      snug.rect(4, 3, { id = "a\n0\nEOF" }),
      snug.circle(3, { inner_radius = 1, id = "50%%d ^J 板" }),
      snug.ellipse(2, 1),
      snug.polygon { { 0, 0 }, { 3, 0 }, { 0, 4 } },
      { shape = "mask", rows = { "#.", "##" } },
    }
    local problem = { goal = "bins", unit = "in", container = { width = 7, height = 7 }, items = items, gap = 0.2 }
    local result = helpers.solve(problem, { effort = 5 })
    local output, shown = saved(result, 0.3), {}
    assert.near(14 + 8 * math.pi + 9.68845 + 12 + 8, output.lengths["parts #ff0000"], 1e-3)
    assert.near(28 * #result.bins, output.lengths["sheets #00ff00"], 1e-9)
    assert.same({ 1, 5, 2, 1 }, { output.unit, output.parts, output.kinds.CIRCLE, output.kinds.ELLIPSE })
    assert.is_true(output.gap >= 0.199)
    for _, label in ipairs(output.texts) do
      shown[text.of_line(label.text)] = label.layer
    end
    assert.same({ "labels", "labels" }, { shown["a 0 EOF"], shown[items[2].id] })
    assert.equal("\\U+0041 %%065", text.of_line(text.escape("\\U+0041 %%065")))
  end)

  it("gives artwork's layers names that DXF allows, apart from its own", function()
    local problem = assert(snug.load(dxf(PLATE .. "8 Sheets 0 LINE 8 a/b 62 5 10 9 20 9 11 19 21 9")))
    local lengths = saved(helpers.solve(problem, { effort = 1 })).lengths
    assert.near(300, lengths["Sheets_2 #000000"], 1e-9)
    assert.near(10, lengths["a_b #0000ff"], 1e-9)
  end)
end)
