--- The distinct sheets of a layout for "bins". Two bins are the same sheet if they are of one container, and
--- have the same items in the same places.

local core = require "snug.core"
local measure = require "snug.result.measure"

local patterns = {}

--- A layout is one of repeated sheets if it has so many bins, and so many for each distinct sheet.
local FEWEST_REPEATED_BINS, FEWEST_BINS_A_PATTERN = 6, 2

---@class snug.Pattern
---@field bins integer[] the bins that are cut this way, rising

--- A number for each bin's container. A bin that does not name its container is known by its walls.
local function container_numbers(bins)
  local numbers, unnamed = {}, {}
  for index, bin in ipairs(bins) do
    local own = 1
    while not bin.container and unnamed[own] and not measure.same_outline(bin, unnamed[own]) do
      own = own + 1
    end
    unnamed[own] = unnamed[own] or (not bin.container and bin or nil)
    numbers[index] = bin.container or -own
  end
  return numbers
end

--- The patterns in the order of their first bins.
---@param layout snug.Layout
---@param bins snug.Bin[]
---@return snug.Pattern[]
function patterns.list(layout, bins)
  local list, by_first = {}, {}
  for bin, first in ipairs(core.patterns(layout, container_numbers(bins))) do
    if first == bin then
      by_first[bin] = { bins = {} }
      list[#list + 1] = by_first[bin]
    end
    table.insert(by_first[first].bins, bin)
  end
  return list
end

--- How many distinct sheets a solver's layout has.
---@param layout snug.Layout
---@return integer
function patterns.count(layout)
  local count = 0
  for bin, first in ipairs(core.patterns(layout, layout:bins())) do
    count = count + (first == bin and 1 or 0)
  end
  return count
end

--- The patterns of a result as it now stands, if its goal is "bins". Its fields must be well formed.
---@param result snug.Result
---@return snug.Pattern[]?
function patterns.of_result(result)
  return result.problem.goal == "bins" and patterns.list(core.layout(result.placements), result.bins) or nil
end

--- Whether a layout for `bins` is one of repeated sheets.
---@param layout snug.Layout
---@return boolean
function patterns.repeat_often(layout)
  local bins = #layout:bins()
  return bins >= FEWEST_REPEATED_BINS and bins >= FEWEST_BINS_A_PATTERN * patterns.count(layout)
end

return patterns
