--- The picture of docs/guides/many-copies.md: the repeated sheet of a thousand brackets.

local paths = require "lib.paths"
local snug = require "snug"
local workshop = require "lib.workshop"

return function(folder)
  local brackets = assert(snug.load({ { path = paths.of("instances/bracket.svg"), count = 1000 } }, {
    container = { width = 600, height = 400 },
    gap = 2,
    margin = 5,
    rotate = true,
  }))
  workshop.save_plan_drawing(snug.solve(brackets, { effort = 1000 }), 1, folder .. "/many-copies.svg")
end
