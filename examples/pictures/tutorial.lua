--- The pictures that the tutorial's scripts save.

local blocks = require "lib.blocks"

local PAGE = "docs/tutorial.md"

return function(folder)
  local scratch = os.tmpname()
  blocks.run(PAGE, '"room.svg"', { ["room.svg"] = folder .. "/tutorial-room.svg", ["room.json"] = scratch .. ".json" })
  os.remove(scratch .. ".json")
  os.remove(scratch)

  blocks.run(PAGE, '"door.svg"', { ["door.svg"] = folder .. "/tutorial-door.svg" })

  local findings = assert(blocks.run(PAGE, "snug.experiment", {}):run { progress = false })
  assert(findings:save(folder .. "/tutorial-study.svg", { instance = "100 boxes", plot = "spread" }))
end
