--- `exact`: the smallest square, strip or box, with a proof. See docs/methods/square.md.

local rectangles = require "snug.methods.shared.rectangles"
local refuses = require "snug.methods.shared.refuses"

--- The share of the budget for the proof. The rest goes to the beam, since a better layout shortens the proof.
local PROOF_SHARE = 0.85

---@type snug.Method
return {
  options = {},

  refuses = function(model)
    return refuses.guillotine(model)
      or rectangles.refuses(model, { "square", "strip", "area" })
      or refuses.obstacles(model)
  end,

  solve = function(search)
    search:run("beam", { proof_share = PROOF_SHARE }, nil, "exact")
  end,
}
