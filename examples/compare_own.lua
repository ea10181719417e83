--- Compares the algorithm of own_ga.lua, over two placers, with `auto`, and writes a report. Every
--- layout is verified, and a second run goes on from the records.
--- Run it with `lua5.4`, or with `snug experiment`, which adds flags such as `--jobs 2`.
--- Writes compare_own.html and compare_own.jsonl in the current folder.

local snug = require "snug"

local here = arg[0]:match("^(.*/)") or ""
local own_ga = assert(loadfile(here .. "own_ga.lua"))("module")

local function over(placer)
  return function(problem, options)
    return own_ga(problem, { placer = placer, time = options.time, seed = options.seed })
  end
end

local function random_strip(count)
  math.randomseed(count)
  local items = {}
  for index = 1, count do
    items[index] = { math.random(5, 40), math.random(5, 40) }
  end
  local problem = { goal = "strip", container = { width = 100 }, items = items, rotate = true }
  return { name = count .. " rectangles", problem = problem }
end

local experiment = snug.experiment {
  name = "A GA of one's own",
  instances = { random_strip(20), random_strip(50) },
  options = { time = 0.06 },
  settings = {
    { name = "auto" },
    { name = "own GA, bottom-left", solve = over("bottom_left") },
    { name = "own GA, skyline", solve = over("skyline") },
  },
  seeds = 3,
  records = "compare_own.jsonl",
}

local findings = assert(experiment:run())
print(findings)
assert(findings:save("compare_own.html"))
print("Wrote compare_own.html and compare_own.jsonl in the current folder.")
