--- The commands. Each takes the parsed arguments, and returns whether its goal was met.

local core = require "snug.core"
local drawings = require "snug.cli.drawings"
local file = require "snug.formats.file"
local formats = require "snug.formats"
local json = require "snug.formats.json"
local lengths = require "snug.cli.lengths"
local limits = require "snug.util.limits"
local patterns = require "snug.result.patterns"
local progress_line = require "snug.cli.progress"
local result_summary = require "snug.result.summary"
local results = require "snug.result"
local saved = require "snug.formats.saved"
local single_sheets = require "snug.formats.single_sheets"
local snug = require "snug"
local streams = require "snug.cli.streams"

---@type table<string, fun(args: table): boolean>
local commands = {}

local must, output = streams.must, streams.output

local function guillotine_of(args)
  local rule = { stages = args.stages, first_cut = args.first_cut, trim = args.trim }
  return next(rule) and rule or args.guillotine
end

local function problem_of(loaded)
  return results.is(loaded) and loaded.problem or loaded
end

local function load_in(unit, typed)
  local args = lengths.as_numbers(typed, unit)
  local sized = args.width or args.height or args.radius
  return snug.load(args.files and drawings.to_load(args.files) or args.file, {
    goal = args.goal,
    container = sized and { width = args.width, height = args.height, radius = args.radius },
    rotate = args.rotate,
    gap = args.gap,
    margin = args.margin,
    align = args.align,
    guillotine = guillotine_of(args),
    unit = args.unit,
    instance = args.instance,
    curve_tolerance = args.curve_tolerance,
    dpi = args.dpi,
    frame = args.frame,
    cut = args.cut[1] and args.cut,
    use_holes = args.use_holes,
    decimal = args.decimal,
    stock = args.stock,
  })
end

--- Without `--unit`, only the file tells which unit the flags' lengths must be converted to. If any is in
--- another, the file is read a second time, since the reader itself uses them.
local function load_converted(args)
  local loaded, message, skipped, found = load_in(args.unit, args)
  local unit = loaded and problem_of(loaded).unit
  local length = loaded and not args.unit and lengths.first_to_convert(args, unit)
  if not length then
    return loaded, message, skipped, found
  end
  local advice = "%s: '%s' has a unit, but the file states none; say which its sizes are in with --unit"
  return load_in(must(unit, advice:format(length.flag, length.text)), args)
end

local function tell(message)
  if message then
    io.stderr:write("snug: ", message, "\n")
  end
end

--- Returns what the file holds, and for drawings a line on what was found.
local function load(args)
  local loaded, message, skipped, found = load_converted(args)
  for _, entry in ipairs(skipped or {}) do
    must(entry.element ~= "list", ("%s: the list has no parts"):format(args.file or args.files[1]))
    tell(entry.message)
  end
  must(loaded, message)
  tell(found and lengths.warning_of_unit(args, loaded.unit))
  return loaded, found and drawings.summary(found, loaded.unit)
end

local function load_result(args)
  local loaded = load(args)
  if args.layout then
    return must(formats.load_layout(args.layout, problem_of(loaded)))
  end
  return must(results.is(loaded) and loaded, args.file .. ": holds a problem but no layout; solve it first")
end

local function load_start(path)
  local loaded = must(snug.load(path))
  return must(results.is(loaded) and loaded, path .. ": holds a problem but no layout, so it cannot be a start")
end

local function holds_sheets(path)
  return single_sheets.EXTENSIONS[file.extension(path)]
end

local function check_cutter_flags(args, paths)
  local applies = false
  for _, path in ipairs(paths) do
    applies = applies or holds_sheets(path)
  end
  must(applies or not args.per_sheet, "--per-sheet: needs an output that ends in .svg or .dxf")
  must(applies or not args.no_guides, "--no-guides: needs an output that ends in .svg or .dxf")
end

--- Where some of the files for each sheet are alike, says which to run, and how often.
local function tell_repeats(result, path)
  local distinct = patterns.of_result(result)
  if distinct and #distinct < #result.bins then
    local runs = {}
    for index, pattern in ipairs(distinct) do
      local times = #pattern.bins == 1 and "once" or #pattern.bins .. " times"
      runs[index] = single_sheets.path(path, pattern.bins[1]) .. " " .. times
    end
    tell(("the %d files repeat, so you need only run %s"):format(#result.bins, table.concat(runs, ", ")))
  end
end

local function save_all(value, paths, args)
  check_cutter_flags(args, paths)
  for _, path in ipairs(paths) do
    local options = holds_sheets(path) and { per_sheet = args.per_sheet, guides = not args.no_guides } or {}
    must(snug.save(value, path, options))
    if options.per_sheet then
      tell_repeats(value, path)
    end
  end
  return true
end

function commands.solve(args)
  local loaded, summary = load(args)
  local problem = problem_of(loaded)
  local start = args.start and load_start(args.start)
  streams.expect_writable(args.output, formats.writer_for)
  check_cutter_flags(args, args.output)
  local result
  do
    local line <close> = progress_line((result_summary.objective_noun(problem)))
    result = snug.solve(problem, {
      method = args.method,
      time = args.time,
      effort = args.effort,
      seed = args.seed,
      start = start,
      threads = args.threads or math.min(core.cores(), limits.threads),
      on_progress = line.show,
      on_interrupt = "stop",
    })
  end
  save_all(result, args.output, args)
  if args.json then
    tell(summary)
    json.write(saved.data_of(result), output)
  else
    output(summary and summary .. "\n" or "", tostring(result), "\n")
  end
  return result.status == "optimal" or result.status == "feasible"
end

function commands.verify(args)
  local result = load_result(args)
  local valid, violation = result:verify { tolerance = args.tolerance }
  if args.json then
    json.write({ valid = valid or false, violation = violation, objective = result.objective }, output)
  else
    output(valid and "valid: " .. tostring(result) or "invalid: " .. violation, "\n")
  end
  return valid or false
end

function commands.draw(args)
  local default = (args.layout or args.file):gsub("%.[^./]*$", "") .. ".svg"
  -- The result of parts.svg is often parts.json, whose picture would take the drawing's place.
  local existing = #args.output == 0 and file.read(default)
  if existing and not existing:find(' class="caption"', 1, true) then
    error(default .. ": is not a picture that snug drew; name the output with -o", 0)
  end
  return save_all(load_result(args), #args.output > 0 and args.output or { default }, args)
end

function commands.convert(args)
  local loaded, summary = load(args)
  tell(summary)
  args.output[#args.output + 1] = args.target
  if #args.output == 0 then
    json.write(saved.data_of(loaded), output)
  end
  return save_all(loaded, args.output, args)
end

function commands.experiment(args)
  return require("snug.cli.experiment")(args)
end

return commands
