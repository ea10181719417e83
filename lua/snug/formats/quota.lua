--- The limits on a file that counting characters can check. That is far quicker than parsing, and
--- needs only a part of the file at a time.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"

local quota = {}

--- Each entry has the characters to count, "" for all, the name of their limit, and what they stand for.
---@alias snug.Quota [string, string, string][]

---@type snug.Quota
quota.LINES = { { "\n", "file_entries", "lines" } }

---@type snug.Quota
quota.JSON = { { "[{", "file_entries", "lists and objects" }, { ",", "file_values", "values" } }

--- What is within this is within the limits of both the JSON and the Lua reader.
---@type snug.Quota
quota.SAVED = { quota.JSON[1], { ",[{", "file_values", "values" }, { "", "file_bytes", "bytes" } }

--- A function that takes a file's text piece by piece, and raises a failed check past a limit.
---@param rules snug.Quota
---@return fun(piece: string)
function quota.meter(rules)
  local counts = {}
  return function(piece)
    for index, rule in ipairs(rules) do
      local marks, most, noun = rule[1], limits[rule[2]], rule[3]
      counts[index] = (counts[index] or 0) + (marks == "" and #piece or core.count_marks(piece, marks))
      if counts[index] > most then
        check.fail("", "has more than %d %s, which is the limit", most, noun)
      end
    end
  end
end

---@param text string
---@param rules snug.Quota
function quota.check(text, rules)
  quota.meter(rules)(text)
end

return quota
