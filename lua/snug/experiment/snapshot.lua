--- Copies of problems and options, so that neither a script nor a run changes them for later runs.

local tables = require "snug.util.tables"

local snapshot = {}

--- An object, such as a term or a result, is shared, since its copy would be a plain table.
local function copy_plain(value, copies)
  if type(value) ~= "table" or getmetatable(value) ~= nil then
    return value
  elseif not copies[value] then
    copies[value] = {}
    for key, field in pairs(value) do
      copies[value][key] = copy_plain(field, copies)
    end
  end
  return copies[value]
end

---@param options table
---@return table
function snapshot.options(options)
  return copy_plain(tables.merge(options), {})
end

--- The copy shares only the items' `data`, which callbacks get untouched.
---@param problem snug.Problem a valid one
---@return snug.Problem
function snapshot.problem(problem)
  local copy = tables.copy(tables.merge(problem, { items = {} }))
  for index, item in ipairs(problem.items) do
    copy.items[index] = tables.copy(tables.merge(item, { data = false }))
    copy.items[index].data = item.data
  end
  return copy
end

return snapshot
