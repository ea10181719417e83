--- The syntax of a DXF file. Its lines come in pairs, a group code and a value, and each code 0 begins a
--- record, such as an entity or a layer.

local check = require "snug.util.check"
local source = require "snug.formats.source"

---@class snug.DxfRecord
---@field tag string its type, such as "LINE"
---@field line integer
---@field codes integer[]
---@field values string[]
---@field first table<integer, string> the first value under each code
---@field children? snug.DxfRecord[] a polyline's vertices, an insert's attributes or a block's entities
local Record = {}
Record.__index = Record

local COMMENT, APPLICATION_GROUP, EMBEDDED_OBJECT = 999, 102, 101

--- No drawing has a larger number, and products of a few such numbers stay finite.
local LARGEST_NUMBER = 1e30

local function number_from(record, code, text)
  local value = not text:find("[xX]") and tonumber(text)
  if not value or math.abs(value + 0.0) > LARGEST_NUMBER then
    source.fail(record.line, "%s: expected a number in group %d, got %s", record.tag, code, check.describe(text))
  end
  return value + 0.0
end

--- The number under a code. Without a default, the record must have one.
---@param code integer
---@param default? number
---@return number
function Record:number(code, default)
  if self.first[code] then
    return number_from(self, code, self.first[code])
  end
  return default or source.fail(self.line, "%s: group %d is missing", self.tag, code)
end

---@param code integer
---@param default? integer
---@return integer
function Record:integer(code, default)
  return math.tointeger(self:number(code, default))
    or source.fail(self.line, "%s: expected a whole number in group %d, got %s", self.tag, code, self.first[code])
end

--- Whether a bit of the flags in group 70 is set.
---@param bit integer
---@return boolean
function Record:has_flag(bit)
  return self:integer(70, 0) & bit ~= 0
end

--- The text under a code, without the spaces round it.
---@param code integer
---@return string?
function Record:name(code)
  local rest = (self.first[code] or ""):match("%S.*")
  return rest and rest:match("^.*%S")
end

--- Every number under a code.
---@param code integer
---@return number[]
function Record:numbers(code)
  local list = {}
  for index, found in ipairs(self.codes) do
    if found == code then
      list[#list + 1] = number_from(self, code, self.values[index])
    end
  end
  return list
end

--- Every point whose x has this code, as {x, y}, with the `bulge` that follows it, if any.
---@param x_code integer
---@param bulge_code? integer
---@return table[]
function Record:points(x_code, bulge_code)
  local xs, ys, points = self:numbers(x_code), self:numbers(x_code + 10), {}
  if #xs ~= #ys then
    source.fail(self.line, "%s: has %d of group %d, but %d of group %d", self.tag, #xs, x_code, #ys, x_code + 10)
  end
  for index, code in ipairs(self.codes) do
    if code == x_code then
      points[#points + 1] = { xs[#points + 1], ys[#points + 1] }
    elseif code == bulge_code and points[1] then
      points[#points].bulge = number_from(self, code, self.values[index])
    end
  end
  return points
end

local function new_record(tag, line)
  local record = { tag = tag, line = line, codes = {}, values = {}, first = {} }
  return setmetatable(record, Record)
end

--- Splits a file into its records, up to the one that marks its end.
---@param text string
---@param ledger snug.Ledger
---@return snug.DxfRecord[]
return function(text, ledger)
  local start = text:find("%S")
  local records, line = {}, source.line_at(text, start)
  local record, is_private
  for code_text, value in text:gmatch("([^\n]*)\n?([^\n]*)\n?", start) do
    local code = code_text:find("^%s*%-?%d+%s*$") and tonumber(code_text)
    if not code and not text:find("%S", start) then
      break
    elseif not code then
      source.fail(line, "expected a DXF group code, got %s", check.describe(code_text))
    elseif code == 0 then
      record, is_private = new_record(value:match("[%w_]+") or "", line), false
      record.tag = record.tag:upper()
      if record.tag == "EOF" then
        break
      end
      records[#records + 1] = record
      ledger:spend(record.tag == "VERTEX" and "drawing_points" or "drawing_elements", 1, record)
    elseif code == APPLICATION_GROUP or code == EMBEDDED_OBJECT then
      -- What these enclose uses the entity's own codes for other things.
      is_private = code == EMBEDDED_OBJECT or value:find("^%s*{") ~= nil
    elseif record and code ~= COMMENT and not is_private then
      local index = #record.codes + 1
      record.codes[index], record.values[index] = code, value
      record.first[code] = record.first[code] or value
    end
    line, start = line + 2, start + #code_text + #value + 2
  end
  return records
end
