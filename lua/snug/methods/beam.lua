--- `beam`: beam search over skylines, for rectangles. See docs/methods/beam.md.

local rectangles = require "snug.methods.shared.rectangles"
local refuses = require "snug.methods.shared.refuses"
local start = require "snug.search.start"

---@type snug.Method
return {
  options = { start = start.rule },

  refuses = function(model)
    return refuses.guillotine(model)
      or rectangles.refuses(model, { "strip", "square", "area", "fill", "bins" })
  end,

  solve = function(search)
    search:run("beam", search:going_on())
  end,
}
