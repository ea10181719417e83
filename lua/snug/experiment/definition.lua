--- Checks what a user says of an experiment, and loads its instances.

local Objective = require "snug.objective"
local budget = require "snug.search.budget"
local check = require "snug.util.check"
local core = require "snug.core"
local digest = require "snug.experiment.digest"
local file = require "snug.formats.file"
local formats = require "snug.formats"
local number = require "snug.util.number"
local plans = require "snug.experiment.plan"
local problems = require "snug.problem"
local ranking = require "snug.experiment.ranking"
local results = require "snug.result"
local search_options = require "snug.search.options"
local snapshot = require "snug.experiment.snapshot"
local tables = require "snug.util.tables"

---@class snug.ExperimentInstance
---@field name? string
---@field file? string
---@field problem? snug.Problem
---@field overrides? snug.Overrides for `snug.load`
---@field known? number the best known objective, or score
---@field options? snug.Options

--- With `solve`, that function runs in place of `snug.solve`, and the setting may have options of its own.
---@class snug.ExperimentSetting: snug.Options
---@field name? string
---@field [string] any
---@field solve? fun(problem: snug.Problem, options: snug.ExperimentSetting): snug.Result?, string?

---@class snug.ExperimentFields
---@field name? string
---@field instances (string|snug.Problem|snug.ExperimentInstance)[]
---@field settings? snug.ExperimentSetting[]
---@field seeds? integer|integer[]
---@field options? snug.Options what all settings share
---@field overrides? snug.Overrides for every instance that is a file
---@field success? fun(result: snug.Result, run: snug.Run): any
---@field measure? fun(result: snug.Result, run: snug.Run): table<string, number|string|boolean>?
---@field records? string
---@field revision? string|number

---@class snug.Definition
---@field plan snug.Plan
---@field instances table<string, {problem: snug.Problem, options: table?}>
---@field settings table<string, snug.ExperimentSetting> each with the shared options, and no name
---@field success? function
---@field measure? function
---@field records? string

local MOST_RUNS = 1000000

local function non_empty_list(value, place)
  return check.list(value, place)[1] ~= nil and value or check.fail(place, "is empty")
end

local function seeds_rule(value, place)
  local seeds, seen = {}, {}
  if type(value) ~= "table" then
    for seed = 1, check.integer(1, MOST_RUNS)(value, place) do
      seeds[seed] = seed
    end
    return seeds
  end
  return check.list_of(function(given, own_place)
    local seed = budget.RULES.seed(given, own_place)
    seen[seed] = not seen[seed] or check.fail(own_place, "the seed %d is given twice", seed)
    return seed
  end)(non_empty_list(value, place), place)
end

local function setting_rule(value, place)
  if check.table(value, place).seed ~= nil then
    check.fail(check.field(place, "seed"), "is set by the experiment; use `seeds`")
  elseif value.on_interrupt ~= nil then
    check.fail(check.field(place, "on_interrupt"), "cannot be set, since Ctrl-C stops the experiment")
  end
  return value
end

local function options_rule(value, place)
  if setting_rule(value, place).solve ~= nil then
    check.fail(check.field(place, "solve"), "belongs in a setting")
  end
  return value
end

local RULES = {
  name = check.text,
  instances = non_empty_list,
  settings = non_empty_list,
  seeds = seeds_rule,
  options = options_rule,
  overrides = check.table,
  success = check.callback,
  measure = check.callback,
  records = file.name,
  revision = check.label,
}

local INSTANCE_RULES = {
  name = check.text,
  file = file.name,
  problem = check.table,
  overrides = check.table,
  known = check.finite,
  options = options_rule,
}

--- Brings any way of giving an instance to a table with `file` or `problem`.
local function long_form(entry)
  if type(entry) == "string" then
    return { file = file.name(entry, "") }
  elseif type(entry) ~= "table" then
    check.expected("", "a file name, a problem, or a table with `file` or `problem`", entry)
  elseif entry.goal ~= nil or entry.items ~= nil then
    problems.validate(entry)
    return { problem = entry }
  end
  local instance = check.record(entry, "", INSTANCE_RULES)
  if (instance.file == nil) == (instance.problem == nil) then
    check.fail("", "expected either `file` or `problem`, got %s", instance.file and "both" or "neither")
  elseif instance.problem and instance.overrides then
    check.fail("overrides", "applies only to a `file`")
  elseif instance.problem then
    local _, message = check.try(problems.validate, instance.problem)
    return message and check.fail("problem." .. message:match("^[^:]*"), "%s", message:match(": (.*)"))
      or instance
  end
  return instance
end

local function read_instance(entry, index, shared_overrides, taken)
  local instance = long_form(entry)
  local stem = instance.file and instance.file:match("[^/]*$"):gsub("%.[A-Za-z0-9]+$", "")
  if instance.file then
    local loaded, message = formats.load(instance.file, tables.merge(shared_overrides, instance.overrides))
    instance.problem = results.is(loaded) and loaded.problem or loaded or check.fail("", "%s", message)
  else
    instance.problem = snapshot.problem(instance.problem)
  end
  -- Only a name that is taken gets the number, since saved records know an instance by its name.
  local number_in_file = instance.overrides and instance.overrides.instance
  if number_in_file and taken[stem] then
    stem = ("%s #%d"):format(stem, number_in_file)
  end
  instance.name = instance.name or stem and check.text(stem, "file") or instance.problem.name
  instance.name = instance.name or "instance " .. index
  return instance
end

--- Names a setting after its options, as in "method=nest time=2".
local function name_after(options)
  local words = {}
  for index, key in ipairs(check.names(options)) do
    local value = options[key]
    local shown = type(value) == "number" and number.exact(value)
      or (type(value) == "table" or type(value) == "function") and "custom"
      or tostring(value)
    words[index] = key .. "=" .. shown
  end
  return words[1] and check.text(table.concat(words, " "), "") or "default"
end

--- A user's `solve` may have options of its own, so only those of every method are checked for it.
local function validate_options(options)
  if options.solve == nil then
    return search_options.validate(options)
  end
  check.callback(options.solve, "options.solve")
  local shared = {}
  for _, key in ipairs { "time", "effort", "threads", "on_progress", "minimize", "maximize" } do
    shared[key] = options[key]
  end
  return search_options.validate(shared)
end

--- Checks a run's options, and blames a fault on the first of the tables, by place, that has its key.
local function check_options(sources)
  local merged = {}
  for _, source in ipairs(sources) do
    merged = tables.merge(source.options, merged)
  end
  local _, message = check.try(validate_options, merged)
  for index, source in ipairs(message and sources or {}) do
    if (source.options or {})[message:match("^options%.([A-Za-z0-9_]+)") or ""] ~= nil or index == #sources then
      check.fail(source.place .. message:match("^options([^:]*)"), "%s", message:match(": (.*)"))
    end
  end
end

local function claim_name(taken, name, entry)
  taken[name] = not taken[name] and entry
    or check.fail("", "the name %s is taken; give each its own `name`", check.describe(name))
end

local function add_settings(definition, given)
  local settings, own_instances = given.settings or { {} }, { {} }
  for index, entry in ipairs(definition.plan.instances) do
    local options = definition.instances[entry.name].options
    own_instances[#own_instances + 1] = options
      and { place = ("instances[%d].options"):format(index), options = options }
  end
  for index, setting in ipairs(settings) do
    local place = ("settings[%d]"):format(index)
    local own = tables.merge(setting_rule(setting, place))
    own.name = nil
    for _, instance in ipairs(own_instances) do
      check_options {
        instance,
        { place = place, options = own },
        { place = "options", options = given.options },
      }
    end
  end
  check.each(settings, "settings", function(setting, index)
    local own = tables.merge(setting)
    own.name = nil
    local name = setting.name == nil and name_after(own) or check.text(setting.name, "name")
    local options = snapshot.options(tables.merge(given.options, own))
    claim_name(definition.settings, name, options)
    definition.plan.settings[index] = { name = name, digest = digest(options), sense = ranking.sense(options) }
  end)
end

--- Terms name items, so they can be checked only against an instance.
local function check_scores(definition)
  check.each(definition.plan.instances, "instances", function(entry)
    local given, model, instance = definition.instances[entry.name], nil, nil
    for _, setting in ipairs(definition.plan.settings) do
      if entry.sense or setting.sense then
        model = model or problems.validate(given.problem)
        instance = instance or core.instance(model)
        local options = validate_options(tables.merge(definition.settings[setting.name], given.options))
        local _, message = check.try(Objective.new, options, model, instance)
        if message then
          check.fail("", "under the setting %s: %s", check.describe(setting.name), message)
        end
      end
    end
  end)
end

---@param fields any
---@return snug.Definition
return function(fields)
  local given = check.record(check.table(fields, "experiment"), "", RULES, { "instances" })
  local version = require("snug").version
  local plan =
    { name = given.name, snug = version, instances = {}, settings = {}, seeds = given.seeds or { 1 } }
  plan.digest = plans.shared_digest(given, version)
  local definition = { plan = plan, instances = {}, settings = {} }
  definition.success, definition.measure, definition.records = given.success, given.measure, given.records
  check.each(given.instances, "instances", function(entry, index)
    local instance = read_instance(entry, index, given.overrides, definition.instances)
    claim_name(definition.instances, instance.name, instance)
    plan.instances[index] = {
      name = instance.name,
      goal = instance.problem.goal,
      known = instance.known,
      sense = ranking.sense(instance.options),
      digest = digest { instance.problem, instance.options },
    }
  end)
  add_settings(definition, given)
  check_scores(definition)
  local runs = #plan.instances * #plan.settings * #plan.seeds
  if runs > MOST_RUNS then
    check.fail("seeds", "makes %d runs, but an experiment holds at most %d", runs, MOST_RUNS)
  end
  return definition
end
