--- Runs an experiment's file. Unlike a problem file it is a program, and is trusted as one. It either
--- returns its experiment, or calls `experiment:run()` as a script for the interpreter does.

local Findings = require "snug.experiment.findings"
local check = require "snug.util.check"
local core = require "snug.core"
local experiments = require "snug.experiment"
local file = require "snug.formats.file"
local handover = require "snug.experiment.handover"
local streams = require "snug.cli.streams"

local experiment_file = {}

local must = streams.must

--- Raised through a script to end it at its call of `run`.
local END_OF_SCRIPT = {}

--- Lua allows no statement after a `return`, so such a file no longer compiles with one added.
local function ends_with_return(source)
  local code = source:gsub("^\u{FEFF}", ""):gsub("^#[^\n]*", "")
  return not load(code .. "\ndo end")
end

--- As under the interpreter, `arg[0]` is the file, so that it can find the files beside it.
local function compile(path)
  local source, reason = file.read(path)
  must(source, ("%s: %s"):format(path, reason))
  local globals = setmetatable({ snug = require "snug", arg = { [0] = path } }, { __index = _G })
  return must(loadfile(path, "t", globals)), source
end

local function as_experiment(value)
  if type(value) ~= "table" then
    local wanted = "an experiment; end it with `return snug.experiment { ... }`, or call the experiment's `run`"
    check.expected("the file's result", wanted, value)
  end
  return experiments.is(value) and value or experiments(value)
end

--- Ends the script from within a `use` that stands in for its call of `run`.
function experiment_file.stop()
  error(END_OF_SCRIPT)
end

--- Runs the file, and calls `use` once with its experiment.
---
--- - If the file ends with a `return`, that gives the experiment. Any that it runs before are its own affair.
--- - If not, `use` stands in for its first call of `run`, and gets that call's options. The script goes on
---   with the findings that `use` returns.
---@param path string
---@param use fun(experiment: snug.Experiment, options: table?): snug.Findings?
---@return snug.Findings? findings if the file made its runs and then returned no experiment; `use` is not called
function experiment_file.run(path, use)
  local chunk, source = compile(path)
  local is_used, own_findings = false, nil
  local function stand_in(experiment, options)
    is_used = true
    return use(experiment, options)
  end
  local function watch(experiment, options)
    local findings, message = experiment:run(options)
    own_findings = findings
    return findings, message
  end
  local function in_file(action, ...)
    local value, message = check.try(action, ...)
    return must(value, ("%s: %s"):format(path, message))
  end

  handover.offer(ends_with_return(source) and watch or stand_in)
  local finished, outcome, raise_again = core.protect(in_file, function()
    return { chunk() }
  end)
  handover.take()
  if not finished and outcome ~= END_OF_SCRIPT then
    raise_again(outcome)
  elseif is_used then
    return nil
  end
  local returned = outcome[1]
  if own_findings and (type(returned) ~= "table" or getmetatable(returned) == Findings) then
    return own_findings
  end
  use(in_file(as_experiment, returned))
end

return experiment_file
