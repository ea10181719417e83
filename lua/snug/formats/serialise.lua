--- Writes validated data as JSON or Lua: keys in a fixed order, one item or placement a line, and
--- numbers that read back exactly.

local ascii = require "snug.util.ascii"
local number = require "snug.util.number"

local serialise = {}

---@class snug.Dialect
---@field list [string, string] the brackets of a list
---@field key fun(name: string): string a key and what follows it
---@field quote fun(text: string): string

local KEY_ORDER = [[
  format version name unit goal status objective bound bound_scope item id shape x y angle bin inside
  width height radius inner_radius a b points holes rows max_width max_height power_of_two
  density model resolution method seed seconds stopped container count min_count value cost cluster reason
  rotate fixed step gap margin align guillotine stages first_cut trim
  nesting wall_clearance obstacles data artwork items problem bins unplaced placements
  stage x1 y1 x2 y2 cuts offcuts
  layer stroke stroke_width fill fill_rule text closed from to
]]

local RANKS = {}
for position, key in KEY_ORDER:gmatch("()(%S+)") do
  RANKS[key] = position
end

local function by_rank(one, other)
  local one_rank, other_rank = RANKS[one] or math.huge, RANKS[other] or math.huge
  return one_rank < other_rank or (one_rank == other_rank and one < other)
end

--- The tables that get a line for each entry.
local ONE_ENTRY_A_LINE =
  { problem = true, items = true, bins = true, unplaced = true, placements = true, cuts = true, offcuts = true }

local function write_value(value, name, indent, write, dialect)
  if type(value) == "string" then
    return write(dialect.quote(value))
  elseif type(value) ~= "table" then
    return write(type(value) == "number" and number.exact(value) or tostring(value))
  end
  local is_list = value[1] ~= nil or (next(value) == nil and name ~= "container")
  local keys = {}
  if not is_list then
    for key in pairs(value) do
      keys[#keys + 1] = key
    end
    ascii.sort(keys, by_rank)
  end
  local size = is_list and #value or #keys
  local inner = (name == nil or ONE_ENTRY_A_LINE[name]) and size > 0 and indent .. "  "
  write(is_list and dialect.list[1] or "{", inner or "")
  for index = 1, size do
    local key = keys[index] or index
    write(index > 1 and "," .. (inner or " ") or "", is_list and "" or dialect.key(key))
    write_value(value[key], key, inner or indent, write, dialect)
  end
  write(inner and indent or "", is_list and dialect.list[2] or "}")
end

local CHUNKS_PER_WRITE = 4096

---@param data table
---@param write fun(text: string)
---@param dialect snug.Dialect
function serialise.write(data, write, dialect)
  local chunks, count = {}, 0
  local function gather(one, other)
    chunks[count + 1], chunks[count + 2], count = one, other or "", count + 2
    if count >= CHUNKS_PER_WRITE then
      write(table.concat(chunks))
      count = 0
    end
  end
  -- The same few keys come again and again, so each is spelt once.
  local spellings = {}
  local function key(name)
    spellings[name] = spellings[name] or dialect.key(name)
    return spellings[name]
  end
  write_value(data, nil, "\n", gather, { list = dialect.list, key = key, quote = dialect.quote })
  write(table.concat(chunks, "", 1, count) .. "\n")
end

return serialise
