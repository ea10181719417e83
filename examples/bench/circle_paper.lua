--- The two tables of Litvinchev and Ozuna (2014) beside ours.

local common = require "common"

-- The grid, the paper's count and its LP5, which is lost for the seventh.
local EQUAL = {
  { 49, 121, 18, 18.123 },
  { 45, 121, 10, 10.003 },
  { 61, 157, 13, 13.957 },
  { 49, 113, 32, 34.535 },
  { 61, 137, 45, 50.763 },
  { 60, 60, 13, 14.425 },
  { 60, 60, 8 },
  { 60, 60, 6, 6.631 },
  { 60, 60, 3, 3.001 },
  { 60, 60, 4, 4.359 },
}

-- The paper's counts for the radii 2, 4 and 0.7. That for 12 is lost; at most five fit.
local PIPES = { { 1, 57, 14, 790 }, { 3, 30, 30, 120 }, { 4, 37, 25, 789 }, { 6, 35, 25, 200 } }

local fixed = common.fixed

local function paper(name, number, grid)
  return { file = ("instances/circles/%s-%d.json"):format(name, number), options = { grid = grid } }
end

local function on_grids(time)
  return { { name = "grid", method = "grid", time = time, threads = 2 } }
end

local function large_grid(setting)
  local record = common.run(setting, "circle_paper-large", {
    instances = { paper("pipes", 1, { 400, 400 }) },
    settings = on_grids(5),
    measure = function()
      return { peak = common.megabytes("VmHWM") }
    end,
  }).records[1]
  common.show {
    { "400 × 400 with four kinds: area", "peak, MB" },
    { fixed(record.objective, 0), fixed(common.range({ record }, "peak"), 0) },
  }
end

local function equal_circles(setting)
  local instances, rows = {}, { { "equal", "circles", "the paper's", "bound", "its LP5", "s" } }
  for number, row in ipairs(EQUAL) do
    instances[number] = paper("equal", number, { row[1], row[2] })
  end
  local findings =
    common.run(setting, "circle_paper-equal", { instances = instances, settings = on_grids(5) })
  for number, record in ipairs(findings.records) do
    local theirs = EQUAL[number]
    rows[number + 1] = {
      number,
      fixed(record.objective, 0),
      theirs[3],
      fixed(record.bound, 3),
      theirs[4] or "",
      fixed(record.seconds, 1),
    }
  end
  common.show(rows)
end

local function relaxation(setting)
  local record = common.run(setting, "circle_paper-lp5", {
    instances = { paper("equal", 6, { 60, 60 }) },
    settings = { { name = "LP5", method = "mip", relaxation = 5, time = 300 } },
  }).records[1]
  common.show { { "LP5 of equal-6 by CBC", "s" }, { fixed(record.bound, 4), fixed(record.seconds, 0) } }
end

local function count_pipes(result)
  local counts = { 0, 0, 0, 0 }
  for _, placement in ipairs(result.placements) do
    counts[placement.item] = counts[placement.item] + 1
  end
  return { counts = table.concat(counts, ", ") }
end

local function pipes(setting)
  local instances = {}
  for index, row in ipairs(PIPES) do
    instances[index] = paper("pipes", row[1], { 41, 41 })
  end
  local findings = common.run(
    setting,
    "circle_paper-pipes",
    { instances = instances, settings = on_grids(10), measure = count_pipes }
  )
  local rows = { { "pipes", "status", "counts for radii 12, 2, 4, 0.7", "area", "the paper's, at most" } }
  for index, record in ipairs(findings.records) do
    local row = PIPES[index]
    local theirs = math.pi * (5 * 144 + row[2] * 4 + row[3] * 16 + row[4] * 0.49)
    local counts = record.measures and record.measures.counts or "-"
    rows[index + 1] = { row[1], record.status, counts, fixed(record.objective, 1), fixed(theirs, 1) }
  end
  common.show(rows)
end

---@param setting snug.BenchSetting
return function(setting)
  large_grid(setting)
  equal_circles(setting)
  relaxation(setting)
  pipes(setting)
end
