--- The data in snug's own files. A change here that older files do not fit needs a new version, a
--- migration from the last, and a sample in spec/samples. A new field needs a line in `FIELD_VERSIONS`.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local fields = require "snug.result.fields"
local patterns = require "snug.result.patterns"
local placements = require "snug.result.placements"
local plain = require "snug.formats.plain"
local problems = require "snug.problem"
local results = require "snug.result"
local tables = require "snug.util.tables"

local saved = {}

local PROBLEM, RESULT, VERSION = "snug-problem", "snug-result", 2

--- The version that brought each field that version 1 lacks, by the kind of table that has the field.
--- A file gets the lowest version that has all its fields, so that an older snug reads what it can.
local FIELD_VERSIONS = {
  result = {
    score = 2,
    score_sense = 2,
    violation = 2,
    nets = 2,
    generation = 2,
    radius = 2,
    cuts = 2,
    offcuts = 2,
  },
  problem = {
    fractions = 2,
    align = 2,
    guillotine = 2,
  },
  container = {
    material = 2,
  },
  item = {
    artwork = 2,
    grain = 2,
    data = 2,
    fixed = 2,
    material = 2,
  },
}

--- The lowest version that has every field of some tables of one kind.
local function version_of_all(list, kind)
  local version = 1
  for field, since in pairs(FIELD_VERSIONS[kind]) do
    for _, entry in ipairs(list) do
      if entry[field] ~= nil then
        version = math.max(version, since)
        break
      end
    end
  end
  return version
end

--- In version 1 only the goal "area" took `power_of_two`, and there was no goal "circle".
local function version_of_goal(problem)
  if problem.goal == "circle" then
    return 2
  end
  return problem.goal == "square" and problem.container and problem.container.power_of_two ~= nil and 2 or 1
end

local function version_of(problem, result)
  local containers = container.is_list(problem.container) and problem.container or { problem.container }
  return math.max(
    version_of_goal(problem),
    version_of_all({ result }, "result"),
    version_of_all({ problem }, "problem"),
    version_of_all(containers, "container"),
    version_of_all(problem.items, "item")
  )
end

--- An item's `data` is left out unless a file can hold all of it.
local function drop_unsavable_data(items)
  local is_plain = plain.tester()
  for _, item in ipairs(items) do
    if item.data ~= nil and not is_plain(item.data) then
      item.data = nil
    end
  end
end

local function within_problem(value)
  local model, message = check.try(problems.validate, check.table(value, "problem"))
  return model or check.fail("problem." .. message:match("^[^:]*"), "%s", message:match(": (.*)"))
end

local function checked_result(data)
  local model = within_problem(data.problem)
  local clean = fields.validate(data)
  clean.problem = problems.from_model(model)
  clean.placements = placements.validate(data.placements, model, clean.bins)
  return clean
end

--- What to write for a problem or a result. Raises a failed check unless it could be read back.
---@param value snug.Problem|snug.Result
---@return table
function saved.data_of(value)
  local result = results.is(value) and checked_result(value) or nil
  local problem = result and result.problem or problems.from_model(problems.validate(value))
  drop_unsavable_data(problem.items)
  local data = result or problem
  data.format, data.version = result and RESULT or PROBLEM, version_of(problem, result)
  return data
end

--- Takes off `format` and `version`, and says whether the rest is a result.
---@param data table
---@return table contents
---@return boolean is_result
function saved.open(data)
  local contents = tables.merge(data)
  contents.format, contents.version = nil, nil
  if data.format ~= nil or data.version ~= nil then
    check.one_of { PROBLEM, RESULT }(data.format, "format")
    if check.integer(1, 1 << 30)(data.version, "version") > VERSION then
      check.fail("version", "%d is from a newer snug; this one reads up to %d", data.version, VERSION)
    end
  end
  return contents, data.format == RESULT
end

local RESULT_KEYS = tables.merge(fields.RULES, { problem = true, placements = true })

---@param contents table
---@return snug.Result
function saved.result(contents)
  for key in pairs(contents) do
    if not RESULT_KEYS[key] then
      check.unknown_key("", key, RESULT_KEYS)
    end
  end
  local result = checked_result(contents)
  result.patterns = patterns.of_result(result)
  return results.new(result)
end

return saved
