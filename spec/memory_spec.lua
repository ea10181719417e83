local helpers = require "spec.support.helpers"
local tour = require "spec.support.tour"

-- A goal, and features of spec/support/features.lua.
local COMBINATIONS = {
  "bins order stages grain start",
  "bins outlines materials fixed start",
  "bins order align data",
  "strip lattice material fixed",
  "circle lattice imbalance",
  "bins jigsaw data start",
  "strip assembly align",
  "square staircase start",
  "strip outlines fixed wire_length separation function",
  "fill jigsaw displacement start",
  "area anneal terms.area wire_length start",
  "fill packer decoder align data displacement",
  "bins 'svg artwork' 'dxf artwork' material decoder",
}

local function starves(name, arguments)
  for _, side in ipairs { "solver", "lua" } do
    it(("gives errors and no leak: %s, %s"):format(side, name), function()
      local status, output, errors =
        helpers.shell(("%s spec/support/starve.lua %s %s"):format(helpers.LUA, side, arguments))
      assert.same({ 0, "" }, { status, errors })
      assert.is_true(tonumber(output) > 0)
    end)
  end
end

describe("failing each allocation in turn", function()
  for number, stop in ipairs(tour) do
    starves(("%s for %s (%d)"):format(stop[1], stop[2].goal, number), number)
  end
  starves("a job with a callback", #tour + 1)
end)

describe("failing allocations under combined features", function()
  for _, words in ipairs(COMBINATIONS) do
    starves(words, words)
  end
end)
