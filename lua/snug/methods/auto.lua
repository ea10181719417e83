--- `auto`: the best method for the problem.

local skyline = require "snug.methods.skyline"

---@type snug.Method
return {
  options = {},

  refuses = function(model)
    local reason = skyline.refuses(model)
    return reason and 'has no method for this problem: "skyline" ' .. reason
  end,

  solve = function(search)
    return skyline.solve(search, {})
  end,
}
