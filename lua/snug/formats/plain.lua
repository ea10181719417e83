--- Plain data is what both a JSON and a Lua file can hold and give back unchanged: booleans, finite
--- numbers, UTF-8 text, and tables of those without a metatable that are lists or have only text keys.

local plain = {}

--- With the tables round an item, this stays within the depth that a file may have.
local DEEPEST = 24

local function is_text(value)
  return type(value) == "string" and utf8.len(value) ~= nil
end

local function is_plain_scalar(value)
  if type(value) == "number" then
    return value > -math.huge and value < math.huge
  end
  return type(value) == "boolean" or is_text(value)
end

local function has_plain_keys(value)
  local size, text_keys = 0, 0
  for key in next, value do
    size, text_keys = size + 1, text_keys + (is_text(key) and 1 or 0)
  end
  if text_keys == size then
    return true
  end
  for index = 1, size do
    if value[index] == nil then
      return false
    end
  end
  return true
end

--- How many levels of tables a value has, or nil unless it is plain and has at most `room` levels. A
--- table that holds itself runs out of room. `known` has the levels of the tables found plain so far.
local function levels_of(value, room, known)
  if type(value) ~= "table" then
    return is_plain_scalar(value) and 0 or nil
  elseif known[value] then
    return known[value] <= room and known[value] or nil
  elseif room == 0 or getmetatable(value) ~= nil or not has_plain_keys(value) then
    return nil
  end
  local most = 0
  for _, field in next, value do
    local levels = levels_of(field, room - 1, known)
    if not levels then
      return nil
    end
    most = math.max(most, levels)
  end
  known[value] = most + 1
  return most + 1
end

--- Makes a test that walks a plain table once, however many values share it.
---@return fun(value: any): boolean
function plain.tester()
  local known = {}
  return function(value)
    return levels_of(value, DEEPEST, known) ~= nil
  end
end

return plain
