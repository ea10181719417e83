--- The limits on a file that counting characters can check. That is far quicker than parsing, and
--- needs only a part of the file at a time.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"

local size_limits = {}

--- Each entry has the characters to count, "" for all, the name of their limit, and what they stand for.
---@alias snug.SizeLimits [string, string, string][]

---@type snug.SizeLimits
size_limits.LINES = { { "\n", "file_entries", "lines" } }

---@type snug.SizeLimits
size_limits.JSON = { { "[{", "file_entries", "lists and objects" }, { ",", "file_values", "values" } }

--- A file within these limits can be loaded by both the JSON reader and the Lua reader.
---@type snug.SizeLimits
size_limits.SAVED = { size_limits.JSON[1], { ",[{", "file_values", "values" }, { "", "file_bytes", "bytes" } }

--- A function that takes a file's text chunk by chunk, and raises a failed check past a limit.
---@param rules snug.SizeLimits
---@return fun(chunk: string)
function size_limits.checker(rules)
  local counts = {}
  return function(chunk)
    for index, rule in ipairs(rules) do
      local marks, most, noun = rule[1], limits[rule[2]], rule[3]
      counts[index] = (counts[index] or 0) + (marks == "" and #chunk or core.count_marks(chunk, marks))
      if counts[index] > most then
        check.fail("", "has more than %d %s, which is the limit", most, noun)
      end
    end
  end
end

---@param text string
---@param rules snug.SizeLimits
function size_limits.check(text, rules)
  size_limits.checker(rules)(text)
end

return size_limits
