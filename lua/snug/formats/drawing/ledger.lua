--- What reading one drawing has skipped, and how much of each limit it has used.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local source = require "snug.formats.source"

---@class snug.Skipped
---@field line integer
---@field element string its tag, such as "text"
---@field id? string
---@field reason string
---@field message string all of that in one line, with the file's name

---@class snug.Ledger
---@field path string
---@field skipped snug.Skipped[]
---@field noted table<snug.XmlElement, table<string, true>>
---@field used table<string, number>
local Ledger = {}
Ledger.__index = Ledger

local EXCESSES = {
  drawing_elements = "has more than %d elements, counting each copy that a <use> makes",
  drawing_points = "needs more than %d points; try a larger curve_tolerance or fewer parts",
  drawing_steps = "is too intricate to read in %d steps",
}

---@param path string
---@return snug.Ledger
function Ledger.new(path)
  return setmetatable({ path = path, skipped = {}, noted = {}, used = {} }, Ledger)
end

--- Fails the whole drawing once it has used up a limit.
---@param limit "drawing_elements"|"drawing_points"|"drawing_steps"
---@param amount number
---@param element snug.XmlElement
function Ledger:spend(limit, amount, element)
  self.used[limit] = (self.used[limit] or 0) + amount
  if self.used[limit] > limits[limit] then
    source.fail(element.line, "the drawing " .. EXCESSES[limit], limits[limit])
  end
end

--- Notes each reason once for an element, however often a `use` draws it.
---@param element snug.XmlElement
---@param reason string
function Ledger:skip(element, reason)
  local noted, id = self.noted[element] or {}, element.attributes.id
  if not noted[reason] then
    local name = ("<%s>%s"):format(element.tag, id and " " .. check.describe(id) or "")
    self.skipped[#self.skipped + 1] = {
      line = element.line,
      element = element.tag,
      id = id,
      reason = reason,
      message = ("%s:%d: skipped %s: %s"):format(self.path, element.line, name, reason),
    }
  end
  self.noted[element], noted[reason] = noted, true
end

--- Runs `action`. A failed check costs only the element, unless its place is a line: that is a limit.
---@param element snug.XmlElement
---@param action function
---@return any result of the action, or nil
function Ledger:attempt(element, action, ...)
  local result, message = check.try(action, ...)
  local line, excess = (message or ""):match("^(%d+): (.*)")
  if line then
    source.fail(line, "%s", excess)
  elseif message then
    self:skip(element, (message:gsub("^: ", "")))
  end
  return result
end

---@return snug.Skipped[]
function Ledger:in_order()
  table.sort(self.skipped, function(one, other)
    return one.line < other.line or (one.line == other.line and one.message < other.message)
  end)
  return self.skipped
end

return Ledger
