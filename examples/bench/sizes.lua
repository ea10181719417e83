--- Generated problems for every method, at any size.

local common = require "common"
local cut_sheets = require "cut_sheets"
local perfect = require "perfect"
local snug = require "snug"

local sizes = {}

local function between(low, high)
  return low + (high - low) * math.random()
end

local SHAPES = {
  rectangles = function()
    return snug.rect(math.random(10, 100), math.random(10, 100))
  end,
  tiles = function()
    return snug.rect(math.random(2, 7), math.random(2, 7))
  end,
  circles = function()
    return snug.circle(between(15, 45))
  end,
  ellipses = function()
    return snug.ellipse(between(30, 50), between(15, 30))
  end,
  polygons = function()
    local points = {}
    for index = 1, 12 do
      local angle, reach = math.pi * index / 6, between(15, 50)
      points[index] = { reach * math.cos(angle), reach * math.sin(angle) }
    end
    return snug.polygon(points)
  end,
  outlines = function()
    local points, lobes = {}, math.random(3, 9)
    for index = 1, 2000 do
      local angle = math.pi * index / 1000
      local reach = 27 + 5 * math.sin(lobes * angle)
      points[index] = { reach * math.cos(angle), reach * math.sin(angle) }
    end
    return snug.polygon(points, { rotate = "free" })
  end,
}

--- `usual` is the number of copies that the method is meant for, and `large` is far beyond it.
---@class snug.BenchCase
---@field method string
---@field goal snug.Goal
---@field shapes string
---@field usual integer
---@field large integer
---@field kinds? integer the most kinds of item; every copy is its own if absent
---@field grid? integer[] the option of that name
---@field features? string[] names from features.lua

---@return snug.BenchCase
local function case_of(row)
  return {
    method = row[1],
    goal = row[2],
    shapes = row[3],
    usual = row[4],
    large = row[5],
    kinds = row[6],
    grid = row[7],
    features = row.with,
  }
end

---@type snug.BenchCase[]
sizes.CASES = {}
for index, row in ipairs {
  { "skyline", "strip", "rectangles", 10000, 1000000 },
  { "beam", "area", "rectangles", 1000, 100000 },
  { "beam", "fill", "rectangles", 1000, 100000 },
  { "beam", "bins", "rectangles", 1000, 100000 },
  { "exact", "square", "rectangles", 15, 100000 },
  { "randomized", "square", "rectangles", 100, 100000 },
  { "mip", "square", "tiles", 5, 60 },
  { "mip", "fill", "circles", 3, 30, 2, { 40, 40 } },
  { "grid", "fill", "circles", 50, 20000, 4 },
  { "grid", "bins", "circles", 100, 100000, 4 },
  { "smooth", "strip", "circles", 50, 20000 },
  { "smooth", "fill", "ellipses", 30, 20000, 100 },
  { "smooth", "sparse", "ellipses", 30, 20000 },
  { "ordered", "fill", "polygons", 100, 20000, 1000 },
  { "concurrent", "fill", "polygons", 6, 2000, 100 },
  { "repair", "fill", "polygons", 100, 20000, 1000 },
  { "nest", "strip", "polygons", 100, 20000, 1000 },
  { "nest", "fill", "polygons", 100, 20000, 1000 },
  { "nest", "bins", "polygons", 100, 20000, 1000 },
  { "auto", "square", "polygons", 100, 100000, 1000 },
  { "auto", "strip", "outlines", 5, 100 },
  { "auto", "fill", "outlines", 5, 100 },
  { "auto", "sparse", "ellipses", 30, 20000 },
} do
  sizes.CASES[index] = case_of(row)
end

--- The cases above, and then those with further features.
---@type snug.BenchCase[]
sizes.ALL_CASES = { table.unpack(sizes.CASES) }
for _, row in ipairs {
  { "anneal", "area", "rectangles", 100, 100000, with = { "wire_length" } },
  { "auto", "strip", "polygons", 30, 20000, 1000, with = { "wire_length", "imbalance" } },
  { "auto", "bins", "circles", 30, 5000, with = { "separation" } },
  { "auto", "fill", "rectangles", 30, 100000, with = { "function", "data" } },
  { "auto", "bins", "polygons", 100, 20000, 1000, with = { "start", "displacement" } },
  { "auto", "strip", "rectangles", 1000, 100000, with = { "start", "fixed", "align" } },
  { "auto", "fill", "polygons", 100, 20000, 1000, with = { "fixed", "artwork" } },
  { "guillotine", "fill", "rectangles", 30, 100000, with = { "guillotine" } },
  { "guillotine", "strip", "rectangles", 100, 100000, with = { "stages", "start" } },
  { "auto", "bins", "rectangles", 1000, 100000, with = { "stages", "materials" } },
  { "auto", "bins", "rectangles", 1000, 500000, 20, with = {} },
  { "auto", "bins", "polygons", 1000, 100000, 8, with = { "materials" } },
  { "auto", "strip", "polygons", 1000, 100000, 1, with = {} },
  { "auto", "circle", "circles", 50, 100000, with = {} },
  { "auto", "circle", "polygons", 30, 20000, 1000, with = { "imbalance" } },
  { "auto", "bins", "jigsaws", 40, 2000, with = {} },
  { "beam", "strip", "perfect packings", 50, 300, with = {} },
  { "exact", "square", "rectangles", 12, 20, with = { "staircase" } },
} do
  table.insert(sizes.ALL_CASES, case_of(row))
end

local PARTS_A_JIGSAW = 10

--- The same problem for the same arguments.
---@param case snug.BenchCase
---@param copies integer
---@return snug.Problem
function sizes.problem(case, copies)
  math.randomseed(1)
  if case.shapes == "jigsaws" then
    return cut_sheets.problem(copies // PARTS_A_JIGSAW, PARTS_A_JIGSAW, 0.5)
  elseif case.shapes == "perfect packings" then
    return (perfect(1, copies, true))
  end
  local items, kinds = {}, math.min(copies, case.kinds or copies)
  for index = 1, kinds do
    items[index] = SHAPES[case.shapes]()
    items[index].count = kinds < copies and (copies + index - 1) // kinds or nil
    items[index].cluster = case.goal == "sparse" and index % math.min(100, copies // 6) or nil
  end
  local roomy = case.goal == "sparse" or case.method == "concurrent"
  local side = math.floor(math.max(110, math.sqrt(copies * (roomy and 9000 or 3000))))
  local box = { width = side, height = side }
  local containers =
    { strip = { width = side }, fill = box, sparse = box, bins = { width = 300, height = 250 } }
  return { goal = case.goal, container = containers[case.goal], items = items, rotate = true }
end

---@param case snug.BenchCase
---@return string
function sizes.name(case)
  local is_repetitive = case.features and case.kinds and case.kinds < case.usual
  local shapes = is_repetitive and ("%s (kinds: %d)"):format(case.shapes, case.kinds) or case.shapes
  return table.concat({ case.method, case.goal, shapes, table.unpack(case.features or {}) }, ", ")
end

--- Runs one_solve.lua.
---@param setting snug.BenchSetting
---@param number integer of the case, in `ALL_CASES`
---@param copies integer
---@param kind "time"|"effort"|"interrupt"
---@param amount number
---@return number seconds
---@return number megabytes
---@return string status
function sizes.measure(setting, number, copies, kind, amount)
  local script = common.quote(setting.here .. "/one_solve.lua")
  local command = ("exec %s %s %d %d %s %f"):format(
    common.quote(arg[-1]),
    script,
    number,
    copies,
    kind,
    amount
  )
  local seconds, megabytes, status = common.output_of(command):match("(%S+)%s+(%S+)%s+(%S+)")
  return tonumber(seconds), tonumber(megabytes), status
end

return sizes
