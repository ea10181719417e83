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
---@field noted table<snug.Origin, table<string, true>>
---@field used table<string, number>
local Ledger = {}
Ledger.__index = Ledger

local EXCESSES = {
  drawing_elements = "has more than %d elements, counting each copy that a <use> or an INSERT makes",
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
---@param element snug.Origin
function Ledger:spend(limit, amount, element)
  self.used[limit] = (self.used[limit] or 0) + amount
  if self.used[limit] > limits[limit] then
    source.fail(element.line, "the drawing " .. EXCESSES[limit], limits[limit])
  end
end

--- A function that spends steps of work on behalf of one origin.
---@param origin snug.Origin
---@return fun(steps: integer)
function Ledger:spender(origin)
  return function(steps)
    self:spend("drawing_steps", steps, origin)
  end
end

local function id_of(origin)
  return origin.id or origin.attributes and origin.attributes.id
end

--- Lists each reason once for an origin, however often it is drawn.
local function record(self, origin, reason, message)
  local noted = self.noted[origin] or {}
  if not noted[reason] then
    self.skipped[#self.skipped + 1] = {
      line = origin.line,
      element = origin.tag,
      id = id_of(origin),
      reason = reason,
      message = ("%s:%d: %s"):format(self.path, origin.line, message),
    }
  end
  self.noted[origin], noted[reason] = noted, true
end

--- Reports something that is left out.
---@param origin snug.Origin
---@param reason string
function Ledger:skip(origin, reason)
  local id, tag = id_of(origin), origin.attributes and ("<%s>"):format(origin.tag) or origin.tag
  record(self, origin, reason, ("skipped %s%s: %s"):format(tag, id and " " .. check.describe(id) or "", reason))
end

--- Reports something that was assumed or changed, though nothing is left out.
---@param origin snug.Origin
---@param text string
function Ledger:note(origin, text)
  record(self, origin, text, text)
end

--- Runs `action`. A failed check costs only the element, unless its place is a line: that is a limit.
---@param element snug.Origin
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
