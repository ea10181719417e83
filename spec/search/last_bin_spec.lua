local core = require "snug.core"
local helpers = require "spec.support.helpers"
local problems = require "snug.problem"
local renest = require "snug.search.renest"
local snug = require "snug"

local solve = helpers.solve

local function last_copies(result)
  local list = {}
  for _, placement in ipairs(result.placements) do
    if placement.bin == #result.bins then
      list[#list + 1] = placement
    end
  end
  return list
end

--- How far right and up the rectangles of the last bin reach.
local function reach(result)
  local right, top = 0, 0
  for _, at in ipairs(last_copies(result)) do
    right, top = math.max(right, at.x + at.width), math.max(top, at.y + at.height)
  end
  return right, top
end

local function random_item(kind)
  local a, b, count = math.random(10, 60) / 10, math.random(10, 40) / 10, math.random(6)
  if kind == 1 then
    return { a, b, count = count }
  elseif kind == 2 then
    return snug.circle(a / 2, { inner_radius = a * 0.4, count = count })
  elseif kind == 3 then
    return snug.ellipse(a / 2, b / 2, { count = count })
  elseif kind == 4 then
    return snug.polygon({ { 0, 0 }, { a, 0 }, { a / 3, b / 3 }, { 0, b } }, { count = count })
  end
  return snug.mask({ "###", "#..", "##." }, { count = count })
end

local CONTAINERS = {
  { width = 12.3, height = 9.1 },
  { width = 12, height = 10, obstacles = { { width = 2, height = 3, x = 1, y = 0 } } },
  { radius = 6.5, obstacles = { { shape = "circle", radius = 1, x = 6, y = 2 } } },
  { points = { { -5, 3 }, { 9, 2 }, { 8, 13 }, { 2, 11 }, { -4, 14 } } },
  { { width = 12, height = 10 }, { width = 7, height = 8 } },
}

describe("the last bin", function()
  it("gives up all that fits in the holes of earlier bins", function()
    local frame = snug.polygon({ { 0, 0 }, { 300, 0 }, { 300, 200 }, { 0, 200 } }, {
      holes = { { { 20, 20 }, { 280, 20 }, { 280, 180 }, { 20, 180 } } },
      count = 2,
    })
    local items = { frame, { 30, 30, count = 65 } }
    local problem = { goal = "bins", gap = 2, rotate = true, container = { width = 602, height = 200 }, items = items }
    for _, method in ipairs { "auto", "nest" } do
      local result = solve(problem, { method = method, effort = 60 })
      assert.same({ 2, 1 }, { #result.bins, #last_copies(result) })
    end
  end)

  it("is packed along the edge that leaves the larger offcut", function()
    local items = { { 2070, 2800, rotate = false }, { 1296, 85, count = 2 } }
    local problem = { goal = "bins", rotate = true, container = { width = 2070, height = 2800 }, items = items }
    for _, method in ipairs { "auto", "beam", "nest" } do
      assert.same({ 85, 2592 }, { reach(solve(problem, { method = method, effort = 20 })) })
    end
    problem.rotate = false
    assert.same({ 1296, 170 }, { reach(solve(problem, { effort = 20 })) })
  end)

  it("is nested afresh, so that shapes interlock on a sheet with room to spare", function()
    local hook = { { 0, 0 }, { 7, 0 }, { 7, 3 }, { 6, 3 }, { 6, 1 }, { 1, 1 }, { 1, 5 }, { 0, 5 } }
    local items = { snug.polygon(hook, { count = 14 }), snug.polygon({ { 0, 0 }, { 6, 0 }, { 2, 4 } }, { count = 9 }) }
    local problem = { goal = "bins", container = { width = 30, height = 30 }, gap = 0.2, rotate = true, items = items }
    local function spare(result)
      local totals = core.totals(core.instance(problems.validate(problem)), core.layout(result.placements, { 1 }))
      return 30 - math.min(totals.top, totals.right)
    end
    local suits = renest.suits
    finally(function()
      renest.suits = suits
    end)
    for _, method in ipairs { "auto", "nest" } do
      renest.suits = suits
      local nested = solve(problem, { method = method, effort = 200 })
      renest.suits = function() end
      local pushed = solve(problem, { method = method, effort = 200 })
      assert.same({ "optimal", 1, 23 }, { nested.status, #nested.bins, #nested.placements })
      assert.is_true(spare(nested) > spare(pushed) + 0.5)
    end
  end)

  it("keeps circles on the nodes of the grid", function()
    local items = { snug.circle(3.7, { count = 3 }), snug.circle(0.6, { count = 5 }) }
    local problem = { goal = "bins", container = { width = 18, height = 10 }, items = items }
    local result = solve(problem, { method = "grid", grid = { 19, 11 }, effort = 20 })
    assert.equal(2, #result.bins)
    for _, at in ipairs(result.placements) do
      assert.same({ 0, 0 }, { at.x % 1, at.y % 1 })
    end
    local left = last_copies(result)
    assert.same({ 1, 4, 4 }, { #left, left[1].x, left[1].y })
  end)

  it("is finished alike on any threads and as a job, and leaves the reason to stop alone", function()
    math.randomseed(3)
    local items = { random_item(4), random_item(1), snug.circle(2.6, { count = 7 }) }
    local problem = { goal = "bins", container = CONTAINERS[1], items = items }
    local result = solve(problem, { effort = 30 })
    assert.equal("effort", result.stopped)
    assert.same(result.placements, snug.start(problem, { effort = 30, threads = 2 }):wait().placements)
  end)

  it("stays valid and never gets fuller, for any shapes and containers", function()
    local offcut, finished = core.offcut, 0
    finally(function()
      core.offcut = offcut
    end)
    local function least_area(instance, layout)
      local copies, least = {}, math.huge
      for index = 1, layout:size() do
        local item, _, _, _, bin = layout:get(index)
        copies[bin] = copies[bin] or {}
        table.insert(copies[bin], { item = item })
      end
      local area
      for _, list in ipairs(copies) do
        area = core.totals(instance, core.layout(list)).area
        least = math.min(least, area)
      end
      return least, area
    end
    function core.offcut(instance, budget, settings)
      local outcome = offcut(instance, budget, settings)
      local before, after = settings.start:bins(), outcome.layout:bins()
      assert.equal(settings.start:size(), outcome.layout:size())
      assert.is_true(#after <= #before)
      if #after == #before and math.max(1, table.unpack(before)) == 1 and #after > 0 then
        local _, last = least_area(instance, outcome.layout)
        assert.is_true(last <= least_area(instance, settings.start) * (1 + 1e-6))
      end
      finished = finished + 1
      return outcome
    end
    local rounds = 12 * (tonumber(os.getenv "SNUG_ROUNDS") or 1)
    for round = 1, rounds do
      math.randomseed(round)
      local only, items = round % 4, {}
      for index = 1, 4 do
        items[index] = random_item((only == 1 or only == 2) and only or math.random(5))
      end
      local problem = { goal = "bins", container = CONTAINERS[round % 5 + 1], items = items }
      problem.rotate = ({ false, true, "free", { step = 30 } })[math.random(4)]
      problem.gap = math.random(0, 1) * 0.3
      problem.margin = math.random(0, 1) * 0.1
      problem.nesting = only == 2 and round % 3 > 0
      solve(problem, { effort = 20, method = only == 2 and round % 8 == 2 and "grid" or "auto" })
    end
    assert.is_true(finished > rounds / 2)
  end)
end)
