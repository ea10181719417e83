--- `snug.solve`: problem, model, instance, search, layout, verifier, result.

local Mixed = require "snug.search.mixed"
local conclude = require "snug.search.conclude"
local core = require "snug.core"

--- The solvers see Ctrl-C themselves. This is for one that comes between them, or after the last.
local function solve_despite_interrupt(search)
  local finished, value, raise_again, interrupted = core.protect(function()
    search:solve()
    return conclude(search)
  end)
  if finished then
    return value
  elseif not interrupted then
    raise_again(value)
  end
  search:end_by_interrupt()
  return conclude(search)
end

--- Packs a problem, and returns the best layout found, verified. It never changes the problem.
---@param problem snug.Problem
---@param options? snug.Options
---@return snug.Result
return function(problem, options)
  local search = Mixed.search_for(problem, options)
  local _ <close> = search
  if search.options.on_interrupt == "stop" then
    return solve_despite_interrupt(search)
  end
  search:solve()
  return conclude(search)
end
