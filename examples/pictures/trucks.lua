--- The second picture of docs/guides/cables-and-pipes.md, as its command makes it.

local blocks = require "lib.blocks"
local snug = require "snug"

return function(folder)
  local problem = blocks.run("docs/guides/cables-and-pipes.md", "-- trucks.lua", {})
  assert(snug.solve(problem, { effort = 1000 }):save(folder .. "/trucks.svg"))
end
