--- The data in snug's own files. A change here that older files do not fit needs a new version, a
--- migration from the last, and a sample in spec/samples.

local check = require "snug.util.check"
local fields = require "snug.result.fields"
local placements = require "snug.result.placements"
local problems = require "snug.problem"
local results = require "snug.result"
local tables = require "snug.util.tables"

local saved = {}

local PROBLEM, RESULT, VERSION = "snug-problem", "snug-result", 1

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
  local data = results.is(value) and checked_result(value) or problems.from_model(problems.validate(value))
  data.format, data.version = results.is(value) and RESULT or PROBLEM, VERSION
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
  return results.new(checked_result(contents))
end

return saved
