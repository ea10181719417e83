--- Runs the Lua blocks of the manual, so that a page's picture is the one that its own code makes.

local paths = require "lib.paths"

local blocks = {}

--- Runs the first block of a page that holds some text. What the block prints is dropped, and what it
--- returns is passed on.
---@param page string such as "README.md"
---@param text string
---@param files table<string, string> for each file that the block names, the path to use instead
---@return any
function blocks.run(page, text, files)
  local file <close> = assert(io.open(paths.of(page)))
  for block in file:read("a"):gmatch("```lua\n(.-)```") do
    if block:find(text, 1, true) then
      local source = block:gsub('"([^"\n]*)"', function(name)
        return files[name] and ("%q"):format(files[name])
      end)
      local globals = setmetatable({ print = function() end }, { __index = _G })
      return assert(load(source, "=" .. page, "t", globals))()
    end
  end
  error(("%s has no Lua block with %s"):format(page, text))
end

return blocks
