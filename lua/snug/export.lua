--- `snug.export`: writes the model that `mip` would solve.

local Search = require "snug.search"
local check = require "snug.check"
local core = require "snug.core"
local file = require "snug.formats.file"
local mip = require "snug.methods.mip"
local problems = require "snug.problem"

---@param problem snug.Problem
---@param path string ending in .mps or .lp
---@param options? table those of the method `mip`
---@return true? written
---@return string? message
return function(problem, path, options)
  local format = file.extension(file.name(path, "path"))
  if format ~= "mps" and format ~= "lp" then
    check.expected("path", "a name that ends in .mps or .lp", path)
  end
  local given, model = check.record(options or {}, "options", mip.options), problems.validate(problem)
  local refusal = mip.refuses(model)
  if refusal then
    check.fail("problem", '"mip" %s', refusal)
  end
  local instance <close> = core.instance(model)
  local search = Search.new(model, instance, {}, core.clock())
  search:drop_default_effort()
  local name, settings = mip.settings(model, given)
  local written, reason = file.replace(path, function(draft)
    settings.export_path, settings.export_format = draft.path, format
    refusal = search:attempt(name, settings).refusal
    if refusal and not refusal:find("^cannot write") then
      check.fail("problem", '"mip" %s', refusal)
    end
    return refusal
  end)
  return written, reason and ("%s: %s"):format(path, reason)
end
