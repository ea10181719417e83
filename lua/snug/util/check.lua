--- Checks of what users give. A rule takes a value and its place, such as "items[3].width", and
--- returns the value, cleaned and copied, or raises an error that names the place and the value.

local ascii = require "snug.util.ascii"
local core = require "snug.core"
local limits = require "snug.util.limits"
local number = require "snug.util.number"

local check = {}

---@alias snug.Rule fun(value: any, place: string): any

local SHORTEST, LONGEST = limits.shortest_length, limits.longest_length
local LONGEST_QUOTE = 60

--- A name is suggested if at most this share of its letters differ from what was typed.
local NEAR_ENOUGH = 0.5

-- Errors stay plain strings for users, so `check.try` knows ours by remembering the last.
local last_failure

local function escape(byte)
  return byte == '"' and '\\"' or ("\\x%02X"):format(byte:byte())
end

--- Long text is cut short, between characters if it is UTF-8. If it is not, its high bytes are escaped.
local function quote(text)
  local characters = utf8.len(text)
  local shown, unprintable = text, '[\0-\31\127"]'
  if not characters then
    shown, unprintable = text:sub(1, LONGEST_QUOTE - 1), '[\0-\31\127-\255"]'
  elseif characters >= LONGEST_QUOTE then
    shown = text:sub(1, utf8.offset(text, LONGEST_QUOTE) - 1)
  end
  local ending = #shown < #text and '..."' or '"'
  return '"' .. shown:gsub(unprintable, escape) .. ending
end

--- How a value is shown in a message.
---@param value any
---@return string
function check.describe(value)
  if type(value) == "number" then
    return number.exact(value)
  elseif type(value) == "string" then
    return quote(value)
  elseif value == nil or type(value) == "boolean" then
    return tostring(value)
  end
  return "a " .. type(value)
end

local function raise(message)
  last_failure = message
  error(message, 0)
end

---@param place string
---@param format string
function check.fail(place, format, ...)
  raise(place .. ": " .. format:format(...))
end

---@param place string
---@param wanted string
---@param value any
function check.expected(place, wanted, value)
  check.fail(place, "expected %s, got %s", wanted, check.describe(value))
end

local function catch_failed_check(ok, ...)
  if ok then
    return ...
  elseif ... == nil or ... ~= last_failure then
    local failure, raise_again = ...
    raise_again(failure)
  end
  return nil, (...)
end

--- Calls a function and returns its results, or nil and the message of a failed check. Any other
--- error, such as Ctrl-C, passes through.
---@param action function
function check.try(action, ...)
  return catch_failed_check(core.protect(action, ...))
end

--- The place of a field.
---@param place string "" for the top level
---@param key any
---@return string
function check.field(place, key)
  if type(key) ~= "string" or not key:find("^[A-Za-z_][A-Za-z0-9_]*$") or #key > LONGEST_QUOTE then
    return ("%s[%s]"):format(place, check.describe(key))
  end
  return place == "" and key or place .. "." .. key
end

--- Runs `visit(element, index)` over a list. It gives places relative to the element, "" being the
--- element itself, so a long list builds no place until one is needed.
---@param list any[]
---@param place string
---@param visit fun(element: any, index: integer)
function check.each(list, place, visit)
  local current
  local done, message = check.try(function()
    for index = 1, #list do
      current = index
      visit(list[index], index)
    end
    return true
  end)
  if not done then
    raise(("%s[%d]%s%s"):format(place, current, message:find("^[:[]") and "" or ".", message))
  end
end

local function edit_distance(one, other)
  local row = {}
  for j = 0, #other do
    row[j] = j
  end
  for i = 1, #one do
    local diagonal = row[0]
    row[0] = i
    for j = 1, #other do
      local change = diagonal + (one:byte(i) == other:byte(j) and 0 or 1)
      diagonal = row[j]
      row[j] = math.min(row[j] + 1, row[j - 1] + 1, change)
    end
  end
  return row[#other]
end

--- The keys of a table, sorted.
---@param map table<string, any>
---@return string[]
function check.names(map)
  local names = {}
  for name in pairs(map) do
    names[#names + 1] = name
  end
  ascii.sort(names)
  return names
end

--- The end of a message about a wrong name: the nearest right one, or all when none is near.
---@param wrong any
---@param names string[]
---@return string
function check.suggest(wrong, names)
  local nearest, least = nil, math.huge
  if type(wrong) == "string" and #wrong <= LONGEST_QUOTE then
    local typed = ascii.lower(wrong)
    for _, name in ipairs(names) do
      local distance = edit_distance(typed, name) / math.max(#typed, #name)
      if typed ~= "" and (name:sub(1, #typed) == typed or typed:sub(1, #name) == name) then
        distance = distance / 2
      end
      if distance < least then
        nearest, least = name, distance
      end
    end
  end
  if least <= NEAR_ENOUGH then
    return ('did you mean "%s"?'):format(nearest)
  end
  return "expected one of " .. table.concat(names, ", ")
end

---@param place string of the table
---@param key any
---@param known table<string, any>
function check.unknown_key(place, key, known)
  check.fail(check.field(place, key), "unknown key; %s", check.suggest(key, check.names(known)))
end

--- Checks a table with named fields, and returns a copy.
---@param value any
---@param place string
---@param rules table<string, snug.Rule>
---@param required? string[]
---@return table
function check.record(value, place, rules, required)
  check.table(value, place)
  for key in pairs(value) do
    if not rules[key] then
      check.unknown_key(place, key, rules)
    end
  end
  for _, key in ipairs(required or {}) do
    if value[key] == nil then
      rules[key](nil, check.field(place, key))
    end
  end
  local copy = {}
  for key, rule in pairs(rules) do
    if value[key] ~= nil then
      copy[key] = rule(value[key], check.field(place, key))
    end
  end
  return copy
end

--- Checks that a table has the keys 1 to n and no others, so that no element is overlooked.
---@type snug.Rule
function check.list(value, place)
  if type(value) ~= "table" then
    check.expected(place, "a list", value)
  end
  local size, filled = 0, 0
  for _ in pairs(value) do
    size = size + 1
  end
  while filled < size and value[filled + 1] ~= nil do
    filled = filled + 1
  end
  if filled < size then
    for key in pairs(value) do
      if math.type(key) ~= "integer" or key < 1 then
        check.fail(place, "expected a list, got a table with the key %s", check.describe(key))
      end
    end
    check.fail(check.field(place, filled + 1), "is nil, but the list goes on after it")
  end
  return value
end

---@param rule snug.Rule for each element
---@return snug.Rule
function check.list_of(rule)
  return function(value, place)
    local copy = {}
    check.each(check.list(value, place), place, function(element, index)
      copy[index] = rule(element, "")
    end)
    return copy
  end
end

---@param wanted string
---@param accepts fun(value: any): any
---@return snug.Rule
function check.rule(wanted, accepts)
  return function(value, place)
    if not accepts(value) then
      check.expected(place, wanted, value)
    end
    return value
  end
end

---@param names string[]
---@return snug.Rule
function check.one_of(names)
  return function(value, place)
    for _, name in ipairs(names) do
      if value == name then
        return value
      end
    end
    if type(value) ~= "string" then
      check.expected(place, "one of " .. table.concat(names, ", "), value)
    end
    check.fail(place, "unknown name %s; %s", check.describe(value), check.suggest(value, names))
  end
end

--- A whole number; 3.0 counts as 3.
---@param least integer
---@param most integer
---@return snug.Rule
function check.integer(least, most)
  return function(value, place)
    local whole = type(value) == "number" and math.tointeger(value)
    if not whole or whole < least or whole > most then
      local range = least == math.mininteger and "" or (" from %d to %d"):format(least, most)
      check.expected(place, "a whole number" .. range, value)
    end
    return whole
  end
end

local function of_type(name, wanted)
  return check.rule(wanted, function(value)
    return type(value) == name
  end)
end

check.table = of_type("table", "a table")
check.boolean = of_type("boolean", "true or false")
check.callback = of_type("function", "a function")

check.text = check.rule("UTF-8 text", function(value)
  return type(value) == "string" and utf8.len(value)
end)

---@type snug.Rule
function check.finite(value, place)
  if type(value) ~= "number" or value ~= value or math.abs(value) == math.huge then
    check.expected(place, "a finite number", value)
  elseif value > limits.largest_number or value < -limits.largest_number then
    check.expected(place, ("a number no larger than %g"):format(limits.largest_number), value)
  end
  return value
end

check.positive = check.rule("a positive number", function(value)
  return type(value) == "number" and value > 0 and value < math.huge
end)

---@type snug.Rule
function check.non_negative(value, place)
  if type(value) ~= "number" or value < 0 then
    check.expected(place, "a number of 0 or more", value)
  end
  return check.finite(value, place)
end

---@type snug.Rule
function check.length(value, place)
  if type(value) == "number" and value >= SHORTEST and value <= LONGEST then
    return value
  end
  check.positive(value, place)
  check.expected(place, ("a length from %g to %g"):format(SHORTEST, LONGEST), value)
end

--- A length, or 0.
---@type snug.Rule
function check.distance(value, place)
  if check.non_negative(value, place) == 0 then
    return 0
  end
  return check.length(value, place)
end

---@type snug.Rule
function check.coordinate(value, place)
  if math.abs(check.finite(value, place) + 0.0) > LONGEST then
    check.expected(place, ("a coordinate from %g to %g"):format(-LONGEST, LONGEST), value)
  end
  return value
end

--- What names an item or a cluster.
---@type snug.Rule
function check.label(value, place)
  if type(value) == "number" then
    return check.finite(value, place)
  elseif type(value) ~= "string" then
    check.expected(place, "text or a number", value)
  end
  return check.text(value, place)
end

return check
