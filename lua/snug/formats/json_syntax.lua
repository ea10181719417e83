--- Strict JSON syntax. dkjson accepts missing commas, repeated keys and trailing text, each of which
--- could hide a lost item, and it keeps no lines. This grammar refuses them and finds the lines.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"
local lpeg = require "lpeg"
local size_limits = require "snug.formats.size_limits"
local source = require "snug.formats.source"

local C, Cmt, Cp, P, R, S = lpeg.C, lpeg.Cmt, lpeg.Cp, lpeg.P, lpeg.R, lpeg.S

local syntax = {}

local space = S " \t\n" ^ 0
local digits = R "09" ^ 1
local hex = R("09", "af", "AF")
local escape = "\\" * (S '"\\/bfnrt' + "u" * hex * hex * hex * hex)
local text_body = ((1 - S '"\\' - R "\0\31") ^ 1 + escape) ^ 0
local numeral = P "-" ^ -1 * ("0" + digits) * ("." * digits) ^ -1 * (S "eE" * S "+-" ^ -1 * digits) ^ -1

local scalar = '"' * text_body * '"' + numeral + "true" + "false"
local scalar_end = space * scalar * space * Cp()
local next_token = space * Cp() * C(P(1) ^ -1)

local function fail_at(text, position, format, ...)
  source.fail(source.line_at(text, position), format, ...)
end

local function expected(wanted)
  return Cmt(P(true), function(text, position)
    local found = text:match("^[^\n]*", position)
    local last = position > #text
    fail_at(
      text,
      last and #text or position,
      "expected %s, got %s",
      wanted,
      last and "the end of the file" or found == "" and "a line break" or check.describe(found)
    )
  end)
end

local quoted = '"' * C(text_body) * ('"' + expected "the text's closing quote or a valid escape")
local key_and_colon = space
  * Cp()
  * (quoted + #P "}" * expected "a key after the last comma" + expected "a key in double quotes")
  * space
  * (":" + expected '":"')
  * Cp()
local null_end = space * "null" * space * Cp()
local no_value = space * (quoted + #P "]" * expected "a value after the last comma" + expected "a value")
local separators = {
  ["{"] = (C "," + C "}" + expected '"," or "}"') * space * Cp(),
  ["["] = (C "," + C "]" + expected '"," or "]"') * space * Cp(),
}
local empty_end = space * (P "{" * space * "}" + P "[" * space * "]") * space * Cp()

--- Skips the value at `position` and the space after it. `visit(key, position)` hears where each of
--- its own fields or elements begins.
local function skip(text, position, depth, visit)
  local after = scalar_end:match(text, position) or empty_end:match(text, position)
  if after then
    return after
  end
  local start, opener = next_token:match(text, position)
  if not separators[opener] then
    no_value:match(text, position)
  elseif depth > limits.file_depth then
    fail_at(text, start, "is nested more than %d levels deep", limits.file_depth)
  end
  local seen, key = {}, 0
  position = start + 1
  repeat
    if opener == "{" then
      start, key, position = key_and_colon:match(text, position)
      if seen[key] then
        fail_at(text, start, "the key %s is given twice", check.describe(key))
      end
      seen[key] = true
    else
      key = key + 1
    end
    if visit then
      visit(key, (next_token:match(text, position)))
    end
    -- A null field counts as absent, but a null in a list would be a hole.
    position = opener == "{" and null_end:match(text, position) or skip(text, position, depth + 1)
    local separator
    separator, position = separators[opener]:match(text, position)
  until separator ~= ","
  return position
end

local ending = -P(1) + expected "the end of the file"

local SAVED_RESULT = '^%s*{%s*"format"%s*:%s*"snug%-result"'

local ring_key = '"' * (P "points" + "holes" + "data" + "outer" + "inner") * '"' * space * ":"
local next_rings = ((1 - P '"') ^ 1 + -ring_key * 1) ^ 0 * ring_key * Cp() * (1 - S '"{}') ^ 0 * Cp()

--- Counts what may be points without parsing them, which for millions would take many seconds.
local function limit_points(text)
  local count, start, position = 0, next_rings:match(text)
  while start do
    count = count + core.count_marks(text, ",", start, position - 1) // 2
    if count > limits.vertices_in_all then
      fail_at(text, start, "is past the limit of %d points in all", limits.vertices_in_all)
    end
    start, position = next_rings:match(text, position)
  end
end

--- Raises a failed check if counting shows that the text is past a limit.
---@param text string
function syntax.limit(text)
  size_limits.check(text, size_limits.JSON)
  -- A result repeats its container's points for each bin.
  if core.count_marks(text, "[") > limits.vertices_in_all and not text:find(SAVED_RESULT) then
    limit_points(text)
  end
end

--- Raises a failed check, with its line, unless the text is one JSON value.
---@param text string
function syntax.check(text)
  ending:match(text, skip(text, 1, 1))
end

--- The line of a place such as "items[3].width", or of as much of it as the text has.
---@param text string valid JSON
---@param place string
---@return integer?
function syntax.locate(text, place)
  local position
  for step in place:gmatch("[^.%[%]]+") do
    local wanted, found = math.tointeger(tonumber(step)) or step, nil
    if null_end:match(text, position or 1) then
      break
    end
    skip(text, position or 1, 1, function(key, start)
      found = key == wanted and start or found
    end)
    if not found then
      break
    end
    position = found
  end
  return position and source.line_at(text, position)
end

return syntax
