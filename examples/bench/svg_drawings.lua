--- Real SVG files are loaded, nested and saved for a cutter. rsvg-convert then renders both the original and
--- the output, and their lines are compared. Each output is left in the build folder.

local common = require "common"
local rendered = require "rendered_lines"
local snug = require "snug"
local units = require "snug.problem.units"

local COPIES, GAP_MM, EFFORT = 2, 2, 200
local MOST_LENGTH_ERROR, MOST_SECONDS = 0.001, 2

--- The rendering's rounding, and the chords by which its curves are followed, may cost this share of the gap.
local GAP_SLACK = 0.002

--- The px to an inch of the files that do not have 96, from what their makers document.
local DPI = {
  ["visicut-bendable-material.svg"] = 72,
  ["visicut-illustrator_15.svg"] = 72,
  ["visicut-inkscape_0.48.svg"] = 90,
}

local WITHOUT_GUIDES = '[data-snug="guide"] { display: none !important }\n'
local ONLY_LINES = WITHOUT_GUIDES .. "text { display: none !important }\n"
local ONLY_TEXT = WITHOUT_GUIDES .. "path, rect, circle, ellipse, line, polyline, polygon { display: none !important }"

--- The largest share by which the length in one colour differs from the original's.
local function length_error(original, output)
  local worst = 0
  for colour, length in pairs(original) do
    worst = math.max(worst, length > 0 and math.abs((output[colour] or 0) / COPIES / length - 1) or 0)
  end
  for colour in pairs(output) do
    worst = original[colour] and worst or math.huge
  end
  return worst
end

--- Gives each part a colour of its own, so that the rendering tells them apart.
local function least_gap(path, count, scratch)
  local rules = { ONLY_LINES }
  for part = 1, count do
    rules[part + 1] = ('[data-part="%d"] * { fill: none !important; stroke: #%06x !important }\n'):format(part, part)
  end
  local lines = rendered.read(path, units.PER_INCH.px, table.concat(rules), scratch)
  local seen = 0
  for _ in pairs(rendered.lengths(lines)) do
    seen = seen + 1
  end
  assert(seen == count, ("%s: the rendering shows %d of %d parts"):format(path, seen, count))
  return rendered.least_distance(lines, 1.25 * GAP_MM)
end

local function nest(problem)
  local holes = 0
  for _, item in ipairs(problem.items) do
    holes = holes + (item.count or 1) * (item.holes and #item.holes or item.inner_radius and 1 or 0)
    item.count = COPIES * (item.count or 1)
  end
  problem.gap, problem.container = GAP_MM, { width = 1.5 * problem.container.width }
  local result = snug.solve(problem, { effort = math.ceil(EFFORT * common.SCALE), threads = 1 })
  assert(#result.unplaced == 0 and result:verify())
  return result, holes
end

local function row_of(setting, name)
  local path, output = setting.data .. "/drawings/" .. name, setting.build .. "/bench/" .. name
  local scratch, started = setting.build .. "/bench/drawings.css", os.clock()
  local problem, message = snug.load(path, { rotate = true, unit = "mm" })
  local seconds = os.clock() - started
  if not problem then
    return { name, "-", "-", "-", "-", "-", common.fixed(seconds, 2), message:match("[^\n]*") }
  end
  local result, holes = nest(problem)
  assert(result:save(output))
  local function error_in(css)
    local original = rendered.lengths(rendered.read(path, DPI[name] or units.PER_INCH.px, css, scratch))
    return length_error(original, rendered.lengths(rendered.read(output, units.PER_INCH.px, css, scratch)))
  end
  local file <close> = assert(io.open(path))
  local in_lines, in_text = error_in(ONLY_LINES), file:read("a"):find("<text") and error_in(ONLY_TEXT) or 0
  local gap, faults = least_gap(output, #result.placements, scratch), {}
  faults[#faults + 1] = in_lines > MOST_LENGTH_ERROR and "length" or nil
  faults[#faults + 1] = in_text > MOST_LENGTH_ERROR and "text" or nil
  faults[#faults + 1] = gap < (1 - GAP_SLACK) * GAP_MM and "gap" or nil
  faults[#faults + 1] = seconds > MOST_SECONDS and "time" or nil
  return {
    name,
    #result.placements // COPIES,
    holes,
    common.fixed(100 * in_lines, 3),
    common.fixed(100 * in_text, 3),
    common.fixed(gap, 3),
    common.fixed(seconds, 2),
    faults[1] and table.concat(faults, ", ") or "none",
  }
end

---@param setting snug.BenchSetting
return function(setting)
  local lines = { { "file", "parts", "holes", "length off, %", "text off, %", "least gap, mm", "load, s", "misses" } }
  for name in common.output_of("ls -- " .. common.quote(setting.data .. "/drawings")):gmatch("[^\n]+") do
    lines[#lines + 1] = name:find("%.svg$") and row_of(setting, name) or nil
  end
  common.show(lines)
end
