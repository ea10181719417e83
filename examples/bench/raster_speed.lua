--- The raster kernels, a large scan, and Lua metrics.

local budget = require "snug.search.budget"
local common = require "common"
local snug = require "snug"

local function star(radius)
  local points = {}
  for index = 1, 9 do
    local angle, reach = 2 * math.pi * index / 9, radius * (0.5 + 0.5 * math.random())
    points[index] = { reach * math.cos(angle), reach * math.sin(angle) }
  end
  return points
end

--- Shapes that all look different at each of the four angles.
local function large_problem()
  math.randomseed(1)
  local items = {}
  for index = 1, 200 do
    local a, b = math.random(25, 55), math.random(12, 24)
    items[index] = ({ snug.rect(2 * a, 2 * b), snug.ellipse(a, b), snug.polygon(star(a)) })[index % 3 + 1]
  end
  return {
    goal = "fill",
    container = { width = 1000, height = 1000 },
    rotate = { 0, 45, 90, 135 },
    items = items,
  }
end

local function time_kernels(setting)
  local rows, plain = { { "adjacent ones of a 40 × 40 object", "ns", "times as fast as over bytes" } }, nil
  for name, nanoseconds in
    common.output_of(common.quote(setting.build .. "/adjacent_ones")):gmatch("(.-)\t(.-)\n")
  do
    plain = plain or nanoseconds
    rows[#rows + 1] = { name, common.fixed(nanoseconds, 1), common.fixed(plain / nanoseconds, 1) }
  end
  common.show(rows)
end

--- The width of the vectors is no option of a run, so each gets its own experiment.
local function time_scans(setting)
  local rows = { { "200 shapes, four angles, 1000 × 1000", "placed", "density, %", "s" } }
  for index, run in ipairs {
    { "portable", 0, 1 },
    { "AVX2", 1, 1 },
    { "widest", 2, 1 },
    { "widest, two threads", 2, 2 },
  } do
    budget.vectors = run[2]
    local row = common.run(setting, "raster_speed-scan-" .. index, {
      instances = { large_problem() },
      settings = { { name = run[1], method = "ordered", resolution = 1, threads = run[3] } },
      measure = function(result)
        return { placed = #result.placements, density = 100 * result.density }
      end,
    }).rows[1]
    local fixed = common.fixed
    rows[index + 1] =
      { run[1], fixed(row.measures.placed, 0), fixed(row.measures.density, 1), fixed(row.seconds, 2) }
  end
  common.show(rows)
end

local function time_callbacks(setting)
  local calls = 0
  local function counting(name, score)
    return {
      name = name,
      metric = function(board, candidate)
        calls = calls + 1
        return score(board, candidate)
      end,
    }
  end
  local findings = common.run(setting, "raster_speed-callbacks", {
    instances = { "instances/raster/corners.json" },
    options = { method = "ordered", resolution = 8 },
    settings = {
      counting("reads x and y", function(_, candidate)
        return -candidate.x - candidate.y
      end),
      counting("calls board:bottom_left()", function(board)
        return board:bottom_left()
      end),
    },
    measure = function(result)
      local millions = calls / result.seconds / 1e6
      calls = 0
      return { millions = millions }
    end,
  })
  local rows = { { "Lua metric", "million calls a second" } }
  for index, row in ipairs(findings.rows) do
    rows[index + 1] = { row.setting, common.fixed(row.measures.millions, 1) }
  end
  common.show(rows)
end

---@param setting snug.BenchSetting
return function(setting)
  time_kernels(setting)
  time_scans(setting)
  time_callbacks(setting)
end
