-- One small problem for each method and each of its cores: {method, problem, options}.
local snug = require "snug"

local ELL = { { 0, 0 }, { 3, 0 }, { 3, 1 }, { 1, 1 }, { 1, 2 }, { 0, 2 } }

local function rectangles(count)
  local items = {}
  for index = 1, count do
    items[index] = { 11 + index * 37 % 43, 7 + index * 53 % 31 }
  end
  return items
end

local function problem(goal, container, items, rotate)
  return { goal = goal, container = container, items = items, rotate = rotate }
end

local function sawn(plain)
  plain.guillotine = { stages = 3 }
  return plain
end

local flawed = { width = 67, height = 59, obstacles = { snug.rect(3, 2, { x = 20, y = 30 }) } }
local box, tray = { width = 9.5, height = 7.3 }, { width = 101, height = 83 }
local shapes = {
  snug.polygon(ELL, { count = 7 }),
  snug.ellipse(1.3, 0.8, { count = 5 }),
  snug.rect(2, 1.1, { count = 6 }),
}
local circles = { snug.circle(1.3, { count = 9 }), snug.circle(0.9, { count = 14 }) }
local clusters = { snug.circle(1, { count = 3, cluster = 1 }), snug.rect(2, 1, { count = 3, cluster = 2 }) }
local walled = {
  points = { { 0, 0 }, { 9, 1 }, { 5, 4 }, { 8, 9 }, { 0, 7 } },
  obstacles = { snug.circle(1, { x = 2, y = 2 }) },
}

-- A start that needs mending.
local heap = snug.import(problem("fill", box, shapes), {
  placements = { { item = 1, x = 0, y = 0 }, { item = 1, x = 1, y = 0 } },
})

return {
  { "skyline", problem("strip", { width = 101 }, rectangles(25), true) },
  { "beam", problem("area", {}, rectangles(25)) },
  { "beam", problem("fill", tray, rectangles(25), true) },
  { "beam", problem("bins", { width = 67, height = 59 }, rectangles(30)) },
  { "nest", { goal = "square", container = { power_of_two = true }, items = shapes, align = 0.5 } },
  { "exact", problem("square", {}, rectangles(19)) },
  { "randomized", problem("square", {}, rectangles(25), true) },
  { "guillotine", sawn(problem("bins", flawed, rectangles(12), true)) },
  { "guillotine", sawn(problem("area", {}, rectangles(12))) },
  { "grid", problem("fill", box, circles), { grid = { 16, 12 } } },
  { "grid", problem("bins", { width = 5, height = 5 }, circles), { grid = { 12, 12 } } },
  { "smooth", problem("strip", { width = 8 }, circles) },
  { "smooth", problem("fill", box, circles) },
  { "smooth", problem("sparse", box, clusters, "free") },
  { "ordered", problem("fill", box, shapes, true), { resolution = 4 } },
  { "ordered", problem("fill", box, shapes), { resolution = 3, model = "cells", placer = "ga" } },
  { "ordered", problem("area", {}, shapes, true), { resolution = 2 } },
  { "ordered", problem("bins", walled, shapes, true), { resolution = 2 } },
  { "concurrent", problem("fill", box, { snug.polygon(ELL, { count = 3 }) }), { resolution = 2 } },
  { "repair", problem("fill", walled, shapes, true) },
  { "nest", problem("strip", { width = 8 }, shapes, "free") },
  { "nest", problem("bins", walled, shapes, true) },
  { "mip", problem("square", {}, { { 3, 2, count = 3 }, { 1, 1 } }) },
  {
    "mip",
    problem("fill", { width = 5, height = 3 }, { snug.circle(1, { count = 3 }) }),
    { grid = { 4, 2 } },
  },
  { "auto", problem("fill", box, shapes, true) },
  {
    "beam",
    problem(
      "bins",
      { { width = 4, height = 3 }, { width = 5, height = 3, material = "ply" } },
      { { 2, 1, count = 2, material = "oak" }, { 3, 2, count = 2, material = "ply" } }
    ),
  },
  {
    "guillotine",
    { goal = "fill", container = box, items = { { 4, 3, count = 3 }, { 2, 5, count = 2 } }, guillotine = true },
  },
  {
    "guillotine",
    { goal = "bins", container = box, items = { { 5, 3, count = 13 }, { 4, 5, count = 9 } }, guillotine = true },
  },
  { "auto", problem("circle", {}, shapes, true), { start = heap } },
  { "smooth", problem("circle", {}, { circles[1] }) },
  { "nest", problem("bins", walled, shapes, true), { start = heap } },
  { "nest", problem("area", {}, shapes, true), { start = heap } },
  {
    "anneal",
    problem("strip", { width = 5 }, { { 2, 1, id = "a" }, { 3, 2, id = "b" } }),
    { minimize = snug.terms.wire_length { { "a", { x = 5, y = 2 } } } },
  },
  {
    "anneal",
    problem("bins", box, { { 2, 1, fixed = { x = 1, y = 1, bin = 2 } }, { 2, 1 } }),
    { minimize = snug.terms.imbalance() },
  },
  {
    "anneal",
    problem("strip", { width = 8 }, { snug.polygon(ELL, { count = 2, id = "ell" }), { 2, 1 } }),
    {
      minimize = snug.terms.wire_length { { "ell", { x = 8, y = 0 } } } + snug.terms.imbalance() + function(layout)
        return layout:item(layout:find("ell")).index * layout.height
      end,
    },
  },
}
