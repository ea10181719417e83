--- Lua files. They run in a sandbox (src/binding/sandbox.c) and only their data comes back.

local check = require "snug.util.check"
local constructors = require "snug.constructors"
local core = require "snug.core"
local limits = require "snug.util.limits"
local source = require "snug.formats.source"
local serialise = require "snug.formats.serialise"

local lua = {}

local LONGEST_MESSAGE = 500

--- Runs inside the sandbox, so it has no upvalues, and returns the file's environment. It leaves
--- out whatever reaches the system, catches errors, or can run long inside one call.
local function make_environment(make_constructors)
  local function pick(library, names)
    local picked = {}
    for name in names:gmatch("%S+") do
      picked[name] = library[name]
    end
    return picked
  end
  local snug, repeat_text = load(make_constructors, "=snug", "b")(), string.rep
  local environment = pick(_G, "assert error ipairs math next pairs select tonumber tostring type")
  environment.table = pick(table, "concat unpack")
  environment.string = pick(string, "byte char format len lower reverse sub upper")
  environment.snug = snug
  function environment.string.rep(text, count, separator)
    return (text == "" and (separator or "") == "") and "" or repeat_text(text, count, separator)
  end
  -- A sparse table can have a length of 2^62, and these would walk all of it in one call.
  local longest_list = 1 << 25
  for name, action in pairs(pick(table, "insert remove")) do
    environment.table[name] = function(list, ...)
      if type(list) == "table" and #list > longest_list then
        error(("table.%s: the list is too long"):format(name), 2)
      end
      return action(list, ...)
    end
  end
  local sort = table.sort
  function environment.table.sort(list, precedes)
    -- Comparing in a Lua function lets the sandbox watch the clock during a long sort.
    sort(list, precedes or function(one, other)
      return one < other
    end)
  end
  function environment.require(name)
    return name == "snug" and snug or error('a problem file can require only "snug"', 2)
  end
  getmetatable("").__index = environment.string
  math.randomseed(1)
  return environment
end

---@param text string
function lua.recognises(text)
  return text:find("^%s*{") or text:find("^%s*%-%-") or text:find("%f[%w]return%f[%W]")
end

---@param text string
---@return snug.Document
function lua.read(text)
  local chunk = text:find("^%s*{") and "return " .. text or text
  local data, message = core.evaluate(chunk, string.dump(make_environment), string.dump(constructors), limits)
  message = message and (#message > LONGEST_MESSAGE and message:sub(1, LONGEST_MESSAGE) .. "..." or message)
  local line, reason = (message or ""):match("^file:(%d+): (.*)")
  if line then
    source.fail(line, "%s", reason)
  elseif message then
    check.fail("", "%s", message)
  elseif type(data) ~= "table" then
    check.fail("", "expected the file to return a table, got %s", check.describe(data))
  end
  return { data = data }
end

local function quote(text)
  return '"'
    .. text:gsub('[\0-\31"\\\127]', function(byte)
      return (byte == '"' or byte == "\\") and "\\" .. byte or ("\\%03d"):format(byte:byte())
    end)
    .. '"'
end

local RESERVED_WORDS = " and break do else elseif end false for function goto if in local nil not or repeat "
  .. "return then true until while "

local function key(name)
  local bare = name:find("^[A-Za-z_][A-Za-z0-9_]*$") and not RESERVED_WORDS:find(" " .. name .. " ", 1, true)
  return (bare and name or "[" .. quote(name) .. "]") .. " = "
end

---@param data table
---@param write fun(...: string)
function lua.write(data, write)
  write("return ")
  serialise.write(data, write, { list = { "{", "}" }, key = key, quote = quote })
end

return lua
