--- `randomized`: local search over sequences and sides, for the smallest square. See docs/methods/square.md.

local rectangles = require "snug.methods.shared.rectangles"
local refuses = require "snug.methods.shared.refuses"

---@type snug.Method
return {
  options = {},

  refuses = function(model)
    return refuses.guillotine(model) or rectangles.refuses(model, { "square" })
  end,

  solve = function(search)
    search:run("randomized", {})
  end,
}
