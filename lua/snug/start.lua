--- `snug.start`: a solve that runs beside its caller. The method's Lua runs in a coroutine, which
--- yields while a solver works on its own thread. Each call on the job resumes it for one turn, whose C
--- half is `take_turn` in src/binding/call.c. A draft is the running solver's best layout so far.

local Mixed = require "snug.search.mixed"
local check = require "snug.util.check"
local conclude = require "snug.search.conclude"
local core = require "snug.core"

--- What the next turn of the coroutine is to do.
---@class snug.JobControl
---@field busy number seconds for which it may run callbacks
---@field idle number seconds for which it may wait for the solver to end
---@field stopping? boolean
---@field waiter? thread the caller of `wait`, which will not need its thread back before the end
---@field wants_draft? boolean
---@field draft? snug.Outcome the running solver's newest layout

---@class snug.Job
local Job = { __name = "snug.job" }
Job.__index = Job

--- How long a poll that does not wait may spend on callbacks.
local CALLBACK_SECONDS = 0.002

--- A wait is cut into turns of at most so many seconds, which let Ctrl-C and progress through.
local LONGEST_TURN = 0.05

--- Each job's private state. Its keys are weak, so that dropping a job ends it.
local states = setmetatable({}, { __mode = "k" })

local function state_of(job, name)
  return states[job] or check.fail(name, "expected a job; call it as job:%s()", name)
end

local function raise_plainly(failure)
  error(failure, 0)
end

--- Resumes the coroutine, and returns the result if there is one. A search that has failed raises its
--- error on every turn.
local function take_turn(state, busy, idle, waiter)
  if coroutine.status(state.routine) == "suspended" then
    state.control.busy, state.control.idle, state.control.waiter = busy, idle, waiter
    local resumed, value = coroutine.resume(state.routine)
    if not resumed then
      state.failure, state.raise = value, raise_plainly
      coroutine.close(state.routine)
    end
  end
  if state.raise then
    state.raise(state.failure)
  end
  return state.result
end

local function advance(state, name, seconds)
  local status = coroutine.status(state.routine)
  if status == "running" or status == "normal" then
    check.fail(name, "cannot be called from one of the job's own callbacks")
  elseif not seconds then
    return take_turn(state, CALLBACK_SECONDS, 0)
  end
  local deadline = core.clock() + seconds
  repeat
    local turn = math.min(deadline - core.clock(), LONGEST_TURN)
    local result = take_turn(state, turn, turn, name == "wait" and coroutine.running() or nil)
  until result or core.clock() >= deadline
  return state.result
end

--- Runs the job's callbacks, and moves it on to its next stage if one has ended.
---@param seconds? number to wait for the result; without it, it returns at once
---@return snug.Result? result once the search has ended
function Job:poll(seconds)
  return advance(state_of(self, "poll"), "poll", seconds and check.non_negative(seconds, "seconds"))
end

--- The best layout so far, verified. It is the same table until there is a newer one.
---@return snug.Result?
function Job:best()
  local state = state_of(self, "best")
  local control, search = state.control, state.search
  control.wants_draft = true
  local result = take_turn(state, 0, 0)
  control.wants_draft = false
  if result then
    return result
  end
  if control.draft or state.best_seen ~= search:newest_outcome() then
    local preview = search:preview(control.draft)
    local shown = state.shown
    control.draft, state.best_seen = nil, search:newest_outcome()
    if preview:is_worth_showing() and (not shown or preview:improves(preview.best, shown)) then
      state.shown, state.preview = preview.best, conclude(preview)
    end
  end
  return state.preview
end

--- Asks the search to end with its best layout, and returns at once.
function Job:stop()
  local state = state_of(self, "stop")
  state.control.stopping = true
  if not state.raise then
    take_turn(state, 0, 0)
  end
end

--- Waits for the end.
---@return snug.Result
function Job:wait()
  local state = state_of(self, "wait")
  local ok, value, raise_again, interrupted = core.protect(advance, state, "wait", math.huge)
  if ok then
    return value
  elseif state.search.options.on_interrupt == "stop" and not state.raise and interrupted then
    self:stop()
    return advance(state, "wait", math.huge)
  end
  raise_again(value)
end

function Job:__close()
  local state = states[self]
  if coroutine.status(state.routine) == "suspended" then
    state.failure, state.raise = "the job was closed before it ended", raise_plainly
    coroutine.close(state.routine)
  end
end

local function solve(search)
  local _ <close> = search
  search:solve()
  return conclude(search)
end

--- Starts a search that runs beside its caller. It takes what `snug.solve` takes.
---@param problem snug.Problem
---@param options? snug.Options
---@return snug.Job
return function(problem, options)
  local search = Mixed.search_for(problem, options)
  search.job = { busy = 0, idle = 0, stopping = false }
  local state = { search = search, control = search.job }
  -- The coroutine stores how it ended, since Ctrl-C may strike its caller as soon as it returns.
  state.routine = coroutine.create(function()
    local finished, value, raise_again = core.protect(solve, search)
    if finished then
      state.result = value
    else
      state.failure, state.raise = value, raise_again
    end
  end)
  local job = setmetatable({}, Job)
  states[job] = state
  take_turn(state, 0, 0)
  return job
end
