--- Nests the parts of an SVG drawing on a strip of plywood, small parts in the holes of large ones.
--- Sizes are in the drawing's unit, mm, and the saved file has true size for a laser cutter.
--- Writes desk-toys-nested.svg in the current folder.

local snug = require "snug"

local INSTANCES = (arg[0]:match("^.*/") or "") .. "../instances/"

local problem, _, skipped = assert(snug.load(INSTANCES .. "desk-toys.svg", {
  container = { width = 200 },
  rotate = true,
  gap = 1.5,
  margin = 3,
  curve_tolerance = 0.05,
}))
for _, element in ipairs(skipped) do
  print(element.message)
end

local result = snug.solve(problem, { effort = 500 })
print(result)
assert(result:save("desk-toys-nested.svg"))
print("Wrote desk-toys-nested.svg in the current folder.")
