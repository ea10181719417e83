--- The commands of a path's `d` attribute.

local check = require "snug.util.check"
local values = require "snug.formats.svg_reader.values"

--- Each command's arguments: an x or a y, which may be relative, a plain number, or a flag.
local ARGUMENTS =
  { M = "xy", L = "xy", H = "x", V = "y", C = "xyxyxy", S = "xyxy", Q = "xyxy", T = "xy", A = "nnnffxy" }

local function read_arguments(text, position, kinds, origin)
  local arguments = {}
  for kind in kinds:gmatch(".") do
    local value, after = (kind == "f" and values.next_flag or values.next_number):match(text, position)
    if not value then
      check.expected("d", kind == "f" and "0 or 1" or "a number", values.trim(text:sub(position)))
    end
    arguments[#arguments + 1], position = value + (origin[kind] or 0), after
  end
  return arguments, position
end

--- Draws one command. A curve returns its last control point, which a smooth one after it mirrors.
local function draw(pen, command, given, control)
  if command == "S" or command == "T" then
    local follows = control and control.is_cubic == (command == "S")
    table.insert(given, 1, follows and 2 * pen.x - control.x or pen.x)
    table.insert(given, 2, follows and 2 * pen.y - control.y or pen.y)
  end
  if command == "M" then
    pen:move(given[1], given[2])
  elseif command == "V" then
    pen:line(pen.x, given[1])
  elseif command == "L" or command == "H" then
    pen:line(given[1], given[2] or pen.y)
  elseif command == "A" then
    pen:arc(given[1], given[2], given[3], given[4] == 1, given[5] == 1, given[6], given[7])
  else
    local is_cubic = #given == 6
    pen[is_cubic and "cubic" or "quadratic"](pen, table.unpack(given))
    return { x = given[#given - 3], y = given[#given - 2], is_cubic = is_cubic }
  end
end

---@param pen snug.Pen
---@param text string
return function(pen, text)
  if text:find("^%s*[^%sMm]") then
    check.expected("d", '"M" first', values.trim(text))
  end
  local position, letter, control = 1, nil, nil
  while text:find("[^%s,]", position) do
    local stated, after = text:match("^[%s,]*(%a)()", position)
    letter = stated or letter == "M" and "L" or letter == "m" and "l" or letter
    local command = letter:upper()
    if stated and command == "Z" then
      position, control = after, nil
      pen:close()
    elseif ARGUMENTS[command] then
      local origin = letter == command and {} or { x = pen.x, y = pen.y }
      local given
      given, position = read_arguments(text, after or position, ARGUMENTS[command], origin)
      control = draw(pen, command, given, control)
    else
      check.expected("d", "a command", values.trim(text:sub(position)))
    end
  end
end
