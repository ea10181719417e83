--- Compares three placement metrics, one of them in Lua, and writes a report. Stop it at any point and
--- run it again: it goes on from its records.
--- Run it with `lua5.4`, or with `snug experiment`, which adds flags such as `--jobs 2`.
--- Writes metrics.html and metrics.jsonl in the current folder.

local snug = require "snug"

local INSTANCES = (arg[0]:match("^.*/") or "") .. "../instances/"

local function near_the_left(board, candidate)
  return board:adjacent_ones() - 0.1 * candidate.x
end

local experiment = snug.experiment {
  name = "Placement metrics",
  instances = { INSTANCES .. "raster/corners.json", INSTANCES .. "raster/diagonal.json" },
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
print("Wrote metrics.html and metrics.jsonl in the current folder.")
