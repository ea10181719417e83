--- `randomized`: the metaheuristic for the smallest square. See docs/square.md.

local rectangles = require "snug.methods.shared.rectangles"

---@type snug.Method
return {
  options = {},

  refuses = function(model)
    return rectangles.refuses(model, { "square" })
  end,

  solve = function(search)
    search:run("beam", {}, nil, "randomized")
  end,
}
