--- `--jobs`: worker processes, each of which loads the experiment and makes one run after another. They
--- answer a line with a line, and only their parent writes records.

local check = require "snug.util.check"
local core = require "snug.core"
local number = require "snug.util.number"
local plans = require "snug.experiment.plan"
local records = require "snug.experiment.records"
local single_run = require "snug.experiment.single_run"

local workers = {}

local WAIT_MILLISECONDS = 100
local STOP_SECONDS = 1 -- how long workers get to end their runs before they are killed
local STOP_REQUEST = "stop\n"
local INTERRUPTED = "interrupted!"

local function serve_runs(definition)
  local runs = plans.runs(definition.plan)
  -- Input during a run means that the parent asks for a stop, or is gone.
  local function stop_on_input()
    if core.readable(0, io.stdin) then
      core.interrupt(INTERRUPTED)
    end
  end
  core.send(io.stdin, records.encode(definition.plan))
  for request in io.stdin:lines() do
    local position, costs = request:match("^(%d+) (.*)")
    if not position then
      return
    end
    local to_beat = {}
    for cost in costs:gmatch("[^ ]+") do
      to_beat[#to_beat + 1] = tonumber(cost)
    end
    local record = single_run.perform(definition, runs[tonumber(position)], to_beat, stop_on_input)
    io.stdout:flush()
    core.send(io.stdin, records.encode(record))
  end
end

--- The worker's side. It leaves all messages to its parent.
---@param load_definition fun(): snug.Definition
function workers.serve(load_definition)
  local served, failure, _, interrupted = core.protect(function()
    serve_runs(load_definition())
  end)
  if interrupted then
    core.send(io.stdin, INTERRUPTED .. "\n")
  elseif not served then
    core.send(io.stdin, "!" .. tostring(failure):gsub("\n", " ") .. "\n")
  end
end

--- A pool is the list of its running workers. Its `queue` holds the runs still to hand out, the next last.
local Pool = {}
Pool.__index = Pool

function Pool:start_worker()
  local channel, id = core.spawn(table.unpack(self.command))
  self[#self + 1] = { channel = channel or check.fail("--jobs", "cannot start %s", id), id = id }
end

--- Ends a worker, and returns how it ended.
function Pool:stop_worker(position)
  local worker = table.remove(self, position)
  local _, how, code = core.reap(worker.id)
  worker.channel:close()
  return ("%s %d"):format(how == "signal" and "signal" or "exit status", code)
end

--- Workers are asked to stop first, so that a run can end its outside solver and remove its files. Any
--- answer shows that the run is over.
function Pool:__close()
  for _, worker in ipairs(self) do
    core.send(worker.channel, STOP_REQUEST)
  end
  local deadline = core.clock() + STOP_SECONDS
  while self[1] do
    if self[1].run then
      core.readable(math.max(0, math.ceil(1000 * (deadline - core.clock()))), self[1].channel)
    end
    self:stop_worker(1)
  end
end

--- Sends a worker the next run, or stops it if there is none.
function Pool:assign(position)
  local worker = self[position]
  worker.run, worker.started = table.remove(self.queue), core.clock()
  if not worker.run then
    return self:stop_worker(position)
  end
  local costs = {}
  for index, cost in ipairs(self.workload.to_beat(worker.run) or {}) do
    costs[index] = number.exact(cost)
  end
  local request = ("%d %s\n"):format(self.positions[plans.key(worker.run)], table.concat(costs, " "))
  core.send(worker.channel, request)
end

--- A worker may be killed through no fault of its run, so only a second death counts as a failure.
function Pool:replace(position)
  local run, started = self[position].run, self[position].started
  local ending = self:stop_worker(position)
  if not run then
    check.fail("--jobs", "a worker ended with %s before its first run", ending)
  elseif self.retried[run] then
    self.workload.finish(single_run.failure(run, "its process ended with " .. ending, core.clock() - started))
  else
    self.retried[run], self.queue[#self.queue + 1] = true, run
  end
  if self.queue[1] then
    self:start_worker()
  end
end

--- A worker's first line is its plan, and each later one a record. A line that starts with "!" is an error,
--- and INTERRUPTED says that the worker got Ctrl-C.
function Pool:read_answer(position)
  local worker = self[position]
  local line = worker.channel:read("L")
  if not line or line:sub(-1) ~= "\n" then
    return self:replace(position)
  elseif line == INTERRUPTED .. "\n" then
    core.interrupt(INTERRUPTED)
  elseif line:find("^!") then
    error(line:sub(2, -2), 0)
  elseif worker.run then
    self.workload.finish(records.decode(line))
  elseif line ~= records.encode(self.workload.definition.plan) then
    check.fail(
      "--jobs",
      "the file gave a worker another experiment; it must be the same each time it is loaded"
    )
  end
  self:assign(position)
end

local function work(workload, command, jobs)
  local pool <close> =
    setmetatable({ workload = workload, command = command, queue = {}, positions = {}, retried = {} }, Pool)
  for position, run in ipairs(plans.runs(workload.definition.plan)) do
    pool.positions[plans.key(run)] = position
  end
  for index, run in ipairs(workload.pending) do
    pool.queue[#workload.pending + 1 - index] = run
  end
  for _ = 1, math.min(jobs, #pool.queue) do
    pool:start_worker()
  end
  while pool[1] do
    local channels = {}
    for position, worker in ipairs(pool) do
      channels[position] = worker.channel
    end
    local position = core.readable(WAIT_MILLISECONDS, table.unpack(channels))
    if position then
      pool:read_answer(position)
    end
    workload.tick()
  end
end

--- The parent's side.
---@param command string[] starts a worker
---@param jobs integer
---@return snug.Executor
function workers.executor(command, jobs)
  return {
    jobs = jobs,
    work = function(workload)
      work(workload, command, jobs)
    end,
  }
end

return workers
