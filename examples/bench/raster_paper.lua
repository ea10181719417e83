--- The studies of Serhat (2021) beside ours, over 100 seeds. Cells read "ours (the paper's)".

local common = require "common"
local snug = require "snug"
local tables = require "snug.util.tables"

local T1, DC, DBL, A1 = "total_ones", "distance_from_center", "bottom_left", "adjacent_ones"

--- The board has 100 × 100 cells.
local function percent_filled(result)
  local cells = 0
  for _, at in ipairs(result.placements) do
    cells = cells
      + snug.rasterize(result.problem.items[at.item], { angle = at.angle, model = "cells" }):count()
  end
  return { filled = cells / 100 }
end

--- Each of `runs` is a name, its options, and then the paper's figures.
local function study(setting, title, names, runs)
  local instances, settings = {}, {}
  for index, name in ipairs(names) do
    instances[index] = ("instances/raster/%s.json"):format(name)
  end
  for index, run in ipairs(runs) do
    settings[index] = tables.merge(run[2], { name = run[1] })
  end
  return common.run(setting, "raster_paper-" .. title, {
    instances = instances,
    settings = settings,
    seeds = 100,
    success = common.places_all,
    measure = percent_filled,
  })
end

local function beside(ours, decimals, theirs)
  return common.fixed(ours, decimals) .. (theirs and (" (%s)"):format(theirs) or "")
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

local NO_OVERLAP_RULE = { overlap = false }

local SPLITS = {
  { "concurrent, T1", concurrent(T1, NO_OVERLAP_RULE), { 100, 84, 51, 42, 23, 5 } },
  { "concurrent, A1", concurrent(A1, NO_OVERLAP_RULE), { 100, 78, 42, 46, 27, 9 } },
  { "by diagonal, DC", ordered(DC, "diagonal"), { 100, 100, 41, 49, 45, 20 } },
  { "by diagonal, DBL", ordered(DBL, "diagonal"), { 100, 100, 99, 99, 100, 94 } },
  { "by diagonal, A1", ordered(A1, "diagonal"), { 100, 100, 81, 81, 73, 75 } },
  { "by area, DC", ordered(DC, "area"), { 100, 100, 100, 51, 6, 7 } },
  { "by area, DBL", ordered(DBL, "area"), { 100, 100, 100, 100, 13, 24 } },
  { "by area, A1", ordered(A1, "area"), { 100, 100, 98, 100, 9, 6 } },
  { "concurrent, defaults but one GA run", { method = "concurrent", restarts = 0 } },
  { "concurrent, defaults", { method = "concurrent" } },
}

local PUZZLES = {
  {
    "pinwheel",
    {
      { "concurrent, T1", concurrent(T1, NO_OVERLAP_RULE), 0 },
      { "concurrent, A1", concurrent(A1, NO_OVERLAP_RULE), 6 },
      { "ordered, DC", ordered(DC), 7 },
      { "ordered, DBL", ordered(DBL), 0 },
      { "ordered, A1", ordered(A1), 40 },
    },
  },
  {
    "diamond",
    {
      { "concurrent, T1", concurrent(T1), 5 },
      { "concurrent, A1", concurrent(A1), 7 },
      { "unconstrained, T1", concurrent(T1, false), 5 },
      { "unconstrained, A1", concurrent(A1, false), 4 },
      { "smallest first, DC", ordered(DC, "diagonal", true), "succeeds" },
    },
  },
}

local FILLS = {
  {
    "diagonal",
    {
      { "by diagonal, DC", ordered(DC, "diagonal"), 56.7 },
      { "by diagonal, DBL", ordered(DBL, "diagonal"), 67.7 },
      { "by diagonal, A1", ordered(A1, "diagonal"), 70.8 },
      { "by area, DC", ordered(DC, "area"), 66.3 },
      { "by area, DBL", ordered(DBL, "area"), 60.4 },
      { "by area, A1", ordered(A1, "area"), 56.5 },
    },
  },
  {
    "corners",
    {
      { "DC", ordered(DC), 87.2, 89.8 },
      { "DBL", ordered(DBL), 84.3 },
      { "A1", ordered(A1), 82.2, 88.2 },
    },
  },
}

local function table_two(setting)
  local names = { "split-4", "split-5", "split-6", "split-7", "split-8", "split-9" }
  local findings, rows =
    study(setting, "splits", names, SPLITS), { { "Table 2, % success", 4, 5, 6, 7, 8, 9 } }
  for index, run in ipairs(SPLITS) do
    rows[index + 1] = { run[1] }
    for column, name in ipairs(names) do
      rows[index + 1][column + 1] = beside(findings:row(name, run[1]).success, 0, run[3] and run[3][column])
    end
  end
  common.show(rows)
end

local function other_studies(setting, studies, header, figures)
  local rows = { { "instance", "run", table.unpack(header) } }
  for _, entry in ipairs(studies) do
    local name, runs = table.unpack(entry)
    for index, row in ipairs(study(setting, name, { name }, runs).rows) do
      rows[#rows + 1] = { name, row.setting, figures(row, table.unpack(runs[index], 3)) }
    end
  end
  common.show(rows)
end

---@param setting snug.BenchSetting
return function(setting)
  table_two(setting)
  other_studies(setting, PUZZLES, { "% success" }, function(row, success)
    return beside(row.success, 0, success)
  end)
  other_studies(setting, FILLS, { "mean % filled", "best" }, function(row, mean, best)
    return beside(row.measures.filled, 1, mean),
      beside(select(2, common.range(row.records, "filled")), 1, best)
  end)
end
