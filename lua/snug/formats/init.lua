--- `snug.load` and `snug.save`: chooses a reader by content, and a writer by extension.

local check = require "snug.util.check"
local core = require "snug.core"
local dxf_text = require "snug.formats.dxf.text"
local encoding = require "snug.formats.encoding"
local file = require "snug.formats.file"
local import = require "snug.import"
local overrides = require "snug.formats.overrides"
local problems = require "snug.problem"
local size_limits = require "snug.formats.size_limits"
local results = require "snug.result"
local saved = require "snug.formats.saved"
local single_sheets = require "snug.formats.single_sheets"
local tables = require "snug.util.tables"

local formats = {}

local READERS = { "dxf", "benchmarks.esicup", "svg_reader", "json", "cut_list", "benchmarks.text", "lua" }

--- The reader that is asked first, and that reports the fault when none knows the content.
local READER_BY_EXTENSION =
  { svg = "svg_reader", dxf = "dxf", json = "json", csv = "cut_list", tsv = "cut_list", lua = "lua" }

--- Which extensions can be written, and whether they hold a problem, and so load again.
local WRITERS = { json = true, lua = true, svg = false, dxf = false, csv = false, html = false }

--- The writers that are not named after their extension.
local WRITER_BY_EXTENSION = { html = "plan" }

local function format_named(name)
  return (require("snug.formats." .. name))
end

---@return snug.Reader
local function reader_for(text, path)
  if not text:find("%S") then
    check.fail("", "the file is empty")
  end
  local extension = file.extension(path)
  local named = READER_BY_EXTENSION[extension] and format_named(READER_BY_EXTENSION[extension])
  if named and named.recognises(text, extension) then
    return named
  end
  for _, name in ipairs(READERS) do
    -- Broken JSON can pass for Lua, and should be reported as JSON.
    if not (name == "lua" and extension == "json") and format_named(name).recognises(text, extension) then
      return format_named(name)
    end
  end
  local start = check.describe(text:match("%S[^\n]*"))
  return named
    or check.fail(
      "1",
      "expected JSON, Lua, SVG, DXF, lines of numbers, or headings such as Width and Length, got %s",
      start
    )
end

local LINE_BY_LINE = { csv = true, tsv = true, txt = true }

--- Holding a file of hundreds of megabytes takes seconds, so one whose name and start show its kind is
--- first counted as it streams by.
local function checker_for(path, start)
  local extension, opener = file.extension(path), start:gsub("^\u{FEFF}", "", 1):match("%S")
  if start:find("\0", 1, true) then
    return nil -- in UTF-16, any byte may be half of another character
  elseif opener == "{" or opener == "[" then
    return extension == "json" and size_limits.checker(size_limits.JSON) or nil
  end
  return LINE_BY_LINE[extension] and opener ~= "<" and size_limits.checker(size_limits.LINES) or nil
end

--- As `check.try`, but a file that does not fit in memory is a failure too.
local function try_within_memory(action)
  local finished, value, message = core.protect(check.try, action)
  if finished then
    return value, message
  elseif type(value) ~= "string" or not value:find("not enough memory$") then
    local raise_again = message
    raise_again(value)
  end
  return nil, ": cannot read: there is not enough memory for what it holds"
end

--- Reads a file and hands its document to `interpret`. Failed checks come back with file and line.
local function read(path, reading, interpret)
  local _ <close> = core.c_locale()
  local instance, skipped, found = reading.instance, nil, nil
  local value, message = try_within_memory(function()
    local bytes, reason = file.read(path, {
      checker_for = function(start)
        return checker_for(path, start)
      end,
    })
    local text = encoding.decode(dxf_text.from_code_page(bytes or check.fail("", "%s", reason)))
    local reader = reader_for(text, path)
    if (instance or 1) > 1 and not reader.holds_several then
      check.fail("", "has no instance %d; it holds 1", instance)
    end
    local document = reader.read(text, tables.merge(reading, { path = path }))
    local interpreted, fault = check.try(interpret, document)
    skipped, found = document.skipped, document.found
    if interpreted or fault:find("^:") then
      return interpreted, fault
    end
    local line = document.locate and document.locate(fault:match("^[^:]*"))
    return nil, line and ("%d: %s"):format(line, fault) or ": " .. fault
  end)
  if value and found then
    return value, nil, skipped, found
  elseif value and skipped then
    return value, nil, skipped
  elseif value then
    return value
  end
  return nil, path .. (message:find("^%d") and ":" or message:find("^:") and "" or ": ") .. message
end

--- Replaces a problem's containers by the caller's stock, whose notes follow the document's own.
local function add_stock(problem, document, reading)
  for _, note in ipairs(require("snug.formats.cut_list.stock").give_to(problem, reading) or {}) do
    document.skipped = document.skipped or {}
    table.insert(document.skipped, note)
  end
end

--- Reads a problem or a result, or several drawings as one problem.
---@param path string|snug.DrawingEntry[]
---@param given? snug.Overrides problem fields that replace the file's, and those that say how to read it
---@return (snug.Problem|snug.Result)? loaded
---@return string? message
---@return snug.Skipped[]? skipped what a drawing or a cut list has that the problem lacks
---@return snug.Found? found how many parts and holes a drawing has
function formats.load(path, given)
  local fields, reading = overrides.validate(given)
  if type(path) == "table" then
    local unnamed = tables.merge(given)
    unnamed.name = nil
    local function load_one(one_path)
      return formats.load(one_path, unnamed)
    end
    return format_named("drawing.several")(path, load_one, fields.name)
  end
  file.name(path, "path")
  return read(path, reading, function(document)
    local contents, is_result = saved.open(document.data)
    if is_result and reading.stock then
      check.fail("", "holds a result, whose sheets a stock cannot replace; give the problem or the cut list")
    elseif is_result then
      contents.problem = overrides.apply(check.table(contents.problem, "problem"), fields)
      return saved.result(contents)
    elseif contents.placements ~= nil and contents.items == nil then
      check.fail("", "holds a layout but no problem; give both to snug.import or `snug verify`")
    end
    local stem = path:match("[^/]*$"):gsub("%.[A-Za-z0-9]+$", "")
    if document.foreign and not contents.name and utf8.len(stem) then
      contents.name = reading.instance and ("%s %d"):format(stem, reading.instance) or stem
    end
    if reading.stock and not document.has_stock then
      add_stock(contents, document, reading)
    end
    return problems.from_model(problems.validate(overrides.apply(contents, fields, document.foreign)))
  end)
end

--- Reads a file of placements as a layout of `problem`.
---@param path string
---@param problem snug.Problem
---@return snug.Result? result
---@return string? message
function formats.load_layout(path, problem)
  return read(file.name(path, "path"), {}, function(document)
    return import(problem, { placements = document.data.placements, bins = document.data.bins })
  end)
end

--- Raises unless a problem, or a result, can be written in the format that `path` names.
---@param path string
---@param is_result boolean
---@return string extension
function formats.writer_for(path, is_result)
  local extension = file.extension(file.name(path, "path"))
  if WRITERS[extension] == nil or not (is_result or WRITERS[extension]) then
    local wanted = is_result and ".svg, .dxf, .html, .json, .csv or .lua" or ".json or .lua, for a problem"
    check.expected("path", "a name that ends in " .. wanted, path)
  end
  return extension
end

--- Has `write` raise a failed check rather than make a file that could not be loaded again.
local function with_size_check(write)
  local checker = size_limits.checker(size_limits.SAVED)
  return function(text)
    local _, fault = check.try(checker, text)
    if fault then
      check.fail("cannot write", "it could not be loaded again, as it%s", fault:sub(2))
    end
    write(text)
  end
end

local function write_file(data, path, extension)
  local written, reason = check.try(file.write, path, function(write)
    local writer = format_named(WRITER_BY_EXTENSION[extension] or extension)
    writer.write(data, WRITERS[extension] and with_size_check(write) or write)
  end)
  if not written then
    return nil, ("%s: %s"):format(path, reason)
  end
  return true
end

---@class snug.SaveOptions
---@field per_sheet? boolean write a file for each sheet: "cut.svg" gives "cut-1.svg", "cut-2.svg" and so on
---@field guides? boolean false leaves the sheets, labels and saw cuts out of a cutter's file

--- Writes a problem or a result. Each file is written atomically.
---@param value snug.Problem|snug.Result
---@param path string
---@param options? snug.SaveOptions
---@return true? saved
---@return string? message
function formats.save(value, path, options)
  local extension = formats.writer_for(path, results.is(value))
  local rules = { per_sheet = check.boolean, guides = check.boolean }
  options = check.record(options == nil and {} or options, "options", rules)
  if options.per_sheet and not single_sheets.EXTENSIONS[extension] then
    check.expected("path", "a name that ends in .svg or .dxf, for a file for each sheet", path)
  elseif options.guides == false and not single_sheets.EXTENSIONS[extension] then
    check.expected("path", "a name that ends in .svg or .dxf, for a file without guides", path)
  end
  local data = saved.data_of(value)
  data.without_guides = options.guides == false or nil
  if not options.per_sheet then
    return write_file(data, path, extension)
  elseif #data.bins == 0 then
    return nil, path .. ": the result has no sheet to write"
  end
  for number, sheet in ipairs(single_sheets.split(data)) do
    local written, message = write_file(sheet, single_sheets.path(path, number), extension)
    if not written then
      return nil, message
    end
  end
  return true
end

return formats
