--- `randomized`: local search over sequences and sides, for the smallest square. See docs/square.md.

local rectangles = require "snug.methods.shared.rectangles"

---@type snug.Method
return {
  options = {},

  refuses = function(model)
    return rectangles.refuses(model, { "square" })
  end,

  solve = function(search)
    search:run("randomized", {})
  end,
}
