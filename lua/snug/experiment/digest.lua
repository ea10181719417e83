--- Fingerprints of problems, options and callbacks, to tell whether saved runs still apply.

local file = require "snug.formats.file"

--- Each type starts its hash from a tag of its own. Saved records depend on these numbers.
local TAGS = { table = 1, numeric_key = 2, callback = 3, number = 4, other = 5 }

local function mix(hash, word)
  hash = (hash ~ word) * 0x9E3779B97F4A7C15
  return hash ~ (hash >> 29)
end

local function mix_text(hash, text)
  local padded = text .. ("\0"):rep(7)
  for position = 1, #text, 8 do
    hash = mix(hash, (string.unpack("<i8", padded, position)))
  end
  return mix(hash, #text + 1)
end

--- A function's own lines. Its bytecode holds line numbers, so that would change with any edit above it.
local function code_of(callback)
  local about = debug.getinfo(callback, "S")
  if about.what == "C" then
    return "C"
  end
  local source = about.source:find("^@") and file.read(about.source:sub(2))
  local lines, count = {}, 0
  for line in (source or ""):gmatch("[^\n]*") do
    count = count + 1
    if count >= about.linedefined and count <= about.lastlinedefined then
      lines[#lines + 1] = line:match("^%s*(.-)%s*$")
    end
  end
  return source and table.concat(lines, "\n") or string.dump(callback, true)
end

local hash_of

local function hash_table(value, seen)
  local keys, hash = {}, TAGS.table
  for key in next, value do
    keys[#keys + 1] = type(key) == "string" and key or nil
  end
  -- Sorting by `<` would follow the locale.
  table.sort(keys, function(one, other)
    return mix_text(1, one) < mix_text(1, other)
  end)
  for _, key in ipairs(keys) do
    hash = mix(mix_text(hash, key), hash_of(value[key], seen))
  end
  for key, element in next, value do
    if type(key) == "number" then
      hash = hash + mix(mix(TAGS.numeric_key, hash_of(key, seen)), hash_of(element, seen))
    end
  end
  return hash
end

local function hash_function(callback, seen)
  local hash = mix_text(TAGS.callback, code_of(callback))
  for index = 1, debug.getinfo(callback, "u").nups do
    local name, value = debug.getupvalue(callback, index)
    hash = name == "_ENV" and hash or mix(hash, hash_of(value, seen))
  end
  return hash
end

function hash_of(value, seen)
  local kind = type(value)
  if kind == "number" then
    return mix(TAGS.number, math.tointeger(value) or (string.unpack("<i8", string.pack("<d", value))))
  elseif kind ~= "table" and kind ~= "function" then
    return mix_text(TAGS.other, (kind == "string" or kind == "boolean") and kind .. tostring(value) or kind)
  elseif not seen[value] then
    seen[value] = 0 -- A value that holds itself meets this, and stops there.
    seen[value] = (kind == "table" and hash_table or hash_function)(value, seen)
  end
  return seen[value]
end

--- A function counts with its text and the locals that it uses, but not with globals or modules.
---@param value any
---@return string
return function(value)
  local seen = {}
  for _, module in pairs(package and package.loaded or {}) do
    if type(module) == "table" or type(module) == "function" then
      seen[module] = 0
    end
  end
  return ("%016x"):format(hash_of(value, seen))
end
