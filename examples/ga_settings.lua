--- GA settings, for packing and for an objective of our own.
--- Writes no file.

local snug = require "snug"

local INSTANCES = (arg[0]:match("^.*/") or "") .. "../instances/"

print(snug.solve(assert(snug.load(INSTANCES .. "raster/split-6.json")), {
  method = "concurrent",
  metric = { adjacent_ones = 1, total_ones = 0.5 },
  constraints = { overlap = false },
  ga = {
    population = 200,
    elite = 4,
    crossover_fraction = 0.7,
    stall = 80,
    on_generation = function(state)
      if state.generation % 50 == 0 then
        print(("generation %d: %.1f"):format(state.generation, state.value))
      end
    end,
  },
}))

-- The box of greatest volume whose edges sum to at most 60. The second result is the violation.
local found = snug.ga({
  bounds = { { 1, 100 }, { 1, 100 }, { 1, 100 } },
  objective = function(x)
    return x[1] * x[2] * x[3], x[1] + x[2] + x[3] - 60
  end,
}, { population = 60, seed = 2 })

print(
  ("%s = %d after %d generations"):format(table.concat(found.best, " × "), found.value, found.generation)
)
