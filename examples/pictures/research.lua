--- The plot of docs/guides/research.md. Unlike a convergence plot, it has no times in it, so it is the
--- same on every machine.

local blocks = require "lib.blocks"
local paths = require "lib.paths"

return function(folder)
  local files = {}
  for _, name in ipairs { "instances/strips/cut-30.txt", "instances/strips/cut-80.txt" } do
    files[name] = paths.of(name)
  end
  local experiment = blocks.run("docs/guides/research.md", "-- study.lua", files)
  local findings = assert(experiment:run { progress = false })
  assert(findings.failed == 0)
  assert(findings:save(folder .. "/research.svg", { plot = "spread" }))
end
