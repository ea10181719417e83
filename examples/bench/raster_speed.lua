--- The raster kernels, a large scan, and Lua metrics.

local budget = require "snug.budget"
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

local function time_callbacks(name, score)
  local calls, problem = 0, assert(snug.load("instances/raster/corners.json"))
  local result = common.solve(problem, {
    method = "ordered",
    resolution = 8,
    metric = function(board, candidate)
      calls = calls + 1
      return score(board, candidate)
    end,
  })
  common.row(name, { "%.1f", calls / result.seconds / 1e6 })
end

---@param setting snug.BenchSetting
return function(setting)
  common.header("adjacent ones of a 40 × 40 object", "ns", "times as fast as over bytes")
  local plain
  for name, nanoseconds in
    common.output_of(common.quote(setting.build .. "/adjacent_ones")):gmatch("(.-)\t(.-)\n")
  do
    plain = plain or nanoseconds
    common.row(name, { "%.1f", nanoseconds }, { "%.1f", plain / nanoseconds })
  end

  common.header("200 shapes, four angles, 1000 × 1000", "placed", "density, %", "s")
  for _, run in ipairs {
    { "portable", 0, 1 },
    { "AVX2", 1, 1 },
    { "widest", 2, 1 },
    { "widest, two threads", 2, 2 },
  } do
    budget.vectors = run[2]
    local result = common.solve(large_problem(), { method = "ordered", resolution = 1, threads = run[3] })
    common.row(run[1], #result.placements, { "%.1f", 100 * result.density }, { "%.2f", result.seconds })
  end

  common.header("Lua metric", "million calls a second")
  time_callbacks("reads `x` and `y`", function(_, candidate)
    return -candidate.x - candidate.y
  end)
  time_callbacks("calls `board:bottom_left()`", function(board)
    return board:bottom_left()
  end)
end
