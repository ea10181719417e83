--- Cut lists in CSV or TSV. The stages are header, columns, rows, cells and entries.

local Notes = require "snug.formats.cut_list.notes"
local header = require "snug.formats.cut_list.header"
local packingsolver = require "snug.formats.packingsolver"
local read_entries = require "snug.formats.cut_list.entries"
local source = require "snug.formats.source"

local cut_list = {}

---@param text string
---@param extension? string
function cut_list.recognises(text, extension)
  local found = header.find(text)
  -- Strip text may name its columns in a comment.
  return found and (extension == "csv" or extension == "tsv" or not text:find("^ *#[^,;]", found.start))
end

---@param text string
---@param context snug.ReadContext
---@return snug.Document
function cut_list.read(text, context)
  packingsolver.refuse_bins_file(context.path)
  local notes = Notes.new(context.path)
  local items, lines, unit = read_entries(text, "items", context, notes)
  local bins = packingsolver.bins_beside(context, unit, notes)
  local given = context.container or {}
  local is_closed = #bins > 1 or given[1] or given.height or given.radius or given.points
  local problem = { goal = is_closed and "bins" or "strip", unit = unit, items = items }
  problem.container = #bins > 1 and bins or bins[1]
  return { data = problem, locate = source.locator(lines), foreign = true, skipped = notes:in_order() }
end

return cut_list
