-- What must hold for every method, goal and shape, at any scale.
local budget = require "snug.search.budget"
local cut_sheets = require "examples.bench.cut_sheets"
local geometry = require "spec.support.plain_geometry"
local goals = require "snug.problem.goals"
local helpers = require "spec.support.helpers"
local methods = require "snug.methods"
local perfect = require "examples.bench.perfect"
local problems = require "snug.problem"
local refusals = require "spec.support.refusals"
local snug = require "snug"
local tables = require "snug.util.tables"

-- SNUG_ROUNDS=100 makes a longer hunt of it.
local ROUNDS = tonumber(os.getenv("SNUG_ROUNDS")) or 2
local SCALES = { 1e-6, 1e-3, 1, 7, 1e4, 1e9 }

local function length(low, high)
  return math.random(10 * low, 10 * high) / 10
end

local function scaled(points, scale)
  for _, point in ipairs(points) do
    point[1], point[2] = point[1] * scale, point[2] * scale
  end
  return points
end

local SHAPES = {
  rect = function(scale)
    return snug.rect(length(1, 4) * scale, length(1, 4) * scale)
  end,
  circle = function(scale)
    return snug.circle(length(0.5, 2) * scale)
  end,
  ellipse = function(scale)
    return snug.ellipse(length(1, 2) * scale, length(0.5, 1) * scale)
  end,
  polygon = function(scale)
    local holes = math.random(3) == 1 and { scaled(geometry.star(4, 0.2, 0.3), scale) } or nil
    return snug.polygon(scaled(geometry.star(7, 1, 2), scale), { holes = holes })
  end,
  mask = function()
    return snug.mask(({ { "##.", ".##" }, { "###", "#.#" }, { "#", "#", "#" } })[math.random(3)])
  end,
}
local KINDS = { "rect", "circle", "ellipse", "polygon", "mask" }

local function random_container(goal, scale)
  if goal == "circle" then
    return nil
  end
  local box = { width = length(6, 10) * scale, height = length(6, 10) * scale }
  local outlines =
    { box, box, { radius = length(3, 5) * scale }, { points = scaled(geometry.star(8, 4, 6), scale) } }
  local limits = { {}, { max_width = 9 * scale }, { power_of_two = true } }
  local roomy = { width = 2 * box.width, height = 2 * box.height }
  local container = ({
    strip = { width = box.width },
    square = { power_of_two = math.random(3) == 1 or nil },
    area = limits[math.random(3)],
    sparse = roomy,
  })[goal] or outlines[math.random(4)]
  if math.random(3) == 1 then
    local at = { x = length(0, 3) * scale, y = length(0, 3) * scale, angle = 30 * math.random(0, 1) }
    container.obstacles = { tables.merge(SHAPES[KINDS[math.random(4)]](scale), at) }
  end
  return container
end

local function random_problem(goal, kind)
  local scale = (kind == "mask" or kind == "mixed") and 1 or SCALES[math.random(#SCALES)]
  local items = {}
  for index = 1, math.random(2, 4) do
    items[index] = tables.merge(SHAPES[kind == "mixed" and KINDS[math.random(5)] or kind](scale), {
      id = "item " .. index,
      count = math.random(2),
      rotate = ({ false, true, true, "free", { 0, 45 } })[math.random(5)],
      cluster = index % 2,
      min_count = goal == "fill" and math.random(0, 3) // 3 or nil,
    })
  end
  return {
    goal = goal,
    container = random_container(goal, scale),
    items = items,
    gap = 0.2 * scale * math.random(0, 1),
    margin = 0.3 * scale * math.random(0, 1),
    align = goal ~= "sparse" and goal ~= "circle" and ({ scale, 0.7 * scale })[math.random(8)] or nil,
    nesting = kind == "circle" and math.random(3) == 1,
  }
end

--- The same problem with one more item, fixed where a first layout has a copy of its like.
local function with_fixed_item(problem)
  local is_refused = methods.get("auto").refuses(problems.validate(problem))
  local found = is_refused and {} or snug.solve(problem, { effort = 1 }).placements
  local place, pinned = found[math.random(math.max(#found, 1))], tables.copy(problem)
  if place then
    local fixed = { x = place.x, y = place.y, angle = place.angle, bin = place.bin }
    table.insert(pinned.items, 1, tables.merge(problem.items[place.item], { id = "fixed", count = 1, fixed = fixed }))
  end
  return pinned
end

--- The same problem in two materials and none.
local function with_materials(problem)
  local mixed = tables.copy(problem)
  for index, item in ipairs(mixed.items) do
    item.material = ({ "oak", "ply" })[index % 3]
  end
  return mixed
end

local function check_counts(problem, result)
  local counts = {}
  for _, entry in ipairs(result.placements) do
    counts[entry.item] = (counts[entry.item] or 0) + 1
  end
  for _, entry in ipairs(result.unplaced) do
    counts[entry.item] = (counts[entry.item] or 0) + entry.count
  end
  for index, item in ipairs(problem.items) do
    assert.equal(item.count, counts[index])
  end
end

local function check_reload(result, path)
  assert(result:save(path))
  local loaded = assert(snug.load(path))
  assert.same(tables.merge(result), tables.merge(loaded))
  assert(loaded:verify())
end

local function check_one_layout(problem, options, result)
  assert.same(result.placements, snug.solve(problem, tables.merge(options, { threads = 2 })).placements)
  local widest = budget.vectors
  budget.vectors = 0
  local ok, portable = pcall(snug.solve, problem, tables.merge(options, { threads = 4 }))
  budget.vectors = widest
  assert.same(result.placements, assert(ok and portable, portable).placements)
end

-- No method's layout may beat another's bound, nor exist where another proved that none does.
local function check_proofs(problem, results)
  local sign = goals[problem.goal].maximises and -1 or 1
  for finder, found in pairs(results) do
    for prover, proved in
      pairs(found.status == "feasible" and results or found.status == "optimal" and results or {})
    do
      local who = ("%s against %s"):format(finder, prover)
      assert(proved.status ~= "infeasible", who)
      if proved.bound_scope == "problem" then
        assert(sign * (found.objective - proved.bound) >= -1e-8 * found.objective, who)
      end
    end
  end
end

-- A start is never made worse, and whatever changes, what comes of it is valid.
local function check_starts(problem, options, start)
  local sign = goals[problem.goal].maximises and -1 or 1
  options = tables.merge(options, { start = start, effort = 1 })
  local again = helpers.solve(problem, options)
  if start.status == "feasible" or start.status == "optimal" then
    assert.is_not.equal("unknown", again.status)
    if options.minimize and goals[problem.goal].enclose then
      assert.is_true(again.score <= start.score + 1e-9 * math.abs(start.score))
    else
      assert.is_true(sign * again.objective <= sign * start.objective)
    end
  end
  local changed = tables.copy(problem)
  local last = changed.items[#changed.items]
  last.count, changed.gap = last.count + 1, changed.gap / 2
  table.insert(changed.items, 1, tables.merge(last, { id = "new" }))
  check_counts(changed, helpers.solve(changed, options))
end

local function check_problem(problem, seed, folder, used)
  local original, model, results = tables.copy(problem), problems.validate(problem), {}
  for _, method in ipairs(methods.NAMES) do
    -- A score, which `anneal` needs, takes one material.
    if not methods.get(method).refuses(model) and not (method == "anneal" and next(model.columns.material)) then
      local options = { method = method, seed = seed, effort = method == "mip" and 60 or 3 }
      if method == "anneal" then
        options.minimize = snug.terms.imbalance {} + 0.1 * snug.terms.height
      end
      local ok, failure = pcall(function()
        results[method] = helpers.solve(problem, options)
        check_counts(problem, results[method])
        check_reload(results[method], folder .. (seed % 2 == 0 and "/result.json" or "/result.lua"))
        if methods.get(method).options.start and results[method].objective then
          check_starts(problem, options, results[method])
        end
        if method ~= "mip" then -- its effort is wall time
          check_one_layout(problem, options, results[method])
        end
      end)
      assert(ok, ("%s, seed %d: %s"):format(method, seed, tostring(failure):sub(1, 500)))
      used[method] = true
    end
  end
  assert.same(original, problem)
  check_proofs(problem, results)
end

describe("every method", function()
  local used = {}
  for _, goal in ipairs(problems.GOALS) do
    for number, kind in ipairs { "mixed", table.unpack(KINDS) } do
      it(("keeps its promises for %s with %s shapes"):format(goal, kind), function()
        local folder = helpers.folder()
        for round = 1, ROUNDS * (kind == "rect" and 3 or 1) do
          local seed = 1000 * round + 10 * #goal + number + round % 2
          math.randomseed(seed)
          local problem = random_problem(goal, kind)
          check_problem(problem, seed, folder, used)
          if goal ~= "sparse" and goal ~= "circle" and round % 2 == number % 2 then
            check_problem(with_fixed_item(problem), seed, folder, used)
          end
          if goal == "bins" and round % 2 == 1 then
            local mixed = with_materials(problem)
            check_problem(number % 2 == 0 and with_fixed_item(mixed) or mixed, seed, folder, used)
          end
        end
      end)
    end
  end

  it("keeps its promises for enough copies to make a lattice", function()
    for round = 1, ROUNDS do
      math.randomseed(round)
      local problem = random_problem(round % 2 == 0 and "strip" or "bins", "polygon")
      problem.items, problem.align = { tables.merge(problem.items[1], { count = 30 }) }, nil
      check_problem(problem, round, helpers.folder(), used)
    end
  end)

  it("keeps its promises for guillotine cuts", function()
    local folder = helpers.folder()
    for round = 1, 20 * ROUNDS do
      math.randomseed(round)
      local problem = random_problem(({ "strip", "square", "area", "fill", "bins" })[round % 5 + 1], "rect")
      if not (problem.container.radius or problem.container.points) then
        for _, item in ipairs(problem.items) do
          item.rotate = item.rotate == true
        end
        local first_cut = ({ "horizontal", "vertical" })[math.random(3)]
        local stages = ({ 1, 2, 3 })[math.random(5)]
        problem.guillotine = { stages = stages, first_cut = first_cut, trim = math.random(3) > 1 }
        check_problem(problem, round, folder, used)
      end
    end
  end)

  it("was tried", function()
    for _, method in ipairs(methods.NAMES) do
      assert(used[method], method)
    end
  end)
end)

local function pick(list)
  return list[math.random(#list)]
end

local function named(items)
  for index, item in ipairs(items) do
    item.id, item.count = "item " .. index, item.count or 1
  end
  return items
end

-- Problems that call for a solver of their own. Each gives nil under a goal that it does not suit.
local FAMILIES = {
  function(goal) -- lattices and large orders
    local problem = random_problem(goal, pick { "rect", "circle", "polygon" })
    problem.items = { problem.items[1], problem.items[2] }
    for _, item in ipairs(problem.items) do
      item.count = math.random(24, 36)
    end
    return goal ~= "sparse" and problem or nil
  end,
  function(goal) -- jigsaws
    local problem = cut_sheets.problem(math.random(2), math.random(3, 5), math.random())
    problem.goal, problem.items, problem.gap = goal, named(problem.items), 0
    return (goal == "bins" or goal == "fill") and problem or nil
  end,
  function(goal) -- the staircase search with few copies, and the assembly with more
    local problem = perfect(math.random(1000), math.random(5, 25), math.random(2) == 1)
    problem.goal, problem.items, problem.gap = goal, named(problem.items), 0
    problem.container = goal == "strip" and problem.container or {}
    return (goal == "strip" or goal == "square" or goal == "area") and problem or nil
  end,
}

local function traits_of(problem)
  local traits = { [problem.goal] = true, align = problem.align ~= nil }
  for _, item in ipairs(problem.items) do
    traits.shapes = traits.shapes or (item.shape or "rect") ~= "rect"
  end
  return traits
end

local function decorate(problem)
  for index, item in ipairs(problem.items) do
    item.data = math.random(2) == 1 and { weight = index, note = "<&>" } or nil
    item.grain = ({ "width", "height" })[math.random(5)]
    item.artwork = math.random(4) == 1 and { { text = item.id, matrix = { 1, 0, 0, 1, 0, 0 }, size = 1 } } or nil
  end
end

local function with_guillotine(problem, stages)
  local sawn = tables.copy(problem)
  for _, item in ipairs(sawn.items) do
    item.rotate = item.rotate == true
  end
  sawn.guillotine = { stages = stages, first_cut = ({ "horizontal", "vertical" })[math.random(3)] }
  return sawn
end

local function weighted_heights(layout)
  local sum = 0
  for copy = 1, layout.count do
    local _, y = layout:center(copy)
    sum = sum + (y or 0) * (layout:item(copy).data or { weight = 1 }).weight
  end
  return sum
end

local function random_score(problem)
  local terms, ids = snug.terms, { problem.items[1].id, problem.items[2].id }
  local choices = {
    terms.width,
    terms.height,
    terms.area,
    terms.wire_length { ids, { ids[1], { x = 0, y = 0 }, weight = 2 } },
    terms.imbalance(),
    -terms.separation(ids),
    terms.custom(weighted_heights),
  }
  local score = pick(choices)
  for _ = 1, math.random(0, 2) do
    local weight = math.random(3)
    score = score + weight * pick(choices)
  end
  return score
end

-- Adds features at random, but none that would be refused beside those that it has. Gives the problem, the options
-- and the traits.
local function draw_features(problem, seed)
  local traits, options = traits_of(problem), { seed = seed, effort = 3 }
  local function draws(odds, more)
    local joined = tables.merge(traits, more)
    traits = math.random(odds) == 1 and not refusals.of(joined)[1] and joined or traits
    return traits == joined
  end
  decorate(problem)
  local container = problem.container or {}
  if not (container.radius or container.points) and draws(2, { guillotine = true }) then
    problem = with_guillotine(problem, draws(2, { stages = true }) and math.random(2, 3) or nil)
  end
  problem = draws(3, { fixed = true }) and with_fixed_item(problem) or problem
  problem = draws(3, { materials = true }) and with_materials(problem) or problem
  options.minimize = draws(2, { score = true }) and random_score(problem) or nil
  return problem, options, traits
end

-- A decoder's layout of a random order is valid, and is a start like any other.
local function check_decoder(problem, options)
  local decoder <close> = snug.decoder(problem)
  local order = {}
  for copy = 1, decoder.count do
    table.insert(order, math.random(copy), copy)
  end
  local decoded = decoder:result(order)
  assert(decoded:verify())
  check_counts(problem, decoded)
  if decoded.placements[1] then
    local minimize = options.minimize and options.minimize + snug.terms.displacement(decoded)
    check_counts(problem, helpers.solve(problem, tables.merge(options, { start = decoded, minimize = minimize })))
  end
end

describe("features drawn at random", function()
  for _, goal in ipairs(problems.GOALS) do
    it("keep the promises together, for " .. goal, function()
      local path = helpers.folder() .. "/result.json"
      for round = 1, ROUNDS * (goal == "sparse" and 1 or goal == "bins" and 10 or 5) do
        local seed = 100 * round + #goal
        math.randomseed(seed, goal:byte(2))
        local ok, failure = pcall(function()
          local plain = math.random(2) == 1 and pick(FAMILIES)(goal)
            or random_problem(goal, pick { "rect", "rect", "mixed", pick(KINDS) })
          local problem, options, traits = draw_features(plain, seed)
          local original = tables.copy(problem)
          local result = helpers.solve(problem, options)
          check_counts(problem, result)
          check_reload(result, path)
          check_one_layout(problem, options, result)
          if result.placements[1] then
            check_starts(problem, options, result)
          end
          if not traits.align and not refusals.of(tables.merge(traits, { decoder = true }))[1] then
            check_decoder(problem, options)
          end
          assert.same(original, problem)
        end)
        assert(ok, ("seed %d: %s"):format(seed, tostring(failure):sub(1, 500)))
      end
    end)
  end

  it("keep a packer's promises, and its layout is a start", function()
    for round = 1, 5 * ROUNDS do
      math.randomseed(round)
      local problem = random_problem("fill", "rect")
      if problem.container.width then
        local packer <close> = snug.packer(tables.merge(problem, { items = {} }))
        local held = {}
        for step = 1, 12 do
          local like = pick(problem.items)
          held[#held + 1] = packer:add { like.width, like.height, id = step, rotate = step % 2 == 0, data = { step } }
          if held[2] and math.random(4) == 1 then
            packer:remove(table.remove(held, math.random(#held)))
          end
        end
        local packed = packer:result()
        assert.equal(#held, #packed.placements)
        local options = { start = packed, minimize = snug.terms.displacement(packed), effort = 1 }
        assert.equal(0, helpers.solve(packed.problem, options).score)
      end
    end
  end)
end)
