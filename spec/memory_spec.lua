local helpers = require "spec.support.helpers"
local tour = require "spec.support.tour"

describe("failing each allocation in turn", function()
  for number = 1, #tour + 1 do
    local stop = tour[number]
    local name = stop and ("%s for %s (%d)"):format(stop[1], stop[2].goal, number) or "a job with a callback"
    for _, side in ipairs { "solver", "lua" } do
      it(("gives errors and no leak: %s, %s"):format(side, name), function()
        local status, output, errors =
          helpers.shell(("%s spec/support/starve.lua %s %d"):format(helpers.LUA, side, number))
        assert.same({ 0, "" }, { status, errors })
        assert.is_true(tonumber(output) > 0)
      end)
    end
  end
end)
