--- `auto`: the best method for the problem.

local methods = require "snug.methods"

local BY_GOAL = { strip = "skyline", fill = "repair" }

---@type snug.Method
return {
  options = {},

  refuses = function(model)
    local name = BY_GOAL[model.goal]
    if not name then
      return ('has no method for the goal "%s"'):format(model.goal)
    end
    local reason = methods.get(name).refuses(model)
    return reason and ('has no method for this problem: "%s" %s'):format(name, reason)
  end,

  solve = function(search)
    methods.get(BY_GOAL[search.model.goal]).solve(search, {})
  end,
}
