-- Reads the LuaCATS annotations of lua/snug, as far as is needed to say what an editor would offer.
-- A type is the text of an annotation, such as "snug.Item[]|string".

local helpers = require "spec.support.helpers"

local annotations = { classes = {}, aliases = {}, mentioned = {} }

-- The type at the start of some text, without the description after it.
local function leading_type(text)
  local depth = 0
  for position, character in text:gmatch("()(.)") do
    depth = depth + (character:find("[({[<]") and 1 or character:find("[)}%]>]") and -1 or 0)
    if character == " " and depth == 0 and not text:sub(position - 1, position - 1):find("[:,]") then
      return text:sub(1, position - 1)
    end
  end
  return text
end

-- An editor also counts what the code puts in the table that follows a class's annotation.
local function add_members_in_code(class, name, source)
  for member in source:gmatch("function " .. name .. "[.:]([%w_]+)") do
    class.fields[member] = "function"
  end
  for member in source:gmatch("\n" .. name .. "%.([%w_]+) =") do
    class.fields[member] = class.fields[member] or "any"
  end
  for member in (source:match("local " .. name .. " = (%b{})") or ""):gmatch("([%w_]+) =") do
    class.fields[member] = class.fields[member] or "any"
  end
end

local function read_file(path)
  local source, class = helpers.read(path):gsub("\n%-%-%-| ", "|"):gsub("(@alias [%w.]+)|", "%1 "), nil
  for line in source:gmatch("[^\n]*") do
    local tag, name, rest = line:match("^%s*%-%-%-@(%a+) ([^ ?:]+)[?:]? ?(.*)")
    for mention in (tag and line or ""):gmatch("snug%.%u%w+") do
      annotations.mentioned[mention] = path
    end
    if tag == "class" then
      class = annotations.classes[name] or { fields = {}, parents = rest }
      annotations.classes[name] = class
    elseif tag == "field" and name ~= "private" then
      class.fields[name] = leading_type(rest)
    elseif tag == "alias" then
      annotations.aliases[name] = leading_type(rest)
    elseif tag == "overload" and class then
      class.call = line:match("@overload (.*)")
    elseif class and not line:find("^%s*%-%-%-") then
      local variable = line:match("^%s*local ([%w_]+) = {")
      if variable then
        add_members_in_code(class, variable, source)
      end
      class = nil
    end
  end
end

for path in select(2, helpers.shell("find lua/snug -name '*.lua'")):gmatch("[^\n]+") do
  read_file(path)
end

-- A type with its aliases written out.
function annotations.expand(type)
  return (type:gsub("snug%.%w+", function(name)
    return annotations.aliases[name] and annotations.expand(annotations.aliases[name])
  end))
end

-- The fields of a type, or of its elements, each with its own type. A union has those of all its parts.
function annotations.members(type)
  local members = {}
  local function add(fields)
    for name, own in pairs(fields) do
      members[name] = members[name] and members[name] .. "|" .. own or own
    end
  end
  local named = annotations.expand(type):gsub("fun%b()", ""):gsub("%b{}", function(record)
    local rest = record:sub(2, -2)
    while rest:find(":") do
      local name, after = rest:match("([^%s,:]+): (.*)")
      local own = leading_type(after:gsub(", ([%w_]+:)", " %1"))
      add { [name] = own }
      rest = after:sub(#own + 1)
    end
    return ""
  end)
  for name in named:gmatch("snug[.%w]*") do
    add(annotations.classes[name].fields)
    add(annotations.members(annotations.classes[name].parents))
  end
  if members["[integer]"] then
    add(annotations.members(members["[integer]"]))
  end
  return members
end

-- The annotations above a Lua function: its parameters' types by name, and its results' types in order.
function annotations.signature(action)
  local about, lines, signature = debug.getinfo(action, "S"), {}, {}
  for line in helpers.read(about.source:sub(2)):gmatch("[^\n]*") do
    lines[#lines + 1] = line
  end
  for number = about.linedefined - 1, 1, -1 do
    local comment = lines[number]:match("^%s*%-%-%-(.*)")
    if not comment then
      break
    elseif comment:find("^@param") then
      local name, rest = comment:match("^@param ([%w_]+)%?? (.*)")
      signature[name] = leading_type(rest)
    elseif comment:find("^@return") then
      table.insert(signature, 1, leading_type(comment:match("^@return (.*)")))
    end
  end
  return signature
end

-- The type of a callback's parameter.
function annotations.parameter(type, name)
  return assert(annotations.expand(type):match("[( ]" .. name .. ": ([%w.]+)"), name .. " is not in " .. type)
end

return annotations
