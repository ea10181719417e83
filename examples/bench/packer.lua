--- `snug.packer` on a stream of glyphs: its speed, how full it gets beside stb_rect_pack, and how it
--- bears a million additions and removals.

local common = require "common"
local snug = require "snug"

local SIDE, STREAMS, TIMED_GLYPHS, TIMED_SIDE, TIMED_RUNS = 2048, 5, 50000, 4608, 3

--- Each makes the next size of a stream.
local SOURCES = {
  {
    name = "glyphs of 12 to 48 px",
    draw = function()
      local em = math.random(12, 48)
      local width = math.ceil(em * (0.2 + 0.6 * math.random()))
      return { width, math.ceil(em * (0.5 + 0.5 * math.random())) }
    end,
  },
  {
    name = "sides of 8 to 32",
    draw = function()
      return { math.random(8, 32), math.random(8, 32) }
    end,
  },
  {
    name = "one font, 32 high",
    draw = function()
      return { math.random(8, 28), 32 }
    end,
  },
}

local function stream(source, seed, count)
  math.randomseed(seed)
  local sizes = {}
  for index = 1, count do
    sizes[index] = source.draw()
  end
  return sizes
end

local function atlas(side)
  return snug.packer { container = { width = side, height = side } }
end

--- The arguments of `collectgarbage`. Lua's defaults for "incremental" are 200, 100 and 13.
local COLLECTORS = {
  { name = "stopped", "stop" },
  { name = "incremental, step size 7", "incremental", 200, 100, 7 },
  { name = "incremental", "incremental", 200, 100, 13 },
  { name = "generational", "generational" },
}

--- Adds all glyphs, and keeps their placements as a host would. Returns the most processor time
--- that `batch` additions in a row took.
local function slowest_batch(widths, heights, collector, batch)
  -- Entering a mode afresh keeps earlier garbage from putting off this run's collections.
  collectgarbage("incremental")
  collectgarbage()
  collectgarbage()
  collectgarbage(table.unpack(collector))
  local packer <close> = atlas(TIMED_SIDE)
  local slowest, item, kept = 0, {}, {}
  for first = 1, TIMED_GLYPHS, batch do
    local started = os.clock()
    for index = first, first + batch - 1 do
      item[1], item[2] = widths[index], heights[index]
      kept[index] = packer:add(item)
    end
    slowest = math.max(slowest, os.clock() - started)
  end
  collectgarbage("restart")
  assert(#kept == TIMED_GLYPHS and packer.count == TIMED_GLYPHS)
  return slowest
end

local function speed()
  local widths, heights = {}, {}
  for index, size in ipairs(stream(SOURCES[1], 1, TIMED_GLYPHS)) do
    widths[index], heights[index] = size[1], size[2]
  end
  local rows = { { "Lua's collector", "additions a second", "slowest, ms" } }
  for _, collector in ipairs(COLLECTORS) do
    local totals = {}
    for run = 1, TIMED_RUNS do
      totals[run] = slowest_batch(widths, heights, collector, TIMED_GLYPHS)
    end
    table.sort(totals)
    rows[#rows + 1] = {
      collector.name,
      common.fixed(TIMED_GLYPHS / totals[(TIMED_RUNS + 1) // 2], 0),
      common.fixed(1000 * slowest_batch(widths, heights, collector, 1), 2),
    }
  end
  common.show(rows)
end

--- The shares of the atlas that stb_rect_pack's two heuristics fill before their first refusals.
local function stb_densities(setting, sizes)
  local path = setting.build .. "/bench/packer.txt"
  local file = assert(io.open(path, "w"))
  file:write(#sizes, " ", SIDE, "\n")
  for _, size in ipairs(sizes) do
    file:write(size[1], " ", size[2], "\n")
  end
  file:close()
  local command = ("%s one-at-a-time < %s"):format(common.quote(setting.build .. "/stb_rect_pack"), common.quote(path))
  local bottom_left, best_fit = common.output_of(command):match("(%S+)%s+(%S+)")
  return tonumber(bottom_left), tonumber(best_fit)
end

local function first_refusal(setting)
  local rows = { { "stream", "snug, %", "stb bottom-left, %", "stb best-fit, %", "snug at least as full" } }
  for _, source in ipairs(SOURCES) do
    local sums, wins = { 0, 0, 0 }, 0
    for seed = 1, STREAMS do
      local sizes = stream(source, seed, TIMED_GLYPHS // 2)
      local packer <close> = atlas(SIDE)
      repeat
        local placed = packer:add(sizes[packer.count + 1])
      until not placed
      local densities = { packer:result().density, stb_densities(setting, sizes) }
      wins = wins + (densities[1] >= math.max(densities[2], densities[3]) and 1 or 0)
      for index, density in ipairs(densities) do
        sums[index] = sums[index] + density
      end
    end
    local row = { source.name, [5] = ("%d of %d"):format(wins, STREAMS) }
    for index, sum in ipairs(sums) do
      row[index + 1] = common.fixed(100 * sum / STREAMS, 2)
    end
    rows[#rows + 1] = row
  end
  common.show(rows)
end

--- Whenever a glyph is refused, glyphs chosen at random are removed until it fits.
local function churn()
  math.randomseed(1)
  local packer <close> = atlas(SIDE)
  local rows = { { "additions and removals", "full, %", "solver's KB", "Lua's KB" } }
  local held, waiting, done = {}, SOURCES[1].draw(), 0
  for _, checkpoint in ipairs { 100000, 250000, 500000, 750000, 1000000 } do
    while done < checkpoint * math.min(1, common.SCALE) do
      local placement = packer:add(waiting)
      if placement then
        held[#held + 1], waiting = placement, SOURCES[1].draw()
      else
        local index = math.random(#held)
        packer:remove(held[index])
        held[index] = held[#held]
        held[#held] = nil
      end
      done = done + 1
    end
    local full = common.fixed(100 * packer:result().density, 1)
    collectgarbage()
    collectgarbage()
    rows[#rows + 1] = { done, full, snug.memory_used() // 1024, common.fixed(collectgarbage("count"), 0) }
  end
  common.show(rows)
end

return function(setting)
  speed()
  first_refusal(setting)
  churn()
end
