--- `snug experiment`: runs an experiment's file, or reports on its records.

local Findings = require "snug.experiment.findings"
local check = require "snug.util.check"
local experiments = require "snug.experiment"
local file = require "snug.formats.file"
local limits = require "snug.util.limits"
local shards = require "snug.experiment.shards"
local slurm = require "snug.cli.slurm"
local streams = require "snug.cli.streams"
local workers = require "snug.cli.workers"

local must = streams.must

--- For each flag that sets what the command does, those that make no sense beside it.
local CONFLICTS = { merge = { "shard", "slurm", "jobs" }, slurm = { "shard", "output", "redo" } }

local function given(args, flag)
  return args[flag] ~= nil and (flag ~= "output" or args.output[1] ~= nil)
end

local function check_flags(args)
  for _, flag in ipairs { "merge", "slurm" } do
    args[flag] = args[flag] and shards.count(args[flag], "--" .. flag)
    for _, other in ipairs(args[flag] and CONFLICTS[flag] or {}) do
      must(not given(args, other), ("--%s cannot be used with --%s"):format(other, flag))
    end
  end
  args.jobs = args.jobs and check.integer(1, limits.threads)(args.jobs, "--jobs")
  streams.expect_writable(args.output, Findings.writer_for)
end

--- Unlike a problem file, an experiment is a program, and is trusted as one.
local function load_experiment(path)
  local readable, reason = file.read(path)
  must(readable, ("%s: %s"):format(path, reason))
  local chunk = must(loadfile(path, "t", setmetatable({ snug = require "snug" }, { __index = _G })))
  local experiment, message = check.try(function()
    local value = chunk()
    if type(value) ~= "table" then
      check.expected(
        "the file's result",
        "an experiment; end it with `return snug.experiment { ... }`",
        value
      )
    end
    return experiments.is(value) and value or experiments(value)
  end)
  return must(experiment, ("%s: %s"):format(path, message))
end

--- The words that start this command again, from the interpreter on, with some of its flags.
local function command_for(args, ...)
  local words, first = {}, 0
  while args.invocation[first - 1] do
    first = first - 1
  end
  table.move(args.invocation, first, 0, 1, words)
  table.move(
    { "experiment", args.file:find("^%-") and "./" .. args.file or args.file },
    1,
    2,
    #words + 1,
    words
  )
  for _, flag in ipairs { ... } do
    words[#words + 1] = args[flag] and ("--%s=%s"):format(flag, args[flag])
  end
  return words
end

local function findings_of(args, experiment)
  local records = args.records or experiment.definition.records or args.file:gsub("%.lua$", "") .. ".jsonl"
  if args.merge then
    return experiment:merge(args.merge, { records = records, redo = args.redo })
  end
  local worker = command_for(args)
  worker[#worker + 1] = "--worker"
  local executor = args.jobs and workers.executor(worker, args.jobs)
  return experiment:run({ records = records, redo = args.redo, shard = args.shard }, executor)
end

local function saved_findings(args)
  for _, flag in ipairs { "jobs", "shard", "merge", "slurm", "redo", "records" } do
    must(not given(args, flag), ("--%s needs the experiment's Lua file, not its records"):format(flag))
  end
  return experiments.load(args.file)
end

---@param args table
---@return boolean met no run failed, and none is missing
return function(args)
  if args.worker then
    workers.serve(function()
      return load_experiment(args.file).definition
    end)
    return true
  end
  check_flags(args)
  local findings
  if file.extension(args.file) == "jsonl" then
    findings = must(saved_findings(args))
  elseif args.slurm then
    local command = command_for(args, "jobs", "records")
    streams.output(slurm(load_experiment(args.file).definition, command, args.slurm, args.jobs or 1))
    return true
  else
    findings = must(findings_of(args, load_experiment(args.file)))
  end
  streams.output(tostring(findings), "\n")
  for _, path in ipairs(args.output) do
    must(findings:save(path))
  end
  return findings.failed == 0 and findings.missing == 0
end
