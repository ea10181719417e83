--- Usage: run.lua BUILD-FOLDER DATA-FOLDER [NAME...]. `make bench` calls it.
--- BENCH_SCALE=0.01 in the environment shortens every search, to try the scripts out.

local BENCHMARKS = {
  "construction",
  "skyline",
  "strips",
  "perfect_strips",
  "zdf",
  "bins",
  "orders",
  "guillotine",
  "guillotine_sheets",
  "materials",
  "scaling",
  "squares",
  "randomized",
  "square_sets",
  "square_proofs",
  "exact_against_mip",
  "decoder",
  "packer",
  "raster_speed",
  "raster_paper",
  "raster_auto",
  "circle_paper",
  "clusters",
  "many_clusters",
  "equal_circles",
  "enclosing_circles",
  "circle_strips",
  "irregular",
  "industrial",
  "nest_kernels",
  "many_parts",
  "jigsaws",
  "lattices",
  "warm_starts",
  "planted",
  "floorplans",
  "lua_objective",
  "drawings",
  "deadlines",
  "effort",
  "tenfold",
  "refusals",
}

local here = arg[0]:match("^(.*)/") or "."
package.path = here .. "/?.lua;" .. package.path

local check = require "snug.util.check"
local common = require "common"
local core = require "snug.core"

local setting = { build = arg[1], data = arg[2], here = here }
local names = arg[3] and { table.unpack(arg, 3) } or BENCHMARKS
local known, mistake = check.try(check.list_of(check.one_of(BENCHMARKS)), names, "BENCH")
if not known or not setting.data or setting.data == "" then
  io.stderr:write(mistake or "usage: make bench DATA=FOLDER [BENCH=NAMES] [BENCH_SCALE=0.01]", "\n")
  io.stderr:write("names: ", table.concat(BENCHMARKS, " "), "\n")
  os.exit(2)
end

local INTERRUPTED = 130

local function run_here(name)
  print("\n## " .. name)
  io.stdout:flush()
  common.output_of("mkdir -p -- " .. common.quote(setting.build .. "/bench"))
  local finished, failure, _, interrupted = core.protect(require(name), setting)
  if not finished then
    io.stderr:write(name, ": ", tostring(failure), "\n")
    return interrupted and INTERRUPTED or 1
  end
  return common.failed == 0 and 0 or 1
end

--- In a process of its own, a benchmark has its own peak of memory, and cannot bring the others down.
local function run_each_apart()
  local failed = {}
  for _, name in ipairs(names) do
    local words = { "exec" }
    for index, word in ipairs { arg[-1], arg[0], setting.build, setting.data, name } do
      words[index + 1] = common.quote(word)
    end
    local passed, _, status = os.execute(table.concat(words, " "))
    if status == INTERRUPTED then
      return status
    end
    failed[#failed + 1] = not passed and name or nil
  end
  io.stderr:write(failed[1] and "failed: " .. table.concat(failed, " ") .. "\n" or "")
  return failed[1] and 1 or 0
end

os.exit(#names == 1 and run_here(names[1]) or run_each_apart(), true)
