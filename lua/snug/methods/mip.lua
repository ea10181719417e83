--- `mip`: a 0-1 model, handed to an outside solver. See docs/mip.md.

local check = require "snug.check"
local rectangles = require "snug.rectangles"

local mip = { options = { solver = check.one_of { "cbc", "glpk" } } }

---@param model snug.Model
---@return string?
function mip.refuses(model)
  return rectangles.refuses(model, { "square" }) or rectangles.refuses_obstacles(model)
end

--- What the core takes, for solving and for exporting alike.
---@param _ snug.Search
---@param options table
---@return table
function mip.settings(_, options)
  return { solver = options.solver or "cbc" }
end

---@param search snug.Search
---@param options table
function mip.solve(search, options)
  search:count_effort_as_time()
  search:run("mip", mip.settings(search, options))
end

return mip
