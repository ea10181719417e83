--- The picture of docs/guides/saw.md: a page of the plan for a wardrobe.

local paths = require "lib.paths"
local snug = require "snug"
local workshop = require "lib.workshop"

return function(folder)
  local problem = assert(snug.load(paths.of("instances/wardrobe.csv"), {
    stock = paths.of("instances/wardrobe-stock.csv"),
    guillotine = true,
    gap = 3,
    margin = 10,
    rotate = true,
  }))
  workshop.save_plan_drawing(snug.solve(problem, { effort = 300 }), 1, folder .. "/saw.svg")
end
