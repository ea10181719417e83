-- Compares three placement metrics, one of them in Lua, and writes a report. Stop it at any point and
-- run it again: it goes on from its records.

local snug = require "snug"

local function near_the_left(board, candidate)
  return board:adjacent_ones() - 0.1 * candidate.x
end

local experiment = snug.experiment {
  name = "Placement metrics",
  instances = { "instances/raster/corners.json", "instances/raster/diagonal.json" },
  options = { method = "ordered", placer = "ga", model = "cells" },
  settings = {
    { name = "bottom left", metric = "bottom_left" },
    { name = "adjacent ones", metric = "adjacent_ones" },
    { name = "near the left", metric = near_the_left },
  },
  seeds = 5,
  records = "metrics.jsonl",
}

local findings = assert(experiment:run())
print(findings)
assert(findings:save("metrics.html"))
