--- `skyline`: best-fit strip packing after Zhao et al. (2023). See docs/methods/skyline.md.

local check = require "snug.util.check"
local order = require "snug.methods.shared.order"
local rectangles = require "snug.methods.shared.rectangles"
local refuses = require "snug.methods.shared.refuses"

---@type snug.Method
return {
  options = { order = order.rule, reverse = check.boolean, improve = check.boolean },

  refuses = function(model)
    return refuses.guillotine(model) or rectangles.refuses(model, { "strip" }) or refuses.obstacles(model)
  end,

  solve = function(search, options)
    search:run("skyline", {
      order = order.resolve(options.order or "perimeter", search.model, search.given_items),
      reverse = options.reverse,
      improve = options.improve ~= false,
    })
  end,
}
