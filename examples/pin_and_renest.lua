--- Nests some brackets and a frame, pins the frame where an operator dragged it, and nests the rest again.
--- Writes pinned.svg in the current folder.

local snug = require "snug"

local function square(low, high)
  return { { low, low }, { high, low }, { high, high }, { low, high } }
end

local frame = snug.polygon(square(0, 50), { id = "frame", holes = { square(6, 44) } })
local bracket = { { 0, 0 }, { 30, 0 }, { 30, 8 }, { 8, 8 }, { 8, 22 }, { 0, 22 } }
local problem = {
  name = "brackets",
  goal = "strip",
  container = { width = 140 },
  gap = 1,
  rotate = true,
  items = {
    frame,
    snug.polygon(bracket, { id = "bracket", count = 14 }),
    snug.polygon({ { 0, 0 }, { 20, 0 }, { 0, 16 } }, { id = "gusset", count = 10 }),
  },
}

local free = snug.solve(problem, { effort = 300 })
print(free)

frame.fixed = { x = 62, y = 6, angle = 20 }
local pinned = snug.solve(problem, { start = free, effort = 500 })
print(pinned)
assert(pinned:save("pinned.svg"))
print("Wrote pinned.svg in the current folder.")
