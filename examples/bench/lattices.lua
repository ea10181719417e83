--- `auto` with default options on many copies of one shape: against layouts drawn by hand, and against the
--- plain tiling of generated shapes.

local common = require "common"
local plain = require "plain_lattice"
local snug = require "snug"

local COPIES = { 300, 3000, 30000, 100000 }

--- A result within this share of the plain lattice's equals it.
local SAME = 1e-9

local function hexagon(side)
  local points = {}
  for corner = 1, 6 do
    points[corner] = { side * math.cos(corner * math.pi / 3), side * math.sin(corner * math.pi / 3) }
  end
  return points
end

local ELLS = snug.polygon(
  { { 0, 0 }, { 61.5, 0 }, { 61.5, 12.3 }, { 12.3, 12.3 }, { 12.3, 47.1 }, { 0, 47.1 } },
  { count = 2000, rotate = true }
)
local ANY = { count = "any", value = 1 }

local function instance(name, known, goal, container, item, gap)
  return { name = name, known = known, problem = { goal = goal, container = container, items = { item }, gap = gap } }
end

local BY_HAND = {
  instance("circles on a sheet", 5432, "fill", { width = 1220, height = 2440 }, snug.circle(12.5, ANY)),
  instance("circles in a strip", 69.55, "strip", { width = 101 }, snug.circle(1, { count = 2000 })),
  instance("hexagons", 680, "fill", { width = 1220, height = 610 }, snug.polygon(hexagon(20), ANY)),
  instance(
    "triangles",
    575,
    "strip",
    { width = 751 },
    snug.polygon({ { 0, 0 }, { 37, 0 }, { 11, 23 } }, { count = 1000, rotate = true })
  ),
  instance("L-shapes", 7, "bins", { width = 1000, height = 500 }, ELLS, 2),
}

local function tiling_instance(shape, copies, goal)
  local tiling, name = plain.SHAPES[shape](), ("%s %d %s"):format(shape, copies, goal)
  local area = copies * plain.area(tiling)
  local width = math.sqrt(area) * (0.7 + 0.6 * math.random())
  if goal == "strip" then
    local item = snug.polygon(tiling.points, { count = copies, rotate = true })
    return instance(name, plain.least_height(tiling, width, copies), goal, { width = width }, item)
  end
  local item = snug.polygon(tiling.points, { count = "any", value = 1, rotate = true })
  local box = { width = width, height = area / width }
  return instance(name, plain.most_copies(tiling, box.width, box.height), goal, box, item)
end

local function run(setting, name, instances)
  local records = {}
  for _, row in ipairs(common.run(setting, name, { instances = instances }).rows) do
    records[row.instance] = row.records[1]
  end
  return records
end

local function compare_tilings(setting, copies)
  math.randomseed(copies)
  local instances = {}
  for _, shape in ipairs(plain.NAMES) do
    instances[#instances + 1] = tiling_instance(shape, copies, "fill")
    instances[#instances + 1] = tiling_instance(shape, copies, "strip")
  end
  local records = run(setting, "lattices_" .. copies, instances)
  local behind, sum, least, slowest = {}, 0, math.huge, 0
  for _, each in ipairs(instances) do
    local record = records[each.name]
    local ratio = record.objective and record.objective / each.known
    local gain = not ratio and -1 or each.problem.goal == "fill" and ratio - 1 or 1 - ratio
    behind[#behind + 1] = gain < -SAME and each.name or nil
    sum, least, slowest = sum + gain, math.min(least, gain), math.max(slowest, record.seconds or 0)
  end
  local fixed = common.fixed
  local names = behind[1] and table.concat(behind, ", ") or "none"
  return { copies, fixed(100 * sum / #instances, 2), fixed(100 * least, 2), names, fixed(slowest, 1) }
end

---@param setting snug.BenchSetting
return function(setting)
  local records, rows = run(setting, "lattices", BY_HAND), { { "problem", "goal", "snug", "by hand" } }
  for index, each in ipairs(BY_HAND) do
    rows[index + 1] = { each.name, each.problem.goal, common.fixed(records[each.name].objective, 2), each.known }
  end
  common.show(rows)
  rows = { { "copies", "mean gain, %", "least gain, %", "behind", "slowest, s" } }
  for index, copies in ipairs(COPIES) do
    rows[index + 1] = compare_tilings(setting, copies)
  end
  common.show(rows)
end
