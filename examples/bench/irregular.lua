--- `auto` on eight polygon strips from ESICUP, at 10 s and at 60 s, beside sparrow.

local common = require "common"

-- The mean density in % that sparrow (Gardeyn 2025, github.com/JeroenGar/sparrow) logged in 100 runs
-- of 20 minutes, on 3 threads of a Ryzen 9 7950X.
local SPARROW = {
  { "albano", 89.47 },
  { "fu", 92.23 },
  { "jakobs1", 89.08 },
  { "jakobs2", 84.76 },
  { "shapes0", 68.59 },
  { "shirts", 89.66 },
  { "swim", 78.26 },
  { "trousers", 91.73 },
}

local fixed = common.fixed

--- A run without a layout counts as empty.
local function density(result)
  return { density = #result.unplaced == 0 and 100 * result.density or 0 }
end

---@param setting snug.BenchSetting
return function(setting)
  local instances = {}
  for index, entry in ipairs(SPARROW) do
    instances[index] = common.instance(("%s/irregular/%s.json"):format(setting.data, entry[1]))
  end
  local findings = common.run(setting, "irregular", {
    instances = instances,
    settings = { { name = "10 s", time = 10 }, { name = "60 s", time = 60 } },
    options = { threads = 2 },
    measure = density,
  })
  local function densities(short, long, theirs)
    return fixed(short.measures.density, 2), fixed(long.measures.density, 2), fixed(theirs, 2)
  end
  local rows, sum =
    { { "instance", "first layout, s", "density at 10 s, %", "at 60 s", "sparrow, 20 min" } }, 0
  for index, entry in ipairs(SPARROW) do
    local name, theirs = table.unpack(entry)
    local short, long = findings:row(name, "10 s"), findings:row(name, "60 s")
    rows[index + 1] =
      { name, fixed(common.first_layout(short.records[1]), 3), densities(short, long, theirs) }
    sum = sum + theirs
  end
  rows[#rows + 1] = { "mean", "", densities(findings.totals[1], findings.totals[2], sum / #SPARROW) }
  common.show(rows)
end
