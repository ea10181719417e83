--- `snug experiment`: runs an experiment's file, or reports on its records.

local Findings = require "snug.experiment.findings"
local check = require "snug.util.check"
local experiment_file = require "snug.cli.experiment_file"
local experiments = require "snug.experiment"
local file = require "snug.formats.file"
local limits = require "snug.util.limits"
local shards = require "snug.experiment.shards"
local slurm = require "snug.cli.slurm"
local streams = require "snug.cli.streams"
local tables = require "snug.util.tables"
local workers = require "snug.cli.workers"

local must = streams.must

--- For each flag that sets what the command does, those that make no sense beside it.
local CONFLICTS = { merge = { "shard", "slurm", "jobs" }, slurm = { "shard", "output", "redo" } }

--- The flags that say how the runs are made.
local RUN_FLAGS = { "jobs", "shard", "merge", "slurm", "redo", "records" }

local RAN_ALONE = "it made the runs itself; remove its last `return`, or return the experiment instead of running it"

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

--- The flags beat the options of a script's own call of `run`, and those beat the experiment's `records`.
local function findings_of(args, experiment, own_options)
  local options = tables.merge(own_options, { records = args.records, redo = args.redo, shard = args.shard })
  options.records = options.records or experiment.definition.records or args.file:gsub("%.lua$", "") .. ".jsonl"
  if args.merge then
    return experiment:merge(args.merge, { records = options.records, redo = options.redo })
  end
  local worker = command_for(args)
  worker[#worker + 1] = "--worker"
  return experiment:run(options, args.jobs and workers.executor(worker, args.jobs))
end

local function save(findings, paths)
  for _, path in ipairs(paths) do
    must(findings:save(path))
  end
end

local function is_complete(findings)
  return findings.failed == 0 and findings.missing == 0
end

local function report(args, findings)
  streams.output(tostring(findings), "\n")
  save(findings, args.output)
  return is_complete(findings)
end

local function refuse_run_flags(args, reason)
  for _, flag in ipairs(RUN_FLAGS) do
    must(not given(args, flag), ("--%s %s"):format(flag, reason))
  end
end

--- The experiment alone. A script that runs its experiment ends at that call.
local function load_definition(args)
  local definition
  experiment_file.run(args.file, function(experiment, own_options)
    definition = experiment.definition
    return own_options and experiment_file.stop()
  end)
  return must(definition, ("%s: %s"):format(args.file, RAN_ALONE))
end

--- A script that runs its experiment gets the findings, and reports on them in its own way. It does not get
--- those of a shard, since all the shards would then write the same report, each from a part of the runs.
local function run_file(args)
  local met = false
  local own_findings = experiment_file.run(args.file, function(experiment, own_options)
    local findings = must(findings_of(args, experiment, own_options))
    if own_options and not args.shard then
      save(findings, args.output)
      met = is_complete(findings)
      return findings
    end
    met = report(args, findings)
    return own_options and experiment_file.stop()
  end)
  if own_findings then
    met = report(args, own_findings)
    refuse_run_flags(args, ("had no effect on %s: %s"):format(args.file, RAN_ALONE))
  end
  return met
end

---@param args table
---@return boolean met no run failed, and none is missing
return function(args)
  if args.worker then
    workers.serve(function()
      return load_definition(args)
    end)
    return true
  end
  check_flags(args)
  if file.extension(args.file) == "jsonl" then
    refuse_run_flags(args, "needs the experiment's Lua file, not its records")
    return report(args, must(experiments.load(args.file)))
  elseif args.slurm then
    local command = command_for(args, "jobs", "records")
    streams.output(slurm(load_definition(args), command, args.slurm, args.jobs or 1))
    return true
  end
  return run_file(args)
end
