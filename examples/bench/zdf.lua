--- Strips of a few large and many small items, without rotation. In 5 s on one thread `auto` should be at
--- or under `skyline` on each. In 10 s on two it should reach 5172, the bound, on zdf12 and zdf16.

local common = require "common"

local NAMES = { "zdf6", "zdf8", "zdf12", "zdf16" }
local SETTINGS = {
  { name = "skyline", method = "skyline", time = 5, threads = 1 },
  { name = "auto", time = 5, threads = 1 },
  { name = "auto-two-threads", time = 10, threads = 2 },
}

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "", "bound", "skyline, 5 s", "auto, 5 s", "auto, 10 s on two threads" } }
  for index, name in ipairs(NAMES) do
    local path = ("%s/rect/zdf/%s.txt"):format(setting.data, name)
    local problem = common.load_shuffled(path, { goal = "strip", rotate = false })
    local findings =
      common.run(setting, name, { instances = { { name = name, problem = problem } }, settings = SETTINGS })
    local row = { name, common.fixed(findings.records[1].bound, 0) }
    for _, record in ipairs(findings.records) do
      row[#row + 1] = ("%s in %s s"):format(common.fixed(record.objective, 0), common.fixed(record.seconds, 1))
    end
    rows[index + 1] = row
  end
  common.show(rows)
end
