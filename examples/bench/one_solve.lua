--- Usage: one_solve.lua CASE COPIES time|effort|interrupt AMOUNT
--- One solve of a case of sizes.lua in a process of its own, since Lua takes one Ctrl-C and a peak of
--- memory never falls. Prints the seconds (for "interrupt", those since the signal), the peak memory
--- and the status.

package.path = (arg[0]:match("^(.*)/") or ".") .. "/?.lua;" .. package.path

local common = require "common"
local core = require "snug.core"
local features = require "features"
local sizes = require "sizes"
local snug = require "snug"

local case, kind, amount = sizes.ALL_CASES[tonumber(arg[1])], arg[3], tonumber(arg[4])
local problem = sizes.problem(case, tonumber(arg[2]))
local options =
  { method = case.method, grid = case.grid, threads = 2, [kind == "effort" and "effort" or "time"] = amount }
for _, name in ipairs(case.features or {}) do
  features[name](problem, options)
end
collectgarbage()

local started = core.clock()
local signaller <close> = kind == "interrupt" and io.popen(("sleep %f && kill -INT $PPID"):format(amount))
  or nil
if signaller then
  started, options.time = started + amount, 600
end
local solved, outcome, _, interrupted = core.protect(function()
  local result = snug.solve(problem, options)
  while signaller do -- it ended before the signal came
  end
  return result
end)
local seconds = core.clock() - started
local expected = solved or interrupted or outcome:find("would need a model")
assert(expected, outcome)
print(
  seconds,
  common.megabytes("VmHWM"),
  solved and outcome.status or signaller and "interrupted" or "refused"
)
