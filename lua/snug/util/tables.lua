--- Small helpers for plain tables.

local tables = {}

--- A new table with the fields of all those given; later ones win. Any of them may be nil.
---@param ... table?
---@return table
function tables.merge(...)
  local merged = {}
  for index = 1, select("#", ...) do
    for key, value in pairs(select(index, ...) or {}) do
      merged[key] = value
    end
  end
  return merged
end

--- A deep copy of validated data. A field `data` may hold anything and is the user's own, so it is shared.
---@generic T
---@param value T
---@return T
function tables.copy(value)
  if type(value) ~= "table" then
    return value
  end
  local copy = {}
  for key, field in pairs(value) do
    copy[key] = key == "data" and field or tables.copy(field)
  end
  return copy
end

return tables
