--- Numbers as text, the same in every locale.

local number = {}

local function with_point(text)
  return (text:gsub("[^0-9a-z+.-]+", "."))
end

--- The shortest text that reads back as the same number.
---@param value number
---@return string
function number.exact(value)
  local whole = math.tointeger(value)
  if whole then
    return ("%d"):format(whole)
  elseif value ~= value then
    return "nan"
  end
  local text
  for digits = 15, 17 do
    text = ("%." .. digits .. "g"):format(value)
    if tonumber(text) == value then
      break
    end
  end
  return with_point(text)
end

--- For reading: whole numbers in full, others to some significant digits.
---@param value number
---@param digits? integer 10 if absent
---@return string
function number.short(value, digits)
  if math.tointeger(value) then
    return number.exact(value)
  end
  return with_point(("%." .. (digits or 10) .. "g"):format(value))
end

---@param value number
---@param decimals integer
---@return string
function number.fixed(value, decimals)
  return with_point(("%." .. decimals .. "f"):format(value))
end

return number
