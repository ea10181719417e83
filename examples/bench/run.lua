--- Usage: run.lua BUILD-FOLDER DATA-FOLDER [NAME...]. `make bench` calls it.

local BENCHMARKS = {
  "construction",
  "skyline",
  "strips",
  "perfect_strips",
  "bins",
  "scaling",
  "squares",
  "square_sets",
  "exact_against_mip",
  "raster_speed",
  "raster_paper",
  "raster_auto",
  "circle_paper",
  "clusters",
  "many_clusters",
  "equal_circles",
  "circle_strips",
}

local here = arg[0]:match("^(.*)/") or "."
package.path = here .. "/?.lua;" .. package.path

local setting = { build = arg[1], data = arg[2], here = here }
if not setting.data or setting.data == "" then
  io.stderr:write("usage: make bench DATA=FOLDER [BENCH=NAME]\n")
  io.stderr:write("names: ", table.concat(BENCHMARKS, " "), "\n")
  os.exit(2)
end

for _, name in ipairs(arg[3] and { table.unpack(arg, 3) } or BENCHMARKS) do
  print("\n## " .. name)
  require(name)(setting)
end
