--- `repair`: a search over raster placements, on ever finer grids. See docs/raster.md.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local core = require "snug.core"
local raster = require "snug.methods.shared.raster"

--- Each grid's resolution as a multiple of the first, and its share of the budget then left.
local STAGES = { { 1, 0.2 }, { 2, 0.4 }, { 4, 1 } }
local LONGEST_FINE_GRID = 1200

local function run_at(search, run, resolution, share)
  return run(search, "repair", { resolution = resolution, fields = { resolution = resolution } }, share)
end

---@param share? number of the remaining budget; given one, it stays on its first grid
local function solve(search, options, share)
  local first, lossless = core.grid_resolution(search.instance)
  if options.resolution or lossless or share then
    return run_at(search, search.run, options.resolution or first, share)
  end
  local frame = container.frame(search.model.containers[1])
  local cells = math.max(frame.width, frame.height) * first
  for index, stage in ipairs(STAGES) do
    local last = index == #STAGES or cells * STAGES[index + 1][1] > LONGEST_FINE_GRID
    run_at(search, index == 1 and search.run or search.attempt, first * stage[1], last and 1 or stage[2])
    if last or not search:continues() then
      break
    end
  end
end

---@type snug.Method
return { options = { resolution = check.positive }, refuses = raster.refuses, solve = solve }
