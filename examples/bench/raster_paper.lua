--- The studies of Serhat (2021) beside ours, over 100 seeds. Cells read "ours (the paper's)".

local common = require "common"
local snug = require "snug"
local tables = require "snug.tables"

local SEEDS = 100
local T1, DC, DBL, A1 = "total_ones", "distance_from_center", "bottom_left", "adjacent_ones"

--- The share of runs that place everything, and the mean and best share of cells filled, in %.
local function study(name, options)
  local problem = assert(snug.load(("instances/raster/%s.json"):format(name)))
  local successes, sum, best = 0, 0, 0
  for seed = 1, SEEDS do
    local result, cells = common.solve(problem, tables.merge(options, { seed = seed })), 0
    for _, at in ipairs(result.placements) do
      cells = cells + snug.rasterize(problem.items[at.item], { angle = at.angle, model = "cells" }):count()
    end
    successes = successes + (#result.unplaced == 0 and 1 or 0)
    sum, best = sum + cells / 100, math.max(best, cells / 100)
  end
  return 100 * successes // SEEDS, sum / SEEDS, best
end

local function concurrent(metric, constraints)
  return { method = "concurrent", model = "cells", restarts = 0, metric = metric, constraints = constraints }
end

local function ordered(metric, order, reverse)
  return {
    method = "ordered",
    model = "cells",
    placer = "ga",
    metric = metric,
    order = order,
    reverse = reverse,
  }
end

local function table_two()
  common.header("Table 2, % success", 4, 5, 6, 7, 8, 9)
  local no_overlap_rule = { overlap = false }
  for _, row in ipairs {
    { "concurrent, T1", concurrent(T1, no_overlap_rule), { 100, 84, 51, 42, 23, 5 } },
    { "concurrent, A1", concurrent(A1, no_overlap_rule), { 100, 78, 42, 46, 27, 9 } },
    { "by diagonal, DC", ordered(DC, "diagonal"), { 100, 100, 41, 49, 45, 20 } },
    { "by diagonal, DBL", ordered(DBL, "diagonal"), { 100, 100, 99, 99, 100, 94 } },
    { "by diagonal, A1", ordered(A1, "diagonal"), { 100, 100, 81, 81, 73, 75 } },
    { "by area, DC", ordered(DC, "area"), { 100, 100, 100, 51, 6, 7 } },
    { "by area, DBL", ordered(DBL, "area"), { 100, 100, 100, 100, 13, 24 } },
    { "by area, A1", ordered(A1, "area"), { 100, 100, 98, 100, 9, 6 } },
    { "`concurrent`, defaults but one GA run", { method = "concurrent", restarts = 0 } },
    { "`concurrent`, defaults", { method = "concurrent" } },
  } do
    local cells = {}
    for count = 4, 9 do
      cells[count - 3] = study("split-" .. count, row[2])
        .. (row[3] and (" (%d)"):format(row[3][count - 3]) or "")
    end
    common.row(row[1], table.unpack(cells))
  end
end

local function other_studies()
  common.header("instance", "run", "% success")
  for _, row in ipairs {
    { "pinwheel", "concurrent, T1", concurrent(T1, { overlap = false }), 0 },
    { "pinwheel", "concurrent, A1", concurrent(A1, { overlap = false }), 6 },
    { "pinwheel", "ordered, DC", ordered(DC), 7 },
    { "pinwheel", "ordered, DBL", ordered(DBL), 0 },
    { "pinwheel", "ordered, A1", ordered(A1), 40 },
    { "diamond", "concurrent, T1", concurrent(T1), 5 },
    { "diamond", "concurrent, A1", concurrent(A1), 7 },
    { "diamond", "unconstrained, T1", concurrent(T1, false), 5 },
    { "diamond", "unconstrained, A1", concurrent(A1, false), 4 },
    { "diamond", "smallest first, DC", ordered(DC, "diagonal", true), "succeeds" },
  } do
    common.row(row[1], row[2], ("%d (%s)"):format(study(row[1], row[3]), row[4]))
  end
  common.header("instance", "run", "mean % filled", "best")
  for _, row in ipairs {
    { "diagonal", "by diagonal, DC", ordered(DC, "diagonal"), 56.7 },
    { "diagonal", "by diagonal, DBL", ordered(DBL, "diagonal"), 67.7 },
    { "diagonal", "by diagonal, A1", ordered(A1, "diagonal"), 70.8 },
    { "diagonal", "by area, DC", ordered(DC, "area"), 66.3 },
    { "diagonal", "by area, DBL", ordered(DBL, "area"), 60.4 },
    { "diagonal", "by area, A1", ordered(A1, "area"), 56.5 },
    { "corners", "DC", ordered(DC), 87.2, 89.8 },
    { "corners", "DBL", ordered(DBL), 84.3 },
    { "corners", "A1", ordered(A1), 82.2, 88.2 },
  } do
    local _, mean, best = study(row[1], row[3])
    common.row(
      row[1],
      row[2],
      { "%.1f (%.1f)", mean, row[4] },
      { "%.1f%s", best, row[5] and " (" .. row[5] .. ")" or "" }
    )
  end
end

return function()
  table_two()
  other_studies()
end
