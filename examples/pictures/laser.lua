--- The picture of docs/guides/laser.md: two drawings, nested on sheets for a laser.

local paths = require "lib.paths"
local snug = require "snug"
local workshop = require "lib.workshop"

return function(folder)
  local problem = assert(snug.load({
    { path = paths.of("instances/desk-toys.svg"), count = 3 },
    { path = paths.of("instances/bracket.svg"), count = 8 },
  }, { container = { width = 300, height = 200 }, gap = 2, margin = 5, rotate = true }))
  workshop.save_cutter_file(snug.solve(problem, { effort = 1000 }), 0.6, folder .. "/laser.svg")
end
