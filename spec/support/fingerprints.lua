-- Usage: fingerprints.lua [PATTERN]
-- Solves varied problems at a fixed seed and effort, and prints a line for each: its name, its objective and a hash
-- of its layout. Two builds that print the same lines make the same layouts. PATTERN picks problems by name.
local snug = require "snug"

local GOALS = { "strip", "square", "area", "fill", "bins" }

local function rectangles(count, shortest, longest, copies)
  local items = {}
  for index = 1, count do
    items[index] = snug.rect(math.random(shortest, longest), math.random(shortest, longest), { count = copies })
  end
  return items
end

local function circles(count, copies)
  local items = {}
  for index = 1, count do
    items[index] = snug.circle(math.random(30, 90) / 10, { count = copies })
  end
  return items
end

local function ell(copies)
  local wide, high, arm = math.random(12, 24), math.random(12, 24), math.random(4, 8)
  local points = { { 0, 0 }, { wide, 0 }, { wide, arm }, { arm, arm }, { arm, high }, { 0, high } }
  return snug.polygon(points, { count = copies })
end

local function triangle(copies)
  return snug.polygon({ { 0, 0 }, { math.random(10, 25), 0 }, { math.random(0, 15), 17 } }, { count = copies })
end

-- Each gives a problem's items and settings.
local MIXES = {
  two_rects = function()
    return { items = rectangles(2, 8, 18, 2), rotate = true }
  end,
  few_rects = function()
    return { items = rectangles(11, 5, 29), rotate = true }
  end,
  rects = function()
    return { items = rectangles(45, 4, 25), rotate = true }
  end,
  many_rects = function()
    return { items = rectangles(400, 2, 14, 3), gap = 0.5, margin = 1 }
  end,
  equal_rects = function()
    return { items = { snug.rect(13, 8, { count = 60 }) }, rotate = true }
  end,
  circles = function()
    return { items = circles(5, 6), gap = 0.25 }
  end,
  pipes = function()
    return { items = circles(4, 8), nesting = true }
  end,
  ellipses = function()
    return { items = { snug.ellipse(11, 5, { count = 9 }), snug.ellipse(7, 6, { count = 8 }) }, rotate = "free" }
  end,
  polygons = function()
    return { items = { ell(7), ell(6), triangle(8), snug.rect(9, 14, { count = 4 }) }, rotate = true, gap = 0.5 }
  end,
  free_polygons = function()
    return { items = { ell(6), triangle(7), snug.circle(6, { count = 5 }) }, rotate = "free" }
  end,
  many_polygons = function()
    return { items = { ell(150), triangle(200) }, rotate = true, gap = 0.5 }
  end,
  orders = function()
    return { items = rectangles(6, 7, 25, 90), rotate = true }
  end,
  sawn = function()
    return { items = rectangles(20, 4, 25, 2), rotate = true, gap = 0.5, guillotine = { stages = 3 } }
  end,
  aligned = function()
    local items = { ell(3), snug.rect(7, 5, { count = 8 }), snug.rect(4, 4, { fixed = { x = 8, y = 8 } }) }
    return { items = items, rotate = true, align = 2 }
  end,
  masks = function()
    local rows = { "######..", "######..", "..######", "..######", "..##...." }
    return { items = { snug.mask(rows, { count = 40 }), snug.rect(7, 9, { count = 20 }) }, rotate = true }
  end,
}

local function containers_for(goal, with_obstacle)
  local obstacles = with_obstacle and { { shape = "rect", width = 9, height = 7, x = 14, y = 11 } } or nil
  if goal == "bins" then
    local large = { width = 53, height = 47, obstacles = obstacles }
    return with_obstacle and { large, { width = 37, height = 31, count = 3 } } or large
  end
  local sizes = { strip = { width = 61 }, fill = { width = 53, height = 47 } }
  local container = sizes[goal] or {}
  container.obstacles = obstacles
  return container
end

-- The goals, and the options beside the method's name, under which each mix is solved.
local RUNS = {
  { "beam", "rects", GOALS },
  { "beam", "many_rects", GOALS },
  { "beam", "equal_rects", GOALS },
  { "beam", "rects", GOALS, obstacle = true },
  { "exact", "few_rects", { "strip", "square", "area" } },
  { "exact", "equal_rects", { "square" } },
  { "skyline", "rects", { "strip" } },
  { "skyline", "many_rects", { "strip" } },
  { "randomized", "rects", { "square" } },
  { "grid", "circles", { "fill", "bins" } },
  { "grid", "circles", { "fill", "bins" }, obstacle = true },
  { "grid", "pipes", { "fill", "bins" } },
  { "smooth", "circles", { "strip", "square", "area", "fill", "bins", "sparse" } },
  { "smooth", "ellipses", { "strip", "square", "area", "fill", "bins", "sparse" } },
  { "smooth", "polygons", { "strip", "fill", "bins" }, obstacle = true },
  { "nest", "polygons", GOALS },
  { "nest", "free_polygons", GOALS, obstacle = true },
  { "nest", "masks", GOALS },
  { "nest", "pipes", { "square", "bins" } },
  { "ordered", "polygons", { "fill" } },
  { "ordered", "masks", { "fill" }, options = { placer = "ga" } },
  { "ordered", "few_rects", { "fill" }, options = { model = "cells", metric = "bottom_left" } },
  { "concurrent", "two_rects", { "fill" } },
  { "repair", "circles", { "fill" } },
  { "repair", "polygons", { "fill" } },
  { "repair", "masks", { "fill" }, obstacle = true },
  { "auto", "few_rects", GOALS },
  { "auto", "circles", GOALS },
  { "auto", "polygons", GOALS, obstacle = true },
  { "auto", "ellipses", { "strip", "fill", "sparse" } },
  { "auto", "masks", GOALS },
  { "auto", "pipes", GOALS },
  { "auto", "many_polygons", { "strip", "fill", "bins", "circle" } },
  { "auto", "orders", { "bins" } },
  { "auto", "sawn", GOALS },
  { "auto", "aligned", { "strip", "bins" } },
  { "auto", "circles", { "circle" } },
  { "auto", "free_polygons", { "circle" } },
  { "anneal", "few_rects", { "area", "fill" }, options = { minimize = snug.terms.imbalance { x = 3, y = 40 } } },
  { "anneal", "free_polygons", { "strip", "bins" }, options = { minimize = snug.terms.imbalance { x = 3, y = 9 } } },
}

local EFFORT = 80

-- FNV-1a over the exact bits of every placement.
local function hash_of(result)
  local hash = 0xcbf29ce484222325
  for _, at in ipairs(result.placements) do
    for _, byte in ipairs { string.pack("i4i4ddd", at.item, at.bin, at.x, at.y, at.angle):byte(1, -1) } do
      hash = (hash ~ byte) * 0x100000001b3
    end
  end
  return hash
end

local function problem_for(mix, goal, with_obstacle)
  math.randomseed(#mix * 100 + #goal)
  local problem = MIXES[mix]()
  problem.goal, problem.container = goal, containers_for(goal, with_obstacle)
  if goal == "sparse" then
    problem.container = { width = 130, height = 110 }
    for index, item in ipairs(problem.items) do
      item.cluster = index % 3
    end
  end
  return problem
end

for _, run in ipairs(RUNS) do
  local method, mix, goals = table.unpack(run)
  for _, goal in ipairs(goals) do
    local name = ("%s/%s/%s%s"):format(method, mix, goal, run.obstacle and "/obstacle" or "")
    if name:find(arg[1] or "") then
      local options = { method = method, effort = EFFORT, seed = 7 }
      for key, value in pairs(run.options or {}) do
        options[key] = value
      end
      local result = snug.solve(problem_for(mix, goal, run.obstacle), options)
      assert(result:verify())
      print(("%s %s %s %016x"):format(name, result.objective, result.bound, hash_of(result)))
    end
  end
end
