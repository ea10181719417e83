local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local LINE = { from = { 0, 0 }, to = { 1, 1 } }
local ARC = { centre = { 1, 1 }, u = { 1, 0 }, v = { 0, 1 }, start = 0, sweep = math.pi }
local PATHS = {
  stroke = "#ff0000",
  stroke_width = 0.1,
  layer = 'a "layer" <é>',
  paths = {
    { segments = { LINE, { from = { 1, 1 }, to = { 2, 1 }, controls = { { 1, 2 }, { 2, 2 } } } } },
    { closed = true, segments = { { from = { 2, 1 }, to = { 0, 1 }, arc = ARC } } },
  },
}
local TEXT = { text = "</text>]]", matrix = { 1, 0, 0, 1, 1, 1 }, size = 0.5, font = "Noto Sans", fill = "#000000" }

local function problem_with(artwork)
  return { goal = "strip", container = { width = 9 }, items = { snug.rect(3, 3, { artwork = artwork }) } }
end

describe("an item's artwork", function()
  for _, name in ipairs { "a.json", "a.lua" } do
    it("survives fixed items, materials, a start and " .. name, function()
      local problem = {
        goal = "bins",
        container = { width = 9, height = 9 },
        items = {
          snug.rect(3, 3, { artwork = { PATHS }, material = "oak", fixed = { x = 1, y = 1 } }),
          snug.circle(2, { artwork = { TEXT, PATHS }, material = "ash" }),
        },
      }
      local file = helpers.folder() .. "/" .. name
      assert(snug.save(problem, file))
      local first = snug.solve(assert(snug.load(file)), { effort = 5 })
      assert(snug.start(first.problem, { effort = 5, start = first }):wait():save(file))
      local result = assert(snug.load(file))
      assert(result:verify())
      assert.same({ { PATHS }, { TEXT, PATHS } }, { result.problem.items[1].artwork, result.problem.items[2].artwork })
    end)
  end

  it("needs version 2 of the format", function()
    local file = helpers.folder() .. "/a.json"
    assert(snug.save(problem_with { TEXT }, file))
    helpers.contains(helpers.read(file), '"version": 2')
  end)

  local function with_segment(fields)
    return { paths = { { segments = { tables.merge(LINE, fields) } } } }
  end

  for message, mark in pairs {
    [".onload: unknown key"] = tables.merge(PATHS, { onload = "run()" }),
    [".fill: expected a colour"] = tables.merge(PATHS, { fill = "url(a.svg)" }),
    [".stroke: expected a colour"] = tables.merge(PATHS, { stroke = '#ff"/><' }),
    [".layer: expected one line"] = tables.merge(PATHS, { layer = "a\n0\nEOF" }),
    [".font: expected names of fonts"] = tables.merge(TEXT, { font = "a;src:url(b)" }),
    [".text: expected one line"] = tables.merge(TEXT, { text = ("x"):rep(10001) }),
    [".matrix: expected six numbers"] = tables.merge(TEXT, { matrix = { 1 } }),
    [".text: is for text, but the mark has paths"] = tables.merge(TEXT, PATHS),
    [".paths: expected a list"] = {},
    [".paths[1].segments: is empty"] = { paths = { { segments = {} } } },
    [".paths[1].segments[1].to[1]: expected a finite number"] = with_segment { to = { 0 / 0, 1 } },
    [".paths[1].segments[1].arc.sweep: expected"] = with_segment { arc = tables.merge(ARC, { sweep = 1e9 }) },
    [".paths[1].segments[1]: has both"] = with_segment { arc = ARC, controls = { { 0, 0 }, { 0, 0 } } },
  } do
    it("is refused with " .. message, function()
      helpers.raises("items[1].artwork[1]" .. message, snug.solve, problem_with { mark })
    end)
  end

  it("is counted against a limit before it is copied", function()
    local segments, paths = {}, {}
    for index = 1, 2000 do
      table.insert(segments, LINE)
      paths[index] = { segments = segments }
    end
    helpers.raises("2000000 segments and letters of artwork", snug.solve, problem_with { { paths = paths } })
  end)
end)
