--- The options that every search shares, and their form for the solvers.

local check = require "snug.util.check"
local limits = require "snug.util.limits"

local budget = {}

---@type table<string, snug.Rule>
budget.RULES = {
  time = check.positive,
  effort = check.positive,
  seed = check.integer(math.mininteger, math.maxinteger),
  on_interrupt = check.one_of { "error", "stop" },
}

budget.threads = check.integer(1, limits.threads)

--- The widest vectors that the solvers may use: 0 for none, 1 for AVX2, 2 for AVX-512. Every choice
--- gives the same layouts, so only specs and benchmarks change it.
budget.vectors = 2

---@param options {seed: integer?, threads: integer?, on_interrupt: string?}
---@param deadline? number on `core.clock`
---@param effort? number
---@param listener? fun(objective: number?, bound: number?, cost: number?): boolean
---@return table
function budget.for_solver(options, deadline, effort, listener)
  return {
    seed = options.seed or 1,
    threads = options.threads or 1,
    vectors = budget.vectors,
    deadline = deadline,
    effort = effort,
    stop_on_interrupt = options.on_interrupt == "stop",
    listener = listener or function()
      return true
    end,
  }
end

return budget
