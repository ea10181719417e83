--- Checks the options of `snug.solve`: those that all methods share, and the chosen method's own.

local budget = require "snug.search.budget"
local check = require "snug.util.check"
local methods = require "snug.methods"
local tables = require "snug.util.tables"

local options = {}

---@class snug.Progress
---@field seconds number
---@field objective? number
---@field bound? number
---@field method string
---@field score? number with `minimize` or `maximize`, once the search has turned to it
---@field score_sense? "minimize"|"maximize" whenever one of them is given

---@class snug.Options: snug.RasterOptions, snug.MipOptions
---@field method? snug.MethodName chosen to suit the problem if absent
---@field time? number wall seconds
---@field effort? number work; one unit is about a millisecond on one solver
---@field seed? integer
---@field threads? integer
---@field on_progress? fun(progress: snug.Progress): boolean?
---@field on_interrupt? "error"|"stop"
---@field start? snug.Result to go on from
---@field minimize? snug.Term|snug.ScoreFunction
---@field maximize? snug.Term|snug.ScoreFunction
---@field order? snug.Order for "skyline" and "ordered": the items' sequence, greatest first
---@field reverse? boolean for "skyline" and "ordered": least first
---@field improve? boolean for "skyline": false stops after one construction
---@field placer? "scan"|"ga" for "ordered": how each item's place is found
---@field restarts? integer for "concurrent": how many further GA runs may follow one that ends invalid
---@field starts? integer for "smooth": how many starting layouts to try

local SHARED_RULES = tables.merge(budget.RULES, {
  method = check.one_of(methods.NAMES),
  threads = budget.threads,
  on_progress = check.callback,
})

local DEFAULTS = { method = "auto", seed = 1 }

local function refuse_option_of_others(key, chosen)
  local owners = {}
  for _, name in ipairs(methods.NAMES) do
    if methods.get(name).options[key] then
      owners[#owners + 1] = ('"%s"'):format(name)
    end
  end
  if #owners > 0 then
    local advice = 'is not an option of the method "%s"; it needs method = %s'
    check.fail("options." .. key, advice, chosen, table.concat(owners, " or "))
  end
end

---@param given any
---@return snug.Options options with the shared defaults filled in
function options.validate(given)
  if given == nil then
    given = {}
  end
  check.table(given, "options")
  local name = given.method == nil and "auto" or SHARED_RULES.method(given.method, "options.method")
  local rules = tables.merge(SHARED_RULES, methods.get(name).options)
  for key in pairs(given) do
    if not rules[key] then
      refuse_option_of_others(key, name)
    end
  end
  return tables.merge(DEFAULTS, check.record(given, "options", rules))
end

--- Raises an error if a decoder or a packer is given a score or a start, which only a search can use.
---@param given table
---@param place string of that table
---@param owner "decoder"|"packer"
function options.refuse_for(given, place, owner)
  for _, key in ipairs { "minimize", "maximize", "start" } do
    if given[key] ~= nil then
      local advice = "is for a search, and a %s only places items; pass %s:result() to snug.solve as its `start`"
      check.fail(check.field(place, key), advice, owner, owner)
    end
  end
end

return options
