--- The `snug` command.

local core = require "snug.core"

local cli = {}

local SUCCESS, NOT_MET, BAD_INPUT = 0, 1, 2

--- The library names its own arguments; here they were given as flags.
local function in_terms_of_flags(message)
  return (
    message
      :gsub("^overrides%.container%.", "--")
      :gsub("^overrides%.curve_tolerance", "--curve-tolerance")
      :gsub("^path%[(%d+)%]%.count", "the count of drawing %1")
      :gsub("^overrides%.", "--")
      :gsub("^options%.", "--")
      :gsub('container%.([a-z]+): is missing; the goal "[a-z]+" needs it', "%0; give --%1")
      :gsub("^path:", "--output:")
  )
end

local function run(arguments)
  local parser = require("snug.cli.parser")()
  local parsed, args = parser:pparse(arguments)
  if not parsed then
    error(("%s\nTry 'snug --help' or 'snug COMMAND --help'."):format(args), 0)
  end
  args.invocation = arguments
  local met = require("snug.cli.commands")[args.command](args)
  local flushed, reason = io.stdout:flush()
  if not flushed then
    error("standard output: " .. reason, 0)
  end
  return met
end

---@param arguments string[] as `arg`, with the launcher at 0 and the interpreter before it
---@return integer status
function cli.main(arguments)
  local finished, outcome, _, interrupted = core.protect(run, arguments)
  if finished then
    return outcome and SUCCESS or NOT_MET
  end
  io.stderr:write("snug: ", interrupted and "interrupted" or in_terms_of_flags(tostring(outcome)), "\n")
  return interrupted and NOT_MET or BAD_INPUT
end

return cli
