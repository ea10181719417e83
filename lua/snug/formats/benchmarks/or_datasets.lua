--- The JSON of OR-Datasets: `Objects` are containers, and `Length` runs along x.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local source = require "snug.formats.source"

local or_datasets = {}

local count = check.integer(1, limits.copies)

---@param data table
---@return boolean
function or_datasets.recognises(data)
  return data.Items ~= nil and data.Objects ~= nil
end

local function box(entry, place)
  check.table(entry, place)
  if entry.Depth ~= nil then
    check.fail("Depth", "snug packs in two dimensions")
  end
  return { width = check.length(entry.Length, "Length"), height = check.length(entry.Height, "Height") }
end

local function item(entry, place)
  local made = box(entry, place)
  local demand = entry.Demand == nil and 1 or count(entry.Demand, "Demand")
  made.count = demand ~= 1 and demand or nil
  if entry.Value ~= nil and entry.Value ~= made.width * made.height then
    made.value = check.non_negative(entry.Value, "Value")
  end
  return made
end

local function object(entry, place)
  local made = box(entry, place)
  made.count = entry.Stock ~= nil and count(entry.Stock, "Stock") or nil
  made.cost = entry.Cost ~= nil and check.non_negative(entry.Cost, "Cost") or nil
  return made
end

local function convert(data)
  local objects = check.list_of(object)(data.Objects, "Objects")
  if #objects == 1 then
    objects[1].cost = nil -- so that the objective counts bins
  end
  return {
    name = data.Name ~= nil and tostring(check.label(data.Name, "Name")) or nil,
    goal = #objects == 0 and "square" or #objects == 1 and "strip" or "bins",
    container = #objects > 1 and objects or objects[1],
    items = check.list_of(item)(data.Items, "Items"),
  }
end

---@param document snug.Document
---@return snug.Document
function or_datasets.convert(document)
  return source.convert(document, convert)
end

return or_datasets
