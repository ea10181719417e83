--- The first picture of docs/guides/cables-and-pipes.md, as its command makes it.

local paths = require "lib.paths"
local snug = require "snug"

return function(folder)
  local page <close> = assert(io.open(paths.of("docs/guides/cables-and-pipes.md")))
  local path = os.tmpname()
  local list = assert(io.open(path, "w"))
  assert(list:write(page:read("a"):match("```csv\n(.-)```")))
  assert(list:close())
  local problem, message = snug.load(path, { name = "cables", goal = "circle", gap = 0.3, margin = 1 })
  os.remove(path)
  assert(snug.solve(assert(problem, message), { effort = 500 }):save(folder .. "/conduit.svg"))
end
