--- Case and order of text, the same in every locale. The readers of files need none of this, since
--- `snug.load` runs them in the "C" locale. Other code also spells out classes such as `%a` and `%s`.

local core = require "snug.core"

local ascii = {}

---@param text string
---@return string
function ascii.lower(text)
  local _ <close> = core.c_locale()
  return (text:lower())
end

--- `table.sort`, with strings compared byte by byte.
---@param list any[]
---@param precedes? fun(one: any, other: any): boolean
function ascii.sort(list, precedes)
  local _ <close> = core.c_locale()
  table.sort(list, precedes)
end

return ascii
