--- The memory that the solvers of this Lua state hold. Lua's own tables are not counted.

local check = require "snug.util.check"
local core = require "snug.core"

local memory = {}

local byte_count = check.integer(0, math.maxinteger)

--- At the cap, a call raises "not enough memory". A cap that the host set in C cannot be raised.
---@param bytes? integer nil for no cap
function memory.limit(bytes)
  core.limit_memory(bytes ~= nil and byte_count(bytes, "bytes") or nil)
end

---@return integer bytes
function memory.used()
  return core.memory_used()
end

return memory
