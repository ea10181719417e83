--- `snug.solve`: problem, model, instance, search, layout, verifier, result.

local Search = require "snug.search"
local conclude = require "snug.conclude"

---@param problem snug.Problem
---@param options? snug.Options
---@return snug.Result
return function(problem, options)
  local search = Search.new(problem, options)
  local _ <close> = search.instance
  search:solve()
  return conclude(search)
end
