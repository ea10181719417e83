--- A kitchen of 200 parts in three materials, with default options, and with and without guillotine cuts.

local common = require "common"

local CABINETS, HEIGHT, KERF = 25, 720, 4
local WIDTHS = { 300, 400, 450, 500, 600, 800, 900 }

--- Eight parts. The fronts have a grain, and may not turn.
local function add_cabinet(items, width, depth)
  local parts = {
    { HEIGHT, depth, count = 2, material = "chipboard" },
    { width - 36, depth, count = 2, material = "chipboard" },
    { width - 38, depth - 20, material = "chipboard" },
    { HEIGHT - 10, width - 10, material = "hardboard" },
    { HEIGHT - 4, width // 2 - 3, count = 2, material = "oak", rotate = false },
  }
  table.move(parts, 1, #parts, #items + 1, items)
end

local function kitchen(name, guillotine)
  local items = {}
  for cabinet = 1, CABINETS do
    add_cabinet(items, WIDTHS[cabinet % #WIDTHS + 1], cabinet % 3 == 0 and 320 or 560)
  end
  return {
    name = name,
    goal = "bins",
    container = { width = 2440, height = 1220 },
    items = items,
    gap = KERF,
    rotate = true,
    guillotine = guillotine,
  }
end

---@param setting snug.BenchSetting
return function(setting)
  local instances = { kitchen("any cuts"), kitchen("guillotine cuts", true) }
  local lines = { { "kitchen", "sheets", "bound", "s" } }
  for index, row in ipairs(common.run(setting, "materials", { instances = instances }).rows) do
    local record = row.records[1]
    lines[index + 1] = { instances[index].name, record.objective, record.bound, common.fixed(record.seconds, 2) }
  end
  common.show(lines)
end
