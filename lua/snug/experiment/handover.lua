--- Lets the `snug experiment` command take over the first `experiment:run()` of a script that it loads, so
--- that its flags apply to a script that was written for the interpreter.

local handover = {}

---@alias snug.RunHandler fun(experiment: snug.Experiment, options: table): snug.Findings?, string?

---@type snug.RunHandler?
local waiting

--- The next `experiment:run()`, and only that one, calls `handler` instead of making the runs.
---@param handler snug.RunHandler
function handover.offer(handler)
  waiting = handler
end

--- Withdraws the handler.
---@return snug.RunHandler? handler the one that was waiting
function handover.take()
  local handler = waiting
  waiting = nil
  return handler
end

return handover
