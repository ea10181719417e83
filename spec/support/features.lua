-- Features that combination.lua combines into small problems, each with the check that a result honours it.
-- A feature may have these fields:
--   traits   what it counts as in refusals.lua, beside its name
--   goals    those under which it means something; all if absent
--   effort   by goal, what must be added to the effort for `auto` to come to its solver
--   items    gives items in place of the usual ones
--   change   alters the case: its problem or its options
--   term     gives its part of the score, and `value` works that part out plainly
--   check    asserts that a result honours it
local cut_sheets = require "examples.bench.cut_sheets"
local helpers = require "spec.support.helpers"
local perfect = require "examples.bench.perfect"
local plain = require "spec.support.plain_score"
local snug = require "snug"
local tables = require "snug.util.tables"

local SIDE = cut_sheets.SIDE
local DIAGONAL = math.sqrt(2) * SIDE
local ALIGN, PIN = 8, { x = 48, y = 80 }
local NETS, POINT = { { "item 1", "item 2" }, { "item 2", { x = 900, y = 0 }, weight = 2 } }, { x = 300, y = 200 }
local ELL = { { 0, 0 }, { 183, 0 }, { 183, 36 }, { 39, 36 }, { 39, 141 }, { 0, 141 } }
local PERFECT = perfect(2, 21, true)

local DRAWINGS = {
  svg = [[<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="200mm" viewBox="0 0 200 200">
    <path d="M10 10H130L110 90H10Z" fill="none" stroke="red"/><text x="30" y="50" font-size="9">on svg</text></svg>]],
  dxf = ([[0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC 0 SECTION 2 ENTITIES
    0 LWPOLYLINE 8 0 90 4 70 1 10 0 20 0 10 120 20 0 10 100 20 80 10 0 20 80
    0 TEXT 8 0 10 20 20 30 40 9 1 on_dxf 0 ENDSEC 0 EOF ]]):gsub("%s+", "\n"):gsub("_", " "),
}

local by_name, names_in_order = {}, {}

local function define(name, feature)
  by_name[name], names_in_order[#names_in_order + 1] = feature, name
end

local scratch

local function saved_text(result, extension)
  scratch = scratch or helpers.folder()
  local path = scratch .. "/saved." .. extension
  assert(result:save(path))
  return helpers.read(path)
end

local function placed_copies(result, test)
  local count = 0
  for _, placement in ipairs(result.placements) do
    count = count + (test(result.problem.items[placement.item]) and 1 or 0)
  end
  return count
end

-- Items that call for a solver of their own.

define("lattice", {
  effort = { fill = 3, bins = 11 },
  traits = "shapes",
  items = function()
    return { snug.polygon(ELL, { count = 40 }), snug.circle(41, { count = 40 }) }
  end,
})

define("order", {
  effort = { bins = 12 },
  goals = "bins",
  items = function()
    return {
      snug.rect(480, 290, { count = 25 }),
      snug.rect(350, 610, { count = 17 }),
      snug.rect(230, 410, { count = 19 }),
    }
  end,
})

define("jigsaw", {
  effort = { fill = 9, bins = 9 },
  traits = "shapes",
  goals = "fill bins",
  items = function()
    math.randomseed(1)
    return cut_sheets.problem(2, 4, 1).items
  end,
})

define("staircase", {
  effort = { square = 7 },
  goals = "strip square area",
  items = function()
    return { snug.rect(480, 367), snug.rect(317, 523), snug.rect(331, 281), snug.rect(341, 293), snug.rect(491, 509) }
  end,
})

define("assembly", {
  goals = "strip square",
  items = function(case)
    if case.problem.goal == "strip" and not case.has.staircase then
      case.problem.container = tables.copy(PERFECT.container)
    end
    local items = {}
    for index, item in ipairs(PERFECT.items) do
      items[index] = snug.rect(item[1], item[2])
    end
    return items
  end,
})

-- `nest` screens these by their shadows, and scans for room.
define("outlines", {
  traits = "shapes",
  items = function()
    local hook = { { 0, 0 }, { 300, 0 }, { 300, 200 }, { 240, 200 }, { 220, 60 }, { 0, 90 } }
    local wedge = { { 0, 0 }, { 170, 20 }, { 40, 130 } }
    return { snug.polygon(hook, { count = 2 }), snug.polygon(wedge, { count = 3, rotate = "free" }) }
  end,
})

for _, format in ipairs { "svg", "dxf" } do
  local drawn
  define(format .. " artwork", {
    traits = "shapes artwork",
    items = function(case)
      drawn = drawn or assert(snug.load(helpers.file("part." .. format, DRAWINGS[format]), { goal = "area" })).items[1]
      case.problem.unit = "mm"
      return { tables.merge(drawn, { count = 2, data = format }), snug.rect(93, 61) }
    end,
    check = function(result)
      local copies = placed_copies(result, function(item)
        return item.artwork and item.data == format
      end)
      assert(select(2, saved_text(result, format):gsub("on " .. format, "")) == copies, "artwork is lost")
    end,
  })
end

-- Fields of the problem and its items.

define("data", {
  change = function(case)
    for _, item in ipairs(case.problem.items) do
      item.data = item.data or { owner = item.id, callback = print }
    end
  end,
  check = function(result, case)
    for _, item in ipairs(result.problem.items) do
      assert(rawequal(item.data, case.items_by_id[item.id].data), "data is not the user's own")
    end
  end,
})

define("grain", {
  change = function(case)
    local item = case.problem.items[1]
    item.grain, item.rotate = "width", false
  end,
  check = function(result)
    for _, placement in ipairs(result.placements) do
      local has_grain = result.problem.items[placement.item].grain == "width"
      assert(has_grain == (placement.id == "item 1") and not (has_grain and placement.angle ~= 0), "grain is lost")
    end
  end,
})

define("fixed", {
  change = function(case)
    table.insert(case.problem.items, snug.rect(30, 20, { id = "pin", fixed = PIN, cluster = 1 }))
  end,
  check = function(result)
    for _, placement in ipairs(result.placements) do
      if placement.id == "pin" then
        return assert(placement.x == PIN.x and placement.y == PIN.y and placement.bin == 1, "the fixed item has moved")
      end
    end
    error("the fixed item is left out")
  end,
})

define("align", {
  change = function(case)
    case.problem.align = ALIGN
    table.insert(case.problem.items, snug.rect(27, 19, { id = "sprite", cluster = 1 }))
  end,
  check = function(result)
    for _, placement in ipairs(result.placements) do
      assert(not placement.width or placement.x % ALIGN + placement.y % ALIGN == 0, "a rectangle is not aligned")
    end
  end,
})

local function overlap(one, other)
  return one.bin == other.bin
    and math.max(one.x, other.x) < math.min(one.x + one.width, other.x + other.width)
    and math.max(one.y, other.y) < math.min(one.y + one.height, other.y + other.height)
end

-- The verifier checks the listed cuts, so here it is enough that there are some.
local function check_sawing(result)
  assert(#result.cuts >= #result.placements - #result.bins, "cuts are missing")
  for _, offcut in ipairs(result.offcuts) do
    for _, placement in ipairs(result.placements) do
      assert(not overlap(offcut, placement), "an offcut holds a part")
    end
  end
end

define("guillotine", {
  change = function(case)
    case.problem.guillotine = true
  end,
  check = check_sawing,
})

define("stages", {
  traits = "guillotine",
  change = function(case)
    case.problem.guillotine = { stages = 2, first_cut = "horizontal" }
  end,
  check = function(result)
    check_sawing(result)
    for _, cut in ipairs(result.cuts) do
      assert(cut.stage <= 3 and (cut.stage % 2 == 1) == (cut.y1 == cut.y2), "a cut is out of stage")
    end
  end,
})

local function check_materials(result)
  for _, placement in ipairs(result.placements) do
    local wanted = result.problem.items[placement.item].material
    assert(wanted and result.bins[placement.bin].material == wanted, "an item is in a bin of another material")
  end
end

for _, entry in ipairs { { "material", { "oak" } }, { "materials", { "oak", "ply" } } } do
  local names = entry[2]
  define(entry[1], {
    traits = "material",
    change = function(case)
      for index, item in ipairs(case.problem.items) do
        item.material = names[index % #names + 1]
      end
    end,
    check = check_materials,
  })
end

-- The terms of a score.

local function size_used(result, copies)
  if result.problem.goal == "fill" or result.problem.goal == "bins" then
    return plain.reach(copies)
  end
  return result.width, result.height
end

local function define_term(name, term, value)
  define(name, { traits = "score", term = term, value = value })
end

for _, entry in ipairs { { "width", 1, 0 }, { "height", 0, 1 }, { "area", 1, 1 } } do
  define_term("terms." .. entry[1], function()
    return snug.terms[entry[1]]
  end, function(copies, result)
    local width, height = size_used(result, copies)
    return width ^ entry[2] * height ^ entry[3]
  end)
end

define_term("wire_length", function()
  return snug.terms.wire_length(NETS)
end, function(copies)
  return plain.wire_length(copies, NETS)
end)

local function mass_of(item)
  return item.id == "item 1" and 3 or 1
end

define_term("imbalance", function()
  return snug.terms.imbalance { mass = mass_of, x = POINT.x, y = POINT.y }
end, function(copies)
  return plain.imbalance(copies, mass_of, POINT)
end)

define_term("separation", function()
  return -snug.terms.separation(NETS[1])
end, function(copies)
  return -plain.separation(copies, NETS[1], DIAGONAL)
end)

define_term("displacement", function(case)
  return snug.terms.displacement(case.earlier)
end, function(copies, _, case)
  local waiting, now, before = {}, {}, {}
  for _, copy in ipairs(plain.copies(case.earlier.problem.items, case.earlier.placements)) do
    waiting[copy.id] = waiting[copy.id] or {}
    table.insert(waiting[copy.id], copy)
  end
  for number, copy in ipairs(copies) do
    before[number] = table.remove(waiting[copy.id] or {}, 1)
    now[number] = before[number] and copy
  end
  return plain.displacement(now, before, DIAGONAL)
end)

define_term("function", function(case)
  return snug.terms.custom(function(layout)
    local sum = 0
    for copy = 1, layout.count do
      local item = layout:item(copy)
      assert(rawequal(item.data, case.items_by_id[item.id].data), "a function got other data")
      sum = sum + mass_of(item) * (layout:center(copy) or 0)
    end
    return sum
  end)
end, function(copies)
  local sum = 0
  for _, copy in ipairs(copies) do
    sum = sum + mass_of(copy.item) * copy.x
  end
  return sum
end)

-- Ways to a layout. `combination.run` chains them: a packer's result is decoded, and that is a search's start.

define("anneal", {
  traits = "score",
  change = function(case)
    case.options.method = "anneal"
  end,
  term = by_name.wire_length.term,
  value = by_name.wire_length.value,
})

define("start", {
  check = function(result)
    assert(result.generation == 1, "the start was not used")
  end,
})

define("decoder", {})
define("packer", {})

return { NAMES = names_in_order, by_name = by_name, SIDE = SIDE }
