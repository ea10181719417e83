--- The picture of docs/guides/atlas.md, which its first script saves.

local blocks = require "lib.blocks"

return function(folder)
  blocks.run("docs/guides/atlas.md", "-- atlas.lua", { ["atlas.svg"] = folder .. "/atlas.svg" })
end
