--- `auto` on polygons that tile their bins exactly: the instances of Terashima et al., and sheets cut at random.

local common = require "common"
local cut_sheets = require "cut_sheets"
local snug = require "snug"

--- The sheets, the parts of each, the share of oblique cuts, and whether parts may take quarter turns.
local GENERATED = {
  { 3, 20, 0 },
  { 4, 30, 0.3 },
  { 2, 50, 0.5 },
  { 10, 12, 0.2 },
  { 40, 6, 0.3 },
  { 5, 15, 0.3, true },
}

--- A file has the number of parts and the bin's sides, and then each part's number of corners and its corners.
local function read_problem(path)
  local file <close> = assert(io.open(path))
  local count, width, height = file:read("n", "n", "n")
  local items = {}
  for index = 1, count do
    local points = {}
    for corner = 1, file:read("n") do
      points[corner] = { file:read("n", "n") }
    end
    table.insert(items, math.random(index), snug.polygon(points))
  end
  return { goal = "bins", container = { width = width, height = height }, items = items }
end

local function published(folder)
  local instances = {}
  for line in io.lines(folder .. "/best_known.csv") do
    local name, bins = line:match("^(%w+),(%d+)")
    if name then
      local problem = read_problem(("%s/%s.txt"):format(folder, name))
      instances[#instances + 1] = { name = name, problem = problem, known = tonumber(bins) }
    end
  end
  return instances
end

local function generated()
  local instances = {}
  for index, recipe in ipairs(GENERATED) do
    local problem = cut_sheets.problem(table.unpack(recipe, 1, 3))
    problem.rotate = recipe[4]
    instances[index] = { name = ("%d of %d"):format(recipe[1], recipe[2]), problem = problem, known = recipe[1] }
  end
  return instances
end

local function summary(setting, name, instances)
  local fields = { instances = instances, options = { time = 10, threads = 2 } }
  local rows = common.run(setting, "jigsaws_" .. name, fields).rows
  local least, bins, slowest = 0, 0, 0
  for index, row in ipairs(rows) do
    local record = row.records[1]
    least, bins = least + instances[index].known, bins + (record.objective or math.huge)
    slowest = math.max(slowest, record.seconds or 0)
  end
  return { name, #rows, least, common.fixed(bins, 0), common.fixed(slowest, 2) }
end

---@param setting snug.BenchSetting
return function(setting)
  math.randomseed(1)
  local from_files, from_cuts = published(setting.data .. "/jigsaws"), generated()
  common.show {
    { "set", "instances", "least bins", "bins at 10 s", "longest run, s" },
    summary(setting, "published", from_files),
    summary(setting, "generated", from_cuts),
  }
end
