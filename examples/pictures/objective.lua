--- The picture that the README's first example saves.

local blocks = require "lib.blocks"

return function(folder)
  blocks.run("README.md", '"board.svg"', { ["board.svg"] = folder .. "/objective.svg" })
end
