local failures = require "spec.support.failures"
local snug = require "snug"

--- Imports boxes {x, y, width, height} on one sheet.
local function import(boxes, width, height, fields)
  local problem = { goal = "fill", container = { width = width, height = height }, items = {}, guillotine = true }
  local placements = {}
  for index, box in ipairs(boxes) do
    problem.items[index] = { box[3], box[4] }
    placements[index] = { item = index, x = box[1], y = box[2] }
  end
  for key, value in pairs(fields or {}) do
    problem[key] = value
  end
  return snug.import(problem, { placements = placements })
end

local function fault_of(result)
  return select(2, result:verify()) or "valid"
end

--- Tries every whole cut. A piece is {left, bottom, right, top}, and `axis` is 1 for x or 2 for y.
local function can_cut(boxes, piece, stage, axis, rule, gap, known)
  local inside = {}
  for _, box in ipairs(boxes) do
    local within = box[1] >= piece[1] and box[1] < piece[3] and box[2] >= piece[2] and box[2] < piece[4]
    inside[#inside + 1] = within and box or nil
  end
  local only, loose = inside[1], 0
  if not only then
    return true
  end
  for side = 1, 2 do
    loose = loose + (only[side] > piece[side] and 1 or 0) + (only[side] + only[side + 2] < piece[side + 2] and 1 or 0)
  end
  if stage > rule.stages then
    return #inside == 1 and loose <= (rule.trim and 1 or 0)
  end
  local key = table.concat(piece, " ") .. " " .. stage
  if known[key] == nil then
    local found = can_cut(inside, piece, stage + 1, 3 - axis, rule, gap, known)
    for at = piece[axis] - gap + 1, piece[axis + 2] - 1 do
      local clear = not found
      for _, box in ipairs(inside) do
        clear = clear and (box[axis] + box[axis + 2] <= at or box[axis] >= at + gap)
      end
      if clear then
        local low, high = { table.unpack(piece) }, { table.unpack(piece) }
        low[axis + 2], high[axis] = at, at + gap
        found = can_cut(inside, low, stage, axis, rule, gap, known)
          and can_cut(inside, high, stage, axis, rule, gap, known)
      end
    end
    known[key] = found
  end
  return known[key]
end

local function scatter(side, gap, margin)
  local boxes = {}
  for _ = 1, math.random(1, 40) do
    local width, height = math.random(4), math.random(4)
    local x = math.random(margin, side - margin - width)
    local y = math.random(margin, side - margin - height)
    local free = true
    for _, box in ipairs(boxes) do
      local across = math.max(box[1] - x - width, x - box[1] - box[3])
      free = free and math.max(across, box[2] - y - height, y - box[2] - box[4]) >= gap
    end
    boxes[#boxes + 1] = free and { x, y, width, height } or nil
  end
  return boxes
end

local PINWHEEL = { { 0, 0, 2, 1 }, { 2, 0, 1, 2 }, { 1, 2, 2, 1 }, { 0, 1, 1, 2 } }
local SHELVES = { { 0, 0, 4, 4 }, { 4, 0, 6, 3 }, { 0, 4, 5, 2 } }

describe("the rule guillotine", function()
  it("is refused with other shapes, angles, containers and goals", function()
    local function refused(words, fields)
      assert.error_matches(function()
        import(SHELVES, 10, 10, fields)
      end, words, 1, true)
    end
    refused('items[1].shape: is "circle", but `guillotine`', { items = { { shape = "circle", radius = 1 } } })
    refused("rotate: allows angles other than quarter turns", { rotate = "free" })
    refused("container: is round, but `guillotine`", { container = { radius = 9 } })
    refused("guillotine.stages", { guillotine = { stages = 0 } })
    assert.error_matches(function()
      snug.solve { goal = "circle", items = { { 1, 1 } }, guillotine = true }
    end, 'guillotine: the goal "circle"')
  end)

  it("is refused by name wherever it cannot be kept", function()
    local problem = { goal = "square", items = { { 1, 2 }, { 2, 2 } }, guillotine = true }
    local function refused(action, ...)
      local arguments = { ... }
      assert.error_matches(function()
        action(table.unpack(arguments))
      end, "guillotine")
    end
    for _, method in ipairs(require("snug.methods").NAMES) do
      if method ~= "auto" and method ~= "guillotine" then
        refused(snug.solve, problem, { method = method })
      end
    end
    refused(snug.export, problem, "unwritten.lp")
    refused(snug.solve, problem, { minimize = os.clock })
    problem.goal, problem.container = "fill", { width = 5, height = 5 }
    refused(snug.decoder, problem)
    refused(snug.packer, { container = problem.container, guillotine = true })
  end)

  it("rejects a pinwheel, also deep in a layout, and accepts one without a blade", function()
    local result = import(PINWHEEL, 3, 3)
    assert.matches("is one of 4 copies that no guillotine cut parts", fault_of(result))
    assert.is_nil(result.cuts)
    local nested = { { 3, 0, 1, 3 }, { 0, 3, 4, 1 }, { 4, 0, 1, 4 }, table.unpack(PINWHEEL) }
    for _, rule in ipairs { true, { stages = 9 } } do
      assert.matches("is one of 4 copies", fault_of(import(nested, 5, 5, { guillotine = rule })))
    end
    assert.same("valid", fault_of(import({ table.unpack(PINWHEEL, 2) }, 3, 3)))
  end)

  it("agrees with brute force, and lists cuts that pass the replay", function()
    math.randomseed(19)
    local verdicts = { [true] = 0, [false] = 0 }
    for _ = 1, 600 do
      local gap, margin = math.random(0, 3) // 2, math.random(0, 1)
      local side = math.random(5, 8) + 2 * margin
      local boxes, first = scatter(side, gap, margin), math.random(3)
      local rule = { stages = math.random(6), trim = math.random(2) == 1 }
      rule.first_cut = ({ "vertical", "horizontal" })[first]
      local limit = { stages = rule.stages == 6 and 2 * #boxes + 2 or rule.stages, trim = rule.trim }
      rule.stages = rule.stages < 6 and rule.stages or nil
      local sheet, expected = { margin, margin, side - margin, side - margin }, false
      for axis = 1, 2 do
        expected = expected or (first ~= 3 - axis and can_cut(boxes, sheet, 1, axis, limit, gap, {}))
      end
      local result = import(boxes, side, side, { guillotine = rule, gap = gap, margin = margin })
      assert.same(expected, result:verify() or false, fault_of(result))
      assert.same(expected, result.cuts ~= nil)
      verdicts[expected] = verdicts[expected] + 1
      if expected and gap == 0 then
        local area = result.objective
        for _, offcut in ipairs(result.offcuts) do
          area = area + offcut.width * offcut.height
        end
        assert.equal((side - 2 * margin) ^ 2, area)
      end
    end
    assert.is_true(verdicts[true] > 100 and verdicts[false] > 100)
  end)
end)

describe("a result's cuts", function()
  local TWO_STAGES = { guillotine = { stages = 2, first_cut = "horizontal" } }

  it("run along the middle of the kerf, within the margin", function()
    local result = import({ { 1, 1, 4, 3 } }, 13, 10, { gap = 1, margin = 1 })
    assert.same({
      { bin = 1, stage = 1, x1 = 5.5, y1 = 1, x2 = 5.5, y2 = 9 },
      { bin = 1, stage = 2, x1 = 1, y1 = 4.5, x2 = 5, y2 = 4.5 },
    }, result.cuts)
    assert.same({
      { bin = 1, x = 6, y = 1, width = 6, height = 8 },
      { bin = 1, x = 1, y = 5, width = 4, height = 4 },
    }, result.offcuts)
    assert.matches("2 guillotine cuts in 2 stages, largest offcut 6 × 8", tostring(result))
  end)

  it("keep waste in one piece if the stages allow", function()
    local boxes = { { 0, 0, 2, 9 }, { 2, 0, 2, 3 }, { 4, 0, 2, 3 }, { 6, 0, 2, 3 } }
    local free = import(boxes, 8, 9)
    assert.same({ { bin = 1, x = 2, y = 3, width = 6, height = 6 } }, free.offcuts)
    assert.equal(4, #free.cuts)
    assert.equal(3, #import(boxes, 8, 9, { guillotine = { stages = 2 } }).offcuts)
  end)

  it("free a spiral of hundreds of stages, in tenths, with waste", function()
    math.randomseed(4)
    local boxes, low, high = {}, { 0, 0 }, { 3000, 3000 }
    for index = 1, 900 do
      local axis = math.random(2)
      local at, size = { low[1], low[2] }, { high[1] - low[1] - math.random(0, 1), high[2] - low[2] }
      size[axis] = 1
      if math.random(2) == 1 then
        low[axis] = low[axis] + math.random(2, 3)
      else
        at[axis], high[axis] = high[axis] - 1, high[axis] - math.random(2, 3)
      end
      boxes[index] = { at[1] / 10, at[2] / 10, size[1] / 10, size[2] / 10 }
    end
    local result = import(boxes, 300, 300, { gap = 0.1 })
    assert.same("valid", fault_of(result))
    assert.is_true(#result.cuts >= #boxes)
  end)

  it("leave defects out of the offcuts", function()
    local container = { width = 10, height = 4, obstacles = { { x = 4, y = 1, width = 1, height = 1 } } }
    local offcuts = import({ { 0, 0, 2, 4 } }, 10, 4, { container = container }).offcuts
    assert.same({ bin = 1, x = 5, y = 0, width = 5, height = 4 }, offcuts[1])
    local area = 0
    for _, offcut in ipairs(offcuts) do
      area = area + offcut.width * offcut.height
    end
    assert.equal(31, area)
  end)

  it("are replayed by the verifier", function()
    local function fault_after(edit, boxes)
      local result = import(boxes or SHELVES, 10, 10, TWO_STAGES)
      edit(result.cuts)
      return fault_of(result)
    end
    local function moved(field, value)
      return function(cuts)
        cuts[1][field] = value
      end
    end
    assert.matches("is not freed by the result's cuts", fault_after(table.remove))
    assert.matches("cuts%[1%]: does not run from edge to edge", fault_after(moved("x2", 9)))
    assert.matches("cuts%[1%]: is neither horizontal", fault_after(moved("y2", 5)))
    assert.matches("cuts%[1%]: has a stage", fault_after(moved("stage", 2)))
    assert.matches("cuts%[1%]: goes beyond 2 stages", fault_after(moved("stage", 5)))
    assert.matches("cuts%[1%].bin", fault_after(moved("bin", 2)))
    local function cut_through(cuts)
      table.insert(cuts, { bin = 1, stage = 2, x1 = 1, y1 = 0, x2 = 1, y2 = 4 })
    end
    assert.matches("crosses placements%[1%]", fault_after(cut_through))
    local function trim_between(cuts)
      cuts[1].stage = 3
    end
    assert.matches("parts two copies", fault_after(trim_between, { { 0, 0, 10, 5 }, { 0, 5, 10, 5 } }))
  end)

  it("are saved, loaded and drawn", function()
    local result, stem = import(SHELVES, 10, 10, TWO_STAGES), os.tmpname()
    for _, extension in ipairs { ".json", ".lua" } do
      assert(result:save(stem .. extension))
      local loaded = assert(snug.load(stem .. extension))
      os.remove(stem .. extension)
      assert.same({ result.cuts, result.offcuts, true }, { loaded.cuts, loaded.offcuts, loaded:verify() })
    end
    assert(result:save(stem .. ".svg"))
    local file <close> = assert(io.open(stem .. ".svg"))
    assert.equal(#result.cuts, select(2, file:read("a"):gsub('class="cut"', "")))
    os.remove(stem .. ".svg")
    os.remove(stem)
  end)

  it("are either whole or an error, when an allocation fails", function()
    local function action()
      return import(SHELVES, 10, 10, TWO_STAGES)
    end
    local expected = action().cuts
    local function check(result)
      assert.same(expected, result.cuts)
    end
    assert.is_true(failures.each(action, { check = check }) >= 20)
  end)

  it("are built when first read, for a huge result", function()
    local results = require "snug.result"
    local limit = results.EAGER_LIMIT
    results.EAGER_LIMIT = 1
    local result = import(SHELVES, 10, 10)
    results.EAGER_LIMIT = limit
    assert.is_nil(rawget(result, "cuts"))
    assert.same(import(SHELVES, 10, 10).offcuts, result.offcuts)
    assert.is_true(#result.cuts > 0 and result:verify())
  end)
end)
