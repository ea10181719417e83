--- An ordering written in Lua. Largest first puts the square in a corner and loses a circle.
--- Writes no file.

local snug = require "snug"

local INSTANCES = (arg[0]:match("^.*/") or "") .. "../instances/"

local problem = assert(snug.load(INSTANCES .. "raster/diamond.json"))

local orders = {
  { "largest first", "area" },
  {
    "circles first",
    function(item)
      return item.shape == "circle" and math.huge or item.area
    end,
  },
  { "by a list", { problem.items[2], problem.items[1] } },
}

for _, order in ipairs(orders) do
  local result = snug.solve(problem, {
    method = "ordered",
    order = order[2],
    metric = "distance_from_center",
    resolution = 2,
  })
  print(("%s: %d of 5 placed"):format(order[1], #result.placements))
end
