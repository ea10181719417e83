--- PackingSolver's pair of files: NAME_items.csv is a cut list, and NAME_bins.csv has its containers.

local Notes = require "snug.formats.cut_list.notes"
local check = require "snug.util.check"
local encoding = require "snug.formats.encoding"
local file = require "snug.formats.file"
local read_entries = require "snug.formats.cut_list.entries"
local tables = require "snug.util.tables"

local packingsolver = {}

--- The path and the bytes of the other file of a pair, if there is one.
local function partner(path, own, other)
  local other_path, renamed = path:gsub(own .. "(%.%w+)$", other .. "%1")
  return other_path, renamed > 0 and file.read(other_path)
end

---@param path string
function packingsolver.refuse_bins_file(path)
  if select(2, partner(path, "bins", "items")) then
    check.fail("", "holds bins; give the items file beside it, and both are read")
  end
end

--- The containers in the bins file beside an items file; none if there is no such file.
---@param context snug.ReadContext of the items file
---@param unit? snug.Unit of the items
---@param notes snug.Notes
---@return snug.Container[]
function packingsolver.bins_beside(context, unit, notes)
  local path, bytes = partner(context.path, "items", "bins")
  if not bytes then
    return {}
  end
  local own_notes = Notes.new(path)
  local bins, message = check.try(function()
    return (read_entries(encoding.decode(bytes), "bins", tables.merge(context, { unit = unit }), own_notes))
  end)
  table.move(own_notes.skipped, 1, #own_notes.skipped, #notes.skipped + 1, notes.skipped)
  return bins or check.fail("", "%s%s", path, (message:gsub("^%d", ":%0")))
end

return packingsolver
