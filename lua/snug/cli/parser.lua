--- The command line's grammar.

local argparse = require "argparse"
local lengths = require "snug.cli.lengths"
local methods = require "snug.methods"
local problems = require "snug.problem"
local snug = require "snug"
local units = require "snug.problem.units"

local function numeric(command, name, placeholder, help)
  command:option(name, help):argname(placeholder):convert(function(text)
    return tonumber(text), ("%s: expected a number, got '%s'"):format(name, text)
  end)
end

local function length(command, name, placeholder, help)
  command:option(name, help):argname(placeholder):convert(function(text)
    return lengths.parse(name, text)
  end)
end

local function add_problem_options(command)
  command:option("--goal", table.concat(problems.GOALS, ", ") .. "."):argname("G")
  length(command, "--width", "W", "The container's width. A length may have a unit, as in 2440mm or 8ft.")
  length(command, "--height", "H", "The container's height.")
  length(command, "--radius", "R", "The radius of a round container.")
  command:option("--stock", "A list of the sheets and offcuts on hand."):argname("FILE")
  command:flag("--rotate", "Allow quarter turns, for items that do not say.")
  length(command, "--gap", "X", "The least distance between items; for a saw, the kerf.")
  length(command, "--margin", "X", "The least distance from an item to the wall.")
  numeric(command, "--align", "N", "Put rectangles and masks at multiples of N.")
  command:flag("--guillotine", "Cut only from edge to edge, as a saw does. The next three imply it.")
  numeric(command, "--stages", "N", "The most stages of guillotine cuts.")
  command:option("--first-cut", "horizontal or vertical."):argname("WAY")
  command:flag("--no-trim", "Allow no trimming cut after the last stage."):target("trim"):action("store_false")
  numeric(command, "--instance", "N", "Which instance, of a file that holds several.")
  local unit_help = table.concat(units.NAMES, ", ") .. ". A drawing is read and saved at true size."
  command:option("--unit", unit_help):argname("U")
  length(command, "--curve-tolerance", "X", "How far a drawing's curves may grow; 0.1 mm by default.")
  numeric(command, "--dpi", "N", "An SVG drawing's px to the inch; by default as its program has it.")
  command:option("--decimal", "A cut list's decimal mark: . or ,"):argname("MARK")
  command:flag("--frame", "The rectangle around a drawing's outlines is the sheet.")
  command:flag("--no-frame", "That rectangle is a part."):target("frame"):action("store_false")
  command:option("--cut", "A colour or layer of a drawing that cuts. May be repeated."):argname("NAME"):count("*")
  command:flag("--no-holes", "Keep parts out of a drawing's holes."):target("use_holes"):action("store_false")
end

local function add_outputs(command, help)
  command:option("-o --output", help .. " May be repeated."):argname("OUT"):count("*")
end

local function add_experiment(parser)
  local command = parser:command("experiment", "Run instances, settings and seeds, and summarise them.")
  command:argument("file", "A Lua program that returns or runs an experiment; or .jsonl records to report on.")
  numeric(command, "--jobs", "N", "Make N runs at once, each in a worker process.")
  command
    :option("--records", "Where runs are recorded; by default the file's name with .jsonl.")
    :argname("PATH")
  command:option("--redo", "failed, changed or all: recorded runs to make again."):argname("WHICH")
  command:option("--shard", "Make only the I-th of N parts of the runs."):argname("I/N")
  numeric(command, "--merge", "N", "Join the records of N shards.")
  numeric(command, "--slurm", "N", "Print a Slurm job array of N shards.")
  add_outputs(command, "Save as .html, .csv, .md or .svg.")
  command:flag("--worker"):hidden(true)
end

---@return table parser
return function()
  local parser = argparse("snug", "Two-dimensional packing."):command_target("command")
  parser:flag("--version", "Show the version and exit."):action(function()
    print("snug " .. snug.version)
    os.exit(0)
  end)
  parser:epilog(
    "Exit status: 0 for a layout that meets the goal, 1 for none or a failed check,\n"
      .. "2 for bad usage or input."
  )

  local solve = parser:command("solve", "Pack the problem in a file.")
  solve
    :argument("file", "A problem, a result to solve again, or drawings; FILE:N is N of a drawing.")
    :target("files")
    :args("+")
  add_problem_options(solve)
  solve:option("--method", table.concat(methods.NAMES, ", ") .. "."):argname("M")
  numeric(solve, "--time", "S", "Wall seconds to search.")
  numeric(solve, "--effort", "N", "Work to spend; a unit is about a millisecond on one core.")
  numeric(solve, "--seed", "N", "The random seed; 1 by default.")
  solve:option("--start", "A saved result to go on from."):argname("FILE")
  numeric(solve, "--threads", "N", "All cores by default.")
  add_outputs(solve, "Save as .svg, .dxf, .html, .json, .csv or .lua.")
  solve:flag("--json", "Print the whole result as JSON.")

  local verify = parser:command("verify", "Check a saved result, or a layout from elsewhere.")
  local draw = parser:command("draw", "Draw a saved result, or a layout from elsewhere.")
  for _, command in ipairs { verify, draw } do
    command:argument("file", "A result; or a problem, when a layout follows.")
    command:argument("layout", "A JSON or Lua file with `placements`."):args("?")
    add_problem_options(command)
  end
  numeric(verify, "--tolerance", "T", "Overlap to forgive, as a share of the container's size.")
  verify:flag("--json", "Print the verdict as JSON.")
  add_outputs(draw, "Where to save; by default the input's name with .svg.")

  local convert = parser:command("convert", "Save a problem or a result in another format.")
  convert:argument("file", "A problem or a result.")
  convert:argument("target", "Where to save; the same as -o."):args("?")
  add_problem_options(convert)
  add_outputs(convert, "Where to save. Without any, JSON is printed.")
  for _, command in ipairs { solve, draw, convert } do
    command:flag("--per-sheet", "Save an .svg or .dxf file for each sheet: OUT-1.svg, OUT-2.svg and so on.")
    command:flag("--no-guides", "Leave the sheets, labels and saw cuts out of a cutter's .svg or .dxf file.")
  end
  add_experiment(parser)
  return parser
end
