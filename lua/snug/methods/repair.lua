--- `repair`: a search over raster placements, on ever finer grids. See docs/methods/raster.md.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local core = require "snug.core"
local raster = require "snug.methods.shared.raster"

--- The grids in turn: the resolution as a multiple of the first, and the share of the budget then left.
local STAGES = { { scale = 1, share = 0.2 }, { scale = 2, share = 0.4 }, { scale = 4, share = 1 } }

--- A finer grid is not tried if its longer side would have more cells than this.
local LONGEST_FINE_GRID = 1200

local function settings_at(resolution)
  return { resolution = resolution, fields = { resolution = resolution } }
end

---@param search snug.Search
---@param share number of the remaining budget
local function run_on_first_grid(search, share)
  local resolution = core.grid_resolution(search.instance)
  search:run("repair", settings_at(resolution), share)
end

--- Whether the cells lose nothing of the shapes, so that no finer grid can gain.
---@param search snug.Search
---@return boolean
local function is_lossless(search)
  return (select(2, core.grid_resolution(search.instance)))
end

local function is_too_fine(search, resolution)
  local frame = container.frame(search.model.containers[1])
  return math.max(frame.width, frame.height) * resolution > LONGEST_FINE_GRID
end

--- Runs on the second grid, or on the first again if that would be too fine.
---@param search snug.Search
---@param share number of the remaining budget
local function run_on_finer_grid(search, share)
  local first = core.grid_resolution(search.instance)
  local finer = first * STAGES[2].scale
  search:try_run("repair", settings_at(is_too_fine(search, finer) and first or finer), share)
end

local function solve(search, options)
  local first, lossless = core.grid_resolution(search.instance)
  if options.resolution or lossless then
    search:run("repair", settings_at(options.resolution or first))
    return
  end
  for index, stage in ipairs(STAGES) do
    local last = index == #STAGES or is_too_fine(search, first * STAGES[index + 1].scale)
    local share = last and 1 or stage.share
    if index == 1 then
      run_on_first_grid(search, share)
    else
      search:try_run("repair", settings_at(first * stage.scale), share)
    end
    if last or not search:continues() then
      break
    end
  end
end

---@type snug.Method
return {
  options = { resolution = check.positive },
  refuses = raster.refuses,
  solve = solve,

  -- These steps are for `auto`.
  is_lossless = is_lossless,
  run_on_finer_grid = run_on_finer_grid,
  run_on_first_grid = run_on_first_grid,
}
