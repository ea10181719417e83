--- `grid`: circles on grid nodes, with a built-in search and bound. See docs/grid.md.

local circles = require "snug.methods.shared.circles"

---@type snug.Method
return {
  options = circles.RULES,

  refuses = function(model)
    return circles.refuses(model, { "fill", "bins" })
  end,

  solve = function(search, options)
    circles.run(search, "grid", circles.settings(search.model, options), "grid")
  end,
}
