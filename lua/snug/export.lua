--- `snug.export`: writes the model that `mip` would solve.

local Search = require "snug.search"
local check = require "snug.util.check"
local file = require "snug.formats.file"
local mip = require "snug.methods.mip"
local refuses = require "snug.methods.shared.refuses"

--- Writes the 0-1 model of a problem without solving it.
---@param problem snug.Problem
---@param path string ending in .mps or .lp
---@param options? snug.MipOptions
---@return true? written
---@return string? message
return function(problem, path, options)
  local format = file.extension(file.name(path, "path"))
  if format ~= "mps" and format ~= "lp" then
    check.expected("path", "a name that ends in .mps or .lp", path)
  end
  local given, search = check.record(options or {}, "options", mip.options), Search.new(problem)
  local _ <close> = search
  local refusal = refuses.fixed_items(search.model) or mip.refuses(search.model)
  if refusal then
    check.fail("problem", '"mip" %s', refusal)
  end
  search:drop_default_effort()
  local name, settings = mip.settings(search.model, given)
  local written, reason = file.replace(path, function(draft)
    settings.export_path, settings.export_format = draft.path, format
    refusal = search:try_run(name, settings).refusal
    if refusal and not refusal:find("^cannot write") then
      check.fail("problem", '"mip" %s', refusal)
    end
    return refusal
  end)
  return written, reason and ("%s: %s"):format(path, reason)
end
