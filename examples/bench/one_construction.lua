--- Usage: one_construction.lua COUNT fixed|rotated|list
--- Times one construction in a process of its own, so that its peak memory can be read; "list"
--- prints the same rectangles instead.

package.path = arg[0]:gsub("[^/]*$", "?.lua;", 1) .. package.path

local core = require "snug.core"
local megabytes = require("common").megabytes
local snug = require "snug"

local count, mode = math.tointeger(arg[1]), arg[2]

math.randomseed(1)
local items, area = {}, 0
for index = 1, count do
  items[index] = { math.random(10, 100), math.random(10, 100) }
  area = area + items[index][1] * items[index][2]
end
local width = math.floor(math.sqrt(area))

if mode == "list" then
  print(count, width)
  for _, item in ipairs(items) do
    print(item[1], item[2])
  end
  return
end

-- The C core's own time, from the instance in to the layout out: ordering, indexing and placing.
local skyline, core_seconds = core.skyline, nil
function core.skyline(...)
  local started = core.clock()
  local outcome = skyline(...)
  core_seconds = core.clock() - started
  return outcome
end

collectgarbage()
local before, started = megabytes("VmRSS"), core.clock()
local problem = { goal = "strip", container = { width = width }, items = items, rotate = mode == "rotated" }
local result = snug.solve(problem, { method = "skyline", improve = false })
local solved, peak = core.clock(), megabytes("VmHWM")
assert(#result.placements == count)
local read_seconds, read_peak = core.clock() - solved, megabytes("VmHWM")
assert(result:verify())
print(
  core_seconds,
  solved - started,
  peak - before,
  result.objective,
  area / width,
  read_seconds,
  read_peak - before
)
