--- `grid`: circles on grid nodes, with a built-in search and bound. See docs/methods/grid.md.

local circles = require "snug.methods.shared.circles"
local refuses = require "snug.methods.shared.refuses"

---@type snug.Method
return {
  options = circles.RULES,

  refuses = function(model)
    return refuses.guillotine(model) or circles.refuses(model, { "fill", "bins" })
  end,

  solve = function(search, options)
    circles.run(search, "grid", circles.settings(search.model, options), "grid")
  end,
}
