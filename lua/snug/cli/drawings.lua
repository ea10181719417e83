--- What the command needs for drawings: their counts, and a line on what was found in them.

local units = require "snug.problem.units"

local drawings = {}

local function exists(path)
  local handle <close> = io.open(path)
  return handle ~= nil
end

--- What to hand to `snug.load` for the names on a command line, where "lid.svg:3" is three of a drawing.
---@param names string[]
---@return string|snug.DrawingEntry[]
function drawings.to_load(names)
  local entries = {}
  for index, name in ipairs(names) do
    local path, count = name:match("^(.+):(%d+)$")
    entries[index] = path and not exists(name) and { path = path, count = tonumber(count) } or name
  end
  return #entries == 1 and entries[1] == names[1] and names[1] or entries
end

local function counted(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

---@param found snug.Found
---@param unit? snug.Unit
---@return string
function drawings.summary(found, unit)
  local text = ("found %s and %s"):format(counted(found.parts, "part"), counted(found.holes, "hole"))
  if found.usable_holes < found.holes then
    text = ("%s (%d that other parts may use)"):format(text, found.usable_holes)
  end
  text = unit and ("%s, in %s"):format(text, units.WORDS[unit]) or text
  if found.other_loops > 0 then
    local loops = counted(found.other_loops, "closed line")
    text = ("%s; kept %s in another colour or layer as artwork (see --cut)"):format(text, loops)
  end
  return text
end

return drawings
