--- `auto` on large orders, bins of several sizes and pallets, 5 s each, and on an order of a million copies.

local common = require "common"
local snug = require "snug"

local OPTIONS = { time = 5, threads = 2 }

--- `column` is that of the known figures.
local SETS = {
  { name = "cintra", folder = "cintra", rotate = false, column = 2 },
  { name = "cintra_rotated", folder = "cintra", rotate = true, column = 4 },
  { name = "imahori", folder = "imahori", rotate = false, column = 2 },
  { name = "variable", folder = "variable", rotate = false, column = 2 },
}

local function instances_of(folder, set)
  local instances = {}
  for name, known in pairs(common.known_figures(folder .. "/best_known.csv", set.column)) do
    if name ~= "instance" then
      local path = ("%s/%s_items.csv"):format(folder, name)
      local problem = assert(snug.load(path, { goal = "bins", rotate = set.rotate }))
      instances[#instances + 1] = { name = name, problem = problem, known = known }
    end
  end
  table.sort(instances, function(one, other)
    return one.name < other.name
  end)
  return instances
end

local function count_patterns(result)
  return { patterns = #result.patterns }
end

local function run_set(setting, set)
  local instances = instances_of(("%s/cutting/%s"):format(setting.data, set.folder), set)
  local findings =
    common.run(setting, "orders_" .. set.name, { instances = instances, options = OPTIONS, measure = count_patterns })
  local cost, known, excess, patterns = 0, 0, 0, 0
  for _, row in ipairs(findings.rows) do
    local best = row.best or math.huge
    cost, known, excess = cost + best, known + row.known, excess + 100 * (best / row.known - 1) / #instances
    patterns = patterns + (common.range(row.records, "patterns") or 0)
  end
  return { set.name, common.fixed(cost, 0), known, common.fixed(excess, 2), patterns }
end

local function run_pallets(setting)
  local instances = {}
  for line in io.lines(setting.data .. "/cutting/pallets.csv") do
    local width, height, long, short, known = line:match("^(%d+),(%d+),(%d+),(%d+),(%d+)")
    if width then
      local item = { tonumber(long), tonumber(short), count = "any", value = 1, rotate = true }
      local container = { width = tonumber(width), height = tonumber(height) }
      instances[#instances + 1] = {
        name = ("%sx%s_%sx%s"):format(width, height, long, short),
        problem = { goal = "fill", container = container, items = { item } },
        known = tonumber(known),
      }
    end
  end
  local missed = {}
  for _, row in ipairs(common.run(setting, "orders_pallets", { instances = instances, options = OPTIONS }).rows) do
    missed[#missed + 1] = (row.best or 0) < row.known and row.instance or nil
  end
  common.show {
    { "pallets", "at the optimum", "missed" },
    { #instances, #instances - #missed, table.concat(missed, ", ") },
  }
end

--- The same 20 kinds with ever more copies, on the default effort.
local function run_copies()
  local rows = { { "copies", "bins", "bound", "patterns", "seconds" } }
  for _, count in ipairs { 500, 5000, 50000 } do
    math.randomseed(1)
    local items = {}
    for index = 1, 20 do
      items[index] = { math.random(100, 900), math.random(100, 600), count = count }
    end
    local sheet = { width = 2440, height = 1220 }
    local problem = { goal = "bins", container = sheet, rotate = true, gap = 3, items = items }
    local result = snug.solve(problem, { threads = OPTIONS.threads, effort = 1000 * common.SCALE })
    assert(result:verify())
    local seconds = common.fixed(result.seconds, 2)
    rows[#rows + 1] = { #items * count, result.objective, result.bound, #result.patterns, seconds }
  end
  common.show(rows)
end

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "set", "cost", "best known", "mean excess %", "patterns" } }
  for _, set in ipairs(SETS) do
    rows[#rows + 1] = run_set(setting, set)
  end
  common.show(rows)
  run_pallets(setting)
  run_copies()
end
