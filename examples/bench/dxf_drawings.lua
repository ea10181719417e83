--- Real DXF files are loaded, nested and saved as DXF. ezdxf then measures both the original and the output.
--- A picture of each output, drawn from what ezdxf read, is left in the build folder.

local common = require "common"
local json = require "dkjson"
local snug = require "snug"
local units = require "snug.problem.units"

local COPIES, GAP_MM, EFFORT = 3, 2, 200
local MOST_LENGTH_ERROR, MOST_SECONDS = 0.001, 2

--- The chords by which ezdxf follows a curve may cost this share of the gap.
local GAP_SLACK = 0.001

local function measure(setting, ...)
  local words = { "/usr/bin/python3", common.quote(setting.here .. "/measure_dxf.py") }
  for _, word in ipairs { ... } do
    words[#words + 1] = common.quote(tostring(word))
  end
  return json.decode(common.output_of(table.concat(words, " ")))
end

--- The largest share by which the length in one layer and colour differs from the original's.
local function length_error(original, output)
  local worst = 0
  for key, length in pairs(original.lengths) do
    worst = math.max(worst, math.abs((output.lengths[key] or 0) / COPIES / length - 1))
  end
  for key in pairs(output.lengths) do
    worst = (original.lengths[key] or key:find("^sheets ")) and worst or math.huge
  end
  return worst
end

local function row_of(setting, name)
  local path = setting.data .. "/drawings/" .. name
  local stem = setting.build .. "/bench/" .. name:gsub("%.dxf", "")
  local started = os.clock()
  local problem, message = snug.load(path, { rotate = true })
  local seconds = os.clock() - started
  if not problem then
    return { name, "-", "-", "-", "-", common.fixed(seconds, 2), message:match("[^\n]*") }
  end
  local original = measure(setting, path)
  local box, holes = original.box, 0
  problem.gap = units.convert(GAP_MM, "mm", problem.unit)
  problem.container = { width = 2.2 * math.max(box[3] - box[1], box[4] - box[2]) + 2 * problem.gap }
  for _, item in ipairs(problem.items) do
    holes = holes + (item.count or 1) * (item.holes and #item.holes or item.inner_radius and 1 or 0)
    item.count = COPIES * (item.count or 1)
  end
  local result = snug.solve(problem, { effort = math.ceil(EFFORT * common.SCALE), threads = 1 })
  assert(snug.save(result, stem .. ".dxf"))
  local output = measure(setting, stem .. ".dxf", 1.5 * problem.gap, stem .. ".svg")
  local worst, faults = length_error(original, output), {}
  faults[#faults + 1] = output.faults[1] and "audit" or nil
  faults[#faults + 1] = worst > MOST_LENGTH_ERROR and "length" or nil
  faults[#faults + 1] = output.gap < (1 - GAP_SLACK) * problem.gap and "gap" or nil
  faults[#faults + 1] = seconds > MOST_SECONDS and "time" or nil
  return {
    name,
    output.parts // COPIES,
    holes,
    common.fixed(100 * worst, 4),
    common.fixed(GAP_MM * output.gap / problem.gap, 3),
    common.fixed(seconds, 2),
    faults[1] and table.concat(faults, ", ") or "none",
  }
end

---@param setting snug.BenchSetting
return function(setting)
  local lines = { { "file", "parts", "holes", "length off, %", "least gap, mm", "load, s", "misses" } }
  for name in common.output_of("ls -- " .. common.quote(setting.data .. "/drawings")):gmatch("[^\n]+") do
    lines[#lines + 1] = name:find("%.dxf$") and row_of(setting, name) or nil
  end
  common.show(lines)
end
