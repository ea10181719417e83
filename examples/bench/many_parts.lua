--- `auto` on 500 concave parts of 100 kinds in a strip, with quarter turns, for 10 s.

local common = require "common"
local snug = require "snug"

local KINDS, COPIES, WIDTH = 100, 5, 600

--- Every third corner is pulled in past the line between its neighbours, which makes a notch.
local function notched_part()
  local corners, a, b, points = 3 * math.random(3, 5), 12 + 18 * math.random(), 8 + 12 * math.random(), {}
  for index = 1, corners do
    local angle = 2 * math.pi * index / corners
    local reach = index % 3 == 0 and 0.35 + 0.25 * math.random() or 0.85 + 0.15 * math.random()
    points[index] = { a * reach * math.cos(angle), b * reach * math.sin(angle) }
  end
  return snug.polygon(points, { count = COPIES })
end

---@param setting snug.BenchSetting
return function(setting)
  math.randomseed(1)
  local items = {}
  for kind = 1, KINDS do
    items[kind] = notched_part()
  end
  local row = common.run(setting, "many_parts", {
    instances = {
      { name = "500 parts", goal = "strip", container = { width = WIDTH }, rotate = true, items = items },
    },
    options = { time = 10, threads = 2 },
    measure = function()
      return { peak = common.megabytes("VmHWM") }
    end,
  }).rows[1]
  local record, fixed = row.records[1], common.fixed
  common.show {
    { "first layout, s", "density at 10 s, %", "peak memory, MB" },
    {
      fixed(common.first_layout(record), 3),
      fixed(record.density and 100 * record.density, 2),
      fixed(row.measures.peak, 0),
    },
  }
end
