--- Finds the project's files, so that the pictures can be drawn from any folder.

local paths = {}

local ROOT = debug.getinfo(1, "S").source:match("^@(.*)/") .. "/../../.."

--- The path of one of the project's files, such as "instances/bookcase.json".
---@param name string
---@return string
function paths.of(name)
  return ROOT .. "/" .. name
end

--- A text as one word of a shell command.
---@param text string
---@return string
function paths.quote(text)
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

return paths
