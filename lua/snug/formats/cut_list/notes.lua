--- What a cut list has that the problem lacks, as the third result of `snug.load`.

local check = require "snug.util.check"

---@class snug.Notes
---@field path string
---@field skipped snug.Skipped[]
local Notes = {}
Notes.__index = Notes

---@param path string
---@return snug.Notes
function Notes.new(path)
  return setmetatable({ path = path, skipped = {} }, Notes)
end

---@param line integer
---@param element "column"|"row"|"cell"
---@param id? string the column's heading, or the row's name
---@param reason string
function Notes:add(line, element, id, reason)
  local name = id and element .. " " .. check.describe(id) or element
  local message = ("%s:%d: skipped the %s: %s"):format(self.path, line, name, reason)
  table.insert(self.skipped, { line = line, element = element, id = id, reason = reason, message = message })
end

--- By line, or nil if there is none.
---@return snug.Skipped[]?
function Notes:in_order()
  local ranks = {}
  for index, entry in ipairs(self.skipped) do
    ranks[entry] = index
  end
  table.sort(self.skipped, function(one, other)
    return one.line < other.line or (one.line == other.line and ranks[one] < ranks[other])
  end)
  return self.skipped[1] and self.skipped
end

return Notes
