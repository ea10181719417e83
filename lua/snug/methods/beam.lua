--- `beam`: beam search over skylines, for rectangles. See docs/beam.md.

local rectangles = require "snug.methods.shared.rectangles"

---@type snug.Method
return {
  options = {},

  refuses = function(model)
    return rectangles.refuses(model, { "strip", "square", "area", "fill", "bins" })
  end,

  solve = function(search)
    search:run("beam", {})
  end,
}
