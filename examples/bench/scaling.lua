--- How `auto` for rectangles scales with threads and with items.

local common = require "common"

local CONTAINERS = {
  { "strip", { width = 1009 }, { width = 17000 } },
  { "square", {}, {} },
  { "area", {}, {} },
  { "fill", { width = 1500, height = 1400 }, { width = 12000, height = 12000 } },
  { "bins", { width = 700, height = 620 }, { width = 300, height = 200 } },
}

local function problem_of(goal, container, count, shortest, longest)
  math.randomseed(1)
  local items = {}
  for index = 1, count do
    items[index] = { math.random(shortest, longest), math.random(shortest, longest) }
  end
  return { goal = goal, container = container, items = items, rotate = true }
end

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "goal", "two threads against one", "10^5 items, s", "density, %" } }
  for _, entry in ipairs(CONTAINERS) do
    local goal = entry[1]
    local one, two = table.unpack(common.run(setting, "scaling-threads-" .. goal, {
      instances = { problem_of(goal, entry[2], 100, 50, 400) },
      -- One effort is the same work on any number of threads.
      options = { method = "beam", effort = 3000 },
      settings = { { threads = 1 }, { threads = 2 } },
    }).records)
    local many = { instances = { problem_of(goal, entry[3], 100000, 10, 100) } }
    local large = common.run(setting, "scaling-items-" .. goal, many).records[1]
    rows[#rows + 1] = {
      goal,
      common.fixed(one.seconds / two.seconds, 2),
      common.fixed(large.seconds, 2),
      common.fixed(large.density and 100 * large.density, 2),
    }
  end
  common.show(rows)
  common.run(setting, "scaling-memory", {
    instances = { problem_of("strip", { width = 1009 }, 30, 50, 400) },
    settings = { { name = "beam", method = "beam", time = 20, threads = 8 } },
  })
  print(("\nPeak memory, with 20 s on eight threads: %.0f MB"):format(common.megabytes("VmHWM")))
end
