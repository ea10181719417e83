local helpers = require "spec.support.helpers"

describe("the solvers' elementary functions", function()
  it("agree with the C library's to a few units in the last place", function()
    local status, output = helpers.shell(helpers.BUILD .. "/elementary")
    assert.equal(0, status)
    local count = 0
    for name, worst in output:gmatch("(%w+) (%S+)") do
      assert(tonumber(worst) <= 5, name .. " is off by " .. worst)
      count = count + 1
    end
    assert.equal(7, count)
  end)
end)
