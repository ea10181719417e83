--- The records file: JSON Lines, with a plan first and then a line for each run. A change here that
--- older files do not fit needs a new version, a migration from the last, and a sample in spec/samples.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local encoding = require "snug.formats.encoding"
local file = require "snug.formats.file"
local json = require "snug.formats.json"
local problems = require "snug.problem"
local result_rules = require("snug.result.fields").RULES
local saved = require "snug.formats.saved"
local syntax = require "snug.formats.json_syntax"
local tables = require "snug.util.tables"

local records = {}

---@class snug.Record: snug.Run
---@field digests string[]
---@field status "optimal"|"feasible"|"infeasible"|"unknown"|"failed"
---@field error? string why it failed
---@field objective? number only of a layout that meets the goal
---@field score? number of such a layout, under `minimize` or `maximize`
---@field violation? number of the score, if it is positive
---@field bound? number
---@field density? number
---@field method? string
---@field stopped? string
---@field seconds number
---@field success? boolean what the experiment's `success` said
---@field measures? table<string, number|string|boolean>
---@field curve? [number, number][] the seconds and the objective, or the score, of improvements
---@field layout? table a saved result

local PLAN, RUN, VERSION = "snug-plan", "snug-run", 2

local function tuple(size, rule)
  return function(value, place)
    local list = check.list_of(rule)(value, place)
    return #list == size and list or check.fail(place, "expected %d values, got %d", size, #list)
  end
end

local function list_of_records(rules, required)
  return check.list_of(function(value, place)
    return check.record(value, place, rules, required)
  end)
end

---@type snug.Rule
function records.measures(value, place)
  local copy = {}
  for name, measure in pairs(check.table(value, place)) do
    if type(name) ~= "string" or not name:find("^[A-Za-z_][A-Za-z0-9_]*$") then
      check.expected(place, "names of letters, digits and _", name)
    end
    copy[name] = (type(measure) == "boolean" and check.boolean or check.label)(measure, place .. "." .. name)
  end
  return copy
end

local function layout(value, place)
  local _, message = check.try(records.result, { layout = check.table(value, place) })
  return message and check.fail(place, "%s", message) or value
end

local NAMED = { name = check.text, digest = check.text }
local WITH_SENSE = tables.merge(NAMED, { sense = check.one_of { "minimize", "maximize" } })

local RULES = {
  [PLAN] = tables.merge(NAMED, {
    snug = check.text,
    instances = list_of_records(
      tables.merge(WITH_SENSE, { goal = problems.RULES.goal, known = check.finite }),
      { "name", "digest", "goal" }
    ),
    settings = list_of_records(WITH_SENSE, { "name", "digest" }),
    seeds = check.list_of(budget.RULES.seed),
    shard = tuple(2, check.integer(1, 1 << 30)),
  }),
  [RUN] = {
    instance = check.text,
    setting = check.text,
    seed = budget.RULES.seed,
    digests = tuple(3, check.text),
    status = check.one_of { "optimal", "feasible", "infeasible", "unknown", "failed" },
    error = check.text,
    objective = result_rules.objective,
    score = result_rules.score,
    violation = result_rules.violation,
    bound = result_rules.bound,
    density = result_rules.density,
    method = result_rules.method,
    stopped = result_rules.stopped,
    seconds = result_rules.seconds,
    success = check.boolean,
    measures = records.measures,
    curve = check.list_of(tuple(2, result_rules.score)),
    layout = layout,
  },
}

local REQUIRED = {
  [PLAN] = { "snug", "digest", "instances", "settings", "seeds" },
  [RUN] = { "instance", "setting", "seed", "digests", "status", "seconds" },
}

--- The layout that a record kept.
---@param record {layout: table}
---@return snug.Result
function records.result(record)
  return saved.result((saved.open(record.layout)))
end

--- A line gets the lowest version that has all its fields, so that an older snug reads what it can.
--- Version 2 brought scores, and kept layouts of a later version than 1.
local function version_of(entry)
  for _, list in ipairs { entry.instances or {}, entry.settings or {} } do
    for _, named in ipairs(list) do
      if named.sense then
        return 2
      end
    end
  end
  return (entry.score or entry.layout and (entry.layout.version or 1) > 1) and 2 or 1
end

--- The line for a plan or a record, with its line end.
---@param entry snug.Plan|snug.Record
---@return string
function records.encode(entry)
  local parts = {}
  local heading = { format = entry.seeds and PLAN or RUN, version = version_of(entry) }
  json.write(tables.merge(entry, heading), function(text)
    parts[#parts + 1] = text
  end)
  return table.concat(parts):gsub(",\n *", ", "):gsub("\n *", "") .. "\n"
end

--- Raises a failed check unless the line is a plan or a record.
---@param line string
---@return snug.Plan|snug.Record
function records.decode(line)
  syntax.check(line)
  local data = check.table(require("dkjson").decode(line, 1, nil, nil, nil), "1")
  local format = check.one_of { PLAN, RUN }(data.format, "format")
  if check.integer(1, 1 << 30)(data.version, "version") > VERSION then
    check.fail("version", "%d is from a newer snug; this one reads up to %d", data.version, VERSION)
  end
  data.format, data.version = nil, nil
  if data.status == "optimal" or data.status == "feasible" then
    result_rules.objective(data.objective, "objective")
  end
  return check.record(data, "", RULES[format], REQUIRED[format])
end

local LAST_ASCII = 127

local function is_whole(line)
  return not select(2, check.try(syntax.check, line))
end

local function parse(bytes)
  local contents, count = { records = {} }, 0
  -- A kill may cut the last line short, even within a character.
  local last = #bytes
  while last > 0 and bytes:byte(last) > LAST_ASCII do
    last = last - 1
  end
  local text = encoding.decode(bytes:sub(1, last))
  for line, ending in text:gmatch("([^\n]*)(\n?)") do
    count = count + 1
    if line:find("[^ \t-\r]") and (ending ~= "" or not contents.plan or is_whole(line)) then
      local entry, message = check.try(records.decode, line)
      if not entry then
        check.fail(tostring(count), "%s", (message:gsub("^1: ", "")))
      elseif entry.seeds and contents.plan then
        check.fail(tostring(count), "holds a second plan; shards are joined by a merge")
      elseif entry.seeds then
        contents.plan = entry
      elseif not contents.plan then
        check.fail(tostring(count), "expected the experiment's plan before its runs")
      else
        contents.records[#contents.records + 1] = entry
      end
    end
  end
  contents.is_tidy = text == bytes and text:sub(-1) == "\n"
  return contents
end

--- Raises a failed check, with file and line, for what cannot be read.
--- `plan` is absent if the file is empty, and `is_tidy` says that a line may be appended as it stands.
---@param path string
---@return {plan: snug.Plan?, records: snug.Record[], is_tidy: boolean}
function records.read(path)
  local bytes, reason = file.read(path, { any_size = true }) -- an experiment may run for as long as it likes
  local contents, message = check.try(parse, bytes or check.fail(path, "%s", reason))
  return contents or check.fail(path .. ":" .. message:match("^%d*"), "%s", message:match(": (.*)"))
end

return records
