local helpers = require "spec.support.helpers"
local marks = require "snug.formats.drawing.marks"
local snug = require "snug"

local PAGE = 'width="200mm" height="120mm" viewBox="0 0 200 120"'
local PLATE = '<rect id="plate" x="10" y="10" width="80" height="50" fill="none" stroke="red"/>'
local SQUARE = '<rect x="10" y="10" width="144" height="144"/>'

local function file_of(body, page, head)
  return helpers.file("a.svg", ("%s<svg %s>\n%s\n</svg>"):format(head or "", page or PAGE, body))
end

-- Gives the problem, and its notes as one text.
local function load(path, overrides)
  local problem, _, skipped = assert(snug.load(path, overrides))
  local notes = {}
  for index, entry in ipairs(skipped) do
    notes[index] = entry.message
  end
  return problem, table.concat(notes, "\n")
end

-- The marks that `body` draws on a plate.
local function marks_on_plate(body)
  local problem, notes = load(file_of(PLATE .. body))
  assert.equal(1, #problem.items)
  return { table.unpack(problem.items[1].artwork, 2) }, notes
end

local function run(format, ...)
  return helpers.shell(helpers.LUA .. " lua/bin/snug " .. format:format(...))
end

describe("an SVG drawing's scale", function()
  local ILLUSTRATOR = "<!-- Generator: Adobe Illustrator 24.0.0, SVG Export Plug-In -->"

  for _, case in ipairs {
    { "72 px to the inch, as Illustrator", 50.8, 'width="864px" height="576px" viewBox="0 0 864 576"', ILLUSTRATOR },
    { "72 px to the inch, as Illustrator writes", 50.8, 'id="Layer_1" data-name="Layer 1" viewBox="0 0 864 576"' },
    { "90 px to the inch, as Inkscape 0.48", 40.64, 'inkscape:version="0.48.4 r9939" width="300mm" height="200mm"' },
    { "90 px to the inch, as Inkscape 0.91", 40.64, 'inkscape:version="0.91 r13725" width="900" height="900"' },
    { "96 px to the inch, as Inkscape 1.3", 38.1, 'inkscape:version="1.3" width="9in" height="9in"', ILLUSTRATOR },
    { "96 px to the inch, as browsers do", 38.1, 'width="800" height="600"' },
  } do
    it("is " .. case[1], function()
      local problem, notes = load(file_of(SQUARE, case[3], case[4]), { unit = "mm" })
      assert.near(case[2], problem.items[1].width, 1e-6)
      helpers.contains(notes, case[1])
    end)
  end

  it("gives mm where the drawing's px is not that of CSS, and keeps the page's true size", function()
    assert.equal("mm", load(file_of(SQUARE, 'viewBox="0 0 864 576"', ILLUSTRATOR)).unit)
    assert.equal(300, load(file_of(SQUARE, 'inkscape:version="0.48" width="300mm" height="200mm"')).container.width)
  end)

  it("follows dpi, unless the file states its true size", function()
    local problem, notes = load(file_of(SQUARE, 'viewBox="0 0 864 576"', ILLUSTRATOR), { dpi = 144 })
    assert.same({ "mm", 25.4 }, { problem.unit, problem.items[1].width })
    helpers.contains(notes, "read at 144 px to the inch, as dpi says")
    problem, notes = load(file_of(PLATE), { dpi = 144 })
    assert.equal(80, problem.items[1].width)
    helpers.contains(notes, "dpi does not scale it")
    helpers.raises("overrides.dpi: expected a number", snug.load, file_of(PLATE), { dpi = 0 })
  end)

  it("is named by the command, in a note and in the summary", function()
    local file = file_of(SQUARE, 'width="800" height="600"')
    local _, output, errors = run("solve %s --width 300 --effort 1", file)
    helpers.contains(errors, "read at 96 px to the inch, as browsers do; lengths are in px")
    helpers.contains(output, "lengths are in px, at 96 to the inch")
    helpers.contains(select(2, run("solve %s --dpi 72 --effort 1", file)), "height 50.8 mm")
  end)

  for _, case in ipairs {
    { 'style="width:200mm;height:200mm" width="5in"', "" },
    { 'style="width:100%" width="200mm"', "" },
    { 'style="width:1mm"', "<style>svg { width: 200mm !important }</style>" },
  } do
    it("comes from <svg " .. case[1] .. ">" .. case[2], function()
      local problem, notes = load(file_of(case[2] .. SQUARE, case[1] .. ' viewBox="0 0 400 400"'))
      assert.same({ "mm", 72, "" }, { problem.unit, problem.items[1].width, notes })
    end)
  end

  for _, case in ipairs {
    { "circle { r: 7px }", "" },
    { "", "r: 7px" },
    { ".a { r: 7px ! IMPORTANT } #b { r: 2px }", "r: 3px" },
    { ".a { r: 2px !important }", "r: 7px !important; r: 3px" },
    { ".a { r: 7px !important } .c { r: 2px } .a { r: 3px }", "" },
    { ".c { r: 2px } .a { r: 7px }", "" },
  } do
    it(("takes a radius from %q and the style %q"):format(case[1], case[2]), function()
      local body = ('<style>%s</style><circle id="b" class="a c" r="1" style="%s"/>'):format(case[1], case[2])
      assert.equal(7, load(file_of(body)).items[1].radius)
    end)
  end
end)

describe("an SVG drawing's encoding", function()
  local function declared(name, id)
    return file_of(('<circle id="%s" r="9"/>'):format(id), PAGE, ('<?xml version="1.0" encoding="%s"?>'):format(name))
  end

  it("is the one that it declares, unless it has since become UTF-8", function()
    assert.equal("Деталь", load(declared("windows-1251", "\196\229\242\224\235\252")).items[1].id)
    assert.equal("Łoś", load(declared("ISO-8859-2", "\163o\182")).items[1].id)
    assert.equal("Деталь", load(declared("cp1251", "Деталь")).items[1].id)
  end)

  it("is named if it cannot be read", function()
    helpers.contains(select(2, snug.load(declared("Shift_JIS", "\149\148"))), 'cannot read the encoding "shift_jis"')
    helpers.contains(select(2, snug.load(declared("cp1251", "\152"))), ":2: the byte 0x98 is not windows-1251")
  end)
end)

describe("an SVG drawing's marks", function()
  for text, colour in pairs {
    ["#0Af"] = "#00aaff",
    ["rgb(0, 128,255)"] = "#0080ff",
    ["rgb(0% 100% 20% / 1)"] = "#00ff33",
    ["hsl(120deg, 100%, 25%)"] = "#008000",
    SlateGrey = "#708090",
    currentColor = "#008080",
  } do
    it("have the colour " .. text, function()
      local line = '<line x1="20" y1="20" x2="30" y2="20" color="teal" stroke="%s"/>'
      local drawn, notes = marks_on_plate(line:format(text))
      assert.same({ colour, "" }, { drawn[1].stroke, notes })
    end)
  end

  it("have their true width, their fill and their layer", function()
    local mark = marks_on_plate([[<g inkscape:groupmode="layer" inkscape:label="Etch" stroke="blue" stroke-width="0.2">
      <g id="no-layer" transform="scale(2)"><path d="M10 10h5v5z" fill="lime" fill-rule="evenodd"/></g></g>]])[1]
    assert.same({ "#0000ff", "#00ff00", "evenodd", "Etch" }, { mark.stroke, mark.fill, mark.fill_rule, mark.layer })
    assert.near(0.4, mark.stroke_width, 1e-9)
  end)

  it("have text and a layer that artwork can hold, whatever the file's are", function()
    local body = '<g inkscape:groupmode="layer" id="a&#10;%s"><text x="20" y="30" font-family="%s">a&#127;b</text></g>'
    local mark = marks_on_plate(body:format(("é"):rep(200), ("f"):rep(300)))[1]
    assert.same({ "a b", "a " .. ("é"):rep(126) }, { mark.text, mark.layer, mark.font })
  end)

  it("have the layers of Illustrator and CorelDRAW", function()
    local corel = file_of('<g id="Cut_x0020_1"><metadata id="CorelCorpID_0Corel-Layer"/>' .. PLATE .. "</g>")
    local illustrator = file_of('<g id="Cut_x20_1">' .. PLATE .. "</g>", PAGE, "<!-- Generator: Adobe Illustrator -->")
    assert.equal("Cut 1", load(corel).items[1].artwork[1].layer)
    assert.equal("Cut 1", load(illustrator).items[1].artwork[1].layer)
  end)

  it("have each line of a text where it stands", function()
    local drawn = marks_on_plate [[<text x="20" y="30" style="font: 4px 'Open Sans'" text-anchor="middle">3
      mm <tspan>ply</tspan>!<tspan x="20" dy="1.5em" font-size="50%" fill="blue">top</tspan></text>]]
    assert.same({ "3 mm ply!", "Open Sans", "middle" }, { drawn[1].text, drawn[1].font, drawn[1].anchor })
    assert.same({ "top", "#0000ff" }, { drawn[2].text, drawn[2].fill })
    for index, expected in ipairs { 1, 0, 0, 1, 10, 27 } do
      assert.near(expected, drawn[2].matrix[index], 1e-6)
    end
    assert.near(2, drawn[2].size, 1e-9)
  end)

  for attributes, note in pairs {
    ['clip-path="url(#c)"'] = "a.svg:2: <path>: its clip is not applied",
    ['style="mask: url(#c)"'] = "its mask is not applied",
    ['filter="url(#c)"'] = "its filter is not applied",
    ['stroke-dasharray="1 2"'] = "dashed lines become solid",
    ['marker-end="url(#c)"'] = "markers, such as arrowheads",
    ['stroke-opacity=".5"'] = "transparency is not carried",
    ['fill="url(other.svg#c)"'] = "gradients and patterns are not carried",
    ['fill="bleu"'] = 'the colour "bleu" is not known',
  } do
    it("come with a note for " .. attributes, function()
      local drawn, notes = marks_on_plate(('<path d="M20 20h9v9" stroke="blue" %s/>'):format(attributes))
      assert.equal(1, #drawn)
      helpers.contains(notes, note)
    end)
  end
end)

describe("artwork in SVG", function()
  local DRAWING = [[<g fill="none" stroke="black" stroke-width="0.2" onclick="run()"><script>run()</script>
    <rect id="plate" x="10" y="10" width="60" height="40" rx="5"/><circle cx="50" cy="30" r="0.5"/>
    <path d="M15 15C20 10 25 30 30 15"/><image href="photo.png"/></g>
    <a href="page.html"><g inkscape:groupmode="layer" inkscape:label="&lt;Etch&gt;">
    <path fill="navy" d="M20 30a6 3 25 1 0 8 4z"/><text x="40" y="40" font-size="3">R&amp;D &lt;b&gt;</text></g></a>]]

  local function saved(unit)
    local problem = load(file_of(DRAWING), { goal = "bins", rotate = "free" })
    problem.unit, problem.items[1].count = unit, 2
    local placements = { { item = 1, x = 40, y = 10, angle = 30 }, { item = 1, x = 120, y = 10 } }
    local path = helpers.folder() .. "/out.svg"
    assert(snug.import(problem, { placements = placements }):save(path))
    assert.equal(0, (helpers.shell("xmllint --noout " .. path)))
    return path, problem.items[1].artwork
  end

  it("is the original, moved and turned, and reads back", function()
    local path, original = saved("mm")
    local problem, notes = load(path)
    assert.same({ 2, "" }, { #problem.items, notes })
    for _, item in ipairs(problem.items) do
      assert.equal(#original, #item.artwork)
      for index, mark in ipairs(item.artwork) do
        local was = original[index]
        assert.same({ was.stroke, was.fill, was.layer, was.text }, { mark.stroke, mark.fill, mark.layer, mark.text })
        assert.near(was.stroke_width or 0, mark.stroke_width or 0, 1e-9)
        assert.near(was.size or marks.length(was.paths[1], 1e-5), mark.size or marks.length(mark.paths[1], 1e-5), 1e-3)
      end
    end
    local text = problem.items[1].artwork[#original].matrix
    assert.near(30, math.deg(math.atan(text[2], text[1])), 1e-6)
    assert.near(1, text[1] * text[4] - text[2] * text[3], 1e-6)
  end)

  it("keeps a round hole round, and has its layers within `parts`", function()
    local text = helpers.read((saved("mm")))
    helpers.contains(text, 'd="M160.5 90A0.5 0.5 0 0 1 160 90.5A')
    helpers.contains(text:match('<g id="parts".*<g id="labels"'), 'inkscape:label="&lt;Etch&gt;"')
    assert.equal(1, select(2, text:gsub("Etch", "")))
  end)

  it("carries nothing that runs or fetches", function()
    local text = helpers.read((saved("mm")))
    for _, word in ipairs { "run()", "script", "href", "photo", "<b>" } do
      assert.is_nil(text:find(word, 1, true), word)
    end
    helpers.contains(select(2, load(file_of(DRAWING))), "scripts are neither run nor carried")
  end)

  it("shows in the picture of a problem without a unit", function()
    local definitions = helpers.read((saved(nil))):match("<defs>.*</defs>")
    helpers.contains(definitions, 'fill="#000080"')
    helpers.contains(definitions, ">R&amp;D &lt;b&gt;</text>")
  end)
end)
