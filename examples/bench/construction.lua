--- One skyline construction of many rectangles, beside stb_rect_pack on the same ones. Each is
--- timed in a process of its own, so this is no experiment.

local common = require "common"

local REPEATS = math.ceil(5 * common.SCALE)

local function numbers(text)
  local list = {}
  for word in text:gmatch("%S+") do
    list[#list + 1] = tonumber(word)
  end
  return list
end

--- The median of each figure that the command prints.
local function medians(command)
  local runs, middle = {}, {}
  for run = 1, REPEATS do
    runs[run] = numbers(common.output_of(command))
  end
  for figure = 1, #runs[1] do
    table.sort(runs, function(one, other)
      return one[figure] < other[figure]
    end)
    middle[figure] = runs[(REPEATS + 1) // 2][figure]
  end
  return middle
end

---@param setting snug.BenchSetting
return function(setting)
  local script = ("%s %s"):format(
    common.quote(arg[-1]),
    common.quote(setting.here .. "/one_construction.lua")
  )
  local fixed, ideal = common.fixed, nil
  local rows = {
    {
      "packer",
      "items",
      "construction, s",
      "gap, %",
      "whole solve, s",
      "extra MB",
      "then reading placements",
    },
  }
  for _, mode in ipairs { "fixed", "rotated" } do
    for _, count in ipairs { 100000, 1000000 } do
      local core, whole, memory, height, least, read, read_memory =
        table.unpack(medians(("%s %d %s"):format(script, count, mode)))
      ideal = least
      rows[#rows + 1] = {
        "snug, " .. mode,
        count,
        fixed(core, 3),
        fixed(100 * (height / least - 1), 3),
        fixed(whole, 3),
        fixed(memory, 0),
        ("%.2f s, %.0f MB in all"):format(read, read_memory),
      }
    end
  end
  local program = common.quote(setting.build .. "/stb_rect_pack")
  local stb = numbers(common.output_of(("%s 1000000 list | %s"):format(script, program)))
  for index, heuristic in ipairs { "bottom-left", "best-fit" } do
    local seconds, gap = fixed(stb[2 * index - 1], 3), fixed(100 * (stb[2 * index] / ideal - 1), 3)
    rows[#rows + 1] = { "stb_rect_pack, " .. heuristic, 1000000, seconds, gap, "", "", "" }
  end
  common.show(rows)
end
